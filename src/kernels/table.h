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

#include "kernels/array_loops.h"
#include "kernels/row_loops.h"
#include "kernels/short_loops.h"
#include "kernels/sort_loops.h"
#include "kernels/stair_loops.h"
#include "kernels/tally_loops.h"
#include "kernels/tile_loops.h"

const cs_kernels KERNELS = {
    .name = KERNELS_NAME,
    .scan = scan,
    .convert = convert,
    .fill = fill,
    .group_minima = group_minima,
    .filter = filter,
    .count_key = count_key,
    .convert_within = convert_within,
    .find_least = find_least,
    .find_ends = find_ends,
    .measure = measure,
    .emit = emit,
    .sweep = sweep,
    .shift = shift,
    .bucket = bucket,
    .sort_short = sort_short,
    .settle = settle,
    .find_tie = find_tie,
    .copy_rows = copy_rows,
    .join_rows = join_rows,
    .fold_tile = fold_tile,
    .add_shifted = add_shifted,
    .carry = carry,
};

#endif
