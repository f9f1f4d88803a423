/* The names of summary rows, and a filter that passes over any other name in a few instructions.
 *
 * A second pass over a large file would take a tenth of the time to read it. So split.c filters
 * each cell while it is in the cache, and summary_rows.c looks only as far as the last hit. */
#ifndef CLI_READ_SUMMARY_NAMES_H
#define CLI_READ_SUMMARY_NAMES_H

#include "core/text.h"
#include "read/tuning.h"

#define TOTAL_WORDS "total|totals|subtotal|sum|summe|gesamt|totale|totaal|somme"
#define PLAIN_TOTAL_NAMES                                                                          \
    "subtotal|subtotals|sub-total|sub total|grand total|zwischensumme|sous-total"
#define STATISTIC_NAMES "mean|average|avg|median|mittelwert|moyenne|stdev|stddev|std dev|std"
#define EXTREME_NAMES "min|max|minimum|maximum|all|overall|count|sd"

/* The first or last five bytes of a longer name, such as "Mean score" or "Frame total". */
#define PHRASE_ENDS "total|otal:|mean |mean:| mean|avera|erage|rage:|sum o"

/* A key is up to eight bytes of a name, in small letters. */
typedef struct summary_filter {
    bool known_ends[1 << SUMMARY_HASH_BITS];
    uint64_t *keys;
    size_t key_count;
} summary_filter;

const summary_filter *make_summary_filter(void);

/* The closer look, for may_name_summary. */
bool has_summary_key(const summary_filter *filter, text name);

static inline size_t hash_of_end(const char *bytes, size_t length) {
    uint64_t end = (word_at(bytes) | EACH_BYTE * 0x20) << 8 * (sizeof(uint64_t) - length);
    return end * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SUMMARY_HASH_BITS);
}

/* True for the names above, with or without a colon, and for phrases with those ends. It reads
 * eight bytes whatever the length. */
static inline bool may_name_summary(const summary_filter *filter, text name) {
    if (name.length <= NAME_END_BYTES) {
        return name.length && filter->known_ends[hash_of_end(name.bytes, name.length)] &&
               has_summary_key(filter, name);
    }
    return (filter->known_ends[hash_of_end(name.bytes, NAME_END_BYTES)] ||
            filter->known_ends[hash_of_end(text_end(name) - NAME_END_BYTES, NAME_END_BYTES)]) &&
           has_summary_key(filter, name);
}

#endif
