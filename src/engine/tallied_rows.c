/* The tuples of one sum lie along the edge of a node's staircase, row by row, and each cell there
 * pairs a range of left ranks with a range of right ranks. Walking that edge is slow for a node
 * with many keys, so its early ranks, which are asked for most, come from an untallied twin. */
#include "engine/tallied_rows.h"

#include "base/memory.h"
#include "engine/grow.h"
#include "engine/rows.h"

enum { QUICK_WALK_KEYS = 128, MOST_TWIN_RANKS = 1 << 21 };

/* Rows of positions to fill, `stride` apart. */
typedef struct rows {
    uint32_t *out;
    size_t count, stride;
} rows;

static rows take_rows(rows *from, uint64_t most) {
    rows taken = {from->out, cs_min(most, from->count), from->stride};
    from->count -= taken.count;
    if (from->count > 0) from->out += taken.count * from->stride;
    return taken;
}

static bool write_ranks(cs_tree *tree, cs_node *node, uint64_t rank, rows to);

/* The first row of each group has its left half, and the first group its right halves. */
static void fill_in_groups(const cs_node *node, size_t group_rows, rows part) {
    size_t left_width = node->width / 2;
    for (size_t row = 1, place = 1; row < part.count; row++, place++) {
        uint32_t *out = part.out + row * part.stride;
        if (place == group_rows) place = 0;
        if (place > 0) memcpy(out, out - part.stride, left_width * sizeof *out);
        if (row >= group_rows)
            memcpy(out + left_width, out + left_width - group_rows * part.stride,
                   (node->width - left_width) * sizeof *out);
    }
}

/* Pairs left ranks from `left` on with the `period` right ranks from `right` on, in tuple order,
 * starting `offset` pairs in. Each child's rows are worked out once and then copied. */
static bool write_pairs(cs_tree *tree, cs_node *node, uint64_t left, uint64_t right,
                        uint64_t period, uint64_t offset, rows to) {
    left += offset / period;
    for (offset %= period; to.count > 0; left++, offset = 0) {
        rows part = take_rows(&to, offset > 0 ? period - offset : to.count);
        size_t groups = (part.count - 1) / period + 1;
        size_t group_rows = cs_min(period, part.count);
        if (!write_ranks(tree, cs_child(node, 0), left,
                         (rows){part.out, groups, part.stride * group_rows}) ||
            !write_ranks(tree, cs_child(node, 1), right + offset,
                         (rows){part.out + node->width / 2, group_rows, part.stride}))
            return false;
        fill_in_groups(node, group_rows, part);
    }
    return true;
}

/* The node's tuples whose sum is `sum`, from the offset-th of them on. */
static bool write_tie(cs_tree *tree, cs_node *node, cs_key sum, uint64_t offset, rows to) {
    cs_stair stair = cs_node_stair(tree, node, true);
    uint32_t begin = stair.lengths[1];
    uint32_t end = begin;
    uint32_t row = 0;
    for (; row < stair.lengths[0] && to.count > 0; row++) {
        while (end > 0 && cs_less(stair.arithmetic, sum, cs_cell(&stair, row, end - 1))) end--;
        begin = (uint32_t)cs_min(begin, end);
        while (begin > 0 && cs_equal(sum, cs_cell(&stair, row, begin - 1))) begin--;
        uint64_t right = stair.weights[1][begin];
        uint64_t period = stair.weights[1][end] - right;
        if (period == 0) continue;
        uint64_t left = stair.weights[0][row];
        uint64_t tuples = cs_count_multiply(stair.weights[0][row + 1] - left, period);
        if (offset < tuples &&
            !write_pairs(tree, node, left, right, period, offset, take_rows(&to, tuples - offset)))
            return false;
        offset -= cs_min(offset, tuples);
    }
    return cs_tick(tree->context, row + stair.lengths[1] - begin);
}

static uint32_t key_holding(const cs_node *node, uint64_t rank) {
    uint32_t low = 0;
    for (uint32_t high = node->sums.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(node->weights[middle] <= rank ? &low : &high) = middle;
    }
    return low;
}

static bool write_from_twin(cs_tree *tree, const cs_node *node, uint64_t rank, rows to) {
    if (!tree->twin) {
        tree->twin = cs_alloc(tree->context, 1, sizeof *tree->twin);
        if (!tree->twin ||
            !cs_tree_build(tree->twin, tree->context, tree->problem, (cs_mode){.traced = true}))
            return false;
    }
    cs_tree *twin = tree->twin;
    cs_node *same = twin->root + (node - tree->root);
    uint64_t end = rank + to.count;
    if (same->sums.count < end && !cs_grow(twin, same, cs_demand_count(twin, end + end / 8)))
        return false;
    if (!cs_prepare_rows(twin, same, to.count)) return false;
    cs_write_ranks(twin, same, rank, to.count, to.out, to.stride);
    return true;
}

/* The node's tuples from a rank (from 0) on. */
static bool write_ranks(cs_tree *tree, cs_node *node, uint64_t rank, rows to) {
    if (cs_is_leaf(node)) {
        for (size_t i = 0; i < to.count; i++)
            to.out[i * to.stride] = (uint32_t)node->sums.items.tags[rank + i];
        return true;
    }
    /* A twin's node lists its sums, which only pays while they are few for each key. */
    uint64_t keys_held = node->sums.count;
    if (keys_held > QUICK_WALK_KEYS &&
        rank + to.count <= cs_min(MOST_TWIN_RANKS, keys_held * keys_held))
        return write_from_twin(tree, node, rank, to);
    const cs_key *keys = node->sums.items.keys;
    uint32_t begin = key_holding(node, rank);
    while (begin > 0 && cs_equal(keys[begin - 1], keys[begin])) begin--;
    for (uint32_t end = begin; to.count > 0; begin = end, rank = node->weights[end]) {
        while (end < node->sums.count && cs_equal(keys[end], keys[begin])) end++;
        if (!write_tie(tree, node, keys[begin], rank - node->weights[begin],
                       take_rows(&to, node->weights[end] - rank)))
            return false;
    }
    return true;
}

bool cs_write_tied_rows(cs_tree *tree, cs_key sum, uint64_t offset, size_t count, uint32_t *out) {
    return write_tie(tree, tree->root, sum, offset, (rows){out, count, tree->root->width});
}
