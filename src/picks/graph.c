/* A pool's sets as the paths of a graph.
 *
 * The options are decided one at a time, in the pool's order. A node stands before one option, for
 * all the ways of getting there that leave the same counts to meet. Its edges take or skip that
 * option, and exist only if the counts can still be met. So each path from the first node to the
 * last is one set that meets them, and each such set is one path. Weights play no part here.
 *
 * The graph is built an option at a time. The nodes before an option are kept sorted by their
 * counts, so those that follow from skipping and from taking are two sorted lists to merge. */
#include "picks/listing.h"

/* What a node knows of the options taken so far. */
typedef struct counts {
    uint32_t in_all; /* 0 throughout, unless the size is fixed */
    uint32_t in_group;
} counts;

/* What must hold just after one option. */
typedef struct count_limits {
    size_t least, most; /* of its group */
    size_t left;        /* the options of its group that are still to come */
    size_t set_size;
    size_t later_least, later_most; /* of all the later groups together */
} count_limits;

static bool can_finish(const count_limits *limits, counts now) {
    if (now.in_group > limits->most || now.in_group + limits->left < limits->least) return false;
    if (limits->set_size == CARTSUM_ANY_SIZE) return true;
    size_t needed = limits->least - cs_min(limits->least, now.in_group);
    size_t room = cs_min(limits->left, limits->most - now.in_group);
    return now.in_all + needed + limits->later_least <= limits->set_size &&
           now.in_all + room + limits->later_most >= limits->set_size;
}

/* Counts in a group that can no longer break its rules are all alike. */
static counts simplify(const count_limits *limits, counts now) {
    if (now.in_group >= limits->least && now.in_group + limits->left <= limits->most) {
        now.in_group = limits->left == 0 ? 0 : (uint32_t)limits->least;
    }
    return now;
}

static uint64_t sort_key(counts c) { return (uint64_t)c.in_all << 32 | c.in_group; }

/* Goes through the nodes before an option that have one kind of edge. */
typedef struct edge_reader {
    uint32_t taken; /* 0 or 1 */
    size_t at;
    counts target;
    uint64_t key; /* of the target; UINT64_MAX at the end */
} edge_reader;

static void find_edge(edge_reader *reader, const count_limits *limits, const counts *from,
                      size_t count) {
    bool sized = limits->set_size != CARTSUM_ANY_SIZE;
    for (reader->key = UINT64_MAX; reader->at < count; reader->at++) {
        counts now = from[reader->at];
        now = (counts){now.in_all + (sized ? reader->taken : 0), now.in_group + reader->taken};
        if (!can_finish(limits, now)) continue;
        reader->target = simplify(limits, now);
        reader->key = sort_key(reader->target);
        return;
    }
}

/* Gives edges to the nodes from *first on, and moves *first and *count to the nodes reached. */
static bool add_option(cs_context *context, cs_graph *graph, const count_limits *limits,
                       size_t option, size_t *first, size_t *count) {
    size_t next = *first + *count;
    if (next + 2 * *count >= CS_NO_NODE) {
        return cs_fail(context, CARTSUM_MEMORY_LIMIT, "the counts can combine in too many ways");
    }
    if (!cs_reserve(context, &graph->nodes, sizeof *graph->nodes, &graph->node_capacity,
                    next + 2 * *count) ||
        !cs_buffer_reserve(context, &graph->counts[(option + 1) % 2],
                           2 * *count * sizeof(counts))) {
        return false;
    }
    const counts *from = graph->counts[option % 2].data;
    counts *to = graph->counts[(option + 1) % 2].data;
    cs_choice *nodes = graph->nodes + *first;
    for (size_t i = 0; i < *count; i++) {
        nodes[i] = (cs_choice){(uint32_t)option, CS_NO_NODE, CS_NO_NODE, CS_NO_NODE};
    }
    edge_reader readers[2] = {{.taken = 0}, {.taken = 1}};
    for (int i = 0; i < 2; i++) find_edge(&readers[i], limits, from, *count);
    size_t made = 0;
    for (;;) {
        edge_reader *reader = &readers[readers[1].key < readers[0].key];
        if (reader->key == UINT64_MAX) break;
        if (made == 0 || sort_key(to[made - 1]) != reader->key) to[made++] = reader->target;
        cs_choice *node = &nodes[reader->at++];
        *(reader->taken ? &node->take : &node->skip) = (uint32_t)(next + made - 1);
        find_edge(reader, limits, from, *count);
    }
    *first = next;
    *count = made;
    return cs_tick(context, 4 * made);
}

static void link_group_ends(cs_graph *graph) {
    const cs_pool *pool = graph->pool;
    for (size_t i = graph->last; i-- > 0;) {
        cs_choice *node = &graph->nodes[i];
        bool ends_group = node->option + 1 == pool->groups[pool->options[node->option].group].end;
        node->skip_rest = ends_group || node->skip == CS_NO_NODE
                              ? node->skip
                              : graph->nodes[node->skip].skip_rest;
    }
}

/* `later` has the sums of the later groups' counts. */
static count_limits limits_for(const cs_pool *pool, cs_pick_group group, cs_pick_group later,
                               size_t others_least) {
    count_limits limits = {group.least, group.most, 0, pool->set_size, later.least, later.most};
    /* A limit that the size enforces anyway needs no nodes of its own. */
    if (group.most + others_least >= pool->set_size) limits.most = group.end - group.begin;
    if (pool->deviation_limit == 0) return limits;
    limits.later_least =
        cs_max(later.least, later.in_best - cs_min(later.in_best, pool->deviation_limit - 1));
    limits.later_most = cs_min(later.most, later.in_best + pool->deviation_limit - 1);
    return limits;
}

bool cs_build_graph(cs_context *context, const cs_pool *pool, cs_graph *graph) {
    graph->pool = pool;
    if (!cs_reserve(context, &graph->nodes, sizeof *graph->nodes, &graph->node_capacity, 1) ||
        !cs_buffer_reserve(context, &graph->counts[0], sizeof(counts))) {
        return false;
    }
    *(counts *)graph->counts[0].data = (counts){0, 0};
    cs_pick_group all = cs_sum_groups(pool);
    cs_pick_group later = all;
    size_t first = 0;
    size_t count = 1;
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        later.least -= group.least;
        later.most -= group.most;
        later.in_best -= group.in_best;
        count_limits limits = limits_for(pool, group, later, all.least - group.least);
        for (size_t option = group.begin; option < group.end; option++) {
            limits.left = group.end - option - 1;
            if (!add_option(context, graph, &limits, option, &first, &count)) return false;
        }
    }
    graph->last = (uint32_t)first;
    graph->nodes[first] =
        (cs_choice){(uint32_t)pool->option_count, CS_NO_NODE, CS_NO_NODE, CS_NO_NODE};
    link_group_ends(graph);
    return true;
}
