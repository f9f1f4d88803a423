#include "engine/page.h"

#include "engine/rows.h"
#include "engine/tuning.h"

typedef struct row_writer {
    const cs_root *root;
    uint32_t *rows;
} row_writer;

/* A row is its path's, with the base's positions filled in. */
static void write_lifted_rows(const cs_root *root, cs_cells cells, size_t count, uint32_t *rows) {
    const cs_tree *tree = &root->tree;
    cs_node *base = root->skew.base;
    size_t width = tree->root->width;
    for (size_t at = 0, block; at < count; at += block, rows += block * width) {
        block = cs_min(cs_block_rows(width), count - at);
        tree->kernels->copy_rows(root->path_rows.data, width, cells.parts + at, block, rows, width);
        cs_write_rows(tree, base, cells.origins + at, block, rows + base->begin, width);
    }
}

static void write_rows(const void *owner, cs_cells cells, size_t count, size_t at) {
    const row_writer *writer = owner;
    const cs_tree *tree = &writer->root->tree;
    cs_node *top = tree->root;
    uint32_t *rows = writer->rows + at * top->width;
    if (cells.parts) {
        write_lifted_rows(writer->root, cells, count, rows);
    } else {
        cs_write_rows(tree, top, cells.origins, count, rows, top->width);
    }
}

static bool prepare_rows(cs_root *root, size_t count) {
    cs_tree *tree = &root->tree;
    const cs_skew *skew = &root->skew;
    if (!cs_prepare_rows(tree, skew->base, count)) return false;
    if (skew->depth == 0 || root->has_path_rows) return true;
    size_t width = tree->root->width;
    size_t bytes = skew->paths.count * width * sizeof(uint32_t);
    if (!cs_buffer_reserve(tree->context, &root->path_rows, bytes)) return false;
    uint32_t *row = memset(root->path_rows.data, 0, bytes);
    for (size_t path = 0; path < skew->paths.count; path++, row += width) {
        for (int depth = 0; depth < skew->depth; depth++) {
            cs_write_ranks(tree, skew->sides[depth], skew->paths.items[path].ranks[depth], 1,
                           row + skew->side_begins[depth], width);
        }
    }
    root->has_path_rows = true;
    return true;
}

static bool copy_listed(cs_tree *tree, const cs_page *page) {
    cs_node *top = tree->root;
    for (size_t at = 0, block; at < page->count; at += block) {
        block = cs_min(1 + VALUES_PER_TICK / top->width, page->count - at);
        tree->kernels->convert(tree->arithmetic, top->sums.items.keys + page->skip + at, block,
                               page->values + at);
        if (page->indices)
            cs_write_ranks(tree, top, page->skip + at, block, page->indices + at * top->width,
                           top->width);
        tree->context->done += block;
        if (!cs_tick(tree->context, block * (1 + top->width / 8))) return false;
    }
    return true;
}

bool cs_root_write_page(cs_root *root, const cs_cut *known, cs_page *page) {
    bool with_rows = page->indices && root->tree.kind == CS_TAGGED_TREE;
    if (with_rows && !prepare_rows(root, page->count)) return false;
    if (root->is_listed && root->tree.kind != CS_RUN_LENGTH_TREE)
        return copy_listed(&root->tree, page);
    cs_page_job job = {.sums = &root->sums,
                       .known = known,
                       .skip = page->skip,
                       .count = page->count,
                       .sorted = page->sorted,
                       .may_end_early = page->may_end_early,
                       .values = page->values,
                       .write_rows = with_rows ? write_rows : NULL,
                       .owner = &(row_writer){root, page->indices},
                       .row_width = with_rows ? root->tree.root->width : 0};
    if (!cs_write_page(root->tree.context, &root->pager, &job)) return false;
    page->count = job.count;
    return true;
}
