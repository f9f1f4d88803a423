#include "isotopes/front.h"

#include "base/arrays.h"

static const cs_cut *cut_of(const cs_front *front, size_t slice) {
    static const cs_cut none;
    return slice < front->slices ? &front->cuts[slice] : &none;
}

static bool set_slices(const cs_tree *tree, cs_front *front, size_t slices) {
    size_t old = front->capacity;
    if (slices > old) {
        if (!cs_regrow(tree->forest.context, &front->cuts, sizeof *front->cuts, old, 2 * slices)) {
            return false;
        }
        front->capacity = 2 * slices;
        memset(front->cuts + old, 0, (front->capacity - old) * sizeof *front->cuts);
    }
    front->slices = slices;
    return true;
}

cs_front cs_front_none(const cs_tree *tree) {
    cs_front front = {.least = INFINITY};
    for (size_t i = 0; i < tree->slice_count; i++) {
        cs_stair stair = cs_pair_stair(tree->slices[i], false);
        if (stair.lengths[0] == 0 || stair.lengths[1] == 0) continue;
        front.next = fmax(front.next, cs_key_height(cs_cell(&stair, 0, 0)));
        /* Only rounding can put a slice above one that came before it. */
        if (cs_key_height(cs_cell(&stair, 0, 0)) < cs_allow_for_rounding(front.next)) break;
    }
    return front;
}

static bool cut_slice(const cs_tree *tree, size_t slice, double height, cs_front *front) {
    cs_stair stair = cs_pair_stair(tree->slices[slice], false);
    cs_cut *cut = &front->cuts[slice];
    uint64_t cells = (uint64_t)stair.lengths[0] * stair.lengths[1];
    cut->count = cut->lines[0] = cut->lines[1] = 0;
    if (cells == 0) return true;
    if (!cs_cut_at(tree->forest.context, &stair, cs_height_key(height), cut)) return false;
    front->count = cs_count_add(front->count, cut->count);
    front->lines += (uint64_t)cut->lines[0] + cut->lines[1];
    if (cut->count > 0) front->least = fmin(front->least, cs_key_height(cut->last));
    if (cut->count < cells) front->next = fmax(front->next, cs_key_height(cut->next));
    return true;
}

bool cs_front_at(const cs_tree *tree, double height, cs_front *front) {
    if (!set_slices(tree, front, tree->slice_count)) return false;
    front->count = front->lines = 0;
    front->least = INFINITY;
    front->next = nextafter(tree->floor, 0); /* what the lists don't hold yet */
    for (size_t i = 0; i < tree->slice_count; i++) {
        if (!cut_slice(tree, i, height, front)) return false;
    }
    return true;
}

bool cs_front_copy(const cs_tree *tree, const cs_front *from, cs_front *to) {
    if (!set_slices(tree, to, from->slices)) return false;
    for (size_t i = 0; i < from->slices; i++) {
        if (!cs_cut_copy(tree->forest.context, &from->cuts[i], &to->cuts[i])) return false;
    }
    cs_front copy = *from;
    copy.cuts = to->cuts;
    copy.capacity = to->capacity;
    *to = copy;
    return true;
}

bool cs_front_weigh(const cs_tree *tree, cs_front *front) {
    front->covered = 0;
    for (size_t i = front->slices; i-- > 0;) {
        double part = 0;
        if (!cs_pair_weigh(tree->forest.context, tree->slices[i], &front->cuts[i], &part)) {
            return false;
        }
        front->covered += part;
    }
    return true;
}

/* Shortens a cut's lines toward those of a lower one, the last line first. Returns what is left of
 * `excess`. The result need not be a staircase: emitting looks only at the ends. */
static uint64_t give_back(const cs_cut *low, cs_cut *cut, uint64_t excess) {
    for (int side = 1; side >= 0; side--) {
        for (uint32_t line = cut->lines[side]; excess > 0 && line-- > 0;) {
            uint32_t *end = &cut->ends[side][line];
            uint64_t cells = cs_min(excess, *end - cs_line_end(low, side, line));
            *end -= (uint32_t)cells;
            cut->count -= cells;
            excess -= cells;
            if (*end == line + (uint32_t)side) cut->lines[side] = line;
        }
    }
    return excess;
}

bool cs_front_among_ties(const cs_tree *tree, const cs_front *low, const cs_front *high,
                         uint64_t count, cs_front *front) {
    if (!cs_front_copy(tree, high, front)) return false;
    uint64_t excess = high->count - count;
    if (excess > 0) front->next = high->least;
    front->count = count;
    for (size_t i = front->slices; i-- > 0;) {
        excess = give_back(cut_of(low, i), &front->cuts[i], excess);
    }
    return true;
}

void cs_front_emit(const cs_tree *tree, const cs_front *low, const cs_front *high, bool turn,
                   cs_peaks peaks) {
    for (size_t i = 0; i < high->slices; i++) {
        size_t cells = high->cuts[i].count - cut_of(low, i)->count;
        if (cells == 0) continue;
        cs_pair_emit(tree->slices[i], cut_of(low, i), &high->cuts[i], turn, peaks);
        peaks = cs_peaks_from(peaks, cells);
    }
}
