/* A 0/1 program under construction. Its variables are the options in the order of ties: group after
 * group, and in each the best first. */
#ifndef CS_TABLE_BUILDER_H
#define CS_TABLE_BUILDER_H

#include "base/arrays.h"
#include "rules/program.h"
#include "table/rows.h"

typedef struct cs_rule_addend {
    uint32_t variable;
    int64_t factor;
} cs_rule_addend;

typedef struct cs_program_builder {
    cartsum_rows *rows;
    cs_program program;
    uint32_t *option_of; /* by variable */
    uint32_t *group_of;  /* likewise */
    cs_buffer rules, owners, indicators;
    cs_name_index known_indicators; /* by the bytes of their options */
    cs_buffer addends;              /* of the rule that is being written */
    size_t addend_count;
    cs_cost_sorter sorter;
} cs_program_builder;

bool cs_add_variable(cs_program_builder *b, size_t variable, int64_t factor);

/* The variable that is 1 when a set holds any of these, which ascend; or CARTSUM_NOWHERE. */
size_t cs_indicator_for(cs_program_builder *b, const uint32_t *variables, size_t count);

/* Adds factor * any(these variables). */
bool cs_add_any(cs_program_builder *b, const uint32_t *variables, size_t count, int64_t factor);

/* Makes a rule of what has been added. `owner` is as for cs_find_conflict. It fails with
 * CARTSUM_OVERFLOW, for the caller to word, if the factors are too large. */
bool cs_end_rule(cs_program_builder *b, int64_t low, int64_t high, size_t owner);

/* Sorts variables by the number that `number_of` gives their options, and then ascending. */
bool cs_sort_by_category(cs_program_builder *b, const uint32_t *number_of, uint32_t *variables,
                         size_t count);

/* How many of such sorted variables, from the first on, have its category. */
size_t cs_category_length(const cs_program_builder *b, const uint32_t *number_of,
                          const uint32_t *variables, size_t count);

/* All the variables of options, sorted by category unless `number_of` is NULL. The caller frees
 * them.
 */
uint32_t *cs_list_variables(cs_program_builder *b, const uint32_t *number_of);

#endif
