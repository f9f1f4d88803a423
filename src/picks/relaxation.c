/* The Lagrangian relaxation: the rule on total weight is dropped, and weight gets a price instead.
 *
 * With only counts to meet, the best set is found greedily. At the right price it gives the bound
 * of linear programming on every allowed set, and a higher bound on the sets that differ from it in
 * any one option. Options whose bound is past the costs being sought need no further thought. */
#include "picks/pool.h"

bool cs_relaxation_open(cs_context *context, const cs_pool *pool, cs_relaxation *relaxation) {
    size_t count = pool->option_count;
    relaxation->chosen = cs_alloc(context, count, sizeof(bool));
    relaxation->flip_bounds = cs_alloc(context, count, sizeof(cs_cost));
    relaxation->priced = cs_alloc(context, count, sizeof(cs_cost));
    relaxation->order = cs_alloc(context, count, sizeof(uint64_t));
    relaxation->counts = cs_alloc(context, pool->group_count, sizeof(size_t));
    return context->error.status == CARTSUM_OK;
}

/* ---- The best set at a price ---- */

static void choose(const cs_pool *pool, size_t option, cs_relaxation *r, cs_set_sums *sums) {
    r->chosen[option] = true;
    r->counts[pool->options[option].group]++;
    sums->cost += pool->options[option].cost;
    sums->weight += pool->options[option].weight;
}

/* Each group first gets the options that it must have, and then the best of the rest are added. */
static cs_set_sums choose_in_order(const cs_pool *pool, cs_relaxation *r) {
    cs_set_sums sums = {0};
    size_t size = 0;
    memset(r->chosen, 0, pool->option_count * sizeof *r->chosen);
    memset(r->counts, 0, pool->group_count * sizeof *r->counts);
    for (size_t i = 0; i < pool->option_count; i++) {
        size_t group = pool->options[r->order[i]].group;
        if (r->counts[group] == pool->groups[group].least) continue;
        choose(pool, r->order[i], r, &sums);
        size++;
    }
    for (size_t i = 0; i < pool->option_count && size < pool->set_size; i++) {
        size_t option = r->order[i];
        size_t group = pool->options[option].group;
        if (pool->set_size == CARTSUM_ANY_SIZE && r->priced[option] >= 0) break;
        if (r->chosen[option] || r->counts[group] == pool->groups[group].most) continue;
        choose(pool, option, r, &sums);
        size++;
    }
    return sums;
}

bool cs_best_priced_set(cs_context *context, const cs_pool *pool, int cost_factor, cs_cost price,
                        cs_relaxation *relaxation, cs_set_sums *sums) {
    for (size_t i = 0; i < pool->option_count; i++) {
        const cs_option *option = &pool->options[i];
        relaxation->priced[i] = option->cost * cost_factor + option->weight * price;
    }
    if (!cs_order_by_cost(context, &relaxation->sorter, relaxation->priced, pool->option_count,
                          relaxation->order)) {
        return false;
    }
    *sums = choose_in_order(pool, relaxation);
    return true;
}

/* ---- The price ---- */

static cs_cost max_price(const cs_pool *pool) {
    cs_cost reach = 1 + cs_greater_cost(cs_cost_magnitude(pool->totals.low),
                                        cs_cost_magnitude(pool->totals.high));
    for (size_t i = 0; i < pool->option_count; i++) {
        reach += cs_cost_magnitude(pool->options[i].weight);
    }
    return ((cs_cost)1 << CS_COST_BITS) / reach;
}

typedef cs_cost price_number;

typedef struct price_solver {
    cs_context *context;
    const cs_pool *pool;
    cs_relaxation *relaxation;
    int64_t budget; /* the end of the allowed totals that the best set is past */
} price_solver;

#include "budget/price_search.h"

static bool try_price(price_solver *solver, cs_cost price, price_line *lowest) {
    cs_relaxation *r = solver->relaxation;
    cs_set_sums best;
    if (!cs_best_priced_set(solver->context, solver->pool, 1, price, r, &best)) return false;
    *lowest = (price_line){best.cost, best.weight - solver->budget};
    r->price = price;
    r->bound = best.cost + price * lowest->overweight;
    return true;
}

static bool find_price(cs_context *context, const cs_pool *pool, cs_relaxation *r,
                       cs_set_sums best) {
    bool too_heavy = best.weight > pool->totals.high;
    price_solver solver = {context, pool, r, too_heavy ? pool->totals.high : pool->totals.low};
    cs_set_sums extreme;
    return cs_best_priced_set(context, pool, 0, too_heavy ? 1 : -1, r, &extreme) &&
           search_price(&solver, (price_line){best.cost, best.weight - solver.budget},
                        (price_line){extreme.cost, extreme.weight - solver.budget}, r->max_price);
}

/* ---- Bounds by option ----
 *
 * Any set that differs from the best one in some option is no better, at the price, than the best
 * single exchange that changes that option. */

/* The best partners for an exchange; -CS_NO_COST and CS_NO_COST mean that there is none. */
typedef struct partners {
    cs_cost leaving, joining;
} partners;

static partners partners_within(const cs_relaxation *r, cs_pick_group group) {
    partners found = {-CS_NO_COST, CS_NO_COST};
    for (size_t i = group.begin; i < group.end; i++) {
        if (r->chosen[i]) found.leaving = cs_greater_cost(found.leaving, r->priced[i]);
        if (!r->chosen[i]) found.joining = cs_lesser_cost(found.joining, r->priced[i]);
    }
    return found;
}

/* Without a fixed size, an option can join or leave with no partner. */
static partners partners_anywhere(const cs_pool *pool, const cs_relaxation *r) {
    if (pool->set_size == CARTSUM_ANY_SIZE) return (partners){0, 0};
    partners found = {-CS_NO_COST, CS_NO_COST};
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        partners own = partners_within(r, group);
        if (r->counts[g] > group.least) found.leaving = cs_greater_cost(found.leaving, own.leaving);
        if (r->counts[g] < group.most) found.joining = cs_lesser_cost(found.joining, own.joining);
    }
    return found;
}

static void bound_flips(const cs_pool *pool, cs_relaxation *r) {
    partners anywhere = partners_anywhere(pool, r);
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        partners own = partners_within(r, group);
        if (r->counts[g] < group.most) own.leaving = cs_greater_cost(own.leaving, anywhere.leaving);
        if (r->counts[g] > group.least) own.joining = cs_lesser_cost(own.joining, anywhere.joining);
        for (size_t i = group.begin; i < group.end; i++) {
            cs_cost partner = r->chosen[i] ? own.joining : -own.leaving;
            cs_cost change = partner + (r->chosen[i] ? -r->priced[i] : r->priced[i]);
            r->flip_bounds[i] = partner == CS_NO_COST ? CS_NO_COST : r->bound + change;
        }
    }
}

bool cs_relax(cs_context *context, const cs_pool *pool, cs_relaxation *relaxation) {
    cs_set_sums best;
    if (!cs_best_priced_set(context, pool, 1, 0, relaxation, &best)) return false;
    relaxation->price = 0;
    relaxation->max_price = max_price(pool);
    relaxation->bound = best.cost;
    bool allowed = best.weight >= pool->totals.low && best.weight <= pool->totals.high;
    if (!allowed && !find_price(context, pool, relaxation, best)) return false;
    relaxation->bound += pool->settled_cost;
    bound_flips(pool, relaxation);
    return true;
}

cs_cost cs_judge_by_bounds(const cs_pool *pool, const cs_relaxation *relaxation, cs_cost limit,
                           uint8_t *verdicts) {
    cs_cost ruled_out = CS_NO_COST;
    for (size_t i = 0; i < pool->option_count; i++) {
        verdicts[i] = CS_OPEN;
        if (relaxation->flip_bounds[i] <= limit) continue;
        verdicts[i] = relaxation->chosen[i] ? CS_IN : CS_OUT;
        ruled_out = cs_lesser_cost(ruled_out, relaxation->flip_bounds[i]);
    }
    return ruled_out;
}
