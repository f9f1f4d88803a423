#include "engine/tallied_page.h"

#include "engine/tally.h"

/* ---- Tuples ---- */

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

static void write_ranks(const cs_tree *tree, cs_node *node, uint64_t rank, rows to);

/* Pairs left ranks from `left` on with the `period` right ranks from `right` on, in tuple order,
 * starting `offset` pairs in. Each child's rows are worked out once and then copied. */
static void write_pairs(const cs_tree *tree, cs_node *node, uint64_t left, uint64_t right,
                        uint64_t period, uint64_t offset, rows to) {
    size_t left_width = node->width / 2;
    left += offset / period;
    offset %= period;
    while (to.count > 0) {
        rows part = take_rows(&to, offset > 0 ? period - offset : to.count);
        size_t groups = (part.count - 1) / period + 1;
        size_t group_rows = cs_min(period, part.count);
        write_ranks(tree, cs_child(node, 0), left,
                    (rows){part.out, groups, part.stride * group_rows});
        write_ranks(tree, cs_child(node, 1), right + offset,
                    (rows){part.out + left_width, group_rows, part.stride});
        for (size_t row = 1, place = 1; row < part.count; row++, place++) {
            uint32_t *out = part.out + row * part.stride;
            if (place == group_rows) place = 0;
            if (place > 0) memcpy(out, out - part.stride, left_width * sizeof *out);
            if (row >= group_rows)
                memcpy(out + left_width, out + left_width - group_rows * part.stride,
                       (node->width - left_width) * sizeof *out);
        }
        left++;
        offset = 0;
    }
}

/* How many cells of a row are under `sum`, or with `inclusive` at most `sum`. */
static uint32_t count_in_row(const cs_stair *stair, uint32_t row, cs_key sum, bool inclusive) {
    uint32_t low = 0;
    for (uint32_t high = stair->lengths[1]; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        cs_key cell = cs_cell(stair, row, middle);
        if (cs_less(stair->arithmetic, cell, sum) || (inclusive && cs_equal(cell, sum))) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* The node's tuples whose sum is `sum`, from the offset-th of them on. */
static void write_tie(const cs_tree *tree, cs_node *node, cs_key sum, uint64_t offset, rows to) {
    cs_stair stair = cs_node_stair(tree, node, true);
    for (uint32_t row = 0; row < stair.lengths[0] && to.count > 0; row++) {
        uint64_t right = stair.weights[1][count_in_row(&stair, row, sum, false)];
        uint64_t period = stair.weights[1][count_in_row(&stair, row, sum, true)] - right;
        uint64_t left = stair.weights[0][row];
        uint64_t tuples = cs_count_multiply(stair.weights[0][row + 1] - left, period);
        if (offset < tuples)
            write_pairs(tree, node, left, right, period, offset, take_rows(&to, tuples - offset));
        offset -= cs_min(offset, tuples);
    }
}

static uint32_t key_holding(const cs_node *node, uint64_t rank) {
    uint32_t low = 0;
    for (uint32_t high = node->sums.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(node->weights[middle] <= rank ? &low : &high) = middle;
    }
    return low;
}

/* The node's tuples from a rank (from 0) on. */
static void write_ranks(const cs_tree *tree, cs_node *node, uint64_t rank, rows to) {
    if (cs_is_leaf(node)) {
        for (size_t i = 0; i < to.count; i++)
            to.out[i * to.stride] = (uint32_t)node->sums.items.tags[rank + i];
        return;
    }
    const cs_key *keys = node->sums.items.keys;
    uint32_t begin = key_holding(node, rank);
    while (begin > 0 && cs_equal(keys[begin - 1], keys[begin])) begin--;
    for (uint32_t end = begin; to.count > 0; begin = end, rank = node->weights[end]) {
        while (end < node->sums.count && cs_equal(keys[end], keys[begin])) end++;
        write_tie(tree, node, keys[begin], rank - node->weights[begin],
                  take_rows(&to, node->weights[end] - rank));
    }
}

/* ---- Runs ---- */

typedef struct writer {
    cs_tree *tree;
    const cs_page *page;
    size_t written;
    cs_key sum;      /* of the tie being written */
    uint64_t offset; /* how many of its tuples came before */
} writer;

static bool write_run(writer *job, cs_key sum, uint64_t weight) {
    enum { BLOCK_POSITIONS = 1 << 20 };
    cs_tree *tree = job->tree;
    const cs_page *page = job->page;
    size_t width = page->indices ? tree->problem->array_count : 4;
    if (!cs_equal(sum, job->sum)) job->offset = 0;
    job->sum = sum;
    cs_key value = cs_turn(tree->arithmetic, sum);
    for (size_t end = job->written + cs_min(weight, page->count - job->written);
         job->written < end;) {
        size_t count = cs_min(end - job->written, BLOCK_POSITIONS / width);
        tree->kernels->fill(value, count, page->values + job->written);
        if (page->indices)
            write_tie(tree, tree->root, sum, job->offset,
                      (rows){page->indices + job->written * width, count, width});
        job->written += count;
        job->offset += count;
        tree->context->done += count;
        if (!cs_tick(tree->context, count * width / 4 + 1)) return false;
    }
    return true;
}

static bool write_band(writer *job, const cs_sums *band) {
    for (size_t at = 0; at < band->count;) {
        cs_key sum = band->items.keys[at];
        uint64_t weight = 0;
        for (; at < band->count && cs_equal(band->items.keys[at], sum); at++)
            weight = cs_count_add(weight, band->items.tags[at]);
        if (!write_run(job, sum, weight)) return false;
    }
    return true;
}

bool cs_write_tallied_page(cs_tree *tree, const cs_page *page) {
    cs_context *context = tree->context;
    cs_stair stair = cs_node_stair(tree, tree->root, true);
    cs_cut *cursor = &tree->cuts[0];
    cs_cut *end = &tree->cuts[1];
    writer job = {.tree = tree, .page = page};
    cs_key last;

    /* Two cuts measure the first tie, however many of its cells come before the page. */
    if (!cs_stair_kth(context, &stair, &tree->bands.search, &tree->safe, page->skip + page->count,
                      &last) ||
        !cs_cut_at(context, &stair, last, end) ||
        !cs_stair_kth(context, &stair, &tree->bands.search, end, page->skip + 1, &job.sum) ||
        !cs_cut_under(context, &stair, job.sum, cursor)) {
        return false;
    }
    job.offset = page->skip - cursor->count;
    if (!cs_cut_at(context, &stair, job.sum, cursor) ||
        !write_run(&job, job.sum, cursor->count - page->skip))
        return false;

    stair = cs_node_stair(tree, tree->root, false);
    cs_cut_measure(&stair, cursor);
    cs_cut_measure(&stair, end);
    while (job.written < page->count) {
        if (!cs_weigh_band(tree, tree->root, cursor, end) || !write_band(&job, &tree->band))
            return false;
    }
    return true;
}
