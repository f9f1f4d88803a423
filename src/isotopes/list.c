#include "isotopes/list.h"

#include "base/arrays.h"
#include "engine/band.h"

static cs_list *new_list(cs_forest *forest, double tallest) {
    cs_list *list = cs_zeros(forest->context, 1, sizeof *list);
    if (!list) return NULL;
    list->store.peaks.width = forest->width;
    list->tallest = tallest;
    list->floor = INFINITY;
    return list;
}

cs_list *cs_leaf(cs_forest *forest, cs_group *group, int64_t shift, cs_seed seed, double tallest) {
    cs_list *list = new_list(forest, tallest * seed.height);
    if (!list) return NULL;
    list->group = group;
    list->shift = shift;
    list->seed = seed;
    return list;
}

cs_list *cs_product(cs_forest *forest, cs_list *first, cs_list *second) {
    cs_list *list = first && second ? new_list(forest, first->tallest * second->tallest) : NULL;
    if (list) list->parts = (cs_pair){{first, second}};
    return list;
}

cs_list *cs_finished_list(cs_forest *forest, cs_peak_store store) {
    if (!cs_sort_by_height(forest->context, &forest->sorter, store.peaks, store.length))
        return NULL;
    cs_list *list = new_list(forest, cs_key_height(store.peaks.heights[0]));
    if (!list) return NULL;
    list->store = store;
    list->floor = 0;
    return list;
}

cs_list *cs_single(cs_forest *forest, cs_seed seed) {
    cs_peak_store store = {.peaks.width = forest->width};
    if (!cs_store_reserve(forest->context, &store, 1)) return NULL;
    store.length = 1;
    store.peaks.heights[0] = cs_height_key(seed.height);
    store.peaks.masses[0].real = seed.mass;
    for (size_t i = 0; i < forest->width; i++) {
        store.peaks.counts[i] = seed.counts ? seed.counts[i] : 0;
    }
    return cs_finished_list(forest, store);
}

/* ---- Pairs ---- */

cs_stair cs_pair_stair(cs_pair pair, bool of_masses) {
    cs_stair stair = {.arithmetic = of_masses ? cs_masses : cs_heights};
    for (int side = 0; side < 2; side++) {
        const cs_peak_store *store = &pair.lists[side]->store;
        stair.keys[side] = of_masses ? store->peaks.masses : store->peaks.heights;
        stair.lengths[side] = (uint32_t)store->length;
    }
    return stair;
}

static void emit_counts(cs_pair pair, const cs_cut *low, const cs_cut *high, cs_peaks peaks) {
    size_t width = peaks.width;
    uint32_t *restrict row = peaks.counts;
    for (int side = 0; side < 2; side++) {
        for (uint32_t line = 0; line < high->lines[side]; line++) {
            const uint32_t *own = pair.lists[side]->store.peaks.counts + line * width;
            const uint32_t *others = pair.lists[!side]->store.peaks.counts;
            const uint32_t *end = others + high->ends[side][line] * width;
            for (others += cs_line_end(low, side, line) * width; others < end; others += width) {
                for (size_t i = 0; i < width; i++) *row++ = own[i] + others[i];
            }
        }
    }
}

void cs_pair_emit(cs_pair pair, const cs_cut *low, const cs_cut *high, bool turn, cs_peaks peaks) {
    cs_stair heights = cs_pair_stair(pair, false);
    cs_stair masses = cs_pair_stair(pair, true);
    cs_band_emit(&heights, low, high, turn, peaks.heights, NULL);
    cs_band_emit(&masses, low, high, false, peaks.masses, NULL);
    if (peaks.width) emit_counts(pair, low, high, peaks);
}

static bool update_totals(cs_context *context, cs_list *list) {
    size_t length = list->store.length;
    if (!cs_make_room(context, &list->totals, sizeof *list->totals, &list->totals_capacity,
                      length + 1)) {
        return false;
    }
    list->totals[0] = 0;
    double total = list->totals[list->summed];
    double error = list->total_error;
    for (size_t i = list->summed; i < length; i++) {
        total = cs_add_carefully(total, cs_key_height(list->store.peaks.heights[i]), &error);
        list->totals[i + 1] = total;
    }
    list->summed = length;
    list->total_error = error;
    return true;
}

bool cs_pair_weigh(cs_context *context, cs_pair pair, const cs_cut *cut, double *total) {
    double sum = 0;
    for (int side = 0; side < 2; side++) {
        if (!update_totals(context, pair.lists[!side])) return false;
        const cs_key *heights = pair.lists[side]->store.peaks.heights;
        const double *totals = pair.lists[!side]->totals;
        /* The lightest lines come first, so that they are not rounded away. */
        double part = 0;
        for (uint32_t line = cut->lines[side]; line-- > 0;) {
            part -= heights[line].real * (totals[cut->ends[side][line]] - totals[line + side]);
        }
        sum += part;
    }
    *total = sum;
    return true;
}

/* ---- Growing ---- */

static bool append_product(cs_forest *forest, cs_list *list, double floor) {
    if (!cs_pair_grow(forest, list->parts, floor)) return false;
    cs_stair stair = cs_pair_stair(list->parts, false);
    if (stair.lengths[0] == 0 || stair.lengths[1] == 0) return true;
    if (!cs_cut_at(forest->context, &stair, cs_height_key(floor), &forest->spare)) return false;
    cs_cut *cut = &forest->spare;
    if (!cs_store_reserve(forest->context, &list->store, cut->count - list->cut.count))
        return false;
    cs_pair_emit(list->parts, &list->cut, cut, false,
                 cs_peaks_from(list->store.peaks, list->store.length));
    list->store.length = cut->count;
    return cs_cut_copy(forest->context, cut, &list->cut);
}

static bool append_leaf(cs_forest *forest, cs_list *list, double floor) {
    /* A leaf finds out its size only by listing, which would be slow to run out of memory. */
    enum { BYTES_FOR_EACH_WAY = 80 };
    if (floor == 0) {
        double ways = (double)cs_group_ways(list->group, list->shift);
        if (!cs_afford(forest->context, ways * BYTES_FOR_EACH_WAY)) return false;
    }
    return cs_group_list(forest->context, list->group, list->shift, list->seed, floor, list->floor,
                         &list->store);
}

static bool grow(cs_forest *forest, cs_list *list, double floor) {
    if (floor >= list->floor) return true;
    size_t old = list->store.length;
    if (!(list->group ? append_leaf : append_product)(forest, list, floor)) return false;
    size_t added = list->store.length - old;
    list->floor = floor;
    forest->stored += added;
    return added == 0 || (cs_sort_by_height(forest->context, &forest->sorter,
                                            cs_peaks_from(list->store.peaks, old), added) &&
                          cs_tick(forest->context, 4 * added));
}

bool cs_pair_grow(cs_forest *forest, cs_pair pair, double floor) {
    for (int side = 0; side < 2; side++) {
        double own = floor == 0 ? 0 : cs_allow_for_rounding(floor / pair.lists[!side]->tallest);
        if (!grow(forest, pair.lists[side], own)) return false;
    }
    return true;
}
