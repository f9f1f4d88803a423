/* Numbers names in the order of their first appearance. A hash table; start from {0}. */
#ifndef CLI_CORE_NAME_INDEX_H
#define CLI_CORE_NAME_INDEX_H

#include "core/text.h"

typedef struct name_index {
    bool loose; /* names that differ only in case, accents, width, spaces or a last mark are one */
    text *names;
    size_t count;
    uint32_t *slots; /* a name's number plus one, or 0 */
    size_t slot_count;
} name_index;

/* The name's number; a new name is added, and so raises index->count. */
size_t index_name(name_index *index, text name);

void release_index(name_index *index);

#endif
