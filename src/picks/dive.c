/* A short cut for when at least k sets meet the relaxation's bound exactly.
 *
 * That happens when values are proportional to weights, as in subset sum. Bounds then rule out no
 * option, and the steps of finishing would fill a whole table. But such sets are so many that a
 * depth-first search with bounds alone soon finds the first k, dead ends and all. */
#include "picks/paths.h"

#include "picks/tuning.h"

/* The extremes of the paths from one node to the last. */
typedef struct remainder_bounds {
    cs_cost least_cost, least_priced;
    int64_t lightest, heaviest;
} remainder_bounds;

typedef struct dive_path {
    cs_cost cost;
    int64_t weight;
    uint32_t node, taken_count;
} dive_path;

typedef struct dive {
    const cs_graph *graph;
    cs_cost price, bound;
    remainder_bounds *bounds; /* by node */
    dive_path *forks;
    uint32_t *taken; /* the options of the path so far */
} dive;

static void include_edge(const dive *d, remainder_bounds *own, uint32_t next, cs_option option) {
    if (next == CS_NO_NODE) return;
    remainder_bounds rest = d->bounds[next];
    cs_cost priced = option.cost + d->price * option.weight;
    own->least_cost = cs_lesser_cost(own->least_cost, rest.least_cost + option.cost);
    own->least_priced = cs_lesser_cost(own->least_priced, rest.least_priced + priced);
    own->lightest = (int64_t)cs_lesser_cost(own->lightest, rest.lightest + option.weight);
    own->heaviest = (int64_t)cs_greater_cost(own->heaviest, rest.heaviest + option.weight);
}

static void find_bounds(const dive *d) {
    d->bounds[d->graph->last] = (remainder_bounds){0};
    for (size_t i = d->graph->last; i-- > 0;) {
        cs_choice node = d->graph->nodes[i];
        d->bounds[i] = (remainder_bounds){CS_NO_COST, CS_NO_COST, INT64_MAX, INT64_MIN};
        include_edge(d, &d->bounds[i], node.skip, (cs_option){0});
        include_edge(d, &d->bounds[i], node.take, d->graph->pool->options[node.option]);
    }
}

/* At the last node this is exact. */
static bool may_succeed(const dive *d, dive_path at) {
    if (at.node == CS_NO_NODE) return false;
    const remainder_bounds *rest = &d->bounds[at.node];
    const cs_weight_range *totals = &d->graph->pool->totals;
    int64_t room = (d->price > 0 ? totals->high : totals->low) - at.weight;
    return at.weight + rest->lightest <= totals->high &&
           at.weight + rest->heaviest >= totals->low && at.cost + rest->least_cost <= d->bound &&
           at.cost + rest->least_priced - d->price * room <= d->bound;
}

static bool search(cs_context *context, const dive *d, size_t k, cs_set_paths *paths) {
    const cs_pool *pool = d->graph->pool;
    size_t steps_left = DIVE_STEPS_PER_NODE * (size_t)d->graph->last;
    size_t fork_count = 0;
    d->forks[fork_count++] = (dive_path){.cost = pool->settled_cost};
    for (; fork_count > 0 && steps_left > 0 && paths->set_count < k; steps_left--) {
        dive_path at = d->forks[--fork_count];
        if (at.node == d->graph->last) {
            steps_left += DIVE_STEPS_PER_OPTION * pool->option_count;
            if (!cs_add_tied_set(context, paths, d->taken, at.taken_count)) return false;
            continue;
        }
        cs_choice node = d->graph->nodes[at.node];
        const cs_option *option = &pool->options[node.option];
        dive_path skipping = {at.cost, at.weight, node.skip, at.taken_count};
        dive_path taking = {at.cost + option->cost, at.weight + option->weight, node.take,
                            at.taken_count + 1};
        d->taken[at.taken_count] = node.option;
        if (may_succeed(d, skipping)) d->forks[fork_count++] = skipping;
        if (may_succeed(d, taking)) d->forks[fork_count++] = taking;
        if (!cs_tick(context, 4)) return false;
    }
    return true;
}

bool cs_dive(cs_context *context, const cs_graph *graph, cs_cost price, cs_cost bound, size_t k,
             cs_set_paths *paths, bool *found) {
    size_t depth = graph->pool->option_count + 1;
    dive d = {.graph = graph, .price = price, .bound = bound};
    d.bounds = cs_alloc(context, graph->last + (size_t)1, sizeof *d.bounds);
    d.forks = cs_alloc(context, depth, sizeof *d.forks);
    d.taken = cs_alloc(context, depth, sizeof *d.taken);
    if (!d.bounds || !d.forks || !d.taken || !cs_start_tied_sets(context, paths, bound))
        return false;
    find_bounds(&d);
    if (may_succeed(&d, (dive_path){.cost = graph->pool->settled_cost}) &&
        !search(context, &d, k, paths)) {
        return false;
    }
    *found = paths->set_count == k;
    cs_free(context, d.bounds);
    cs_free(context, d.forks);
    cs_free(context, d.taken);
    return true;
}
