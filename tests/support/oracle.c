#include "support/oracle.h"

#include <stdlib.h>
#include <string.h>

#include "support/check.h"

typedef struct entry {
    const test_case *problem;
    value sum;
    size_t left, right; /* ranks in the children; a leaf's position is its `left` */
} entry;

bool is_better(const test_case *problem, value a, value b) {
    bool largest = problem->options.direction == CARTSUM_LARGEST;
    if (problem->input.type == CARTSUM_I64)
        return largest ? a.integer > b.integer : a.integer < b.integer;
    return largest ? a.real > b.real : a.real < b.real;
}

static int compare_entries(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    if (is_better(a->problem, a->sum, b->sum)) return -1;
    if (is_better(a->problem, b->sum, a->sum)) return 1;
    if (a->left != b->left) return a->left < b->left ? -1 : 1;
    return (a->right > b->right) - (a->right < b->right);
}

static value without_negative_zero(const test_case *problem, value sum) {
    if (problem->input.type == CARTSUM_F64 && sum.real == 0) sum.real = 0;
    return sum;
}

static value apply(const test_case *problem, value a, value b) {
    if (problem->input.type == CARTSUM_I64) return (value){.integer = a.integer + b.integer};
    double result =
        problem->options.operation == CARTSUM_PRODUCT ? a.real * b.real : a.real + b.real;
    return without_negative_zero(problem, (value){.real = result});
}

static value element(const test_case *problem, size_t array, size_t position) {
    CHECK(position < problem->input.arrays[array].length);
    return without_negative_zero(problem,
                                 ((const value *)problem->input.arrays[array].values)[position]);
}

static void *allocate(size_t count, size_t bytes) {
    void *block = calloc(count ? count : 1, count ? bytes : 1);
    CHECK(block);
    return block;
}

ranking new_ranking(size_t count, size_t width) {
    return (ranking){count, width, allocate(count, sizeof(value)),
                     allocate(count * width, sizeof(uint32_t))};
}

void free_ranking(ranking *sums) {
    free(sums->values);
    free(sums->indices);
}

static ranking rank_leaf(const test_case *problem, size_t array, size_t k) {
    size_t length = problem->input.arrays[array].length;
    entry *entries = allocate(length, sizeof *entries);
    for (size_t i = 0; i < length; i++)
        entries[i] = (entry){problem, element(problem, array, i), i, 0};
    qsort(entries, length, sizeof *entries, compare_entries);
    ranking sums = new_ranking(length < k ? length : k, 1);
    for (size_t i = 0; i < sums.count; i++) {
        sums.values[i] = entries[i].sum;
        sums.indices[i] = (uint32_t)entries[i].left;
    }
    free(entries);
    return sums;
}

/* Lists the pairs that may be among the first k, or with NULL counts them. Pair (i, j) has
 * (i + 1)(j + 1) - 1 pairs before it, and none of the first k is worse than `bar`, if there is one.
 */
static size_t list_pairs(const test_case *problem, const ranking *a, const ranking *b, size_t k,
                         const value *bar, entry *entries) {
    size_t count = 0;
    for (size_t i = 0; i < a->count; i++) {
        for (size_t j = 0; j < b->count && (i + 1) * (j + 1) <= k; j++, count++) {
            value sum = apply(problem, a->values[i], b->values[j]);
            if (bar && is_better(problem, *bar, sum)) break;
            if (entries) entries[count] = (entry){problem, sum, i, j};
        }
    }
    return count;
}

/* The best corner of a rectangle of k pairs or more. False when there is no such rectangle. */
static bool find_bar(const test_case *problem, const ranking *a, const ranking *b, size_t k,
                     value *bar) {
    bool found = false;
    for (size_t rows = 1; rows <= a->count; rows++) {
        size_t columns = (k - 1) / rows + 1;
        if (columns > b->count) continue;
        value corner = apply(problem, a->values[rows - 1], b->values[columns - 1]);
        if (!found || is_better(problem, corner, *bar)) *bar = corner;
        found = true;
    }
    return found;
}

static ranking rank_range(const test_case *problem, size_t low, size_t high, size_t k) {
    if (high - low == 1) return rank_leaf(problem, low, k);
    size_t middle = low + (high - low) / 2;
    ranking a = rank_range(problem, low, middle, k);
    ranking b = rank_range(problem, middle, high, k);
    value corner = {0};
    const value *bar = k > 0 && find_bar(problem, &a, &b, k, &corner) ? &corner : NULL;
    entry *entries = allocate(list_pairs(problem, &a, &b, k, bar, NULL), sizeof *entries);
    size_t count = list_pairs(problem, &a, &b, k, bar, entries);
    qsort(entries, count, sizeof *entries, compare_entries);
    ranking sums = new_ranking(count < k ? count : k, high - low);
    for (size_t i = 0; i < sums.count; i++) {
        uint32_t *row = sums.indices + i * sums.width;
        sums.values[i] = entries[i].sum;
        memcpy(row, a.indices + entries[i].left * a.width, a.width * sizeof *row);
        memcpy(row + a.width, b.indices + entries[i].right * b.width, b.width * sizeof *row);
    }
    free(entries);
    free_ranking(&a);
    free_ranking(&b);
    return sums;
}

ranking rank_first(const test_case *problem, size_t k) {
    return rank_range(problem, 0, problem->input.array_count, k);
}

ranking rank_all(const test_case *problem) { return rank_first(problem, SIZE_MAX); }

static value range_value(const test_case *problem, const uint32_t *positions, size_t low,
                         size_t high) {
    if (high - low == 1) return element(problem, low, positions[low]);
    size_t middle = low + (high - low) / 2;
    return apply(problem, range_value(problem, positions, low, middle),
                 range_value(problem, positions, middle, high));
}

value tuple_value(const test_case *problem, const uint32_t *positions) {
    return range_value(problem, positions, 0, problem->input.array_count);
}
