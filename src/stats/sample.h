/* Samples: checked, copied and sorted, ready to be the sides of a staircase. */
#ifndef CS_STATS_SAMPLE_H
#define CS_STATS_SAMPLE_H

#include "base/context.h"
#include "base/key.h"

typedef struct cs_sorted {
    cs_kind kind;
    const cs_key *values;     /* the caller's */
    const cs_key *subtracted; /* NULL, or the other half of each pair */
    size_t array;             /* for errors */
    uint32_t length;
    uint32_t dropped; /* values of the caller's that `length` leaves out */
    cs_key *keys;     /* ascending, with CS_PADDING keys of room after them; NULL until sorted */
} cs_sorted;

/* Checks the number of samples, and describes each. It reads no values. */
bool cs_samples_open(cs_context *context, const cartsum_input *input, const char *statistic,
                     size_t min_samples, size_t max_samples, cs_sorted *samples);

/* Makes x the differences x[i] - y[i]. */
bool cs_samples_pair(cs_context *context, cs_sorted *x, const cs_sorted *y);

/* Checks the values and sorts them. */
bool cs_samples_sort(cs_context *context, cs_sorted *samples, size_t count);

/* Takes the zeros out of a sorted sample. It fails if nothing is left. */
bool cs_sample_drop_zeros(cs_context *context, cs_sorted *sample);

/* Fails, naming both places, unless a->keys[i] plus or minus b->keys[j] has a value. */
bool cs_check_sorted_pair(cs_context *context, const cs_sorted *a, size_t i, bool subtract,
                          const cs_sorted *b, size_t j);

#endif
