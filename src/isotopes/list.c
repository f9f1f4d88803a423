#include "isotopes/list.h"

#include "base/arrays.h"

static cs_peak_list *new_list(cs_list_workspace *workspace, double tallest) {
    cs_peak_list *list = cs_zeros(workspace->context, 1, sizeof *list);
    if (!list) return NULL;
    list->store.peaks.width = workspace->width;
    list->tallest = tallest;
    list->cutoff = INFINITY;
    return list;
}

cs_peak_list *cs_group_peaks(cs_list_workspace *workspace, cs_group *group, int64_t shift,
                             cs_peak_start start, double tallest) {
    cs_peak_list *list = new_list(workspace, tallest * start.height);
    if (!list) return NULL;
    list->group = group;
    list->shift = shift;
    list->start = start;
    return list;
}

cs_peak_list *cs_product_peaks(cs_list_workspace *workspace, cs_peak_list *first,
                               cs_peak_list *second) {
    cs_peak_list *list =
        first && second ? new_list(workspace, first->tallest * second->tallest) : NULL;
    if (list) list->parts = (cs_list_pair){{first, second}};
    return list;
}

cs_peak_list *cs_single_peak(cs_list_workspace *workspace, cs_peak_start start) {
    cs_peak_store store = {.peaks.width = workspace->width};
    if (!cs_store_reserve(workspace->context, &store, 1)) return NULL;
    store.length = 1;
    store.peaks.heights[0] = cs_height_key(start.height);
    store.peaks.masses[0].real = start.mass;
    for (size_t i = 0; i < workspace->width; i++) {
        store.peaks.counts[i] = start.counts ? start.counts[i] : 0;
    }
    cs_clear_padding(&store);
    cs_peak_list *list = new_list(workspace, start.height);
    if (!list) return NULL;
    list->store = store;
    list->cutoff = 0;
    return list;
}

/* ---- Pairs ---- */

cs_part cs_pair_part(cs_list_pair pair) {
    cs_part part = {.stair.arithmetic = cs_heights};
    for (int side = 0; side < 2; side++) {
        const cs_peak_store *store = &pair.lists[side]->store;
        part.stair.keys[side] = store->peaks.heights;
        part.stair.lengths[side] = (uint32_t)store->length;
        part.companions[side] = store->peaks.masses;
    }
    return part;
}

/* A sum that keeps what each addition rounds away (Kahan): a tail is many tiny heights. */
static double kahan_add(double sum, double term, double *error) {
    double corrected = term - *error;
    double next = sum + corrected;
    *error = (next - sum) - corrected;
    return next;
}

static bool update_totals(cs_context *context, cs_peak_list *list) {
    size_t length = list->store.length;
    if (!cs_reserve(context, &list->totals, sizeof *list->totals, &list->totals_capacity,
                    length + 1)) {
        return false;
    }
    list->totals[0] = 0;
    double total = list->totals[list->summed];
    double error = list->total_error;
    for (size_t i = list->summed; i < length; i++) {
        total = kahan_add(total, cs_key_height(list->store.peaks.heights[i]), &error);
        list->totals[i + 1] = total;
    }
    list->summed = length;
    list->total_error = error;
    return true;
}

bool cs_pair_add_totals(cs_context *context, cs_list_pair pair, cs_part *part) {
    for (int side = 0; side < 2; side++) {
        if (!update_totals(context, pair.lists[side])) return false;
        part->totals[side] = pair.lists[side]->totals;
    }
    return true;
}

/* ---- Growing ---- */

static bool append_product(cs_list_workspace *workspace, cs_peak_list *list, double cutoff) {
    if (!cs_pair_grow(workspace, list->parts, cutoff)) return false;
    if (cs_pair_is_empty(list->parts)) return true;
    cs_context *context = workspace->context;
    cs_part part = cs_pair_part(list->parts);
    cs_union peaks = cs_union_of(&part);
    cs_cut *cut = &workspace->spare;
    if (!cs_cut_at(context, &peaks, cs_height_key(cutoff), cut)) return false;
    size_t count = cut->count - list->cut.count;
    if (!cs_store_reserve(context, &list->store, count)) return false;
    cs_peaks out = cs_peaks_from(list->store.peaks, list->store.length);
    cs_cells cells = {.keys = out.heights};
    if (out.width && !cs_cells_reserve(context, &peaks, &workspace->origins, count, &cells))
        return false;
    cs_band_emit((cs_band){&peaks, &list->cut, cut}, &(cs_band_place){0}, count, false, cells,
                 out.masses);
    for (size_t i = 0; out.counts && i < count; i++)
        cs_pair_counts(list->parts, cells.origins[i], out.counts + i * out.width);
    list->store.length = cut->count;
    return cs_cut_copy(context, cut, &list->cut);
}

static bool append_leaf(cs_list_workspace *workspace, cs_peak_list *list, double cutoff) {
    /* A leaf finds out its size only by listing, which would be slow to run out of memory. */
    enum { BYTES_PER_WAY = 80 };
    if (cutoff == 0) {
        double ways = (double)cs_group_ways(list->group, list->shift);
        if (!cs_afford(workspace->context, ways * BYTES_PER_WAY)) return false;
    }
    return cs_group_list(workspace->context, list->group, list->shift, list->start, cutoff,
                         list->cutoff, &list->store);
}

bool cs_grow_list(cs_list_workspace *workspace, cs_peak_list *list, double cutoff) {
    if (cutoff >= list->cutoff) return true;
    size_t old = list->store.length;
    if (!(list->group ? append_leaf : append_product)(workspace, list, cutoff)) return false;
    size_t added = list->store.length - old;
    list->cutoff = cutoff;
    if (added == 0) return true;
    cs_clear_padding(&list->store);
    return cs_sort_by_height(workspace->context, &workspace->sorter,
                             cs_peaks_from(list->store.peaks, old), added) &&
           cs_tick(workspace->context, 4 * added);
}

bool cs_pair_grow(cs_list_workspace *workspace, cs_list_pair pair, double cutoff) {
    for (int side = 0; side < 2; side++) {
        double own = cutoff == 0 ? 0 : cs_allow_for_rounding(cutoff / pair.lists[!side]->tallest);
        if (!cs_grow_list(workspace, pair.lists[side], own)) return false;
    }
    return true;
}
