/* Listing the sets that cost at most a limit.
 *
 * The cost of finishing is known at every node, so a depth-first walk never meets a dead end. It
 * takes before it skips, which is the order that breaks ties.
 *
 * Where weight is no concern, the walk stops at a middle option. The paths up to there are heads,
 * and those on from each node that they reach are tails. Any head goes with any tail of its node,
 * so a million sets need only some thousands of each. Otherwise a head is a whole set, and the one
 * tail is empty. */
#include "picks/listing.h"
#include "picks/tuning.h"

/* A path so far. */
typedef struct walker {
    cs_cost cost;
    cs_cost finished; /* the least cost of a set that starts so */
    int64_t weight;
    uint32_t node, link;
} walker;

typedef struct walk {
    cs_context *context;
    const cs_graph *graph;
    const cs_finishes *finishes;
    cs_path_request request;
    cs_set_paths *paths;
} walk;

static inline bool within_limit(walk *w, cs_cost cost) {
    if (cost <= w->request.limit) return true;
    w->paths->beyond = cs_lesser_cost(w->paths->beyond, cost);
    return false;
}

static inline bool add_link(walk *w, walker *at, uint32_t option) {
    cs_set_paths *paths = w->paths;
    if (paths->link_count == CS_NO_LINK) {
        return cs_fail(w->context, CARTSUM_MEMORY_LIMIT, "so many sets of this size can't be held");
    }
    if (!cs_reserve(w->context, &paths->links, sizeof *paths->links, &paths->link_capacity,
                    paths->link_count + 1)) {
        return false;
    }
    paths->links[paths->link_count] = (cs_link){at->link, option};
    at->link = (uint32_t)paths->link_count++;
    return true;
}

/* Goes on to the node `end` or past it, taking what the limit allows. Where skipping is allowed
 * too, that way is left on the stack of forks. */
static bool descend(walk *w, walker *at, uint32_t end, walker *forks, size_t *fork_count) {
    const cs_finishes *finishes = w->finishes;
    size_t steps = 0;
    for (; at->node < end; steps++) {
        cs_choice node = w->graph->nodes[at->node];
        const cs_option *option = &w->graph->pool->options[node.option];
        cs_cost cost = at->cost + option->cost;
        int64_t weight = at->weight + option->weight;
        cs_cost taking = cs_finished_cost(finishes, node.take, cost, weight);
        if (!within_limit(w, taking)) {
            /* The group's later options cost no less, so only their weights could help. */
            at->node = finishes->weighted && node.take != CS_NO_NODE ? node.skip : node.skip_rest;
            continue;
        }
        cs_cost skipping = taking > at->finished
                               ? at->finished
                               : cs_finished_cost(finishes, node.skip, at->cost, at->weight);
        if (within_limit(w, skipping)) {
            forks[(*fork_count)++] = (walker){at->cost, skipping, at->weight, node.skip, at->link};
        }
        *at = (walker){cost, taking, weight, node.take, at->link};
        if (!add_link(w, at, node.option)) return false;
    }
    return cs_tick(w->context, 4 * (steps + 1));
}

static bool add_path(cs_context *context, cs_path_list *list, const walker *at, cs_cost cost) {
    size_t capacity = list->capacity;
    if (!cs_reserve(context, &list->paths, sizeof *list->paths, &capacity, list->count + 1) ||
        !cs_reserve(context, &list->costs, sizeof *list->costs, &list->capacity, list->count + 1)) {
        return false;
    }
    list->paths[list->count] = (cs_set_path){.link = at->link, .node = at->node};
    list->costs[list->count++] = cost;
    return true;
}

/* Adds the paths from a start to `end`, with costs less `offset`, until there are too many. */
static bool walk_from(walk *w, walker start, uint32_t end, cs_cost offset, cs_path_list *list) {
    walker *forks = w->paths->forks.data;
    size_t fork_count = 0;
    start.finished = cs_finished_cost(w->finishes, start.node, start.cost, start.weight);
    forks[fork_count++] = start;
    while (fork_count > 0 && list->count <= w->request.max_paths) {
        walker at = forks[--fork_count];
        if (!within_limit(w, at.finished)) continue;
        if (!descend(w, &at, end, forks, &fork_count) ||
            !add_path(w->context, list, &at, at.cost - offset)) {
            return false;
        }
        w->paths->greatest = cs_greater_cost(w->paths->greatest, at.finished);
        if (at.finished == w->request.limit && --w->request.tie_count == 0) w->request.limit--;
    }
    return true;
}

/* ---- Joining heads and tails ---- */

/* A node at which heads may end. */
typedef struct junction {
    cs_cost least_head; /* CS_NO_COST if none does */
    uint32_t first_tail, tail_count;
} junction;

static bool list_tails(walk *w, uint32_t node, junction *at) {
    cs_set_paths *paths = w->paths;
    size_t first = paths->tails.count;
    walker start = {.cost = at->least_head, .node = node, .link = CS_NO_LINK};
    if (node == w->graph->last) {
        if (!add_path(w->context, &paths->tails, &start, 0)) return false;
    } else if (!walk_from(w, start, w->graph->last, at->least_head, &paths->tails)) {
        return false;
    }
    at->first_tail = (uint32_t)first;
    at->tail_count = (uint32_t)(paths->tails.count - first);
    if (!cs_reserve(w->context, &paths->tail_order, sizeof *paths->tail_order,
                    &paths->tail_order_capacity, paths->tails.count)) {
        return false;
    }
    uint64_t *order = paths->tail_order + first;
    if (!cs_order_by_cost(w->context, &paths->sorter, paths->tails.costs + first, at->tail_count,
                          order)) {
        return false;
    }
    for (size_t i = 0; i < at->tail_count; i++) order[i] += first;
    return true;
}

/* How many of the tails that a head has so far keep it within a limit. */
static uint32_t tails_within(const cs_set_paths *paths, size_t head, cs_cost limit) {
    const uint64_t *order = paths->tail_order + paths->heads.paths[head].first_tail;
    const cs_cost *costs = paths->tails.costs;
    cs_cost room = limit - paths->heads.costs[head];
    uint32_t at = 0;
    for (uint32_t left = paths->heads.paths[head].tail_count; left > 1; left -= left / 2) {
        at += (left / 2) & -(uint32_t)(costs[order[at + left / 2]] <= room);
    }
    return at + (costs[order[at]] <= room);
}

static void match_tails(walk *w, size_t head, const junction *at, cs_cost limit) {
    cs_set_paths *paths = w->paths;
    const uint64_t *order = paths->tail_order + at->first_tail;
    const cs_cost *costs = paths->tails.costs;
    cs_cost own = paths->heads.costs[head];
    paths->heads.paths[head].first_tail = at->first_tail;
    paths->heads.paths[head].tail_count = at->tail_count;
    /* The best tail is within the limit, or the head would not have been listed. */
    uint32_t last = tails_within(paths, head, limit) - 1;
    paths->heads.paths[head].tail_count = last + 1;
    paths->set_count += last + 1;
    paths->greatest = cs_greater_cost(paths->greatest, own + costs[order[last]]);
    if (last + 1 < at->tail_count) {
        paths->beyond = cs_lesser_cost(paths->beyond, own + costs[order[last + 1]]);
    }
}

static bool join(walk *w, cs_cost limit) {
    cs_set_paths *paths = w->paths;
    const cs_set_path *heads = paths->heads.paths;
    uint32_t middle = w->request.middle;
    size_t count = w->graph->last - middle + (size_t)1;
    if (!cs_buffer_reserve(w->context, &paths->junctions, count * sizeof(junction))) return false;
    junction *junctions = paths->junctions.data;
    for (size_t i = 0; i < count; i++) junctions[i].least_head = CS_NO_COST;
    for (size_t i = 0; i < paths->heads.count; i++) {
        junction *at = &junctions[heads[i].node - middle];
        at->least_head = cs_lesser_cost(at->least_head, paths->heads.costs[i]);
    }
    for (size_t i = 0; i < count; i++) {
        if (junctions[i].least_head == CS_NO_COST) continue;
        if (!list_tails(w, (uint32_t)(middle + i), &junctions[i])) return false;
        if (paths->tails.count <= w->request.max_paths) continue;
        paths->set_count = paths->tails.count;
        return true;
    }
    for (size_t i = 0; i < paths->heads.count; i++) {
        match_tails(w, i, &junctions[heads[i].node - middle], limit);
        if (!cs_tick(w->context, 8)) return false;
    }
    paths->joined = true;
    return true;
}

bool cs_list_sets(cs_context *context, const cs_graph *graph, const cs_finishes *finishes,
                  cs_path_request request, cs_set_paths *paths) {
    paths->heads.count = paths->tails.count = paths->link_count = paths->set_count = 0;
    paths->greatest = -CS_NO_COST;
    paths->beyond = CS_NO_COST;
    paths->joined = false;
    walk w = {context, graph, finishes, request, paths};
    walker start = {.cost = graph->pool->settled_cost, .link = CS_NO_LINK};
    paths->least = cs_finished_cost(finishes, 0, start.cost, 0);
    size_t max_forks = graph->pool->option_count + 1;
    if (!cs_buffer_reserve(context, &paths->forks, max_forks * sizeof(walker)) ||
        !walk_from(&w, start, request.middle, 0, &paths->heads)) {
        return false;
    }
    if (paths->heads.count <= request.max_paths) return join(&w, request.limit);
    paths->set_count = paths->heads.count;
    return true;
}

/* ---- Diving ----
 *
 * This is a short cut for when at least k sets meet the relaxation's bound exactly.
 *
 * That happens when values are proportional to weights, as in subset sum. Bounds then rule out no
 * option, and the steps of finishing would fill a whole table. But such sets are so many that a
 * depth-first search with bounds alone soon finds the first k, dead ends and all. */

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

/* Adds a head that goes with the one empty tail. */
static bool add_set(walk *w, const uint32_t *options, size_t count) {
    walker at = {.link = CS_NO_LINK};
    for (size_t i = 0; i < count; i++) {
        if (!add_link(w, &at, options[i])) return false;
    }
    if (!add_path(w->context, &w->paths->heads, &at, w->paths->least)) return false;
    w->paths->heads.paths[w->paths->set_count++].tail_count = 1;
    return true;
}

static bool search(walk *w, const dive *d, size_t k) {
    const cs_pool *pool = d->graph->pool;
    size_t steps_left = DIVE_STEPS_PER_NODE * (size_t)d->graph->last;
    size_t fork_count = 0;
    dive_path start = {.cost = pool->settled_cost};
    if (may_succeed(d, start)) d->forks[fork_count++] = start;
    for (; fork_count > 0 && steps_left > 0 && w->paths->set_count < k; steps_left--) {
        dive_path at = d->forks[--fork_count];
        if (at.node == d->graph->last) {
            steps_left += DIVE_STEPS_PER_OPTION * pool->option_count;
            if (!add_set(w, d->taken, at.taken_count)) return false;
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
        if (!cs_tick(w->context, 4)) return false;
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
    paths->heads.count = paths->tails.count = paths->link_count = paths->set_count = 0;
    paths->least = paths->greatest = bound;
    walk w = {context, graph, .paths = paths};
    if (!d.bounds || !d.forks || !d.taken || !list_tails(&w, graph->last, &(junction){0}))
        return false;
    find_bounds(&d);
    if (!search(&w, &d, k)) return false;
    *found = paths->set_count == k;
    cs_free(context, d.bounds);
    cs_free(context, d.forks);
    cs_free(context, d.taken);
    return true;
}

/* ---- Dropping spare sets ---- */

bool cs_cut_tie_short(cs_set_paths *paths, size_t count) {
    if (!paths->joined) return false;
    paths->set_count = 0;
    for (size_t i = 0; i < paths->heads.count; i++) {
        cs_set_path *head = &paths->heads.paths[i];
        uint32_t better = tails_within(paths, i, paths->greatest - 1);
        uint32_t tied = (uint32_t)cs_min(count, head->tail_count - better);
        count -= tied;
        head->tail_count = better + tied;
        paths->set_count += head->tail_count;
    }
    return true;
}

/* The number of sets grows about as a power of the limit's distance from the best. The first try
 * guesses that power, and each later one uses what the last found. */
void cs_drop_spare_sets(cs_set_paths *paths, size_t k) {
    double target = 1.01 * (double)k;
    double power = 12;
    cs_cost limit = paths->greatest;
    size_t count = paths->set_count;
    for (int tries = 0;
         tries < MAX_DROP_TRIES && count > k + MIN_SPARE_SETS_PER_HEAD * paths->heads.count;
         tries++) {
        double share = pow(fmin(target / (double)count, 1), 1 / power);
        cs_cost lower = paths->least + (cs_cost)((double)(limit - paths->least) * share);
        size_t left = 0;
        for (size_t i = 0; i < paths->heads.count; i++) left += tails_within(paths, i, lower);
        if (left == count) break;
        power = log((double)left / (double)count) / log(share);
        if (left < k) continue;
        limit = lower;
        count = left;
    }
    if (count == paths->set_count) return;
    for (size_t i = 0; i < paths->heads.count; i++) {
        paths->heads.paths[i].tail_count = tails_within(paths, i, limit);
    }
    paths->set_count = count;
    paths->greatest = limit;
}
