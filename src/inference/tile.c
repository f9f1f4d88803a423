/* The loop is plain C, inlined into one function for each instruction set. Folding eight rows in
 * one pass spends one load a sum, where a row at a time would spend two loads and a store. */
#include "inference/tile.h"

#include <string.h>

#include "base/machine.h"

#define INLINED static inline __attribute__((always_inline))

INLINED void fold_reals(const cs_rows *rows, size_t first, bool product, double *restrict best) {
    double keys[CS_TILE_ROWS];
    const double *columns[CS_TILE_ROWS];
    for (size_t r = 0; r < CS_TILE_ROWS; r++) {
        keys[r] = rows->keys[first + r].real;
        columns[r] = &rows->columns->real - rows->places[first + r];
    }
    for (size_t t = 0; t < CS_TILE; t++) {
        double least = best[t];
        for (size_t r = 0; r < CS_TILE_ROWS; r++) {
            double sum = product ? keys[r] * columns[r][t] : keys[r] + columns[r][t];
            least = least > sum ? sum : least;
        }
        best[t] = least;
    }
}

INLINED void fold_integers(const cs_rows *rows, size_t first, bool masked, int64_t *restrict best) {
    uint64_t keys[CS_TILE_ROWS];
    ptrdiff_t starts[CS_TILE_ROWS];
    const int64_t *columns = &rows->columns->integer;
    const int64_t *masks = rows->masks;
    for (size_t r = 0; r < CS_TILE_ROWS; r++) {
        keys[r] = (uint64_t)rows->keys[first + r].integer;
        starts[r] = -(ptrdiff_t)rows->places[first + r];
    }
    for (ptrdiff_t t = 0; t < CS_TILE; t++) {
        int64_t least = best[t];
        for (size_t r = 0; r < CS_TILE_ROWS; r++) {
            int64_t sum = (int64_t)(keys[r] + (uint64_t)columns[starts[r] + t]);
            if (masked) sum = ((sum ^ INT64_MAX) & masks[starts[r] + t]) ^ INT64_MAX;
            least = least > sum ? sum : least;
        }
        best[t] = least;
    }
}

INLINED cs_key greatest(cs_kind kind, const cs_key *keys) {
    cs_arithmetic arithmetic = {kind, false};
    int64_t most = INT64_MIN;
    for (size_t t = 0; t < CS_TILE; t++) {
        int64_t ordinal = cs_ordinal(arithmetic, keys[t]);
        most = ordinal > most ? ordinal : most;
    }
    return cs_from_ordinal(arithmetic, most);
}

INLINED cs_key fold(const cs_rows *rows, const cs_key *before, cs_key *after) {
    memcpy(after, before, CS_TILE * sizeof *after);
    for (size_t first = 0; first < rows->count; first += CS_TILE_ROWS) {
        if (rows->kind == CS_REAL_SUM) {
            fold_reals(rows, first, false, &after->real);
        } else if (rows->kind == CS_REAL_PRODUCT) {
            fold_reals(rows, first, true, &after->real);
        } else if (rows->masks) {
            fold_integers(rows, first, true, &after->integer);
        } else {
            fold_integers(rows, first, false, &after->integer);
        }
    }
    return rows->kind == CS_INTEGER_SUM ? greatest(CS_INTEGER_SUM, after)
                                        : greatest(CS_REAL_SUM, after);
}

static cs_key fold_portable(const cs_rows *rows, const cs_key *before, cs_key *after) {
    return fold(rows, before, after);
}

#if defined(__x86_64__)

__attribute__((target("avx2"))) static cs_key fold_avx2(const cs_rows *rows, const cs_key *before,
                                                        cs_key *after) {
    return fold(rows, before, after);
}

__attribute__((target("avx512f"))) static cs_key fold_avx512(const cs_rows *rows,
                                                             const cs_key *before, cs_key *after) {
    return fold(rows, before, after);
}

cs_tile_loop cs_choose_tile_loop(void) {
    static const cs_tile_loop loops[] = {
        [CS_PORTABLE] = fold_portable, [CS_AVX2] = fold_avx2, [CS_AVX512] = fold_avx512};
    return loops[cs_cpu_level()];
}

#else

cs_tile_loop cs_choose_tile_loop(void) { return fold_portable; }

#endif
