/* The least cost of finishing a set, from each node of the graph and for each weight so far.
 *
 * As a function of the weight so far, that cost is a series of steps. A node's function is the
 * lesser of those that its two edges lead to, so all are found from the last node backwards. Only
 * the steps are stored, so the work does not grow with the size of the weights. A step is dropped
 * if even the cheapest way of getting to it would take a set past the limit being searched. */
#include "picks/listing.h"
#include "picks/tuning.h"

/* The cost of getting to a node is bounded at 0 and at prices around the relaxation's, whose
 * distances from it grow fourfold. */
enum { PRICES = 2 * PRICES_PER_SIDE + 2 };

/* The least and greatest weights of the paths to a node. */
typedef struct reach {
    int64_t low, high;
} reach;

/* For each price, the least of cost + price * weight over the paths to a node. */
typedef struct arrival {
    cs_cost priced[PRICES];
} arrival;

typedef struct builder {
    cs_context *context;
    const cs_graph *graph;
    cs_finishes *finishes;
    cs_step_function *functions;
    reach *reaches;
    arrival *arrivals;
    cs_cost limit;
    cs_cost prices[PRICES]; /* falling */
} builder;

/* Room in a buffer for an item at each node, or NULL. */
static void *per_node(const builder *b, cs_buffer *buffer, size_t item_bytes) {
    size_t bytes = (b->graph->last + (size_t)1) * item_bytes;
    return cs_buffer_reserve(b->context, buffer, bytes) ? buffer->data : NULL;
}

/* ---- Forwards: what it takes to get to each node ---- */

static void widen(reach *to, reach from, int64_t weight) {
    to->low = from.low + weight < to->low ? from.low + weight : to->low;
    to->high = from.high + weight > to->high ? from.high + weight : to->high;
}

static bool find_reaches(builder *b) {
    const cs_graph *graph = b->graph;
    b->reaches = per_node(b, &b->finishes->reaches, sizeof(reach));
    if (!b->reaches) return false;
    b->reaches[0] = (reach){0, 0};
    for (size_t i = 1; i <= graph->last; i++) b->reaches[i] = (reach){INT64_MAX, INT64_MIN};
    for (size_t i = 0; i < graph->last; i++) {
        cs_choice node = graph->nodes[i];
        int64_t weight = graph->pool->options[node.option].weight;
        if (node.skip != CS_NO_NODE) widen(&b->reaches[node.skip], b->reaches[i], 0);
        if (node.take != CS_NO_NODE) widen(&b->reaches[node.take], b->reaches[i], weight);
    }
    return cs_tick(b->context, graph->last);
}

/* The spread of the costs for each unit of the spread of the weights. */
static cs_cost typical_price(const cs_pool *pool) {
    cs_cost costs = 0;
    cs_cost weights = 1;
    for (size_t i = 1; i < pool->option_count; i++) {
        const cs_option *option = &pool->options[i];
        costs = cs_greater_cost(costs, cs_cost_magnitude(option->cost - pool->options->cost));
        weights =
            cs_greater_cost(weights, cs_cost_magnitude(option->weight - pool->options->weight));
    }
    return costs / weights;
}

static void choose_prices(builder *b, const cs_relaxation *relaxation) {
    cs_cost price = relaxation->price;
    cs_cost highest = relaxation->max_price;
    cs_cost distance = 4 * (price != 0 ? cs_cost_magnitude(price) : typical_price(b->graph->pool));
    b->prices[PRICES_PER_SIDE] = price;
    for (size_t i = 0; i < PRICES_PER_SIDE; i++, distance /= 4) {
        b->prices[i] = cs_lesser_cost(price + distance, highest);
        b->prices[PRICES - 2 - i] = cs_greater_cost(price - distance, -highest);
    }
    size_t at = PRICES - 1;
    for (; at > 0 && b->prices[at - 1] < 0; at--) b->prices[at] = b->prices[at - 1];
    b->prices[at] = 0;
}

static void improve(arrival *to, const arrival *from, const arrival *edge) {
    for (size_t p = 0; p < PRICES; p++) {
        to->priced[p] = cs_lesser_cost(to->priced[p], from->priced[p] + edge->priced[p]);
    }
}

static bool find_arrivals(builder *b) {
    const cs_graph *graph = b->graph;
    b->arrivals = per_node(b, &b->finishes->arrivals, sizeof(arrival));
    if (!b->arrivals) return false;
    const arrival skipping = {{0}};
    arrival unreached;
    for (size_t p = 0; p < PRICES; p++) {
        b->arrivals[0].priced[p] = graph->pool->settled_cost;
        unreached.priced[p] = CS_NO_COST;
    }
    for (size_t i = 1; i <= graph->last; i++) b->arrivals[i] = unreached;
    for (size_t i = 0; i < graph->last; i++) {
        cs_choice node = graph->nodes[i];
        const cs_option *option = &graph->pool->options[node.option];
        arrival taking;
        for (size_t p = 0; p < PRICES; p++) {
            taking.priced[p] = option->cost + b->prices[p] * option->weight;
        }
        if (node.skip != CS_NO_NODE) improve(&b->arrivals[node.skip], &b->arrivals[i], &skipping);
        if (node.take != CS_NO_NODE) improve(&b->arrivals[node.take], &b->arrivals[i], &taking);
        if (!cs_tick(b->context, PRICES)) return false;
    }
    return true;
}

static inline cs_cost bound_at_price(const builder *b, const arrival *to, size_t p, reach weights) {
    return to->priced[p] - b->prices[p] * (b->prices[p] > 0 ? weights.high : weights.low);
}

/* No path gets to the node with one of these weights for less. The best price to show that falls as
 * the weights rise, so *price, its place in the list, only moves on. */
static inline cs_cost arrival_bound(const builder *b, const arrival *to, reach weights,
                                    size_t *price) {
    cs_cost bound = bound_at_price(b, to, *price, weights);
    for (; *price + 1 < PRICES; ++*price) {
        cs_cost next = bound_at_price(b, to, *price + 1, weights);
        if (next < bound) break;
        bound = next;
    }
    return bound;
}

/* ---- Backwards: the steps ---- */

static bool reserve_steps(builder *b, size_t extra) {
    cs_finishes *f = b->finishes;
    size_t capacity = f->step_capacity;
    size_t count = f->step_count + extra;
    return cs_afford(b->context, count > capacity ? (double)extra * sizeof *f->costs : 0) &&
           cs_reserve(b->context, &f->starts, sizeof *f->starts, &capacity, count) &&
           cs_reserve(b->context, &f->costs, sizeof *f->costs, &f->step_capacity, count);
}

static inline void add_step(cs_finishes *finishes, int64_t start, cs_cost cost) {
    finishes->starts[finishes->step_count] = start;
    finishes->costs[finishes->step_count++] = cost;
}

/* At the last node, an allowed total costs nothing more and any other has no way on. */
static bool allow_totals(builder *b) {
    cs_weight_range totals = b->graph->pool->totals;
    reach weights = b->reaches[b->graph->last];
    int64_t low = totals.low;
    int64_t high = totals.high < weights.high ? totals.high : weights.high;
    if (low < weights.low) low += (weights.low - low + totals.step - 1) / totals.step * totals.step;
    size_t runs = low > high ? 0 : totals.step == 1 ? 1 : (size_t)((high - low) / totals.step) + 1;
    if (!reserve_steps(b, 2 * runs)) return false;
    for (size_t run = 0; run < runs; run++) {
        int64_t start = low + (int64_t)run * totals.step;
        add_step(b->finishes, start, 0);
        add_step(b->finishes, (totals.step == 1 ? high : start) + 1, CS_NO_COST);
    }
    b->functions[b->graph->last] = (cs_step_function){.count = 2 * runs};
    return cs_tick(b->context, runs);
}

/* Reads a function by rising weight. */
typedef struct step_reader {
    const cs_step_function *function;
    size_t step; /* from 1 */
    cs_cost cost;
    int64_t end; /* where the next step starts */
} step_reader;

static inline void read_step(const cs_finishes *finishes, step_reader *reader, size_t step) {
    const cs_step_function *function = reader->function;
    reader->step = step;
    reader->cost = cs_step_cost(finishes, function, step);
    reader->end = step < function->count
                      ? finishes->starts[function->first + step] - function->shift
                      : INT64_MAX;
}

/* Appends the steps of the lesser of two functions. Sets same[i] to whether function i has the same
 * cost in all of those that are kept. */
static void merge_steps(const builder *b, size_t node, const cs_step_function *edges, bool *same) {
    cs_finishes own = *b->finishes; /* a copy, which stores to the steps can't alias */
    reach all = b->reaches[node];
    step_reader skip = {.function = &edges[0]};
    step_reader take = {.function = &edges[1]};
    read_step(&own, &skip, cs_steps_up_to(&own, skip.function, all.low));
    read_step(&own, &take, cs_steps_up_to(&own, take.function, all.low));
    cs_cost previous = CS_NO_COST;
    size_t price = 0;
    bool same_as_skip = true;
    bool same_as_take = true;
    for (int64_t start = all.low; start <= all.high; own.work++) {
        int64_t end = skip.end < take.end ? skip.end : take.end;
        cs_cost cost = cs_lesser_cost(skip.cost, take.cost);
        if (cost != CS_NO_COST) {
            reach weights = {start, end <= all.high ? end - 1 : all.high};
            cs_cost bound = cost + arrival_bound(b, &b->arrivals[node], weights, &price);
            if (bound > b->limit) {
                own.dropped = cs_lesser_cost(own.dropped, bound);
                cost = CS_NO_COST;
            } else {
                same_as_skip &= cost == skip.cost;
                same_as_take &= cost == take.cost;
            }
        }
        if (cost != previous) add_step(&own, start, cost);
        previous = cost;
        start = end;
        if (end > all.high) break;
        if (skip.end == end) read_step(&own, &skip, skip.step + 1);
        if (take.end == end) read_step(&own, &take, take.step + 1);
    }
    if (previous != CS_NO_COST) add_step(&own, all.high + 1, CS_NO_COST);
    same[0] = same_as_skip;
    same[1] = same_as_take;
    *b->finishes = own;
}

static bool take_the_lesser(builder *b, size_t node, const cs_step_function *edges) {
    cs_finishes *finishes = b->finishes;
    size_t max_steps = edges[0].count + edges[1].count + 2;
    if (!reserve_steps(b, max_steps)) return false;
    cs_step_function *function = &b->functions[node];
    *function = (cs_step_function){.first = finishes->step_count};
    bool same[2];
    merge_steps(b, node, edges, same);
    function->count = finishes->step_count - function->first;
    for (size_t i = 0; i < 2; i++) {
        /* Sharing saves memory, but keeps the dropped steps, which later nodes must read again. */
        if (!same[i] || edges[i].count > function->count + function->count / 4) continue;
        finishes->step_count = function->first;
        *function = edges[i];
        break;
    }
    return cs_tick(b->context, 2 * max_steps);
}

static bool find_function(builder *b, size_t node) {
    cs_choice choice = b->graph->nodes[node];
    const cs_option *option = &b->graph->pool->options[choice.option];
    bool weighted = b->finishes->weighted;
    cs_step_function edges[2] = {{.added = CS_NO_COST}, {.added = CS_NO_COST}};
    if (choice.skip != CS_NO_NODE) edges[0] = b->functions[choice.skip];
    if (choice.take != CS_NO_NODE) {
        edges[1] = b->functions[choice.take];
        edges[1].added += option->cost;
        edges[1].shift += option->weight;
    }
    if (weighted && edges[0].count > 0 && edges[1].count > 0)
        return take_the_lesser(b, node, edges);
    b->functions[node] = edges[weighted ? edges[1].count > 0 : edges[1].added < edges[0].added];
    return cs_tick(b->context, 2);
}

bool cs_find_finishes(cs_context *context, const cs_graph *graph, const cs_relaxation *relaxation,
                      cs_cost limit, cs_finishes *finishes) {
    builder b = {.context = context, .graph = graph, .finishes = finishes, .limit = limit};
    b.functions = per_node(&b, &finishes->functions, sizeof *b.functions);
    if (!b.functions || !find_reaches(&b)) return false;
    b.functions[graph->last] = (cs_step_function){0};
    cs_weight_range totals = graph->pool->totals;
    reach all = b.reaches[graph->last];
    finishes->weighted = all.low < totals.low || all.high > totals.high || totals.step > 1;
    finishes->dropped = CS_NO_COST;
    finishes->step_count = 0;
    finishes->work = graph->last;
    if (finishes->weighted) {
        choose_prices(&b, relaxation);
        if (!find_arrivals(&b) || !allow_totals(&b)) return false;
    }
    for (size_t node = graph->last; node-- > 0;) {
        if (!find_function(&b, node)) return false;
    }
    return true;
}
