/* The 2m - 1 nodes lie in one block, each before its left subtree and then its right. */
#include "paper/list_tree.h"

#include "base/memory.h"

static void link_nodes(cs_list_node *node, size_t begin, size_t end, unsigned depth) {
    *node = (cs_list_node){.array = begin, .depth = depth};
    if (end - begin == 1) return;
    size_t middle = cs_middle(begin, end);
    node->left = node + 1;
    node->right = node + 2 * (middle - begin);
    link_nodes(node->left, begin, middle, depth + 1);
    link_nodes(node->right, middle, end, depth + 1);
}

cs_list_node *cs_list_tree(const cs_selection *selection) {
    size_t m = selection->problem->array_count;
    cs_list_node *root = cs_alloc(selection->context, 2 * m - 1, sizeof *root);
    if (root) link_nodes(root, 0, m, 0);
    return root;
}

void cs_list_tree_trace(const void *source, uint64_t tag, uint32_t *positions) {
    const cs_list_node *node = source;
    if (!node->left) {
        positions[node->array] = (uint32_t)tag;
        return;
    }
    cs_list_tree_trace(node->left, node->left->values.items.tags[cs_origin_rank(tag, 0)],
                       positions);
    cs_list_tree_trace(node->right, node->right->values.items.tags[cs_origin_rank(tag, 1)],
                       positions);
}
