#include "read/summary_names.h"

#include "core/memory.h"

const summary_filter *make_summary_filter(void) {
    static const char names[] =
        TOTAL_WORDS "|" PLAIN_TOTAL_NAMES "|" STATISTIC_NAMES "|" EXTREME_NAMES "|" PHRASE_ENDS "|";
    summary_filter *filter = allocate(1, sizeof *filter);
    filter->keys = allocate(sizeof names, sizeof *filter->keys);
    for (const char *name = names; *name; name = strchr(name, '|') + 1) {
        char spelled[2 * sizeof(uint64_t)] = "";
        size_t length = min_size(strcspn(name, "|"), sizeof(uint64_t));
        *copy_text(spelled, (text){name, length}) = ':';
        for (size_t colon = 0; colon < 2; colon++) {
            uint64_t key = summary_key(spelled, length + colon);
            filter->keys[filter->key_count++] = key;
            filter->has_key[summary_hash(key)] = true;
        }
    }
    return filter;
}

bool is_summary_key(const summary_filter *filter, uint64_t key) {
    for (size_t i = 0; i < filter->key_count; i++) {
        if (filter->keys[i] == key) return true;
    }
    return false;
}
