#include "inference/floors.h"

#include "base/memory.h"

static cs_floor block_floor(cs_arithmetic arithmetic, const cs_profile *profile, size_t block) {
    cs_floor least = {.any = false};
    for (size_t i = block * CS_BLOCK; i < cs_min(profile->length, (block + 1) * CS_BLOCK); i++) {
        if (!cs_has_key(profile, i)) continue;
        least = cs_lower_floor(arithmetic, least, (cs_floor){profile->keys[i], true});
    }
    return least;
}

bool cs_floors_build(cs_context *context, cs_arithmetic arithmetic, const cs_profile *profile,
                     cs_floors *floors) {
    size_t count = (profile->length + CS_BLOCK - 1) / CS_BLOCK;
    cs_floor *level = cs_alloc(context, 2 * count + CS_MAX_LEVELS, sizeof *level);
    if (!level) return false;
    *floors = (cs_floors){arithmetic, {level}, 0};
    for (size_t block = 0; block < count; block++) {
        level[block] = block_floor(arithmetic, profile, block);
    }
    for (; count > 1; count = (count + 1) / 2) {
        cs_floor *above = level + count;
        for (size_t block = 0; block < count; block += 2) {
            above[block / 2] =
                cs_lower_floor(arithmetic, level[block], level[cs_min(block + 1, count - 1)]);
        }
        floors->levels[++floors->top] = level = above;
    }
    return cs_tick(context, profile->length);
}
