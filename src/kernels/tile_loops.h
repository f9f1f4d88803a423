/* The loop of max-convolution, in plain C that the compiler vectorises: part of table.h. Folding
 * eight rows in one pass spends one load a sum, where a row at a time would spend two loads and a
 * store. */
#ifndef CS_KERNELS_TILE_LOOPS_H
#define CS_KERNELS_TILE_LOOPS_H

INLINE void fold_reals(const cs_tile_rows *rows, size_t first, bool product,
                       double *restrict best) {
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

INLINE void fold_integers(const cs_tile_rows *rows, size_t first, bool masked,
                          int64_t *restrict best) {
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

INLINE cs_key greatest_in_tile(cs_kind kind, const cs_key *keys) {
    cs_arithmetic arithmetic = {kind, false};
    int64_t greatest = INT64_MIN;
    for (size_t t = 0; t < CS_TILE; t++) {
        int64_t ordinal = cs_ordinal(arithmetic, keys[t]);
        greatest = ordinal > greatest ? ordinal : greatest;
    }
    return cs_from_ordinal(arithmetic, greatest);
}

static cs_key fold_tile(const cs_tile_rows *rows, const cs_key *before, cs_key *after) {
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
    return rows->kind == CS_INTEGER_SUM ? greatest_in_tile(CS_INTEGER_SUM, after)
                                        : greatest_in_tile(CS_REAL_SUM, after);
}

#endif
