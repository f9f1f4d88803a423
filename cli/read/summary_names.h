/* The names of summary rows, and a filter that passes over any other name in a few instructions.
 *
 * A second pass over a large file would take a tenth of the time to read it. So split.c filters
 * each cell while it is in the cache, and summary_rows.c looks only as far as the last hit. */
#ifndef CLI_READ_SUMMARY_NAMES_H
#define CLI_READ_SUMMARY_NAMES_H

#include "core/text.h"

#define TOTAL_WORDS "total|totals|subtotal|sum|summe|gesamt|totale|totaal|somme"
#define PLAIN_TOTAL_NAMES                                                                          \
    "subtotal|subtotals|sub-total|sub total|grand total|zwischensumme|sous-total"
#define STATISTIC_NAMES "mean|average|avg|median|mittelwert|moyenne|stdev|stddev|std dev|std"
#define EXTREME_NAMES "min|max|minimum|maximum|all|overall|count|sd"

/* The first or last five bytes of a longer name, such as "Mean score" or "Frame total". */
#define PHRASE_ENDS "total|otal:|mean |mean:| mean|avera|erage|rage:|sum o"

/* The size of the table of hashes. A smaller one sends more names on to the list of keys. */
enum { SUMMARY_HASH_BITS = 13 };

/* A key is a name's first eight bytes in small letters. */
typedef struct summary_filter {
    bool has_key[1 << SUMMARY_HASH_BITS];
    uint64_t *keys;
    size_t key_count;
} summary_filter;

const summary_filter *make_summary_filter(void);
bool is_summary_key(const summary_filter *filter, uint64_t key);

static inline uint64_t summary_key(const char *bytes, size_t length) {
    return first_bytes(word_at(bytes) | EACH_BYTE * 0x20, length);
}

static inline size_t summary_hash(uint64_t key) {
    return key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SUMMARY_HASH_BITS);
}

static inline bool has_summary_key(const summary_filter *filter, uint64_t key) {
    return filter->has_key[summary_hash(key)] && is_summary_key(filter, key);
}

/* True for the names above, with or without a colon, and for phrases with those ends. It reads
 * eight bytes whatever the length. */
static inline bool may_name_summary(const summary_filter *filter, text name) {
    uint64_t key = summary_key(name.bytes, name.length);
    if (has_summary_key(filter, key)) return true;
    return name.length > 5 && (has_summary_key(filter, first_bytes(key, 5)) ||
                               has_summary_key(filter, summary_key(text_end(name) - 5, 5)));
}

#endif
