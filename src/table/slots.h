/* Places such as QB,RB=2,FLEX, which the options of several groups can fill. */
#ifndef CS_TABLE_SLOTS_H
#define CS_TABLE_SLOTS_H

#include "table/builder.h"

enum { CS_MAX_SLOT_KINDS = 64, CS_MAX_SLOTS = 1000 };

/* A set of kinds of place has a bit for each. */
typedef struct cs_slots {
    cs_name_index kinds;
    size_t capacity[CS_MAX_SLOT_KINDS];
    uint8_t kind_of[CS_MAX_SLOTS]; /* by place */
    size_t count;
    uint64_t *fits;           /* by option: the kinds that it can fill */
    const uint32_t *standing; /* by option: its rank by value, which the solver sets */
} cs_slots;

/* Reads the request's slots and the groups' names, and sets the counts of the groups and the set.
 */
bool cs_read_slots(cartsum_rows *rows);

/* Adds rules that hold just for the sets that can fill the places. */
bool cs_add_slot_rules(cs_program_builder *b);

/* Puts each option of such a set in a place. */
void cs_fill_slots(const cs_slots *slots, const uint32_t *set, uint32_t *places);

#endif
