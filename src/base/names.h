/* Numbers names in the order of their first appearance. A hash table; start from {0}. */
#ifndef CS_BASE_NAMES_H
#define CS_BASE_NAMES_H

#include "base/text.h"

typedef struct cs_name_index {
    bool loose; /* names that differ only in case, accents, width, spaces or a last mark are one */
    text *names;
    size_t count;
    uint32_t *slots; /* a name's number plus one, or 0 */
    size_t slot_count;
} cs_name_index;

/* The name's number; a new name is added, and so raises index->count. CARTSUM_NOWHERE is a failure.
 */
size_t cs_index_name(cs_context *context, cs_name_index *index, text name);

/* The name's number, or CARTSUM_NOWHERE if it has none. */
size_t cs_find_name(const cs_name_index *index, text name);

void cs_free_index(cs_context *context, cs_name_index *index);

/* Gives each repeated name a suffix, as in price_2, since readers of CSV, JSON and frames lose a
 * column whose name is taken. The names are the first field of structs of `stride` bytes. */
bool cs_make_names_unique(cs_context *context, void *named, size_t count, size_t stride);

#endif
