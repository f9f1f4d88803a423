#include "picks/paths.h"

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

/* Adds the paths from a start to `end`, each with its cost less `offset`, until there are too many.
 */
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

/* ---- Sets found elsewhere ---- */

bool cs_start_tied_sets(cs_context *context, cs_set_paths *paths, cs_cost cost) {
    paths->heads.count = paths->tails.count = paths->link_count = paths->set_count = 0;
    paths->least = paths->greatest = cost;
    if (!cs_reserve(context, &paths->tail_order, sizeof *paths->tail_order,
                    &paths->tail_order_capacity, 1)) {
        return false;
    }
    paths->tail_order[0] = 0;
    return add_path(context, &paths->tails, &(walker){.link = CS_NO_LINK}, 0);
}

bool cs_add_tied_set(cs_context *context, cs_set_paths *paths, const uint32_t *options,
                     size_t count) {
    walk w = {.context = context, .paths = paths};
    walker at = {.link = CS_NO_LINK};
    for (size_t i = 0; i < count; i++) {
        if (!add_link(&w, &at, options[i])) return false;
    }
    if (!add_path(context, &paths->heads, &at, paths->least)) return false;
    paths->heads.paths[paths->set_count++].tail_count = 1;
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
