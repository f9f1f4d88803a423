#include "engine/tally.h"

#include <string.h>

#include "base/memory.h"

static bool reserve_runs(cs_tree *tree, cs_node *node, size_t extra) {
    size_t old = node->sums.capacity;
    if (!cs_sums_reserve(tree->context, &node->sums, node->sums.count + extra, false)) return false;
    if (node->sums.capacity == old) return true;
    size_t bytes = ((size_t)node->sums.capacity + 1) * sizeof(uint64_t);
    uint64_t *weights = cs_arena_grow(tree->context, old ? node->weights : NULL,
                                      old ? (old + 1) * sizeof(uint64_t) : 0, bytes);
    if (!weights) return false;
    if (!old) memcpy(weights, node->weights, (node->sums.count + 1) * sizeof(uint64_t));
    node->weights = weights;
    return true;
}

/* `items` are sorted keys with their weights as tags, or no tags for weights of 1. */
static bool append_runs(cs_tree *tree, cs_node *node, cs_tagged items, size_t count) {
    size_t runs = count > 0;
    for (size_t i = 1; i < count; i++) runs += !cs_equal(items.keys[i - 1], items.keys[i]);
    if (runs > 0 && !reserve_runs(tree, node, runs)) return false;
    uint32_t held = node->sums.count;
    uint64_t total = node->weights[held];
    for (size_t i = 0; i < count; i++) {
        held += i == 0 || !cs_equal(items.keys[i - 1], items.keys[i]);
        total = cs_count_add(total, items.tags ? items.tags[i] : 1);
        node->sums.items.keys[held - 1] = items.keys[i];
        node->weights[held] = total;
    }
    node->sums.count = held;
    return true;
}

bool cs_tally_leaf(cs_tree *tree, cs_node *leaf) {
    const cs_sums *all = &leaf->growth->untallied;
    size_t held = leaf->weights[leaf->sums.count];
    leaf->sums.items.tags = all->items.tags;
    return append_runs(tree, leaf, (cs_tagged){all->items.keys + held, NULL}, all->count - held);
}

bool cs_weigh_band(cs_tree *tree, cs_node *node, cs_cut *cursor, const cs_cut *end) {
    cs_stair stair = cs_node_stair(tree, node, false);
    cs_sums *band = &tree->band;
    uint64_t before = cursor->count;
    band->count = 0;
    if (!cs_sums_reserve(tree->context, band, cs_band_size(cursor, end), true) ||
        !cs_band_next(tree->context, &stair, &tree->bands, cursor, end, band->items.keys,
                      band->items.tags)) {
        return false;
    }
    band->count = (uint32_t)(cursor->count - before);
    for (size_t i = 0; i < band->count; i++) {
        const uint64_t *left = cs_child(node, 0)->weights + cs_origin_rank(band->items.tags[i], 0);
        const uint64_t *right = cs_child(node, 1)->weights + cs_origin_rank(band->items.tags[i], 1);
        band->items.tags[i] = cs_count_multiply(left[1] - left[0], right[1] - right[0]);
    }
    return true;
}

bool cs_tally_band(cs_tree *tree, cs_node *node, const cs_cut *end) {
    return cs_weigh_band(tree, node, &node->growth->done, end) &&
           append_runs(tree, node, tree->band.items, tree->band.count);
}

bool cs_has_runs(const cs_node *node, uint32_t length) {
    enum { PROBES = 32 };
    const cs_key *keys = node->sums.items.keys;
    size_t half = node->sums.count / 2;
    int tied = 0;
    for (size_t probe = 0; probe < PROBES && half >= length; probe++) {
        size_t at = half + half * probe / PROBES;
        tied += cs_equal(keys[at - length], keys[at]);
    }
    return tied >= PROBES / 2;
}
