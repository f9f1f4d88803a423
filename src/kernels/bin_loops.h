/* The convolution behind engine/rank_distance.c: part of table.h. */
#ifndef CS_KERNELS_BIN_LOOPS_H
#define CS_KERNELS_BIN_LOOPS_H

enum { TILE_VECTORS = CS_BIN_TILE / FLOAT_LANES };

INLINE void add_copy(const float *counts, float weight, float_vec *sums) {
    for (int i = 0; i < TILE_VECTORS; i++)
        sums[i] += weight * (float_vec)load(counts + (ptrdiff_t)i * FLOAT_LANES);
}

/* Later tiles go first, since they read the earlier ones. */
static void spread(const cs_bin_term *terms, size_t term_count, float *counts, size_t bins) {
    for (float *tile = counts + bins; tile > counts;) {
        tile -= CS_BIN_TILE;
        float_vec near[TILE_VECTORS] = {0};
        float_vec far[TILE_VECTORS] = {0};
        add_copy(tile, 1, near);
        for (const cs_bin_term *term = terms; term < terms + term_count; term++) {
            add_copy(tile - term->bin, term->weights[0], near);
            add_copy(tile - term->bin - 1, term->weights[1], far);
        }
        for (int i = 0; i < TILE_VECTORS; i++)
            store(tile + (ptrdiff_t)i * FLOAT_LANES, (vec)(near[i] + far[i]));
    }
}

#endif
