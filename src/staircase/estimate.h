/* Estimating the distance at which a count is reached. Accuracy affects only speed. */
#ifndef CS_STAIRCASE_ESTIMATE_H
#define CS_STAIRCASE_ESTIMATE_H

#include "base/key.h"

/* How many sums lie within a distance of the least one. */
typedef struct cs_growth_point {
    double distance, count;
} cs_growth_point;

/* How far `to` is past `from`, on a scale where distances add as keys combine. Never NaN. */
static inline double cs_distance(cs_arithmetic arithmetic, cs_key from, cs_key to) {
    if (!cs_less(arithmetic, from, to)) return 0;
    if (arithmetic.kind == CS_INTEGER_SUM)
        return (double)((uint64_t)to.integer - (uint64_t)from.integer);
    if (arithmetic.kind == CS_REAL_SUM) return to.real - from.real;
    return fabs(log(fabs(to.real)) - log(fabs(from.real)));
}

/* The key at about that distance past `from`; the worst key if there is no such thing. */
static inline cs_key cs_advance(cs_arithmetic arithmetic, cs_key from, double distance) {
    cs_key to = cs_worst_key(arithmetic);
    if (!(distance >= 0 && distance < INFINITY)) return to;
    if (arithmetic.kind == CS_REAL_SUM) return (cs_key){.real = from.real + distance};
    if (arithmetic.kind == CS_REAL_PRODUCT) {
        double product = from.real * exp(arithmetic.largest ? -distance : distance) + 0.0;
        return isnan(product) ? to : (cs_key){.real = product};
    }
    bool fits =
        distance < 0x1p64 && (uint64_t)distance <= (uint64_t)INT64_MAX - (uint64_t)from.integer;
    return fits ? (cs_key){.integer = (int64_t)((uint64_t)from.integer + (uint64_t)distance)} : to;
}

/* The distance that holds `count` sums, if counts follow a power of distance through both samples.
 * Infinite when the samples don't settle the power. */
static inline double cs_distance_for(cs_growth_point a, cs_growth_point b, double count) {
    if (!(a.distance > 0 && b.distance > 0 && a.count > 0 && b.count > 0)) return INFINITY;
    double slope = log(b.distance / a.distance) / log(b.count / a.count);
    return slope > 0 && slope < INFINITY ? b.distance * pow(count / b.count, slope) : INFINITY;
}

#endif
