/* A soft heap is a forest of heap-ordered binary trees, linked by rank like a binary counter.
 *
 * A node that loses its item fills itself from its lesser child. Above a threshold, nodes of even
 * rank fill twice: the first item is corrupted, and from then on is carried with the second, under
 * its key. Moving items in such groups is what makes a pop cheap. A node of rank r carries at most
 * 2^ceil((r - threshold) / 2) items and costs 2^r insertions, so at most 3 / 2^threshold of the
 * insertions are corrupted and in the heap. */
#include "structures/soft_heap.h"

#include "base/key.h"
#include "base/memory.h"
#include "structures/tuning.h"

/* Every item has one node: in a tree while uncorrupted, then in a ring of carried items. */
struct cs_soft_node {
    cs_item item;
    uint32_t left, right; /* an only child is on the left */
    uint32_t ring;        /* in a tree, its ring; otherwise the next in a ring or of the spares */
    uint32_t rank;
};

void cs_soft_heap_init(cs_soft_heap *heap, cs_context *context, double epsilon) {
    *heap = (cs_soft_heap){.context = context, .pool_used = 1};
    while (heap->exact_rank < CS_SOFT_RANKS && ldexp(epsilon, (int)heap->exact_rank) < 3) {
        heap->exact_rank++;
    }
}

/* ---- The pool ---- */

/* An insertion needs a node for its item, and one for each link until the fill frees one. */
static bool reserve_nodes(cs_soft_heap *heap) {
    if (heap->count + 3 <= heap->pool_capacity) return true;
    if (heap->pool_capacity == UINT32_MAX) {
        return cs_fail(heap->context, CARTSUM_MEMORY_LIMIT, "a soft heap is full at %zu items",
                       heap->count);
    }
    size_t capacity = cs_min(heap->pool_capacity + heap->pool_capacity / 2 + 16, UINT32_MAX);
    cs_soft_node *pool = cs_resize(heap->context, heap->pool, capacity, sizeof *pool);
    if (!pool) return false;
    heap->pool = pool;
    heap->pool_capacity = capacity;
    return true;
}

static uint32_t new_node(cs_soft_heap *heap, cs_soft_node contents) {
    uint32_t node = heap->spare;
    if (node) {
        heap->spare = heap->pool[node].ring;
    } else {
        node = (uint32_t)heap->pool_used++;
    }
    heap->pool[node] = contents;
    return node;
}

static void free_node(cs_soft_heap *heap, uint32_t node) {
    heap->pool[node].ring = heap->spare;
    heap->spare = node;
}

/* ---- Filling ---- */

static uint32_t join_rings(cs_soft_node *pool, uint32_t a, uint32_t b) {
    if (!a || !b) return a | b;
    uint32_t after_a = pool[a].ring;
    pool[a].ring = pool[b].ring;
    pool[b].ring = after_a;
    return a;
}

static bool refill(cs_soft_heap *heap, cs_soft_node *node);

/* Takes over the lesser child's item and carried items. */
static bool fill(cs_soft_heap *heap, cs_soft_node *node) {
    cs_soft_node *pool = heap->pool;
    uint32_t lesser = node->left;
    uint32_t other = node->right;
    if (other && pool[other].item.key < pool[lesser].item.key) {
        lesser = node->right;
        other = node->left;
    }
    cs_soft_node *child = &pool[lesser];
    node->item = child->item;
    node->ring = join_rings(pool, node->ring, child->ring);
    child->ring = 0;
    if (child->left) return refill(heap, child);
    free_node(heap, lesser);
    node->left = other;
    node->right = 0;
    return true;
}

/* Gives items to a node that has none but has a child. */
static bool refill(cs_soft_heap *heap, cs_soft_node *node) {
    if (!fill(heap, node)) return false;
    if (node->rank <= heap->exact_rank || node->rank % 2 != 0 || !node->left) return true;
    uint32_t carried = new_node(heap, (cs_soft_node){.item = node->item});
    heap->pool[carried].ring = carried;
    node->ring = join_rings(heap->pool, node->ring, carried);
    return cs_item_list_push(heap->context, &heap->newly_corrupted, node->item) && fill(heap, node);
}

/* ---- The forest ---- */

/* Call after a change to the roots up to this rank. */
static void update_least(cs_soft_heap *heap, uint32_t rank) {
    uint32_t least = heap->least[rank + 1];
    do {
        uint32_t root = heap->roots[rank];
        if (root && (!least || heap->pool[root].item.key < heap->pool[least].item.key)) {
            least = root;
        }
        heap->least[rank] = least;
    } while (rank-- > 0);
}

bool cs_soft_heap_insert(cs_soft_heap *heap, cs_item item) {
    if (!reserve_nodes(heap)) return false;
    uint32_t tree = new_node(heap, (cs_soft_node){.item = item});
    uint32_t rank = 0;
    for (; heap->roots[rank]; rank++) {
        cs_soft_node link = {.left = heap->roots[rank], .right = tree, .rank = rank + 1};
        tree = new_node(heap, link);
        heap->roots[rank] = 0;
        if (!refill(heap, &heap->pool[tree])) return false;
    }
    heap->roots[rank] = tree;
    update_least(heap, rank);
    heap->count++;
    heap->insertions++;
    return cs_tick(heap->context, INSERT_STEPS);
}

static cs_item pop_carried(cs_soft_heap *heap, cs_soft_node *root) {
    uint32_t carried = heap->pool[root->ring].ring;
    if (carried == root->ring) {
        root->ring = 0;
    } else {
        heap->pool[root->ring].ring = heap->pool[carried].ring;
    }
    free_node(heap, carried);
    return heap->pool[carried].item;
}

bool cs_soft_heap_pop(cs_soft_heap *heap, cs_item *item, bool *corrupted) {
    cs_soft_node *root = &heap->pool[heap->least[0]];
    heap->count--;
    *corrupted = root->ring != 0;
    if (*corrupted) {
        *item = pop_carried(heap, root);
        return cs_tick(heap->context, 1);
    }
    *item = root->item;
    if (!root->left) {
        free_node(heap, heap->least[0]);
        heap->roots[root->rank] = 0;
    } else if (!refill(heap, root)) {
        return false;
    }
    update_least(heap, root->rank);
    return cs_tick(heap->context, POP_STEPS);
}

static bool list_tree(cs_soft_heap *heap, uint32_t tree, cs_item_list *list) {
    for (; tree; tree = heap->pool[tree].left) {
        if (!cs_item_list_push(heap->context, list, heap->pool[tree].item) ||
            !cs_tick(heap->context, 1) || !list_tree(heap, heap->pool[tree].right, list)) {
            return false;
        }
    }
    return true;
}

bool cs_soft_heap_clear(cs_soft_heap *heap, cs_item_list *survivors) {
    for (size_t rank = 0; heap->least[rank]; rank++) {
        if (survivors && !list_tree(heap, heap->roots[rank], survivors)) return false;
        heap->roots[rank] = heap->least[rank] = 0;
    }
    heap->count = heap->newly_corrupted.items.count = 0;
    heap->pool_used = 1;
    heap->spare = 0;
    return true;
}
