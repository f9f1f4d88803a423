/* A tally holds the weight of every sum of some addends: how many tuples have it, or its chance.
 *
 * It is built one addend at a time, and cut off at a reach. While the sums are close together it is
 * a table, with a cell for each step, and an addend adds shifted copies of it. While they are far
 * apart it is a list, and an addend makes a staircase with it, which is walked in order. All terms
 * are positive, so small weights keep their relative accuracy, where an FFT would lose it.
 *
 * Weights are doubles. Exact counts are split into digits, short enough that a step's sums are
 * exact, and each plane holds one digit of all the counts. A cell that no tuple reaches is -0 in
 * the first plane. That survives the arithmetic for free, and differs from a weight that
 * underflows. */
#ifndef CS_COUNTING_TALLY_H
#define CS_COUNTING_TALLY_H

#include "base/arrays.h"
#include "counting/lattice.h"
#include "kernels/kernels.h"

typedef struct cs_tally_job {
    const cs_addend *arrays;
    size_t count;
    uint64_t reach;
    bool exact; /* the weights are whole numbers, and every digit is kept */
} cs_tally_job;

typedef struct cs_tally {
    size_t size;     /* its cells, or its listed sums */
    uint64_t *sums;  /* ascending, or NULL in a table */
    double *weights; /* the first plane. Each has CS_TILE cells of room before and after it */
    size_t planes, stride;
    int digit_bits;
    cs_buffer memory;
} cs_tally;

static inline uint64_t cs_tally_sum(const cs_tally *tally, size_t at) {
    return tally->sums ? tally->sums[at] : at;
}

static inline double *cs_plane(const cs_tally *tally, size_t plane) {
    return tally->weights + plane * tally->stride;
}

static inline bool cs_is_reached(const cs_tally *tally, size_t at) {
    return !signbit(tally->weights[at]);
}

size_t cs_count_reached(const cs_tally *tally);

/* Work is in the steps of cs_tick. */
typedef struct cs_estimate {
    double work, bytes;
} cs_estimate;

/* The most that a tally can cost, as if no two sums were equal. It reads only the addends' lengths,
 * ranges and numbers of options. */
typedef struct cs_tally_forecast {
    cs_estimate cost;
    double size, bits; /* of the result, and of its total weight */
} cs_tally_forecast;

cs_tally_forecast cs_forecast_tally(cs_tally_job job);

/* It gives up before a step that would pass the context's deadline. */
bool cs_build_tally(cs_context *context, cs_tally_job job, cs_tally *tally);
void cs_free_tally(cs_context *context, cs_tally *tally);

/* Sets a number, which is long enough, to a count of an exact tally. */
void cs_read_count(const cs_tally *tally, size_t at, cs_big count);

#endif
