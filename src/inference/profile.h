/* Profiles: the best key for each total in a range. A total is a sum of positions or of weights. */
#ifndef CS_INFERENCE_PROFILE_H
#define CS_INFERENCE_PROFILE_H

#include "base/key.h"
#include "inference/tuning.h"

/* Place p stands for the total first + p. An infinite key is a value like any other, so totals that
 * nothing reaches are marked apart from the keys. */
typedef struct cs_key_profile {
    cs_key *keys;
    bool *holes; /* NULL, or true for each place that has no key */
    uint64_t first;
    size_t length;      /* from 1 to CARTSUM_MAX_LENGTH */
    int32_t *exponents; /* NULL, or the keys are wide (wide.h) */
} cs_key_profile;

static inline bool cs_has_key(const cs_key_profile *profile, size_t place) {
    return !profile->holes || !profile->holes[place];
}

/* Places from `begin` up to but not including `end`. */
typedef struct cs_span {
    size_t begin, end;
} cs_span;

/* The places of `a` that add up with some place of `b` to one of `diagonals`. */
static inline cs_span cs_places_reaching(const cs_key_profile *a, const cs_key_profile *b,
                                         cs_span diagonals) {
    return (cs_span){diagonals.begin < b->length ? 0 : diagonals.begin - b->length + 1,
                     cs_min(a->length, diagonals.end)};
}

#endif
