/* Quickselect, with Blum, Floyd, Pratt, Rivest and Tarjan's median of medians as its fallback.
 *
 * Pivots are a median of three until the rounds have read a few times the input. From then on they
 * are medians of medians, and each round drops at least a quarter of what is left. */
#include "structures/select.h"

#include "base/key.h"
#include "structures/tuning.h"

enum { GROUP = 5 }; /* the smallest that keeps the median of medians linear */

static void insertion_sort(cs_items items) {
    for (size_t i = 1; i < items.count; i++) {
        cs_item item = cs_items_get(items, i);
        size_t at = i;
        for (; at > 0 && item.key < items.keys[at - 1]; at--) {
            cs_items_set(items, at, cs_items_get(items, at - 1));
        }
        cs_items_set(items, at, item);
    }
}

/* Moves the later items with keys up to `bound` to *front, and advances it past them. Every item
 * is swapped, since a branch on the comparison would be mispredicted half the time. */
static bool gather(cs_context *context, cs_items items, int64_t bound, size_t *front) {
    size_t kept = *front;
    for (size_t at = kept; at < items.count;) {
        size_t steps = cs_min(items.count - at, ITEMS_PER_TICK);
        for (size_t end = at + steps; at < end; at++) {
            bool wanted = items.keys[at] <= bound;
            cs_items_swap(items, at, kept);
            kept += wanted;
        }
        if (!cs_tick(context, steps)) return false;
    }
    *front = kept;
    return true;
}

bool cs_items_partition(cs_context *context, cs_items items, int64_t pivot, cs_pivot_run *run) {
    run->begin = 0;
    if (pivot > INT64_MIN && !gather(context, items, pivot - 1, &run->begin)) return false;
    run->end = run->begin;
    /* Setting ties aside takes a second pass, which only a lopsided split needs. */
    return run->begin > items.count / 4 || gather(context, items, pivot, &run->end);
}

static int64_t median_of_three(cs_items items) {
    int64_t a = items.keys[items.count / 4];
    int64_t b = items.keys[items.count / 2];
    int64_t c = items.keys[items.count - 1 - items.count / 4];
    int64_t low = a < b ? a : b;
    int64_t high = a < b ? b : a;
    if (c < low) return low;
    return c < high ? c : high;
}

static bool median_of_medians(cs_context *context, cs_items items, int64_t *pivot) {
    size_t groups = items.count / GROUP;
    for (size_t group = 0; group < groups; group++) {
        insertion_sort(cs_items_slice(items, group * GROUP, (group + 1) * GROUP));
        cs_items_swap(items, group, group * GROUP + GROUP / 2);
        if (!cs_tick(context, GROUP)) return false;
    }
    if (!cs_items_select(context, cs_items_slice(items, 0, groups), groups / 2 + 1)) return false;
    *pivot = items.keys[groups / 2];
    return true;
}

static bool split(cs_context *context, cs_items items, bool use_fast_pivot, cs_pivot_run *run) {
    int64_t pivot = median_of_three(items);
    return (use_fast_pivot || median_of_medians(context, items, &pivot)) &&
           cs_items_partition(context, items, pivot, run);
}

bool cs_items_select(cs_context *context, cs_items items, size_t k) {
    if (k == 0) return true;
    k = cs_min(k, items.count);
    uint64_t budget = (uint64_t)MAX_FAST_PASSES * items.count;
    for (uint64_t read = 0; items.count > MAX_INSERTION_ITEMS;) {
        cs_pivot_run run;
        read += items.count;
        if (!split(context, items, read <= budget, &run)) return false;
        if (k <= run.begin) {
            items.count = run.begin;
        } else if (k <= run.end) {
            return true;
        } else {
            items = cs_items_slice(items, run.end, items.count);
            k -= run.end;
        }
    }
    insertion_sort(items);
    return true;
}

static bool quicksort(cs_context *context, cs_items items, int fast_levels) {
    while (items.count > MAX_INSERTION_ITEMS) {
        cs_pivot_run run;
        if (!split(context, items, fast_levels-- > 0, &run) ||
            !quicksort(context, cs_items_slice(items, 0, run.begin), fast_levels)) {
            return false;
        }
        items = cs_items_slice(items, run.end, items.count);
    }
    insertion_sort(items);
    return true;
}

bool cs_items_sort(cs_context *context, cs_items items) {
    return quicksort(context, items, 2 * (64 - __builtin_clzll(items.count | 1)));
}
