/* The sets that the counts allow, as paths through a graph that takes or skips each option in turn.
 *
 * A column is an option together with how many options of its group have been taken. A node is a
 * column in a layer. Layer c + 1 has c options still to take, and CS_ANY_SIZE_LAYER has any number.
 * A node's totals are those that the rest of a path can add. Edges lead to lower numbers. */
#ifndef CS_RULES_SUBSET_GRAPH_H
#define CS_RULES_SUBSET_GRAPH_H

#include "rules/program.h"

/* From low to high, inclusive. It is empty if low > high. */
typedef struct cs_cost_span {
    int64_t low, high;
} cs_cost_span;

#define CS_NO_TOTALS ((cs_cost_span){INT64_MAX, INT64_MIN})

static inline cs_cost_span cs_overlap(cs_cost_span a, cs_cost_span b) {
    return (cs_cost_span){a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}

/* The least span that holds both. An empty one must be CS_NO_TOTALS. */
static inline cs_cost_span cs_hull(cs_cost_span a, cs_cost_span b) {
    return (cs_cost_span){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

static inline bool cs_is_empty(cs_cost_span span) { return span.low > span.high; }

enum { CS_ANY_SIZE_LAYER = 0 };
enum { CS_DEAD_COLUMN, CS_END_COLUMN }; /* where a count is broken, and after the last option */

typedef struct cs_subset_option {
    int64_t cost;
    uint32_t first_column;
    uint32_t run_end;   /* up to this option, the costs ascend and the rules for taking agree */
    uint32_t group_end; /* set at a group's first option, as `taken` is */
    cs_cost_span taken; /* how many options a set has of the group */
    bool is_locked, is_banned;
} cs_subset_option;

typedef struct cs_subset_column {
    uint32_t option, skip, take;
} cs_subset_column;

typedef struct cs_subset_graph {
    size_t option_count, column_count, layer_count, layer_capacity;
    cs_subset_option *options; /* and one more, for the end */
    cs_subset_column *columns;
    cs_cost_span *bounds;    /* by node: its least and greatest totals */
    cs_cost_span extremes;   /* the sums of the negative and of the positive costs */
    cs_cost_span sizes;      /* of a set */
    bool groups_set_size;    /* the groups' counts allow just those sizes */
    size_t other_rule_count; /* of rules that the graph does not hold */
    size_t spare;            /* a path may end with so many options still to take */
} cs_subset_graph;

/* Whether a rule counts a run of options. */
bool cs_is_count(const cs_program *program, const cs_linear_rule *rule);

/* Reads the counts among the rules, and makes the first layer. With `by_size`, a path takes exactly
 * as many options as its first layer says; otherwise it may fall short by the range of sizes. */
bool cs_open_subset_graph(cs_context *context, cs_subset_graph *graph, const cs_program *program,
                          const int64_t *costs, bool by_size);
bool cs_reach_layer(cs_context *context, cs_subset_graph *graph, size_t layer);
void cs_close_subset_graph(cs_context *context, cs_subset_graph *graph);

static inline size_t cs_root_node(const cs_subset_graph *graph, size_t layer) {
    return layer * graph->column_count + graph->options[0].first_column;
}

/* The node after taking a column's option. Node 0 is dead. */
static inline size_t cs_take_node(const cs_subset_graph *graph, size_t layer, size_t column) {
    if (layer == 1) return 0;
    return (layer - (layer > 0)) * graph->column_count + graph->columns[column].take;
}

#endif
