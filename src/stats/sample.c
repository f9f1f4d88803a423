#include "stats/sample.h"

#include "base/memory.h"
#include "base/validate.h"
#include "staircase/sort.h"

static char name_of(size_t array) { return array == 0 ? 'x' : 'y'; }

bool cs_samples_open(cs_context *context, const cartsum_input *input, const char *statistic,
                     size_t min_samples, size_t max_samples, cs_sorted *samples) {
    if (input && (input->array_count < min_samples || input->array_count > max_samples)) {
        const char *wanted = min_samples < max_samples ? "one or two samples"
                             : max_samples == 1        ? "one sample"
                                                       : "two samples";
        return cs_fail(context, CARTSUM_BAD_INPUT, "%s needs %s, not %zu", statistic, wanted,
                       input->array_count);
    }
    for (size_t i = 0; input && input->arrays && i < input->array_count; i++) {
        if (input->arrays[i].length > 0) continue;
        return cs_fail_at(context, CARTSUM_BAD_INPUT, i, CARTSUM_NOWHERE, "the sample %c is empty",
                          name_of(i));
    }
    cs_problem problem;
    context->options.operation = CARTSUM_SUM;
    if (!cs_check_shape(context, input, &problem)) return false;
    for (size_t i = 0; i < problem.array_count; i++) {
        samples[i] = (cs_sorted){.kind = problem.arithmetic.kind,
                                 .values = problem.arrays[i].values,
                                 .array = i,
                                 .length = (uint32_t)problem.arrays[i].length};
    }
    return true;
}

bool cs_samples_pair(cs_context *context, cs_sorted *x, const cs_sorted *y) {
    x->subtracted = y->values;
    return x->length == y->length ||
           cs_fail(context, CARTSUM_BAD_INPUT,
                   "paired samples need one length, but x has %u values and y has %u", x->length,
                   y->length);
}

/* ---- Values ---- */

/* False when the result overflows int64 or is NaN. */
static inline bool add_or_subtract(cs_kind kind, cs_key a, bool subtract, cs_key b, cs_key *out) {
    if (kind == CS_INTEGER_SUM) {
        return subtract ? !__builtin_sub_overflow(a.integer, b.integer, &out->integer)
                        : !__builtin_add_overflow(a.integer, b.integer, &out->integer);
    }
    out->real = (subtract ? a.real - b.real : a.real + b.real) + 0.0;
    return !isnan(out->real);
}

static inline bool key_at(const cs_sorted *sample, size_t i, cs_key *key) {
    cs_key subtracted = sample->subtracted ? sample->subtracted[i] : (cs_key){.integer = 0};
    return add_or_subtract(sample->kind, sample->values[i], true, subtracted, key);
}

static bool fail_pair(cs_context *context, cs_kind kind, size_t a, size_t i, bool subtract,
                      size_t b, size_t j) {
    bool integer = kind == CS_INTEGER_SUM;
    return cs_fail_at(context, integer ? CARTSUM_OVERFLOW : CARTSUM_BAD_INPUT, b, j,
                      "%c[%zu] %c %c[%zu] %s", name_of(a), i, subtract ? '-' : '+', name_of(b), j,
                      integer ? "would overflow int64; use doubles or rescale"
                              : "has no value: the infinities cancel");
}

static bool fail_value(cs_context *context, const cs_sorted *sample, size_t i) {
    if (sample->kind != CS_INTEGER_SUM) {
        bool own = !sample->subtracted || isnan(sample->values[i].real);
        size_t array = own ? sample->array : 1;
        if (own || isnan(sample->subtracted[i].real)) {
            return cs_fail_at(context, CARTSUM_BAD_INPUT, array, i,
                              "%c[%zu] is NaN; drop missing values first", name_of(array), i);
        }
    }
    return fail_pair(context, sample->kind, 0, i, true, 1, i);
}

static bool sort_sample(cs_context *context, cs_sorter *sorter, cs_sorted *sample) {
    cs_sorted source = *sample;
    cs_key *unsorted = cs_sort_space(context, sorter, source.length, false).keys;
    sample->keys = cs_alloc(context, (size_t)source.length + CS_PADDING, sizeof *sample->keys);
    if (!unsorted || !sample->keys) return false;
    for (size_t i = 0; i < source.length; i++) {
        if (!key_at(&source, i, &unsorted[i])) return fail_value(context, sample, i);
    }
    cs_sort_out(sorter, (cs_arithmetic){source.kind, false}, source.length,
                (cs_tagged){sample->keys, NULL});
    return cs_tick(context, 4 * (uint64_t)source.length);
}

bool cs_samples_sort(cs_context *context, cs_sorted *samples, size_t count) {
    cs_sorter sorter = {0};
    for (size_t i = 0; i < count; i++) {
        if (!sort_sample(context, &sorter, &samples[i])) return false;
    }
    cs_arena_free(context, sorter.keys.data, sorter.keys.bytes);
    return true;
}

bool cs_sample_drop_zeros(cs_context *context, cs_sorted *sample) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < sample->length; i++) {
        if (sample->keys[i].integer != 0) sample->keys[kept++] = sample->keys[i];
    }
    sample->dropped = sample->length - kept;
    sample->length = kept;
    return kept > 0 || cs_fail(context, CARTSUM_BAD_INPUT, "every %s is zero, so none is left",
                               sample->subtracted ? "difference" : "value");
}

/* Where the caller had the key of a sorted place. Equal keys keep their order. */
static size_t position_of(const cs_sorted *sample, size_t place) {
    cs_key wanted = sample->keys[place];
    size_t earlier = 0;
    while (earlier < place && cs_equal(sample->keys[place - earlier - 1], wanted)) earlier++;
    for (size_t i = 0; i < sample->length + sample->dropped; i++) {
        cs_key key;
        if (key_at(sample, i, &key) && cs_equal(key, wanted) && earlier-- == 0) return i;
    }
    return 0; /* another thread has changed the sample */
}

bool cs_check_sorted_pair(cs_context *context, const cs_sorted *a, size_t i, bool subtract,
                          const cs_sorted *b, size_t j) {
    cs_key result;
    return add_or_subtract(a->kind, a->keys[i], subtract, b->keys[j], &result) ||
           fail_pair(context, a->kind, a->array, position_of(a, i), subtract, b->array,
                     position_of(b, j));
}
