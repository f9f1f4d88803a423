#include "rules/subset_graph.h"

bool cs_is_count(const cs_program *program, const cs_linear_rule *rule) {
    for (size_t i = 0; i < rule->length; i++)
        if (rule->factors[i] != 1 || rule->variables[i] != rule->variables[0] + i) return false;
    return rule->length == 0 || rule->variables[rule->length - 1] < program->option_count;
}

/* False if the run overlaps another group. While groups are read, run_end marks their options. */
static bool add_group(cs_subset_option *options, size_t begin, size_t end, cs_cost_span taken) {
    if (options[begin].group_end == end) {
        options[begin].taken = cs_overlap(options[begin].taken, taken);
        return true;
    }
    for (size_t i = begin; i < end; i++)
        if (options[i].run_end != 0) return false;
    for (size_t i = begin; i < end; i++) options[i].run_end = (uint32_t)end;
    options[begin].group_end = (uint32_t)end;
    options[begin].taken = taken;
    return true;
}

/* Notes a rule that the graph can't hold, and the options that it locks or bans by itself. */
static void add_other_rule(cs_subset_graph *graph, const cs_linear_rule *rule) {
    graph->other_rule_count++;
    cs_cost_span sums = {0, 0};
    for (size_t i = 0; i < rule->length; i++)
        *(rule->factors[i] < 0 ? &sums.low : &sums.high) += rule->factors[i];
    for (size_t i = 0; i < rule->length && rule->variables[i] < graph->option_count; i++) {
        cs_subset_option *option = &graph->options[rule->variables[i]];
        bool adds = rule->factors[i] > 0;
        int64_t size = adds ? rule->factors[i] : -rule->factors[i];
        if (sums.low + size > rule->high) *(adds ? &option->is_banned : &option->is_locked) = true;
        if (sums.high - size < rule->low) *(adds ? &option->is_locked : &option->is_banned) = true;
    }
}

static void read_counts(cs_subset_graph *graph, const cs_program *program) {
    graph->sizes = (cs_cost_span){0, (int64_t)graph->option_count};
    for (size_t r = 0; r < program->rule_count; r++) {
        const cs_linear_rule *rule = &program->rules[r];
        int64_t length = (int64_t)rule->length;
        cs_cost_span taken =
            cs_overlap((cs_cost_span){rule->low, rule->high}, (cs_cost_span){0, length});
        if (!cs_is_count(program, rule)) {
            add_other_rule(graph, rule);
        } else if (cs_is_empty(taken)) {
            graph->sizes = (cs_cost_span){1, 0};
        } else if (rule->length == graph->option_count) {
            graph->sizes = cs_overlap(graph->sizes, taken);
        } else if (taken.low > 0 || taken.high < length) {
            size_t begin = rule->variables[0];
            if (!add_group(graph->options, begin, begin + length, taken))
                add_other_rule(graph, rule);
        }
    }
}

/* A group that may be taken whole is counted only up to its minimum. */
static size_t states_of(const cs_subset_option *first, size_t length) {
    return 1 + (size_t)((size_t)first->taken.high == length ? first->taken.low : first->taken.high);
}

/* Makes groups of the options between groups, and counts the columns. */
static uint64_t complete_groups(cs_subset_graph *graph) {
    cs_subset_option *options = graph->options;
    cs_cost_span sizes = {0, 0};
    uint64_t columns = CS_END_COLUMN + 1;
    for (size_t begin = 0; begin < graph->option_count; begin = options[begin].group_end) {
        size_t end = begin;
        while (end < graph->option_count && options[end].run_end == 0) end++;
        if (end > begin) add_group(options, begin, end, (cs_cost_span){0, (int64_t)(end - begin)});
        if (cs_is_empty(options[begin].taken)) graph->sizes = (cs_cost_span){1, 0};
        size_t length = options[begin].group_end - begin;
        columns += (uint64_t)length * states_of(&options[begin], length);
        sizes.low += options[begin].taken.low;
        sizes.high += options[begin].taken.high;
    }
    graph->groups_set_size = graph->sizes.low <= sizes.low && graph->sizes.high >= sizes.high;
    graph->sizes = cs_overlap(graph->sizes, sizes);
    return columns;
}

/* The column after option i of the group that starts at `first`, with so many taken. */
static uint32_t next_column(const cs_subset_graph *graph, const cs_subset_option *first, size_t i,
                            size_t states, int64_t taken) {
    uint32_t column = graph->options[i + 1].first_column;
    if (taken > first->taken.high) return CS_DEAD_COLUMN;
    if (i + 1 == first->group_end) return taken < first->taken.low ? CS_DEAD_COLUMN : column;
    return column + (uint32_t)cs_min((size_t)taken, states - 1);
}

static void link_columns(cs_subset_graph *graph) {
    cs_subset_option *options = graph->options;
    uint32_t column = CS_END_COLUMN;
    options[graph->option_count].first_column = column++;
    for (size_t end = graph->option_count, begin = end; end > 0; end = begin) {
        do begin--;
        while (options[begin].group_end == 0);
        size_t states = states_of(&options[begin], end - begin);
        for (size_t i = end; i-- > begin;) {
            bool ascends = i + 1 < end && options[i].cost <= options[i + 1].cost &&
                           options[i].is_banned == options[i + 1].is_banned &&
                           !options[i].is_locked && !options[i + 1].is_locked;
            options[i].run_end = ascends ? options[i + 1].run_end : (uint32_t)i + 1;
            options[i].first_column = column;
            for (int64_t taken = 0; taken < (int64_t)states; taken++) {
                cs_subset_column *to = &graph->columns[column++]; /* its edges start dead */
                to->option = (uint32_t)i;
                if (!options[i].is_locked)
                    to->skip = next_column(graph, &options[begin], i, states, taken);
                if (!options[i].is_banned)
                    to->take = next_column(graph, &options[begin], i, states, taken + 1);
            }
        }
    }
}

bool cs_open_subset_graph(cs_context *context, cs_subset_graph *graph, const cs_program *program,
                          const int64_t *costs, bool by_size) {
    size_t count = program->option_count;
    *graph = (cs_subset_graph){.option_count = count};
    graph->options = cs_alloc_zeroed(context, count + 1, sizeof *graph->options);
    if (!graph->options) return false;
    for (size_t i = 0; i < count; i++) {
        graph->options[i].cost = costs[i];
        *(costs[i] < 0 ? &graph->extremes.low : &graph->extremes.high) += costs[i];
    }
    read_counts(graph, program);
    /* A lone count such as "at least one" takes fewer states as a group than as layers. */
    if (!by_size && count > 0 && graph->sizes.low < graph->sizes.high)
        add_group(graph->options, 0, count, graph->sizes);
    uint64_t columns = complete_groups(graph);
    if (columns > UINT32_MAX)
        return cs_fail(context, CARTSUM_MEMORY_LIMIT, "the groups' counts have too many states");
    if (!by_size && !cs_is_empty(graph->sizes))
        graph->spare = (size_t)(graph->sizes.high - graph->sizes.low);
    graph->column_count = (size_t)columns;
    graph->columns = cs_alloc_zeroed(context, graph->column_count, sizeof *graph->columns);
    if (!graph->columns) return false;
    link_columns(graph);
    return cs_reach_layer(context, graph, CS_ANY_SIZE_LAYER);
}

static bool bound_layer(cs_context *context, cs_subset_graph *graph, size_t layer) {
    cs_cost_span *bounds = graph->bounds + layer * graph->column_count;
    bounds[CS_DEAD_COLUMN] = CS_NO_TOTALS;
    bounds[CS_END_COLUMN] = layer <= graph->spare + 1 ? (cs_cost_span){0, 0} : CS_NO_TOTALS;
    for (size_t column = CS_END_COLUMN + 1; column < graph->column_count; column++) {
        int64_t cost = graph->options[graph->columns[column].option].cost;
        cs_cost_span span = bounds[graph->columns[column].skip];
        cs_cost_span take = graph->bounds[cs_take_node(graph, layer, column)];
        if (!cs_is_empty(take))
            span = cs_hull(span, (cs_cost_span){take.low + cost, take.high + cost});
        bounds[column] = span;
        if (!cs_tick(context, 1)) return false;
    }
    return true;
}

bool cs_reach_layer(cs_context *context, cs_subset_graph *graph, size_t layer) {
    if (layer >= graph->layer_capacity) {
        size_t capacity = layer + layer / 2 + 1;
        cs_cost_span *bounds =
            cs_resize(context, graph->bounds, graph->column_count, capacity * sizeof *bounds);
        if (!bounds) return false;
        graph->bounds = bounds;
        graph->layer_capacity = capacity;
    }
    for (; graph->layer_count <= layer; graph->layer_count++)
        if (!bound_layer(context, graph, graph->layer_count)) return false;
    return true;
}

void cs_close_subset_graph(cs_context *context, cs_subset_graph *graph) {
    cs_free(context, graph->options);
    cs_free(context, graph->columns);
    cs_free(context, graph->bounds);
}
