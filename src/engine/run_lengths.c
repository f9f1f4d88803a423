#include "engine/run_lengths.h"
#include "engine/tuning.h"

static bool reserve_runs(cs_tree *tree, cs_node *node, size_t extra) {
    size_t old = node->sums.capacity;
    if (!cs_node_reserve(tree, node, node->sums.count + extra)) return false;
    if (node->sums.capacity == old) return true;
    size_t bytes = ((size_t)node->sums.capacity + 1) * sizeof(uint64_t);
    uint64_t *weights = cs_arena_grow(tree->context, old ? node->weights : NULL,
                                      old ? (old + 1) * sizeof(uint64_t) : 0, bytes);
    if (!weights) return false;
    if (!old) memcpy(weights, node->weights, (node->sums.count + 1) * sizeof(uint64_t));
    node->weights = weights;
    return true;
}

bool cs_append_runs(cs_tree *tree, cs_node *node, cs_tagged items, size_t count) {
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

bool cs_has_runs(const cs_node *node, uint32_t length) {
    const cs_key *keys = node->sums.items.keys;
    size_t half = node->sums.count / 2;
    int tied = 0;
    for (size_t probe = 0; probe < TIE_PROBES && half >= length; probe++) {
        size_t at = half + half * probe / TIE_PROBES;
        tied += cs_equal(keys[at - length], keys[at]);
    }
    return tied >= TIE_PROBES / 2;
}
