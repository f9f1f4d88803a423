/* Sorting many small buckets at once, one in each lane: part of table.h. */
#ifndef CS_KERNELS_COLUMN_LOOPS_H
#define CS_KERNELS_COLUMN_LOOPS_H

/* Swaps the two corners of each square of 2 * distance rows and lanes. */
INLINE void swap_corners(vec *rows, int distance) {
    mask is_later = less_integer(lane_numbers() ^ (uint64_t)distance, lane_numbers());
#pragma GCC unroll 16
    for (int i = 0; i < CS_COLUMN_KEYS; i++) {
        if (i & distance) continue;
        vec a = rows[i];
        vec b = rows[i + distance];
        rows[i] =
            distance == 1 ? even_lanes(a, b) : choose(is_later, partner_lanes(b, distance), a);
        rows[i + distance] =
            distance == 1 ? odd_lanes(a, b) : choose(is_later, b, partner_lanes(a, distance));
    }
}

/* Within each square of LANES rows, makes row i hold what lane i held. */
INLINE void transpose(vec *rows) {
    swap_corners(rows, 1);
    if (LANES > 2) swap_corners(rows, 2 % LANES);
    if (LANES > 4) swap_corners(rows, 4 % LANES);
}

/* Each column is written whole, and the next one overwrites its excess. */
INLINE size_t sort_columns_as(cs_kind kind, const cs_columns *columns, size_t begin, size_t end,
                              cs_key *out) {
    typedef uint16_t sizes_vec __attribute__((vector_size(LANES * 2)));
    vec worst = splat(cs_worst_key((cs_arithmetic){kind, false}));
    const cs_key *keys = columns->keys;
    const uint16_t *all_sizes = columns->sizes;
    size_t width = columns->width;
    size_t done = 0;
    for (size_t first = begin; first < end; first += LANES) {
        sizes_vec narrow;
        memcpy(&narrow, all_sizes + first, sizeof narrow);
        vec sizes = __builtin_convertvector(narrow, vec);
        vec rows[CS_COLUMN_KEYS];
        const cs_key *row = keys + first;
#pragma GCC unroll 16
        for (uint64_t i = 0; i < CS_COLUMN_KEYS; i++, row += width)
            rows[i] = choose(less_integer((vec){0} + i, sizes), load(row), worst);
        sort_rows(kind, rows, CS_COLUMN_KEYS);
        transpose(rows);
#pragma GCC unroll 8
        for (size_t column = 0; column < LANES; column++) {
#pragma GCC unroll 8
            for (size_t i = 0; i < CS_COLUMN_KEYS; i += LANES)
                store(out + done + i, rows[i + column]);
            done += all_sizes[first + column];
        }
    }
    return done;
}

static size_t sort_columns(cs_kind kind, const cs_columns *columns, size_t begin, size_t end,
                           cs_key *out) {
    return BY_TYPE(kind, sort_columns_as, columns, begin, end, out);
}

#endif
