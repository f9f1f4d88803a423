#include "select/request_checks.h"

#include <inttypes.h>

#include "core/name_index.h"
#include "read/column_patterns.h"

void notice_look_alike_groups(const array_set *arrays) {
    name_index names = {.loose = true};
    size_t *first_with = allocate(arrays->count, sizeof *first_with); /* by name */
    for (size_t array = 0; array < arrays->count; array++) {
        if (!is_group(arrays, array)) continue;
        size_t known = names.count;
        size_t name = index_name(&names, array_name(arrays, array));
        if (name == known) first_with[name] = array;
        size_t first = first_with[name];
        bool same_name = same_text(array_name(arrays, first), array_name(arrays, array));
        bool same_file = strcmp(array_file(arrays, first), array_file(arrays, array)) == 0;
        if (same_name && same_file) continue; /* itself, or its file was given twice on purpose */
        notice("%s: %s looks like the group %s%s, but is read as another; to join them, %s",
               array_file(arrays, array), quoted(array_name(arrays, array)),
               quoted(array_name(arrays, first)),
               same_file ? "" : formatted(" of %s", array_file(arrays, first)),
               same_file ? "spell them alike in the column of --group" : "put them in one file");
        break;
    }
    release(first_with);
    release_index(&names);
}

void notice_unordered_labels(const array_set *arrays) {
    for (size_t array = 0; array < arrays->count; array++) {
        for (size_t i = 1; has_labels(arrays, array) && i < array_length(arrays, array); i++) {
            int64_t before = plain_count(option_label(arrays, array, i - 1));
            int64_t label = plain_count(option_label(arrays, array, i));
            if (before < 0 || label < 0) break;
            if (label == before + 1) continue;
            notice("%s: in %s the label %" PRId64 " follows %" PRId64 ", but positions follow the "
                   "file's order and not --label; sort the options, and write -inf in any gap",
                   array_file(arrays, array), quoted(array_name(arrays, array)), label, before);
            return;
        }
    }
}
