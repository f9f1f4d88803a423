#include "read/summary_names.h"

#include "core/memory.h"

static uint64_t key_of(const char *bytes, size_t length) {
    return first_bytes(word_at(bytes) | EACH_BYTE * 0x20, length);
}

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
            filter->keys[filter->key_count++] = key_of(spelled, length + colon);
            filter->known_ends[hash_of_end(spelled, min_size(length + colon, NAME_END_BYTES))] =
                true;
        }
    }
    return filter;
}

bool has_summary_key(const summary_filter *filter, text name) {
    size_t length = min_size(name.length, NAME_END_BYTES);
    uint64_t whole = key_of(name.bytes, name.length);
    uint64_t start = key_of(name.bytes, length);
    uint64_t end = key_of(text_end(name) - length, length);
    for (const uint64_t *key = filter->keys; key < filter->keys + filter->key_count; key++) {
        if (*key == whole || *key == start || *key == end) return true;
    }
    return false;
}
