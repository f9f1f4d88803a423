#include "engine/twins.h"
#include "engine/tuning.h"

#include <string.h>

/* This tells most arrays apart. Their first values alone would not, since many start at 0. */
static inline bool have_same_start(const cartsum_array *a, const cartsum_array *b) {
    const cs_key *values[2] = {a->values, b->values};
    size_t second = a->length > 1;
    return a->length == b->length && ((values[0][0].integer ^ values[1][0].integer) |
                                      (values[0][second].integer ^ values[1][second].integer)) == 0;
}

static bool are_equal(const cartsum_array *a, const cartsum_array *b) {
    return a->length == b->length && a->length <= MAX_TWIN_LENGTH &&
           (a->values == b->values ||
            memcmp(a->values, b->values, a->length * sizeof(cs_key)) == 0);
}

bool cs_find_run(cs_context *context, const cs_problem *problem, size_t from, cs_twins *twins) {
    const cartsum_array *arrays = problem->arrays;
    size_t count = problem->array_count;
    twins->count = 0;
    for (size_t begin = from; begin + 1 < count; begin++) {
        if (!have_same_start(&arrays[begin], &arrays[begin + 1])) continue;
        size_t end = begin;
        do {
            if (!cs_tick(context, 1 + arrays[begin].length / 8)) return false;
        } while (++end < count && are_equal(&arrays[begin], &arrays[end]));
        twins->begin = begin;
        twins->end = end;
        if (end - begin > 1) return true;
    }
    twins->begin = twins->end = count;
    return true;
}

const cs_twin *cs_find_twin(const cs_twins *twins, size_t width) {
    for (size_t i = twins->count; i-- > 0;) {
        if (twins->built[i].width == width) return &twins->built[i];
    }
    return NULL;
}

bool cs_record_twin(cs_context *context, const cs_problem *problem, size_t end, cs_twin node,
                    cs_twins *twins) {
    if (end <= twins->begin) return true; /* its last leaf has ended its run */
    if (end == twins->end) return cs_find_run(context, problem, end, twins);
    if (!cs_find_twin(twins, node.width)) twins->built[twins->count++] = node;
    return true;
}
