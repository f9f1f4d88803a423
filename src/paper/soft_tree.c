/* SoftTree: a balanced tree of pairwise selections, in O(k m) time and space.
 *
 * No node needs more than k values of a child (Lemma 1). So a leaf selects the k least of its
 * array, and every other node makes binary heaps of its children's values, A and B, and runs
 * Soft-Select on A + B. */
#include "paper/list_tree.h"
#include "paper/soft_select.h"
#include "paper/tuning.h"
#include "structures/binary_heap.h"
#include "structures/select.h"

typedef struct soft_tree {
    const cs_selection *selection;
    cs_soft_heap heap; /* used by one node at a time */
    cs_items a, b;     /* that node's children */
} soft_tree;

static bool propose(soft_tree *method, size_t i, size_t j) {
    if (i >= method->a.count || j >= method->b.count) return true;
    int64_t key = cs_add_keys(method->selection, method->a.keys[i], method->b.keys[j]);
    return cs_soft_heap_insert(&method->heap, (cs_item){key, cs_origin(i, j)});
}

/* A cell's children are its children in B and, from the first column only, those in A. */
static bool expand(void *method, uint64_t cell) {
    size_t i = cs_origin_rank(cell, 0);
    size_t j = cs_origin_rank(cell, 1);
    if (j == 0 && !(propose(method, 2 * i + 1, 0) && propose(method, 2 * i + 2, 0))) return false;
    return propose(method, i, 2 * j + 1) && propose(method, i, 2 * j + 2);
}

static bool select_in_leaf(const cs_selection *selection, cs_list_node *leaf) {
    return cs_load_array(selection, leaf->array, &leaf->values) &&
           cs_items_select(selection->context, leaf->values.items, selection->k);
}

static bool select_in_pair(soft_tree *method, cs_list_node *node) {
    const cs_selection *selection = method->selection;
    cs_context *context = selection->context;
    method->a = node->left->values.items;
    method->b = node->right->values.items;
    if (!cs_binary_heapify(context, method->a) || !cs_binary_heapify(context, method->b) ||
        !propose(method, 0, 0) ||
        !cs_soft_select(&method->heap, selection->k, expand, method, &node->values)) {
        return false;
    }
    if (!selection->page->indices) { /* only a trace would read the children again */
        cs_item_list_free(context, &node->left->values);
        cs_item_list_free(context, &node->right->values);
    }
    return cs_soft_heap_clear(&method->heap, NULL);
}

static bool select_in(soft_tree *method, cs_list_node *node) {
    const cs_selection *selection = method->selection;
    bool selected = node->left ? select_in(method, node->left) && select_in(method, node->right) &&
                                     select_in_pair(method, node)
                               : select_in_leaf(selection, node);
    node->values.items.count = cs_min(node->values.items.count, selection->k);
    selection->counts->generated[node->depth] += node->values.items.count;
    return selected;
}

bool cs_soft_tree(const cs_selection *selection) {
    soft_tree method = {.selection = selection};
    cs_soft_heap_init(&method.heap, selection->context, PAIR_EPSILON);
    cs_list_node *root = cs_list_tree(selection);
    if (!root || !select_in(&method, root)) return false;
    selection->counts->insertions += method.heap.insertions;
    return cs_deliver(selection, (cs_answer){root->values.items, false, cs_list_tree_trace, root});
}
