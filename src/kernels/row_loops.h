/* Copying rows of positions: part of table.h. */
#ifndef CS_KERNELS_ROW_LOOPS_H
#define CS_KERNELS_ROW_LOOPS_H

/* Pieces of a constant size, the last overlapping its neighbour, cost far less than calls of
 * memcpy. */
INLINE void copy_in_pieces(size_t piece, const uint32_t *table, size_t width, const uint32_t *ranks,
                           size_t count, uint32_t *out, size_t stride) {
    for (size_t row = 0; row < count; row++, out += stride) {
        const uint32_t *from = table + ranks[row] * width;
        for (size_t at = 0; at + piece < width; at += piece) {
            __builtin_prefetch(out + at + 2 * CS_PREFETCH_KEYS, 1, 2);
            memcpy(out + at, from + at, piece * sizeof *out);
        }
        __builtin_prefetch(out + width - piece + 2 * CS_PREFETCH_KEYS, 1, 2);
        memcpy(out + width - piece, from + width - piece, piece * sizeof *out);
    }
}

static void copy_rows(const uint32_t *table, size_t width, const uint32_t *ranks, size_t count,
                      uint32_t *out, size_t stride) {
    if (width == 1) {
        copy_in_pieces(1, table, 1, ranks, count, out, stride);
    } else if (width < 4) {
        copy_in_pieces(2, table, width, ranks, count, out, stride);
    } else if (LANES > 4 && width >= 8 && width < 16) {
        copy_in_pieces(8, table, width, ranks, count, out, stride);
    } else if (width < 2 * LANES) {
        copy_in_pieces(4, table, width, ranks, count, out, stride);
    } else {
        copy_in_pieces(2 * LANES, table, width, ranks, count, out, stride);
    }
}

/* A piece may run over: what comes next overwrites the excess. */
INLINE void join_in_pieces(size_t piece, bool single, cs_row_tables tables, const uint64_t *origins,
                           size_t count, uint32_t *out) {
    for (size_t row = 0; row < count; row++) {
        uint64_t origin = origins[row];
        for (int side = 0; side < 2; out += tables.widths[side++]) {
            const uint32_t *from =
                tables.rows[side] + cs_origin_rank(origin, side) * tables.widths[side];
            for (size_t at = 0; at < (single ? 1 : tables.widths[side]); at += piece) {
                if (side == 0 || piece > 8)
                    __builtin_prefetch(out + at + 2 * CS_PREFETCH_KEYS, 1, 2);
                memcpy(out + at, from + at, piece * sizeof *out);
            }
        }
    }
}

static void join_rows(const cs_row_tables *tables, const uint64_t *origins, size_t count,
                      uint32_t *out) {
    size_t width = tables->widths[1];
    if (width == 1) {
        join_in_pieces(1, true, (cs_row_tables){{tables->rows[0], tables->rows[1]}, {1, 1}},
                       origins, count, out);
    } else if (width <= 4) {
        join_in_pieces(4, true, *tables, origins, count, out);
    } else if (width <= 8) {
        join_in_pieces(8, true, *tables, origins, count, out);
    } else {
        join_in_pieces(CS_ROW_PADDING, false, *tables, origins, count, out);
    }
}

#endif
