#include "rules/best_sets.h"

typedef size_t heap_item;
typedef const cs_best_sets *heap_array;

static heap_item heap_get(heap_array sets, size_t at) { return sets->slots[at]; }
static void heap_set(heap_array sets, size_t at, heap_item slot) { sets->slots[at] = slot; }

/* Whether set `a` comes after set `b`. The padding is greater than any option, as the order asks.
 */
static bool heap_precedes(heap_array sets, heap_item a, heap_item b) {
    if (sets->costs[a] != sets->costs[b]) return sets->costs[a] > sets->costs[b];
    const uint32_t *first = cs_slot_options(sets, a), *second = cs_slot_options(sets, b);
    for (size_t i = 0; i < sets->width; i++) {
        if (first[i] != second[i]) return first[i] > second[i];
    }
    return false;
}

#include "structures/heap_moves.h"

static bool resize_sets(cs_context *context, cs_cost **costs, uint32_t **options, size_t count,
                        size_t width) {
    cs_cost *new_costs = cs_resize(context, *costs, count, sizeof(cs_cost));
    if (!new_costs) return false;
    *costs = new_costs;
    uint32_t *new_options = cs_resize(context, *options, count, width * sizeof(uint32_t));
    if (new_options) *options = new_options;
    return new_options != NULL;
}

bool cs_resize_ranking(cs_context *context, cs_set_ranking *ranking, size_t count, size_t width) {
    return resize_sets(context, &ranking->costs, &ranking->options, count, width);
}

uint32_t *cs_best_sets_spare(cs_best_sets *sets) {
    if (sets->count == sets->capacity) {
        size_t capacity = 2 * sets->capacity + 64;
        if (capacity > sets->max_count) capacity = sets->max_count + 1;
        if (!resize_sets(sets->context, &sets->costs, &sets->options, capacity, sets->width)) {
            return NULL;
        }
        size_t *slots = cs_resize(sets->context, sets->slots, capacity, sizeof(size_t));
        if (!slots) return NULL;
        for (; sets->capacity < capacity; sets->capacity++) slots[sets->capacity] = sets->capacity;
        sets->slots = slots;
    }
    return cs_slot_options(sets, sets->slots[sets->count]);
}

void cs_best_sets_offer(cs_best_sets *sets, cs_cost cost) {
    size_t slot = sets->slots[sets->count];
    sets->costs[slot] = cost;
    if (!cs_best_sets_are_full(sets)) {
        sift_up(sets, sets->count++, slot);
    } else if (heap_precedes(sets, sets->slots[0], slot)) {
        sets->slots[sets->count] = sets->slots[0];
        sift_down(sets, sets->count, 0, slot);
    }
}

bool cs_best_sets_sort(cs_best_sets *sets) {
    for (size_t size = sets->count; size-- > 1;) {
        size_t slot = sets->slots[size];
        sets->slots[size] = sets->slots[0];
        sift_down(sets, size, 0, slot);
        if (!cs_tick(sets->context, 128 + sets->width)) return false;
    }
    return true;
}

void cs_best_sets_free(cs_best_sets *sets) {
    cs_free(sets->context, sets->costs);
    cs_free(sets->context, sets->options);
    cs_free(sets->context, sets->slots);
}
