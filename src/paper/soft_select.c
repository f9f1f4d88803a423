/* Each item is expanded once: when it is corrupted, or else when it is popped. So whatever is not
 * yet a candidate is, or descends from, an uncorrupted item in the heap, and no pop is greater than
 * those. After k pops, k candidates are as small as anything left. */
#include "paper/soft_select.h"

#include "structures/select.h"

typedef struct search {
    cs_soft_heap *heap;
    cs_expand expand;
    void *tree;
    cs_item_list *candidates;
} search;

static bool admit(const search *state, cs_item item) {
    return cs_item_list_push(state->heap->context, state->candidates, item) &&
           state->expand(state->tree, item.tag);
}

/* Inserting children may corrupt more items, so this runs until there are none. */
static bool admit_corrupted(const search *state) {
    cs_item_list *corrupted = &state->heap->newly_corrupted;
    while (corrupted->items.count > 0) {
        if (!admit(state, cs_item_list_pop(corrupted))) return false;
    }
    return true;
}

bool cs_soft_select(cs_soft_heap *heap, size_t k, cs_expand expand, void *tree,
                    cs_item_list *candidates) {
    search state = {heap, expand, tree, candidates};
    if (!admit_corrupted(&state)) return false;
    for (size_t pops = 0; pops < k && heap->count > 0; pops++) {
        cs_item item;
        bool corrupted = false;
        if (!cs_soft_heap_pop(heap, &item, &corrupted)) return false;
        if (!corrupted && !admit(&state, item)) return false;
        if (!admit_corrupted(&state)) return false;
    }
    return cs_items_select(heap->context, candidates->items, k);
}
