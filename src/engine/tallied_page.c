#include "engine/tallied_page.h"

#include "engine/tallied_rows.h"
#include "engine/tally.h"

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
        if (page->indices && !cs_write_tied_rows(tree, sum, job->offset, count,
                                                 page->indices + job->written * width))
            return false;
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
