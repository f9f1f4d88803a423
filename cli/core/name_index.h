/* The library's index of names, in the command's memory. */
#ifndef CLI_CORE_NAME_INDEX_H
#define CLI_CORE_NAME_INDEX_H

#include "base/names.h"
#include "core/memory.h"
#include "core/text.h"

typedef cs_name_index name_index;

static inline size_t index_name(name_index *index, text name) {
    size_t found = cs_index_name(command_context(), index, name);
    if (found == CARTSUM_NOWHERE) fail_library(&command_context()->error);
    return found;
}

static inline void release_index(name_index *index) { cs_free_index(command_context(), index); }

#endif
