#include "stats/pairs.h"

#include "base/memory.h"

static uint64_t triangle_number(uint64_t n) { return n * (n + 1) / 2; }

/* ---- Staircases ---- */

bool cs_pair_means(cs_context *context, const cs_sorted *x, cs_pairs *pairs) {
    size_t last = x->length - 1;
    cs_stair stair = {
        {x->kind, false}, {x->keys, x->keys}, {x->length, x->length}, .triangle = true};
    uint64_t count = triangle_number(x->length);
    *pairs = (cs_pairs){.finder = {context, .whole = {stair, .cells = count}}, .count = count};
    return cs_check_sorted_pair(context, x, 0, false, x, 0) &&
           cs_check_sorted_pair(context, x, 0, false, x, last) &&
           cs_check_sorted_pair(context, x, last, false, x, last);
}

/* The keys for the largest sums are negated in a way that can't overflow, and combining one of them
 * with a plain value subtracts. `to` may be `from`. */
static void reverse_and_negate(cs_arithmetic arithmetic, const cs_key *from, size_t length,
                               cs_key *to) {
    for (size_t i = 0; i < (length + 1) / 2; i++) {
        cs_key front = from[i];
        cs_key back = from[length - 1 - i];
        to[i] = cs_to_key(arithmetic, back);
        to[length - 1 - i] = cs_to_key(arithmetic, front);
    }
}

bool cs_pair_differences(cs_context *context, const cs_sorted *x, cs_sorted *y, cs_pairs *pairs) {
    for (size_t corner = 0; corner < 4; corner++) {
        size_t i = corner / 2 * (x->length - 1);
        size_t j = corner % 2 * (y->length - 1);
        if (!cs_check_sorted_pair(context, x, i, true, y, j)) return false;
    }
    cs_stair stair = {.arithmetic = {x->kind, true}, {x->keys, y->keys}, {x->length, y->length}};
    uint64_t count = (uint64_t)x->length * y->length;
    *pairs = (cs_pairs){.finder = {context, .whole = {stair, .cells = count}}, .count = count};
    reverse_and_negate(stair.arithmetic, y->keys, y->length, y->keys);
    return true;
}

/* Of all the differences within a sample, those before the diagonal's zeros are the distances
 * negated, and cuts there have fewer lines than cuts after it. An infinite value is left out, since
 * its cell on the diagonal would be NaN. */
bool cs_pair_distances(cs_context *context, const cs_sorted *x, cs_pairs *pairs) {
    size_t last = x->length - 1;
    if (!cs_check_sorted_pair(context, x, last, true, x, 0) ||
        !cs_check_sorted_pair(context, x, 1, true, x, 0) ||
        !cs_check_sorted_pair(context, x, last, true, x, last - 1)) {
        return false;
    }
    bool real = x->kind != CS_INTEGER_SUM;
    uint32_t first = real && isinf(x->keys[0].real);
    uint32_t length = x->length - first - (real && isinf(x->keys[last].real));
    cs_key *negated = cs_alloc(context, (size_t)length + CS_PADDING, sizeof *negated);
    if (!negated) return false;
    cs_stair stair = {.arithmetic = {x->kind, true}, {x->keys + first, negated}, {length, length}};
    *pairs = (cs_pairs){.finder = {context, .whole = {stair, .cells = (uint64_t)length * length}},
                        .count = triangle_number(last),
                        .distances = true};
    reverse_and_negate(stair.arithmetic, x->keys + first, length, negated);
    return true;
}

/* ---- Order statistics ---- */

static cs_key negate(cs_kind kind, cs_key key) {
    return kind == CS_INTEGER_SUM ? (cs_key){.integer = -key.integer}
                                  : (cs_key){.real = 0.0 - key.real};
}

static bool find_distances(cs_pair_ranks *finder, const uint64_t ranks[2], cs_key cells[2]) {
    uint64_t finite = (finder->whole.cells - finder->whole.stair.lengths[0]) / 2;
    uint64_t last = cs_min(ranks[1], finite);
    cs_key sums[2];
    cells[0] = cells[1] = (cs_key){.real = INFINITY};
    if (ranks[0] > finite) return true;
    if (!cs_find_pair(finder, finite + 1 - last, sums)) return false;
    cells[0] = negate(finder->whole.stair.arithmetic.kind, sums[last - ranks[0]]);
    if (ranks[1] == last) cells[1] = negate(finder->whole.stair.arithmetic.kind, sums[0]);
    return true;
}

/* The cells of two ranks that are equal or adjacent. */
static bool find_cells(cs_pairs *pairs, const uint64_t ranks[2], cs_key cells[2]) {
    if (pairs->distances) return find_distances(&pairs->finder, ranks, cells);
    if (!cs_find_pair(&pairs->finder, ranks[0], cells)) return false;
    cells[1] = cells[ranks[1] - ranks[0]];
    return true;
}

/* The same cells, of the samples halved: a mean can be finite although a cell overflowed. Halving
 * from the start would round the subnormals. */
static bool find_halved_cells(const cs_pairs *pairs, const uint64_t ranks[2], cs_key cells[2]) {
    cs_context *context = pairs->finder.context;
    const cs_searchable *whole = &pairs->finder.whole;
    cs_pairs halved = {
        {context, .whole = {whole->stair, .cells = whole->cells}}, pairs->count, pairs->distances};
    for (int side = 0; side < 2; side++) {
        size_t length = whole->stair.lengths[side];
        cs_key *keys = cs_alloc(context, length + CS_PADDING, sizeof *keys);
        if (!keys) return false;
        for (size_t i = 0; i < length; i++)
            keys[i].real = whole->stair.keys[side][i].real / 2 + 0.0;
        halved.finder.whole.stair.keys[side] = keys;
    }
    return find_cells(&halved, ranks, cells);
}

static double real_mean(double a, double b) { return isinf(a + b) ? a / 2 + b / 2 : (a + b) / 2; }

/* Rounded once. Past 2^62, a half left over can only break a tie, so the last bit stands for it. */
static double integer_mean(int64_t a, int64_t b) {
    int64_t sum = 0;
    if (!__builtin_add_overflow(a, b, &sum)) return (double)sum / 2;
    return (double)(((a >> 1) + (b >> 1) + (a & b & 1)) | ((a ^ b) & 1));
}

static bool mean_of_ranks(cs_pairs *pairs, const uint64_t ranks[2], double *mean) {
    double scale = pairs->finder.whole.stair.triangle ? 0.5 : 1;
    cs_key cells[2];
    if (!find_cells(pairs, ranks, cells)) return false;
    if (pairs->finder.whole.stair.arithmetic.kind == CS_INTEGER_SUM) {
        *mean = integer_mean(cells[0].integer, cells[1].integer) * scale;
    } else if (isfinite(cells[0].real) && isfinite(cells[1].real)) {
        *mean = real_mean(cells[0].real * scale, cells[1].real * scale) + 0.0;
    } else {
        if (!find_halved_cells(pairs, ranks, cells)) return false;
        *mean = real_mean(cells[0].real, cells[1].real) * (2 * scale);
    }
    return !isnan(*mean) || cs_fail(pairs->finder.context, CARTSUM_BAD_INPUT,
                                    "the median has no value: it lies between opposite infinities");
}

bool cs_pairs_kth(cs_pairs *pairs, uint64_t rank, double *value) {
    return mean_of_ranks(pairs, (uint64_t[]){rank, rank}, value);
}

bool cs_pairs_median(cs_pairs *pairs, double *median) {
    return mean_of_ranks(pairs, (uint64_t[]){(pairs->count + 1) / 2, pairs->count / 2 + 1}, median);
}
