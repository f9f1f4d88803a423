#include "engine/rows.h"
#include "engine/tuning.h"

static void write_origins(const cs_tree *tree, cs_node *node, const uint64_t *origins, size_t count,
                          uint32_t *out, size_t stride);

static void write_ranks(const cs_tree *tree, cs_node *node, const uint32_t *ranks, size_t count,
                        uint32_t *out, size_t stride) {
    uint32_t table_rows = node->state ? node->state->table_rows : 0;
    uint32_t bound = node->sums.count - 1; /* no rank is higher */
    if (bound >= table_rows) {
        bound = 0;
        for (size_t i = 0; i < count; i++) bound |= ranks[i];
    }
    if (bound < table_rows || bound == 0) {
        const uint32_t *table =
            table_rows ? node->state->table : tree->best_positions + node->begin;
        tree->kernels->copy_rows(table, node->width, ranks, count, out, stride);
        return;
    }
    uint64_t origins[MAX_BLOCK_ROWS];
    for (size_t i = 0; i < count; i++) origins[i] = node->sums.items.tags[ranks[i]];
    write_origins(tree, node, origins, count, out, stride);
}

static void write_origins(const cs_tree *tree, cs_node *node, const uint64_t *origins, size_t count,
                          uint32_t *out, size_t stride) {
    if (cs_is_leaf(node)) {
        for (size_t i = 0; i < count; i++) out[i * stride] = (uint32_t)origins[i];
        return;
    }
    uint32_t ranks[2][MAX_BLOCK_ROWS];
    for (size_t i = 0; i < count; i++) {
        ranks[0][i] = cs_origin_rank(origins[i], 0);
        ranks[1][i] = cs_origin_rank(origins[i], 1);
    }
    write_ranks(tree, cs_child(node, 0), ranks[0], count, out, stride);
    write_ranks(tree, cs_child(node, 1), ranks[1], count, out + cs_left_width(node), stride);
}

static bool has_whole_table(const cs_node *node) {
    return node->state && node->state->table_rows == node->sums.count;
}

/* Writes the first rows in one pass if it can, and returns how many. */
static size_t join_tables(const cs_tree *tree, cs_node *node, const uint64_t *origins, size_t count,
                          uint32_t *rows) {
    size_t unsafe_rows = 1 + CS_ROW_PADDING / node->width; /* they would spill past the end */
    if (cs_is_leaf(node) || count <= unsafe_rows) return 0;
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    if (!has_whole_table(left) || !has_whole_table(right)) return 0;
    cs_row_tables tables = {{left->state->table, right->state->table}, {left->width, right->width}};
    tree->kernels->join_rows(&tables, origins, count - unsafe_rows, rows);
    return count - unsafe_rows;
}

void cs_write_rows(const cs_tree *tree, cs_node *node, const uint64_t *origins, size_t count,
                   uint32_t *rows, size_t stride) {
    size_t block = cs_block_rows(node->width);
    size_t at = stride == node->width ? join_tables(tree, node, origins, count, rows) : 0;
    for (; at < count; at += block)
        write_origins(tree, node, origins + at, cs_min(block, count - at), rows + at * stride,
                      stride);
}

void cs_write_ranks(const cs_tree *tree, cs_node *node, uint64_t first, size_t count,
                    uint32_t *rows, size_t stride) {
    cs_write_rows(tree, node, node->sums.items.tags + first, count, rows, stride);
}

static bool extend_table(cs_tree *tree, cs_node *node) {
    if (!cs_node_make_state(tree, node)) return false;
    cs_node_state *state = node->state;
    size_t row_bytes = node->width * sizeof(uint32_t);
    size_t rows = node->sums.count;
    if (rows > state->table_capacity) {
        size_t capacity = cs_min(
            cs_max(rows, state->table_capacity + (size_t)state->table_capacity / 4), UINT32_MAX);
        size_t padding = CS_ROW_PADDING * sizeof(uint32_t);
        size_t old_bytes = state->table ? state->table_capacity * row_bytes + padding : 0;
        state->table =
            cs_arena_grow(tree->context, state->table, old_bytes, capacity * row_bytes + padding);
        if (!state->table) return false;
        state->table_capacity = (uint32_t)capacity;
    }
    size_t from = state->table_rows;
    cs_write_ranks(tree, node, from, rows - from, state->table + from * node->width, node->width);
    state->table_rows = (uint32_t)rows;
    return cs_tick(tree->context, (rows - from) * node->width / 8);
}

/* `uses` rows will be read from this node's children; no table may pass `max_bytes`. */
static bool prepare_children(cs_tree *tree, cs_node *node, uint64_t uses, size_t max_bytes) {
    for (int side = 0; side < 2 && !cs_is_leaf(node) && uses >= 2 * MIN_USES_PER_TABLE_ROW;
         side++) {
        cs_node *child = cs_child(node, side);
        uint64_t rows = child->sums.count;
        if (rows == 1 || has_whole_table(child)) continue;
        bool tabled = rows * MIN_USES_PER_TABLE_ROW <= uses &&
                      rows * child->width * sizeof(uint32_t) <= max_bytes;
        if (!prepare_children(tree, child, tabled ? rows : uses, max_bytes) ||
            (tabled && !extend_table(tree, child)))
            return false;
    }
    return true;
}

static bool find_best_positions(cs_tree *tree) {
    size_t array_count = tree->problem->array_count;
    tree->best_positions = cs_arena_grow(tree->context, NULL, 0, array_count * sizeof(uint32_t));
    if (!tree->best_positions) return false;
    for (size_t at = 0; at < array_count; at++)
        tree->best_positions[at] = (uint32_t)tree->summaries[at].leaf->sums.items.tags[0];
    return true;
}

bool cs_prepare_rows(cs_tree *tree, cs_node *node, size_t count) {
    if (!tree->best_positions && !find_best_positions(tree)) return false;
    /* Tables only save time, so they stay small beside the caller's rows and the memory limit. */
    size_t max_bytes =
        cs_max(SMALL_TABLE_BYTES, count * tree->problem->array_count * sizeof(uint32_t) / 16);
    if (max_bytes > SMALL_TABLE_BYTES || tree->context->options.memory_limit != 0) {
        max_bytes = cs_min(max_bytes, cs_memory_limit(tree->context) / 32);
    }
    tree->rows_written += count;
    return prepare_children(tree, node, tree->rows_written, max_bytes);
}
