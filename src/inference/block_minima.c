#include "inference/block_minima.h"

#include "base/memory.h"

static cs_minimum block_minimum(cs_arithmetic arithmetic, const cs_key_profile *profile,
                                size_t block) {
    cs_minimum least = {.any = false};
    for (size_t i = block * CS_BLOCK; i < cs_min(profile->length, (block + 1) * CS_BLOCK); i++) {
        if (!cs_has_key(profile, i)) continue;
        least = cs_lesser_minimum(arithmetic, least, (cs_minimum){profile->keys[i], true});
    }
    return least;
}

bool cs_find_block_minima(cs_context *context, cs_arithmetic arithmetic,
                          const cs_key_profile *profile, cs_block_minima *minima) {
    size_t count = (profile->length + CS_BLOCK - 1) / CS_BLOCK;
    cs_minimum *level = cs_alloc(context, 2 * count + CS_MAX_LEVELS, sizeof *level);
    if (!level) return false;
    *minima = (cs_block_minima){arithmetic, {level}, 0};
    for (size_t block = 0; block < count; block++) {
        level[block] = block_minimum(arithmetic, profile, block);
    }
    for (; count > 1; count = (count + 1) / 2) {
        cs_minimum *above = level + count;
        for (size_t block = 0; block < count; block += 2) {
            above[block / 2] =
                cs_lesser_minimum(arithmetic, level[block], level[cs_min(block + 1, count - 1)]);
        }
        minima->levels[++minima->top] = level = above;
    }
    return cs_tick(context, profile->length);
}
