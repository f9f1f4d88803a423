#include "engine/stair.h"

#include <string.h>

#include "base/memory.h"
#include "kernels/kernels.h"

bool cs_cut_reserve(cs_context *context, cs_cut *cut, uint32_t lines) {
    /* The kernel writes ends a whole group at a time. */
    size_t needed = (size_t)lines + CS_PADDING;
    if (needed <= cut->capacity) return true;
    size_t old = cut->capacity;
    size_t capacity = cs_min(needed + needed / 2, UINT32_MAX);
    uint32_t *ends =
        cs_arena_grow(context, cut->ends[0], 2 * old * sizeof *ends, 2 * capacity * sizeof *ends);
    if (!ends) return false;
    if (old > 0) memmove(ends + capacity, ends + old, old * sizeof *ends);
    cut->ends[0] = ends;
    cut->ends[1] = ends + capacity;
    cut->capacity = (uint32_t)capacity;
    return true;
}

bool cs_cut_copy(cs_context *context, const cs_cut *from, cs_cut *to) {
    if (!cs_cut_reserve(context, to, from->lines[0])) return false;
    for (int side = 0; side < 2; side++) {
        to->lines[side] = from->lines[side];
        if (from->lines[side] > 0)
            memcpy(to->ends[side], from->ends[side], from->lines[side] * sizeof(uint32_t));
    }
    to->count = from->count;
    to->last = from->last;
    to->next = from->next;
    return true;
}

/* A running total that has saturated hides later weights, but a cut that reaches them also holds
 * the first row or column up to there, so its count saturates too. */
static uint64_t weigh(const cs_stair *stair, const cs_cut *cut) {
    uint64_t count = 0;
    for (int side = 0; side < 2; side++) {
        const uint64_t *bases = stair->weights[side];
        const uint64_t *run = stair->weights[!side];
        for (uint32_t line = 0; line < cut->lines[side]; line++) {
            uint64_t along = run[cut->ends[side][line]] - run[line + (uint32_t)side];
            count = cs_count_add(count, cs_count_multiply(bases[line + 1] - bases[line], along));
        }
    }
    return count;
}

void cs_cut_measure(const cs_stair *stair, cs_cut *cut) {
    cs_best_kernels()->measure(stair, cut);
    if (stair->weights[0]) cut->count = weigh(stair, cut);
}

void cs_cut_none(const cs_stair *stair, cs_cut *cut) {
    cut->lines[0] = cut->lines[1] = 0;
    cut->count = 0;
    cut->last = cs_best_key(stair->arithmetic);
    cut->next = cs_cell(stair, 0, 0);
}

/* How many cells of the diagonal are within the limit. */
static uint32_t diagonal_length(const cs_stair *stair, cs_key limit) {
    uint32_t low = 0;
    uint32_t high = (uint32_t)cs_min(stair->lengths[0], stair->lengths[1]);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (cs_less(stair->arithmetic, limit, cs_cell(stair, middle, middle))) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

bool cs_cut_open_lines(cs_context *context, const cs_stair *stair, cs_key limit, cs_cut *cut) {
    uint32_t rows = diagonal_length(stair, limit);
    if (!cs_cut_reserve(context, cut, rows)) return false;
    cut->lines[0] = rows;
    cut->lines[1] = 0;
    if (rows > 0 && !stair->triangle) {
        bool last_column = rows < stair->lengths[0] &&
                           !cs_less(stair->arithmetic, limit, cs_cell(stair, rows, rows - 1));
        cut->lines[1] = rows - 1 + last_column;
    }
    return true;
}

bool cs_cut_at(cs_context *context, const cs_stair *stair, cs_key limit, cs_cut *cut) {
    if (!cs_cut_open_lines(context, stair, limit, cut)) return false;
    cs_best_kernels()->find_ends(stair, limit, cut);
    cs_cut_measure(stair, cut);
    return true;
}

bool cs_cut_under(cs_context *context, const cs_stair *stair, cs_key limit, cs_cut *cut) {
    if (cs_less(stair->arithmetic, cs_cell(stair, 0, 0), limit)) {
        return cs_cut_at(context, stair, cs_key_before(stair->arithmetic, limit), cut);
    }
    cs_cut_none(stair, cut);
    return true;
}

bool cs_cut_all(cs_context *context, const cs_stair *stair, cs_cut *cut) {
    return cs_cut_at(context, stair, cs_worst_key(stair->arithmetic), cut);
}
