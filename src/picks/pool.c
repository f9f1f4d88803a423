#include "picks/pool.h"

#include "structures/binary_heap.h"

cs_pick_group cs_sum_groups(const cs_pool *pool) {
    cs_pick_group all = {0};
    for (size_t g = 0; g < pool->group_count; g++) {
        all.least += pool->groups[g].least;
        all.most += pool->groups[g].most;
        all.in_best += pool->groups[g].in_best;
    }
    return all;
}

void cs_tighten_counts(cs_pool *pool) {
    size_t size = pool->set_size;
    if (size == CARTSUM_ANY_SIZE) return;
    cs_pick_group all = cs_sum_groups(pool);
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group old = pool->groups[g];
        pool->groups[g].least = cs_max(old.least, size - cs_min(size, all.most - old.most));
        pool->groups[g].most = cs_min(old.most, size - (all.least - old.least));
    }
}

static void settle_in(cs_pool *pool, const cs_option *option) {
    pool->settled[pool->settled_count++] = option->position;
    pool->settled_cost += option->cost;
    pool->totals.low -= option->weight;
    pool->totals.high -= option->weight;
    pool->set_size -= pool->set_size != CARTSUM_ANY_SIZE;
}

static void settle_group(const cs_pool *from, cs_pick_group group, const uint8_t *verdicts,
                         cs_pool *to) {
    size_t begin = to->option_count;
    for (size_t i = group.begin; i < group.end; i++) {
        if (verdicts[i] == CS_OPEN) {
            to->options[to->option_count] = from->options[i];
            to->options[to->option_count++].group = (uint32_t)to->group_count;
        } else if (verdicts[i] == CS_IN) {
            settle_in(to, &from->options[i]);
            group.least -= group.least > 0;
            group.most--;
            group.in_best -= group.in_best > 0;
        }
    }
    if (to->option_count == begin) return;
    size_t most = cs_min(group.most, to->option_count - begin);
    to->groups[to->group_count++] =
        (cs_pick_group){begin, to->option_count, group.least, most, group.in_best};
}

bool cs_settle(cs_context *context, const cs_pool *from, const uint8_t *verdicts, cs_pool *to) {
    size_t open = 0;
    size_t settled = from->settled_count;
    for (size_t i = 0; i < from->option_count; i++) {
        open += verdicts[i] == CS_OPEN;
        settled += verdicts[i] == CS_IN;
    }
    if (!cs_reserve(context, &to->options, sizeof *to->options, &to->option_capacity, open) ||
        !cs_reserve(context, &to->groups, sizeof *to->groups, &to->group_capacity,
                    cs_min(open, from->group_count)) ||
        !cs_reserve(context, &to->settled, sizeof *to->settled, &to->settled_capacity, settled)) {
        return false;
    }
    for (size_t i = 0; i < from->settled_count; i++) to->settled[i] = from->settled[i];
    to->option_count = to->group_count = 0;
    to->settled_count = from->settled_count;
    to->settled_cost = from->settled_cost;
    to->set_size = from->set_size;
    to->totals = from->totals;
    to->deviation_limit = from->deviation_limit;
    for (size_t g = 0; g < from->group_count; g++)
        settle_group(from, from->groups[g], verdicts, to);
    cs_tighten_counts(to);
    return cs_tick(context, from->option_count);
}

/* ---- Dominance ----
 *
 * Swapping an option for an earlier one of its group that is no heavier gives an allowed set that
 * comes earlier. So an option is out if any set that has it leaves k such swaps. Likewise it is in
 * if any set that lacks it has k options that could be swapped for it. */

/* One reading of a group: forwards for options that are out, or backwards for those that are in. */
typedef struct reading {
    cs_verdict verdict;
    size_t threshold; /* so many options read before, and no worse in weight, settle one */
    int64_t sign;     /* a weight times this is better when it is greater */
} reading;

static bool judge_group(cs_context *context, const cs_pool *pool, cs_pick_group group, reading by,
                        cs_item_list *best, uint8_t *verdicts) {
    size_t length = group.end - group.begin;
    best->items.count = 0;
    for (size_t read = 0; by.threshold < length && read < length; read++) {
        size_t i = by.verdict == CS_OUT ? group.begin + read : group.end - 1 - read;
        cs_item item = {by.sign * pool->options[i].weight, 0};
        if (best->items.count == by.threshold) {
            if (by.threshold == 0 || item.key <= best->items.keys[0]) {
                verdicts[i] = (uint8_t)by.verdict;
                continue;
            }
            cs_binary_heap_pop(best);
        }
        if (!cs_binary_heap_push(context, best, item) || !cs_tick(context, 4)) return false;
    }
    return true;
}

bool cs_judge_by_dominance(cs_context *context, const cs_pool *pool, size_t k, uint8_t *verdicts) {
    cs_weight_range totals = pool->totals;
    memset(verdicts, CS_OPEN, pool->option_count);
    /* When a set can be both too light and too heavy, no change of weight is sure to be allowed. */
    if ((totals.binds_low && totals.binds_high) || totals.step > 1) return true;
    int64_t sign = (int64_t)totals.binds_low - (int64_t)totals.binds_high;
    cs_item_list best = {0};
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        reading out = {CS_OUT, group.most + k - 1, sign};
        reading in = {CS_IN, group.end - group.begin - group.least + k - 1, -sign};
        if (!judge_group(context, pool, group, out, &best, verdicts) ||
            !judge_group(context, pool, group, in, &best, verdicts)) {
            return false;
        }
    }
    cs_item_list_free(context, &best);
    return true;
}
