#include "stats/interval.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

#include "base/key.h"
#include "base/memory.h"

/* Samples below the first size get the exact distribution, as in R. So does a sample below the
 * second against any other, since its statistic stays far from normal however the other grows. */
enum { EXACT_BELOW = 50, LOPSIDED_BELOW = 10 };

/* A statistic from 0 to `pairs`, symmetric about its mean. */
typedef struct null_distribution {
    uint64_t pairs;
    double variance;
    double chance_of_zero;
    double *ways; /* NULL, or for each value up to the mean, the orderings that give at most that */
} null_distribution;

static size_t half_length(const null_distribution *null) { return (size_t)(null->pairs / 2) + 1; }

/* Starts the generating function at 1. */
static bool start_counting(cs_context *context, null_distribution *null) {
    null->ways = cs_alloc(context, half_length(null), sizeof *null->ways);
    if (!null->ways) return false;
    memset(null->ways, 0, half_length(null) * sizeof *null->ways);
    null->ways[0] = 1;
    return true;
}

/* Multiplies it by 1 + sign q^power. */
static void multiply(null_distribution *null, double sign, size_t power) {
    for (size_t i = half_length(null); i-- > power;) null->ways[i] += sign * null->ways[i - power];
}

/* Divides it by 1 - q^power. With a power of 1, that takes running totals. */
static void divide(null_distribution *null, size_t power) {
    for (size_t i = power; i < half_length(null); i++) null->ways[i] += null->ways[i - power];
}

static double chance_up_to(const null_distribution *null, uint64_t value) {
    if (null->ways) return null->ways[value] * null->chance_of_zero;
    if (value == 0) return null->chance_of_zero;
    double below_mean = (double)(null->pairs - 2 * value - 1) / 2; /* corrected for continuity */
    return erfc(below_mean / sqrt(2 * null->variance)) / 2;
}

/* Levels such as 0.9 are not doubles, yet a tail of exactly 1/20 must count as reaching 0.05. */
static double rounding_slack(double tail) { return DBL_EPSILON / 4 + tail * 1e-12; }

static bool reachable(double chance_of_zero, double confidence) {
    double tail = (1 - confidence) / 2;
    return chance_of_zero <= tail + rounding_slack(tail);
}

/* The least value, from 1, whose lower tail holds half of 1 - confidence. */
static cs_interval find_interval(const null_distribution *null, double confidence) {
    double tail = (1 - confidence) / 2;
    uint64_t low = 1;
    uint64_t high = cs_max(1, null->pairs / 2);
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (chance_up_to(null, middle) >= tail - rounding_slack(tail)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return (cs_interval){low, 1 - 2 * chance_up_to(null, low - 1)};
}

bool cs_signed_rank_interval(cs_context *context, uint64_t n, double confidence,
                             cs_interval *interval) {
    null_distribution null = {.pairs = n * (n + 1) / 2, .chance_of_zero = ldexp(1, -(int)n)};
    null.variance = (double)null.pairs * (double)(2 * n + 1) / 12;
    if (!reachable(null.chance_of_zero, confidence)) {
        int needed = (int)n;
        while (!reachable(ldexp(1, -needed), confidence)) needed++;
        return cs_fail(context, CARTSUM_BAD_INPUT,
                       "a sample of %" PRIu64 " is too small for a confidence of %.15g: it reaches "
                       "at most %.15g, and that level needs %d values",
                       n, confidence, 1 - 2 * null.chance_of_zero, needed);
    }
    if (n < EXACT_BELOW) {
        if (!start_counting(context, &null)) return false;
        for (size_t rank = 1; rank <= n; rank++) multiply(&null, 1, rank);
        divide(&null, 1);
    }
    *interval = find_interval(&null, confidence);
    cs_free(context, null.ways);
    return true;
}

/* One in (m + n choose m). */
static double chance_of_separation(uint64_t m, uint64_t n) {
    double orderings = 1;
    for (uint64_t i = 1; i <= m && !isinf(orderings); i++) {
        orderings = orderings * (double)(n + i) / (double)i;
    }
    return 1 / orderings;
}

/* The generating function is the Gaussian binomial coefficient (Harding, 1984). */
static bool count_orderings(cs_context *context, null_distribution *null, size_t m, size_t n) {
    if (!start_counting(context, null)) return false;
    for (size_t i = 1; i <= m; i++) {
        multiply(null, -1, n + i);
        divide(null, i);
        if (!cs_tick(context, half_length(null))) return false;
    }
    divide(null, 1);
    return true;
}

bool cs_rank_sum_interval(cs_context *context, uint64_t m, uint64_t n, double confidence,
                          cs_interval *interval) {
    uint64_t fewer = cs_min(m, n);
    uint64_t more = cs_max(m, n);
    null_distribution null = {.pairs = m * n, .chance_of_zero = chance_of_separation(fewer, more)};
    null.variance = (double)null.pairs * (double)(m + n + 1) / 12;
    if (!reachable(null.chance_of_zero, confidence)) {
        return cs_fail(context, CARTSUM_BAD_INPUT,
                       "samples of %" PRIu64 " and %" PRIu64 " are too small for a confidence of "
                       "%.15g: they reach at most %.6g",
                       m, n, confidence, 1 - 2 * null.chance_of_zero);
    }
    bool exact = more < EXACT_BELOW || fewer < LOPSIDED_BELOW;
    if (exact && !count_orderings(context, &null, (size_t)fewer, (size_t)more)) return false;
    *interval = find_interval(&null, confidence);
    cs_free(context, null.ways);
    return true;
}
