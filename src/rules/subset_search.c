/* A round walks the graph depth first, and keeps the best sets within a radius of the target.
 * Taking an option before skipping it meets sets of equal totals in their order, so a round ends as
 * soon as it has enough that nothing can beat.
 *
 * Among amounts with no pattern, bounds alone find a match after about as many tries as there are
 * units between neighbouring amounts. So the tables that prune better start empty, and get a fixed
 * share of the time that the walk takes. */
#include "rules/subset_search.h"

#include "rules/subset_bitset.h"
#include "rules/subset_lists.h"
#include "rules/subset_ranking.h"
#include "rules/subset_rules.h"
#include "rules/tuning.h"

/* The choice of a set's next option. */
typedef struct frame {
    size_t layer, column;
    int64_t total; /* of the options before it */
    uint64_t hits; /* the search's, when it last took an option */
} frame;

typedef struct subset_search {
    cs_set_ranking ranking;
    cs_context *context;
    cs_subset_query query;
    cs_subset_graph graph;
    cs_total_lists totals, remainders;
    cs_total_bitset bitset;
    cs_best_sets best;
    frame *frames;
    uint32_t *taken; /* by depth */
    bool checks_rules;
    /* Distances: no set is nearer than `nearest` or farther than `farthest`, and all that are
     * nearer than `proved` are in the ranking. */
    int64_t nearest, farthest, proved;
    int64_t radius;      /* of this round */
    cs_cost_span window; /* the totals that can still get among the best, from this layer */
    uint64_t hits;       /* sets that met the window, and paths that another rule ended */
    size_t moves;        /* since the last grant */
    size_t replaced;     /* sets that have left the best since the radius was last cut */
    int64_t cut;         /* the radius after that cut */
    uint64_t round_start, patience;
} subset_search;

/* Sets go by distance, then by the layer of their root, and then those above the target last. */
enum { DISTANCE_SHIFT = 34 };

static cs_cost key_of(const subset_search *search, size_t layer, int64_t total) {
    int64_t excess = total - search->query.target;
    return cs_cost_magnitude(excess) << DISTANCE_SHIFT | (cs_cost)layer << 1 | (excess > 0);
}

static int64_t distance_at(const cs_best_sets *best, size_t at) {
    return (int64_t)(best->costs[best->slots[at]] >> DISTANCE_SHIFT);
}

static cs_cost_span totals_within(const subset_search *search, int64_t radius) {
    int64_t target = search->query.target;
    return cs_overlap(search->query.allowed, (cs_cost_span){target - radius, target + radius});
}

/* A new set comes after one with the same key, and after any that is as far off and below. */
static void set_window(subset_search *search, size_t layer) {
    const cs_best_sets *best = &search->best;
    search->window = totals_within(search, search->radius);
    if (!cs_best_sets_are_full(best)) return;
    cs_cost_span better = {search->query.target - distance_at(best, 0),
                           search->query.target + distance_at(best, 0) - 1};
    better.low += key_of(search, layer, better.low) >= best->costs[best->slots[0]];
    search->window = cs_overlap(search->window, better);
}

/* Whether a node may have a total in the window. */
static bool may_meet(subset_search *search, size_t layer, size_t column, cs_cost_span window) {
    size_t node = layer * search->graph.column_count + column;
    window = cs_overlap(window, search->graph.bounds[node]);
    if (cs_is_empty(window)) return false;
    if (column == CS_END_COLUMN) return true;
    if (cs_has_list(&search->totals, node)) return cs_list_meets(&search->totals, node, window);
    if (cs_has_list(&search->remainders, node) && !cs_list_meets(&search->remainders, node, window))
        return false;
    size_t position = search->graph.columns[column].option;
    return !search->bitset.bits ||
           cs_bitset_meets(search->context, &search->bitset, position, window);
}

/* Sets that arrive from worse to better could each narrow the window by very little. So after many
 * replacements the radius is halved, if it has not shrunk that much, and the round proves less.
 * They must outnumber the sets that are proved, or meeting those again could stall the rounds. */
static void count_replacement(subset_search *search) {
    if (++search->replaced < 2 * search->best.max_count + 16) return;
    search->replaced = 0;
    search->radius = search->proved + (search->cut - search->proved) / 2;
    search->cut = (int64_t)cs_lesser_cost(search->radius, distance_at(&search->best, 0));
    search->cut = (int64_t)cs_greater_cost(search->cut, search->proved);
}

static bool keep_set(subset_search *search, size_t depth) {
    size_t layer = search->frames[0].layer;
    if (cs_best_sets_are_full(&search->best)) count_replacement(search);
    uint32_t *row = cs_best_sets_spare(&search->best);
    if (!row) return false;
    memcpy(row, search->taken, depth * sizeof *row);
    for (size_t i = depth; i < search->best.width; i++) row[i] = CARTSUM_NO_OPTION;
    cs_best_sets_offer(&search->best, key_of(search, layer, search->frames[depth].total));
    search->hits++;
    set_window(search, layer);
    return cs_tick(search->context, 16 + search->best.width / 8);
}

/* Skips the options of an ascending run that are too small for the window, or all of them if they
 * are too large. Returns whether the frame is at an option worth taking. */
static bool skip_misfits(const cs_subset_graph *graph, frame *at, cs_cost_span window) {
    size_t first = graph->columns[at->column].option;
    const cs_subset_option *options = graph->options;
    /* Later options of the run are followed by no totals beyond these. */
    cs_cost_span rest = graph->bounds[cs_take_node(graph, at->layer, at->column)];
    size_t last = options[first].run_end - 1;
    size_t found = first;
    bool fits = !cs_is_empty(rest) && options[last].cost + rest.high >= window.low;
    if (fits && options[first].cost + rest.high < window.low) {
        int64_t min_cost = window.low - rest.high;
        for (size_t length = last - first + 1; length > 1; length -= length / 2)
            found += options[found + length / 2 - 1].cost < min_cost ? length / 2 : 0;
    }
    fits = fits && options[found].cost + rest.low <= window.high;
    at->column =
        at->column - options[first].first_column + options[fits ? found : last].first_column;
    if (!fits) at->column = graph->columns[at->column].skip;
    return fits;
}

/* Moves past the option that was taken. If that led nowhere, so would its equals. */
static void skip_taken(subset_search *search, frame *at) {
    const cs_subset_graph *graph = &search->graph;
    size_t option = graph->columns[at->column].option;
    const cs_subset_option *taken = &graph->options[option];
    do at->column = graph->columns[at->column].skip;
    while (at->hits == search->hits && ++option < taken->run_end &&
           graph->options[option].cost == taken->cost && ++search->context->work);
}

static bool may_obey(subset_search *search, size_t depth, size_t column) {
    if (!search->checks_rules) return true;
    const cs_program *program = search->query.program;
    size_t next =
        column == CS_END_COLUMN ? program->option_count : search->graph.columns[column].option;
    bool obeys = cs_may_obey_rules(search->context, program, search->taken, depth, next);
    search->hits += !obeys;
    return obeys;
}

static bool grant_steps(subset_search *search) {
    cs_context *context = search->context;
    const cs_subset_graph *graph = &search->graph;
    search->moves = 0;
    /* The margin spares the next rounds a new bitset. */
    cs_cost_span goals = totals_within(
        search, (int64_t)cs_lesser_cost(search->farthest, (cs_cost)search->radius * 2 + 4096));
    return cs_grow_lists(context, &search->totals, graph, CS_STEPS_PER_GRANT) &&
           (search->remainders.modulus == 0 ||
            cs_grow_lists(context, &search->remainders, graph, CS_STEPS_PER_GRANT)) &&
           cs_fund_bitset(context, &search->bitset, graph, goals, 2 * CS_STEPS_PER_GRANT);
}

/* Exact matches arrive in their order, so a long round can end with those that it has. */
static void stop_if_slow(subset_search *search) {
    if (search->radius > 0 || search->best.count <= search->ranking.count ||
        cs_best_sets_are_full(&search->best) ||
        cs_work_done(search->context) - search->round_start < search->patience)
        return;
    search->patience = 2 * (cs_work_done(search->context) - search->round_start);
    search->best.max_count = search->best.count;
    set_window(search, search->frames[0].layer);
}

static bool walk_layer(subset_search *search, size_t layer) {
    const cs_subset_graph *graph = &search->graph;
    cs_restart_lists(&search->remainders, cs_root_node(graph, layer), search->window);
    search->frames[0] = (frame){layer, graph->options[0].first_column, 0, 0};
    for (size_t depth = 0; !cs_is_empty(search->window);) {
        if (!cs_tick(search->context, 4)) return false;
        if (++search->moves >= search->query.moves_per_grant) {
            if (!grant_steps(search)) return false;
            stop_if_slow(search);
        }
        frame *at = &search->frames[depth];
        cs_cost_span window = {search->window.low - at->total, search->window.high - at->total};
        bool is_open =
            may_meet(search, at->layer, at->column, window) && may_obey(search, depth, at->column);
        if (is_open && at->column != CS_END_COLUMN) {
            if (!skip_misfits(graph, at, window)) continue;
            cs_subset_column column = graph->columns[at->column];
            at->hits = search->hits;
            search->taken[depth++] = column.option;
            at[1] = (frame){at->layer - (at->layer > 0), column.take,
                            at->total + graph->options[column.option].cost, 0};
            continue;
        }
        if (is_open && !keep_set(search, depth)) return false;
        if (depth == 0) break;
        skip_taken(search, &search->frames[--depth]);
    }
    return true;
}

/* The least total is a convex function of the size, and the greatest a concave one. So once either
 * is moving away from the window, no larger set can meet it. */
static bool has_passed_window(const subset_search *search, size_t layer) {
    cs_cost_span now = search->graph.bounds[cs_root_node(&search->graph, layer)];
    cs_cost_span before = search->graph.bounds[cs_root_node(&search->graph, layer - 1)];
    return layer > 1 && !cs_is_empty(before) &&
           ((now.low > search->window.high && now.low >= before.low) ||
            (now.high < search->window.low && now.high <= before.high));
}

static bool walk_layers(subset_search *search) {
    cs_subset_graph *graph = &search->graph;
    size_t last = (size_t)graph->sizes.high + 1;
    size_t first = search->query.program->has_target ? (size_t)graph->sizes.low + 1 : last;
    if (first == last && graph->groups_set_size) first = last = CS_ANY_SIZE_LAYER;
    cs_restart_lists(&search->remainders, 0, CS_NO_TOTALS); /* the window has widened */
    for (size_t layer = first; layer <= last; layer++) {
        set_window(search, layer);
        if (!may_meet(search, CS_ANY_SIZE_LAYER, graph->options[0].first_column, search->window))
            break;
        if (!cs_reach_layer(search->context, graph, layer)) return false;
        if (layer > first && has_passed_window(search, layer)) break;
        if (!walk_layer(search, layer)) return false;
    }
    return true;
}

/* Adds the new sets of a round to the ranking. */
static bool publish(subset_search *search) {
    cs_set_ranking *ranking = &search->ranking;
    cs_best_sets *best = &search->best;
    if (!cs_best_sets_sort(best)) return false;
    while (best->count > 0 && distance_at(best, best->count - 1) > search->radius) best->count--;
    search->proved =
        cs_best_sets_are_full(best) ? distance_at(best, best->count - 1) : search->radius + 1;
    if (!cs_resize_ranking(search->context, ranking, best->count, best->width)) return false;
    for (; ranking->count < best->count; ranking->count++) {
        const uint32_t *row = cs_slot_options(best, best->slots[ranking->count]);
        cs_cost cost = 0;
        for (size_t i = 0; i < best->width && row[i] != CARTSUM_NO_OPTION; i++)
            cost += search->query.program->costs[row[i]];
        ranking->costs[ranking->count] = cost;
        memcpy(ranking->options + ranking->count * best->width, row, best->width * sizeof *row);
        if (!cs_tick(search->context, 16 + best->width / 8)) return false;
    }
    ranking->is_complete = search->proved > search->farthest;
    return true;
}

static bool run_round(subset_search *search, size_t max_count) {
    cs_cost reach = (cs_cost)CS_ROUND_GROWTH * (search->proved - search->nearest);
    search->radius = (int64_t)cs_lesser_cost(search->nearest + reach, search->farthest);
    search->cut = search->radius;
    search->replaced = search->best.count = 0;
    search->best.max_count = max_count;
    search->round_start = cs_work_done(search->context);
    cs_cost_span goals = cs_overlap(totals_within(search, search->radius), search->graph.extremes);
    if (goals.low < search->bitset.goals.low || goals.high > search->bitset.goals.high)
        cs_close_bitset(search->context, &search->bitset);
    return walk_layers(search) && publish(search);
}

static bool prove_more(cs_set_ranking *self, size_t wanted) {
    size_t max_count = cs_sets_to_seek(self, wanted);
    for (size_t count = self->count; self->count == count && !self->is_complete;)
        if (!run_round((subset_search *)self, max_count)) return false;
    return true;
}

static void close_search(cs_set_ranking *self) {
    subset_search *search = (subset_search *)self;
    cs_context *context = search->context;
    cs_close_subset_graph(context, &search->graph);
    cs_close_lists(context, &search->totals);
    cs_close_lists(context, &search->remainders);
    cs_close_bitset(context, &search->bitset);
    cs_best_sets_free(&search->best);
    cs_free(context, search->frames);
    cs_free(context, search->taken);
    cs_free_ranking(context, self);
}

cs_set_ranking *cs_rank_subsets(cs_context *context, const cs_subset_query *query) {
    const cs_program *program = query->program;
    subset_search *search = cs_alloc(context, 1, sizeof *search);
    if (!search) return NULL;
    *search = (subset_search){.ranking = {.prove_more = prove_more, .close = close_search},
                              .context = context,
                              .query = *query,
                              .best = {.context = context, .width = program->width},
                              .patience = CS_FIRST_PATIENCE};
    cs_subset_graph *graph = &search->graph;
    search->frames = cs_alloc(context, program->option_count + 1, sizeof(frame));
    search->taken = cs_alloc(context, program->option_count, sizeof(uint32_t));
    if (!search->frames || !search->taken ||
        !cs_open_subset_graph(context, graph, program, query->amounts, program->has_target))
        return NULL;
    search->checks_rules = graph->other_rule_count > (program->has_target ? 0 : 1);
    search->remainders.modulus = cs_find_modulus(graph);
    cs_cost_span totals = cs_overlap(query->allowed, graph->bounds[cs_root_node(graph, 0)]);
    search->ranking.is_complete = cs_is_empty(totals) || cs_is_empty(graph->sizes);
    if (search->ranking.is_complete) return &search->ranking;
    search->query.allowed = totals;
    cs_cost below = query->target - totals.low;
    cs_cost above = totals.high - query->target;
    search->proved = search->nearest = (int64_t)cs_greater_cost(0, -cs_lesser_cost(below, above));
    search->farthest = (int64_t)cs_greater_cost(below, above);
    return &search->ranking;
}
