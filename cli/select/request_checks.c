#include "select/request_checks.h"

#include <cartsum/picks.h>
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

/* ---- A label that a set holds twice ---- */

/* Labels are numbered only as sets show them, since the best sets use few of a large file's. */
struct label_check {
    const array_set *arrays;
    name_index labels;
    size_t *label_of;    /* by position in the arrays laid end to end: its number plus one, or 0 */
    uint64_t *last_rank; /* by label: the last set that held it */
    uint64_t rank;
};

label_check *open_label_check(const array_set *arrays) {
    size_t options = 0;
    bool labelled = false;
    for (size_t array = 0; array < arrays->count; array++) {
        options += array_length(arrays, array);
        labelled |= has_labels(arrays, array);
    }
    if (!labelled) return NULL;
    label_check *check = allocate(1, sizeof *check);
    check->arrays = arrays;
    check->label_of = allocate(options, sizeof *check->label_of);
    check->last_rank = allocate(options, sizeof *check->last_rank);
    return check;
}

/* The first label that the next set holds twice, or a blank. */
static text repeated_label(label_check *check, const uint32_t *row, size_t width) {
    const array_set *arrays = check->arrays;
    check->rank++;
    for (size_t i = 0, array = 0, first = 0; i < width && row[i] != CARTSUM_NO_OPTION; i++) {
        size_t *known = &check->label_of[row[i]];
        if (!*known) {
            while (row[i] >= first + array_length(arrays, array))
                first += array_length(arrays, array++);
            *known = index_name(&check->labels, option_label(arrays, array, row[i] - first)) + 1;
        }
        text label = check->labels.names[*known - 1];
        if (check->last_rank[*known - 1] == check->rank && label.length) return label;
        check->last_rank[*known - 1] = check->rank;
    }
    return text_of("");
}

bool notice_repeated_label(label_check *check, const uint32_t *rows, size_t count, size_t width) {
    for (size_t i = 0; i < count; i++) {
        text label = repeated_label(check, rows + i * width, width);
        if (!label.length) continue;
        notice("the label %s repeats among the picks at rank %" PRIu64
               ", since --pick and --size take options with one --label as different",
               quoted(label), check->rank);
        return true;
    }
    return false;
}

const char *exact_total_advice(int64_t low, int64_t high) {
    if (low != high) return "";
    return formatted("; --total %" PRId64 " means exactly %" PRId64 ", and for at most that write "
                     "--total :%" PRId64,
                     low, low, low);
}
