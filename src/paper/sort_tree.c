/* SortTree: a balanced tree of lazy heaps, in O(k log k log m) time and O(k log m) space.
 *
 * Every node gives out its values one at a time, in order; those given so far are its parent's
 * margin. A leaf pops a heap of its array. Any other node pops its hull, a heap of the cells of
 * A + B that could come next. After its first pop it advances at most one margin, so a pop of the
 * root goes down one path at most. */
#include "paper/list_tree.h"
#include "paper/tuning.h"
#include "structures/binary_heap.h"

static bool pop(const cs_selection *selection, cs_list_node *node);

/* Pops a child if its margin ends just before this index and it has more to give. */
static bool reach(const cs_selection *selection, cs_list_node *child, size_t index) {
    return index < child->values.items.count || child->heap.items.count == 0 ||
           pop(selection, child);
}

static bool propose(const cs_selection *selection, cs_list_node *node, size_t i, size_t j) {
    if (!reach(selection, node->left, i) || !reach(selection, node->right, j)) return false;
    cs_items a = node->left->values.items;
    cs_items b = node->right->values.items;
    if (i == a.count || j == b.count) return true;
    cs_item cell = {cs_add_keys(selection, a.keys[i], b.keys[j]), cs_origin(i, j)};
    return cs_binary_heap_push(selection->context, &node->heap, cell);
}

static size_t margins(const cs_list_node *node) {
    return node->left->values.items.count + node->right->values.items.count;
}

/* A row starts from the first cell of the row before, so no cell is proposed twice. */
static bool propose_neighbours(const cs_selection *selection, cs_list_node *node, uint64_t cell) {
    size_t i = cs_origin_rank(cell, 0);
    size_t j = cs_origin_rank(cell, 1);
    size_t before = margins(node);
    if (!propose(selection, node, i, j + 1)) return false;
    if (j == 0 && !propose(selection, node, i + 1, 0)) return false;
    unsigned *max_margins = &selection->counts->max_margins;
    if (node->values.items.count > 1)
        *max_margins = (unsigned)cs_max(*max_margins, margins(node) - before);
    return true;
}

/* Moves the least item of a node's heap to the end of its values. */
static bool pop(const cs_selection *selection, cs_list_node *node) {
    cs_item least = cs_binary_heap_pop(&node->heap);
    selection->counts->generated[node->depth]++;
    return cs_item_list_push(selection->context, &node->values, least) &&
           cs_tick(selection->context, SORT_TREE_POP_STEPS) &&
           (!node->left || propose_neighbours(selection, node, least.tag));
}

static bool start(const cs_selection *selection, cs_list_node *node) {
    if (!node->left) {
        return cs_load_array(selection, node->array, &node->heap) &&
               cs_binary_heapify(selection->context, node->heap.items);
    }
    return start(selection, node->left) && start(selection, node->right) &&
           propose(selection, node, 0, 0);
}

bool cs_sort_tree(const cs_selection *selection) {
    cs_list_node *root = cs_list_tree(selection);
    if (!root || !cs_item_list_reserve(selection->context, &root->values, selection->k) ||
        !start(selection, root)) {
        return false;
    }
    while (root->values.items.count < selection->k) {
        if (!pop(selection, root)) return false;
    }
    return cs_deliver(selection, (cs_answer){root->values.items, true, cs_list_tree_trace, root});
}
