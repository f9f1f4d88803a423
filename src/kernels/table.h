/* Compiles every loop for the including level, as the table KERNELS. */
#ifndef CS_KERNELS_TABLE_H
#define CS_KERNELS_TABLE_H

INLINE mask less(cs_kind kind, vec a, vec b) {
    return kind == CS_INTEGER_SUM ? less_integer(a, b) : less_real(a, b);
}

INLINE vec lesser(cs_kind kind, vec a, vec b) {
    return kind == CS_INTEGER_SUM ? choose(less_integer(a, b), a, b) : min_real(a, b);
}

INLINE vec greater(cs_kind kind, vec a, vec b) {
    return kind == CS_INTEGER_SUM ? choose(less_integer(a, b), b, a) : max_real(a, b);
}

INLINE vec lane_numbers(void) {
    static const uint64_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(numbers);
}

/* Of the vector that ends with the last of `count` items, the lanes that whole vectors miss. */
INLINE mask tail_lanes(size_t count) {
    return less_integer((vec){0} + (LANES - 1 - count % LANES), lane_numbers());
}

/* Baseline x86-64 has no popcount instruction. */
INLINE size_t count_lanes(unsigned bits) {
    return LANES == 2 ? bits - (bits >> 1) : (size_t)__builtin_popcount(bits);
}

INLINE cs_key least_lane(cs_kind kind, vec keys) {
    for (int distance = LANES / 2; distance > 0; distance /= 2)
        keys = lesser(kind, keys, partner_lanes(keys, distance));
    return lane(keys, 0);
}

INLINE cs_key greatest_lane(cs_kind kind, vec keys) {
    for (int distance = LANES / 2; distance > 0; distance /= 2)
        keys = greater(kind, keys, partner_lanes(keys, distance));
    return lane(keys, 0);
}

#include "kernels/array_loops.h"
#include "kernels/bin_loops.h"
#include "kernels/float_loops.h"
#include "kernels/row_loops.h"
#include "kernels/sort_loops.h"
#include "kernels/stair_loops.h"
#include "kernels/tally_loops.h"
#include "kernels/tile_loops.h"

/* These use the loops above. */
#include "kernels/corner_loops.h"
#include "kernels/network_loops.h"

#include "kernels/column_loops.h"
#include "kernels/merge_loops.h"

const cs_kernels KERNELS = {
    .name = KERNELS_NAME,
    .lanes = LANES,
    .scan = scan,
    .summarise = summarise,
    .convert = convert,
    .fill = fill,
    .group_minima = group_minima,
    .filter = filter,
    .count_key = count_key,
    .find_key = find_key,
    .widen = widen,
    .pick_floats = pick_floats,
    .spread = spread,
    .find_ends = find_ends,
    .measure = measure,
    .emit = emit,
    .sweep = sweep,
    .list_corner = list_corner,
    .shift = shift,
    .bucket = bucket,
    .sort_few = sort_few,
    .sort_columns = sort_columns,
    .sort_short = sort_short,
    .settle = settle,
    .find_tie = find_tie,
    .find_descent = find_descent,
    .merge = merge,
    .copy_rows = copy_rows,
    .join_rows = join_rows,
    .fold_tile = fold_tile,
    .add_shifted = add_shifted,
    .carry = carry,
};

#endif
