#include "rules/subset_best.h"

#include "rules/subset_tuning.h"

/* Puts a key in place of the top one. */
static void sift_down(cs_set_key *keys, size_t count, cs_set_key key) {
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && cs_key_precedes(&keys[child], &keys[child + 1]);
        if (cs_key_precedes(&keys[child], &key)) break;
        keys[at] = keys[child];
    }
    keys[at] = key;
}

static bool grow(cs_context *context, cs_best_sets *best) {
    best->capacity = cs_min(best->max_count, 2 * best->capacity + CS_MAX_FIRST_SETS);
    cs_set_key *keys = cs_resize(context, best->keys, best->capacity, sizeof *keys);
    if (!keys) return false;
    best->keys = keys;
    uint32_t *rows = cs_resize(context, best->rows, best->capacity, best->width * sizeof *rows);
    if (rows) best->rows = rows;
    return rows != NULL;
}

uint32_t *cs_admit_set(cs_context *context, cs_best_sets *best, cs_set_key key) {
    if (best->count == best->max_count) {
        key.row = best->keys[0].row;
        sift_down(best->keys, best->count, key);
    } else {
        if (best->count == best->capacity && !grow(context, best)) return NULL;
        size_t at = key.row = best->count++;
        for (; at > 0 && cs_key_precedes(&best->keys[(at - 1) / 2], &key); at = (at - 1) / 2)
            best->keys[at] = best->keys[(at - 1) / 2];
        best->keys[at] = key;
    }
    return best->rows + key.row * best->width;
}

bool cs_sort_best(cs_context *context, cs_best_sets *best) {
    for (size_t count = best->count; count-- > 1;) {
        cs_set_key worst = best->keys[0];
        sift_down(best->keys, count, best->keys[count]);
        best->keys[count] = worst;
        if (!cs_tick(context, 32)) return false;
    }
    return true;
}

bool cs_resize_ranking(cs_context *context, cs_set_ranking *ranking, size_t count, size_t width) {
    cs_cost *costs = cs_resize(context, ranking->costs, count, sizeof *costs);
    if (!costs) return false;
    ranking->costs = costs;
    uint32_t *options = cs_resize(context, ranking->options, count, width * sizeof *options);
    if (options) ranking->options = options;
    return options != NULL;
}

void cs_free_ranking(cs_context *context, cs_set_ranking *ranking) {
    cs_free(context, ranking->costs);
    cs_free(context, ranking->options);
    cs_free(context, ranking);
}

size_t cs_sets_to_seek(const cs_set_ranking *ranking, size_t wanted) {
    size_t max = cs_max(CS_MAX_FIRST_SETS, CS_ROUND_GROWTH * ranking->count);
    return wanted > ranking->count + 1 ? cs_max(cs_min(wanted, max), ranking->count * 5 / 4)
                                       : cs_max(1, 2 * ranking->count);
}
