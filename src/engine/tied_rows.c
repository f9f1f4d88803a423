#include "engine/tied_rows.h"

#include "engine/grow.h"
#include "engine/rows.h"
#include "engine/tuning.h"

typedef struct trees {
    cs_tree *runs, *tagged;
} trees;

/* Rows of positions to fill, `stride` apart. */
typedef struct rows {
    uint32_t *out;
    size_t count, stride;
} rows;

static rows take_rows(rows *from, uint64_t max_count) {
    rows taken = {from->out, cs_min(max_count, from->count), from->stride};
    from->count -= taken.count;
    if (from->count > 0) from->out += taken.count * from->stride;
    return taken;
}

static bool write_ranks(trees both, cs_node *node, uint64_t rank, rows to);

/* The first row of each group has its left half, and the first group its right halves. */
static void fill_in_groups(const cs_node *node, size_t group_rows, rows part) {
    size_t left_width = cs_left_width(node);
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
static bool write_pairs(trees both, cs_node *node, uint64_t left, uint64_t right, uint64_t period,
                        uint64_t offset, rows to) {
    left += offset / period;
    for (offset %= period; to.count > 0; left++, offset = 0) {
        rows part = take_rows(&to, offset > 0 ? period - offset : to.count);
        size_t groups = (part.count - 1) / period + 1;
        size_t group_rows = cs_min(period, part.count);
        if (!write_ranks(both, cs_child(node, 0), left,
                         (rows){part.out, groups, part.stride * group_rows}) ||
            !write_ranks(both, cs_child(node, 1), right + offset,
                         (rows){part.out + cs_left_width(node), group_rows, part.stride}))
            return false;
        fill_in_groups(node, group_rows, part);
    }
    return true;
}

/* The node's tuples whose sum is `sum`, from the offset-th of them on. */
static bool write_tie(trees both, cs_node *node, cs_key sum, uint64_t offset, rows to) {
    cs_stair stair = cs_node_stair(both.runs, node);
    uint32_t begin = stair.lengths[1];
    uint32_t end = begin;
    uint32_t row = 0;
    for (; row < stair.lengths[0] && to.count > 0; row++) {
        while (end > 0 && cs_less(stair.arithmetic, sum, cs_cell_key(&stair, row, end - 1))) end--;
        begin = (uint32_t)cs_min(begin, end);
        while (begin > 0 && cs_equal(sum, cs_cell_key(&stair, row, begin - 1))) begin--;
        uint64_t right = stair.weights[1][begin];
        uint64_t period = stair.weights[1][end] - right;
        if (period == 0) continue;
        uint64_t left = stair.weights[0][row];
        uint64_t tuples = cs_count_multiply(stair.weights[0][row + 1] - left, period);
        if (offset < tuples &&
            !write_pairs(both, node, left, right, period, offset, take_rows(&to, tuples - offset)))
            return false;
        offset -= cs_min(offset, tuples);
    }
    return cs_tick(both.runs->context, row + stair.lengths[1] - begin);
}

static uint32_t key_holding(const cs_node *node, uint64_t rank) {
    uint32_t low = 0;
    for (uint32_t high = node->sums.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(node->weights[middle] <= rank ? &low : &high) = middle;
    }
    return low;
}

/* The same node in another tree. If the input has changed, their twins need not lie alike. */
static cs_node *find_same(const cs_tree *tree, const cs_node *node) {
    cs_node *same = tree->root;
    for (size_t offset = node->begin; same->width > node->width;) {
        int side = offset >= cs_left_width(same);
        if (side == 1) offset -= cs_left_width(same);
        same = cs_child(same, side);
    }
    return same;
}

static bool write_listed(trees both, const cs_node *node, uint64_t rank, rows to) {
    cs_tree *tree = both.tagged;
    cs_node *same = find_same(tree, node);
    uint64_t end = rank + to.count;
    if (same->sums.count < end && !cs_grow(tree, same, cs_demand_count(tree, end + end / 8)))
        return false;
    if (!cs_prepare_rows(tree, same, to.count)) return false;
    cs_write_ranks(tree, same, rank, to.count, to.out, to.stride);
    return true;
}

/* The node's tuples from a rank (from 0) on. */
static bool write_ranks(trees both, cs_node *node, uint64_t rank, rows to) {
    /* Listing a node's tuples only pays while they are few for each key. */
    uint64_t key_count = node->sums.count;
    if (cs_is_leaf(node) || (key_count > MAX_WALKED_KEYS &&
                             rank + to.count <= cs_min(MAX_LISTED_TUPLES, key_count * key_count)))
        return write_listed(both, node, rank, to);
    const cs_key *keys = node->sums.items.keys;
    uint32_t begin = key_holding(node, rank);
    while (begin > 0 && cs_equal(keys[begin - 1], keys[begin])) begin--;
    for (uint32_t end = begin; to.count > 0; begin = end, rank = node->weights[end]) {
        while (end < node->sums.count && cs_equal(keys[end], keys[begin])) end++;
        if (!write_tie(both, node, keys[begin], rank - node->weights[begin],
                       take_rows(&to, node->weights[end] - rank)))
            return false;
    }
    return true;
}

bool cs_write_tied_rows(cs_tree *runs, cs_tree *tagged, const cs_page *page, uint64_t offset) {
    size_t width = runs->root->width;
    for (size_t at = 0, end = 0; at < page->count; at = end) {
        cs_key value = page->values[at];
        size_t stop = cs_min(page->count, at + POSITIONS_PER_TICK / width);
        for (end = at + 1; end < stop && cs_equal(page->values[end], value);) end++;
        rows to = {page->indices + at * width, end - at, width};
        if (!write_tie((trees){runs, tagged}, runs->root, cs_to_key(runs->arithmetic, value),
                       offset, to) ||
            !cs_tick(runs->context, to.count * width / 4))
            return false;
        offset = end < page->count && cs_equal(page->values[end], value) ? offset + to.count : 0;
    }
    return true;
}
