/* A band of a spine is its sums between two limits, path by path. Sorted pages are cache-sized
 * bands one after another. Unsorted ones sort only the bands at their ends, to cut them exactly. */
#include "engine/spine_page.h"

#include "base/memory.h"
#include "engine/rows.h"
#include "engine/spine.h"

enum {
    /* A tag is a cell's origin, with its path in the high bits. */
    PATH_SHIFT = 56,
    LIFTED_BLOCK = 1024,
    EDGE_BAND = 1024,
    MOST_BAND = 1 << 20,
    LONGEST_ORDERED_TIE = 64
};

typedef struct writer {
    cs_spine spine;
    const cs_page *page;
    cs_cut cursor;       /* the count, last and next of the sums dealt with */
    uint32_t *path_rows; /* for each path, a row with its twigs' positions */
    bool stuck;          /* on a tie that is too long */
} writer;

static uint64_t origin_of(uint64_t tag) { return tag & ((UINT64_C(1) << PATH_SHIFT) - 1); }

/* ---- The order of tied tuples ---- */

static cs_key sum_at(const cs_spine *spine, int level, uint64_t tag) {
    uint64_t origin = origin_of(tag);
    return cs_spine_lift(
        spine, &spine->paths[tag >> PATH_SHIFT], level,
        cs_cell(&spine->stair, cs_origin_rank(origin, 0), cs_origin_rank(origin, 1)));
}

/* The contract's order in the spine's node at a level: negative when `a` comes first. */
static int compare_at(const cs_spine *spine, int level, uint64_t a, uint64_t b) {
    cs_key a_sum = sum_at(spine, level, a);
    cs_key b_sum = sum_at(spine, level, b);
    if (!cs_equal(a_sum, b_sum)) return cs_less(spine->stair.arithmetic, a_sum, b_sum) ? -1 : 1;
    if (level == spine->depth) return (origin_of(a) > origin_of(b)) - (origin_of(a) < origin_of(b));
    int in_twig =
        spine->paths[a >> PATH_SHIFT].ranks[level] - spine->paths[b >> PATH_SHIFT].ranks[level];
    bool twig_is_left = spine->twigs[level]->begin < spine->base->begin;
    if (twig_is_left && in_twig != 0) return in_twig;
    int below = compare_at(spine, level + 1, a, b);
    return below != 0 ? below : in_twig;
}

/* False when a tie is too long for an insertion sort. */
static bool order_ties(const cs_spine *spine, cs_tagged items, size_t count) {
    size_t end = 0;
    for (size_t begin; (begin = spine->tree->kernels->find_tie(items.keys, end, count)) < count;) {
        for (end = begin + 1; end < count && cs_equal(items.keys[end], items.keys[begin]); end++) {
            if (end - begin == LONGEST_ORDERED_TIE) return false;
            uint64_t tag = items.tags[end];
            size_t at = end;
            for (; at > begin && compare_at(spine, 0, tag, items.tags[at - 1]) < 0; at--)
                items.tags[at] = items.tags[at - 1];
            items.tags[at] = tag;
        }
    }
    return true;
}

/* ---- Results ---- */

static bool prepare_rows(writer *job) {
    const cs_spine *spine = &job->spine;
    cs_tree *tree = spine->tree;
    size_t width = tree->problem->array_count;
    job->path_rows = cs_alloc(tree->context, spine->path_count * width, sizeof(uint32_t));
    if (!job->path_rows || !cs_prepare_rows(tree, spine->base, job->page->count)) return false;
    for (size_t path = 0; path < spine->path_count; path++) {
        for (int level = 0; level < spine->depth; level++) {
            cs_node *twig = spine->twigs[level];
            cs_write_ranks(tree, twig, spine->paths[path].ranks[level], 1,
                           job->path_rows + path * width + twig->begin, width);
        }
    }
    return true;
}

/* It strips the tags down to origins. */
static void write_rows(const writer *job, uint64_t *tags, size_t count, uint32_t *rows) {
    const cs_tree *tree = job->spine.tree;
    size_t width = tree->problem->array_count;
    uint32_t paths[CS_MOST_BLOCK_ROWS];
    for (size_t at = 0, block; at < count; at += block, rows += block * width) {
        block = cs_min(cs_block_rows(width), count - at);
        for (size_t i = 0; i < block; i++) {
            paths[i] = (uint32_t)(tags[at + i] >> PATH_SHIFT);
            tags[at + i] = origin_of(tags[at + i]);
        }
        tree->kernels->copy_rows(job->path_rows, width, paths, block, rows, width);
        cs_write_rows(tree, job->spine.base, tags + at, block, rows + job->spine.base->begin,
                      width);
    }
}

/* Writes results from a rank (from 0) on. The keys may be in their place already. */
static bool deliver(const writer *job, cs_tagged items, uint64_t rank, size_t count) {
    cs_tree *tree = job->spine.tree;
    const cs_page *page = job->page;
    size_t at = rank - page->skip;
    size_t width = page->indices ? tree->problem->array_count : 0;
    if (items.keys != page->values + at || tree->arithmetic.largest)
        tree->kernels->turn(tree->arithmetic, items.keys, count, page->values + at);
    if (items.tags) write_rows(job, items.tags, count, page->indices + at * width);
    tree->context->done += count;
    return cs_tick(tree->context, count * (1 + width / 8));
}

/* ---- Bands ---- */

/* Sets tree->cuts to a path's share of the band from the cursor to `end`. */
static bool cut_path(const writer *job, size_t path, const cs_cut *end) {
    const cs_spine *spine = &job->spine;
    cs_cut *cuts = spine->tree->cuts;
    cs_cut_none(&spine->stair, &cuts[0]);
    return (job->cursor.count == 0 ||
            cs_spine_cut(spine, &spine->paths[path], job->cursor.last, &cuts[0])) &&
           cs_spine_cut(spine, &spine->paths[path], end->last, &cuts[1]);
}

static void emit_lifted(const cs_spine *spine, size_t path, cs_place *place, size_t count,
                        cs_tagged out) {
    const cs_tree *tree = spine->tree;
    tree->kernels->emit(&(cs_band){&spine->stair, &tree->cuts[0], &tree->cuts[1], false}, place,
                        count, out);
    for (int level = spine->depth - 1; level >= 0; level--) {
        cs_key twig_sum = spine->twigs[level]->sums.items.keys[spine->paths[path].ranks[level]];
        tree->kernels->shift(tree->arithmetic, twig_sum, out.keys, count);
    }
    for (size_t i = 0; out.tags && i < count; i++) out.tags[i] |= (uint64_t)path << PATH_SHIFT;
}

/* Writes the band up to `end` as it lies: into `space`, or without one as results. */
static bool emit_band(const writer *job, const cs_cut *end, const cs_tagged *space) {
    const cs_page *page = job->page;
    const cs_cut *cuts = job->spine.tree->cuts;
    uint64_t tags[LIFTED_BLOCK];
    uint64_t rank = job->cursor.count;
    for (size_t path = 0; path < job->spine.path_count; path++) {
        if (!cut_path(job, path, end)) return false;
        cs_place place = {0};
        for (size_t left = cuts[1].count - cuts[0].count, count; left > 0; left -= count) {
            count = cs_min(left, LIFTED_BLOCK);
            cs_tagged out = space ? cs_tagged_at(*space, rank - job->cursor.count)
                                  : (cs_tagged){page->values + (rank - page->skip),
                                                page->indices ? tags : NULL};
            emit_lifted(&job->spine, path, &place, count, out);
            if (!space && !deliver(job, out, rank, count)) return false;
            rank += count;
        }
    }
    return true;
}

/* A cut of `least` to `most` sums, or else the nearest under or `over` that. */
static bool find_cut(writer *job, uint64_t least, uint64_t most, bool over, cs_cut *found) {
    cs_tree *tree = job->spine.tree;
    cs_gauge gauge = cs_spine_gauge(&job->spine);
    cs_bracket range = {&job->cursor, &job->spine.whole, least, most};
    if (!cs_narrow(tree->context, &gauge, &tree->bands.search, &range)) return false;
    const cs_cut *cut = over || range.high->count <= most ? range.high : range.low;
    *found = (cs_cut){.count = cut->count, .last = cut->last, .next = cut->next};
    return true;
}

/* Moves the cursor to just short of a rank, writing the sums on the way if asked. */
static bool approach(writer *job, uint64_t rank, bool write) {
    if (rank <= job->cursor.count + EDGE_BAND) return true;
    cs_cut end;
    if (!find_cut(job, rank - EDGE_BAND, rank, false, &end) ||
        (write && end.count > job->cursor.count && !emit_band(job, &end, NULL)))
        return false;
    job->cursor = end;
    return true;
}

/* Sorts the band that reaches a rank, or a little past it, and writes its share of the page. */
static bool write_sorted_band(writer *job, uint64_t rank) {
    cs_tree *tree = job->spine.tree;
    const cs_page *page = job->page;
    uint64_t begin = job->cursor.count;
    cs_cut end;
    if (!find_cut(job, rank, rank + (rank - begin) / 2, true, &end)) return false;
    size_t count = end.count - begin;
    job->stuck = count > MOST_BAND;
    if (job->stuck) return true;
    cs_tagged space = cs_sort_space(tree->context, &tree->bands.sorter, count, page->indices);
    if (!space.keys || !cs_sums_reserve(tree->context, &tree->band, count, tree->mode.traced) ||
        !emit_band(job, &end, &space))
        return false;
    cs_tagged sorted = {tree->band.items.keys, page->indices ? tree->band.items.tags : NULL};
    cs_sort_between(&tree->bands.sorter, tree->arithmetic, job->cursor.next, end.last, count,
                    sorted);
    job->stuck = sorted.tags && !order_ties(&job->spine, sorted, count);
    job->cursor = end;
    uint64_t from = cs_max(begin, page->skip);
    uint64_t to = cs_min(end.count, page->skip + page->count);
    return job->stuck || deliver(job, cs_tagged_at(sorted, from - begin), from, to - from);
}

static bool write_bands(writer *job) {
    const cs_page *page = job->page;
    uint64_t end = page->skip + page->count;
    if (!approach(job, page->skip, false)) return false;
    while (job->cursor.count < end && !job->stuck) {
        bool inside = job->cursor.count >= page->skip;
        if (inside && !page->sorted && !approach(job, end, true)) return false;
        uint64_t rank =
            cs_max(job->cursor.count + (page->sorted ? CS_CACHED_BAND : EDGE_BAND), page->skip + 1);
        if (job->cursor.count < end && !write_sorted_band(job, cs_min(rank, end))) return false;
    }
    return true;
}

bool cs_write_spine_page(cs_tree *tree, const cs_page *page, bool *written) {
    writer job = {.page = page};
    *written = false;
    if (!cs_spine_reach(tree, page, &job.spine)) return false;
    if (job.spine.depth == 0) return true;
    if (page->indices && cs_origin(job.spine.stair.lengths[0], 0) >> PATH_SHIFT != 0) return true;
    job.cursor.next = cs_spine_gauge(&job.spine).first;
    uint64_t done = tree->context->done;
    if ((page->indices && !prepare_rows(&job)) || !write_bands(&job)) return false;
    cs_free(tree->context, job.path_rows);
    if (job.stuck) tree->context->done = done;
    *written = !job.stuck;
    return true;
}
