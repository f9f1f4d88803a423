/* Max-convolution of m arrays: profiles are convolved in pairs, up the tree that defines a sum. */

#include "base/memory.h"
#include "inference/profile.h"

typedef struct convolver {
    cs_context *context;
    const cs_problem *problem;
    bool is_wide;
    uint32_t **splits; /* NULL, or each node's, kept at the first array of its right child */
} convolver;

static bool read_array(const convolver *c, size_t array, cs_key_profile *out) {
    size_t length = c->problem->arrays[array].length;
    *out = (cs_key_profile){.keys = cs_alloc(c->context, length, sizeof(cs_key)), .length = length};
    if (!out->keys) return false;
    for (size_t i = 0; i < length; i++) out->keys[i] = cs_problem_key(c->problem, array, i);
    return !c->is_wide || cs_widen_profile(c->context, c->problem->arithmetic, out);
}

/* Writes to out->keys, or allocates them if they are NULL. */
static bool convolve_arrays(const convolver *c, cs_span arrays, cs_key_profile *out) {
    if (arrays.end - arrays.begin == 1) return read_array(c, arrays.begin, out);
    size_t middle = cs_middle(arrays.begin, arrays.end);
    cs_key_profile a = {0};
    cs_key_profile b = {0};
    if (!convolve_arrays(c, (cs_span){arrays.begin, middle}, &a) ||
        !convolve_arrays(c, (cs_span){middle, arrays.end}, &b)) {
        return false;
    }
    out->length = a.length + b.length - 1;
    if (!out->keys) out->keys = cs_alloc(c->context, out->length, sizeof *out->keys);
    out->holes = cs_alloc(c->context, out->length, sizeof *out->holes);
    if (c->is_wide) out->exponents = cs_alloc(c->context, out->length, sizeof *out->exponents);
    uint32_t *splits = NULL;
    if (c->splits) c->splits[middle] = splits = cs_alloc(c->context, out->length, sizeof *splits);
    if (!out->keys || !out->holes || (c->is_wide && !out->exponents) || (c->splits && !splits) ||
        !cs_convolve(c->context, (cs_convolution){c->problem->arithmetic, &a, &b, out, splits})) {
        return false;
    }
    cs_free(c->context, a.keys);
    cs_free(c->context, b.keys);
    cs_free(c->context, a.exponents);
    cs_free(c->context, b.exponents);
    cs_free(c->context, out->holes);
    out->holes = NULL; /* positions reach every total */
    return true;
}

static void trace(const convolver *c, cs_span arrays, uint32_t total, uint32_t *row) {
    if (arrays.end - arrays.begin == 1) {
        row[arrays.begin] = total;
        return;
    }
    size_t middle = cs_middle(arrays.begin, arrays.end);
    uint32_t split = c->splits[middle][total];
    trace(c, (cs_span){arrays.begin, middle}, split, row);
    trace(c, (cs_span){middle, arrays.end}, total - split, row);
}

bool cs_maxconv(cs_context *context, const cs_problem *problem, cs_key *values, uint32_t *indices) {
    cs_span arrays = {0, problem->array_count};
    convolver c = {context, problem, cs_needs_wide_keys(problem, NULL), NULL};
    if (indices) c.splits = cs_alloc(context, arrays.end, sizeof *c.splits);
    cs_key_profile whole = {.keys = values};
    if ((indices && !c.splits) || !convolve_arrays(&c, arrays, &whole)) return false;
    for (size_t t = 0; t < whole.length; t++) {
        cs_wide best = cs_wide_at(&whole, t);
        values[t] = c.is_wide
                        ? cs_to_value(problem->arithmetic,
                                      cs_to_plain(problem->arithmetic, best, problem->exponent))
                        : cs_problem_value(problem, best.key);
    }
    for (size_t t = 0; indices && t < whole.length; t++) {
        trace(&c, arrays, (uint32_t)t, indices + t * arrays.end);
        if (!cs_tick(context, arrays.end)) return false;
    }
    return true;
}
