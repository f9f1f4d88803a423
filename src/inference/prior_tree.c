/* The tree behind the k best under a prior.
 *
 * It is the tree that defines a sum, with every node keyed by total weight. A node's profile gives
 * its best sum for each total, and a list for each total gives the rest on demand. The prior is one
 * more leaf, whose weight is the greatest allowed total minus the total. So the root, which
 * joins the arrays with the prior, has a single total, and its list is the answer. Leaves are
 * sorted, and every other node is a max-convolution. */
#include <stdio.h>

#include "inference/prior.h"

typedef struct builder {
    cs_context *context;
    const cs_prior_question *question;
    const cs_prior_price *price; /* NULL if nothing is to be left out */
    double gap;
    cs_prior_tree *tree;
    cs_buffer keys, positions; /* of one leaf's options */
} builder;

/* It is empty if first > last. */
typedef struct total_range {
    uint64_t first, last;
} total_range;

static total_range range_of(const cs_key_profile *profile) {
    return (total_range){profile->first, profile->first + profile->length - 1};
}

static total_range overlap(total_range a, total_range b) {
    return (total_range){cs_max(a.first, b.first), cs_min(a.last, b.last)};
}

/* The totals of some arrays that the other arrays can bring into the allowed range. */
static total_range useful_totals(const cs_prior_question *question, cs_span arrays) {
    const cs_totals *totals = &question->totals;
    uint64_t own = totals->spans[arrays.end] - totals->spans[arrays.begin];
    uint64_t others = totals->spans[question->problem.array_count] - own;
    return (total_range){totals->low - cs_min(totals->low, others), cs_min(own, totals->high)};
}

/* ---- Room ---- */

/* The time that a node takes lies between its length and the square of that. */
static double node_work(double length) { return WORK_PER_NODE + length * (1 + sqrt(length) / 16); }

typedef struct tree_size {
    double places, longest, work;
} tree_size;

static void measure_tree(const cs_prior_question *question, cs_span arrays, tree_size *size) {
    total_range range = useful_totals(question, arrays);
    double places = (double)(range.last - range.first) + 1;
    size->places += places;
    size->longest = fmax(size->longest, places);
    if (arrays.end - arrays.begin == 1) {
        size_t options = question->problem.arrays[arrays.begin].length;
        size->work += (double)(WORK_PER_NODE + options * WORK_PER_SORTED_OPTION) + places;
        return;
    }
    size->work += node_work(places);
    size_t middle = cs_middle(arrays.begin, arrays.end);
    measure_tree(question, (cs_span){arrays.begin, middle}, size);
    measure_tree(question, (cs_span){middle, arrays.end}, size);
}

bool cs_prior_tree_check_room(cs_context *context, const cs_prior_question *question,
                              double *work) {
    enum { PLACE_BYTES = sizeof(cs_key) + sizeof(bool) + sizeof(cs_sum_list *), WORK_PLACES = 3 };
    static const char advice[] = "rescale the weights to larger units";
    tree_size size = {0};
    measure_tree(question, (cs_span){0, question->problem.array_count}, &size);
    double longest = size.longest;
    *work = size.work;
    if (!cs_afford(context, (size.places + WORK_PLACES * longest) * PLACE_BYTES)) {
        char *message = context->error.message;
        size_t length = strlen(message);
        snprintf(message + length, sizeof context->error.message - length,
                 ": the total weights range over %.0f values; %s", longest, advice);
        return false;
    }
    return longest <= CARTSUM_MAX_LENGTH ||
           cs_fail(context, CARTSUM_MEMORY_LIMIT,
                   "the total weights range over %.0f values, and the limit is %d; %s", longest,
                   CARTSUM_MAX_LENGTH, advice);
}

/* A node that has only holes. */
static cs_prior_node *new_node(const builder *b, total_range range) {
    cs_context *context = b->context;
    size_t length = (size_t)(range.last - range.first) + 1;
    size_t exponent_count = b->tree->is_wide ? length : 0;
    size_t list_bytes = length * sizeof(cs_sum_list *);
    size_t key_bytes = length * sizeof(cs_key) + exponent_count * sizeof(int32_t);
    cs_prior_node *node =
        cs_arena_grow(context, NULL, 0, sizeof *node + list_bytes + key_bytes + length);
    if (!node || !cs_tick(context, length)) return NULL;
    char *lists = (char *)(node + 1);
    cs_key *keys = (cs_key *)(lists + list_bytes);
    int32_t *exponents = (int32_t *)(keys + length);
    *node = (cs_prior_node){
        .array = CARTSUM_NOWHERE,
        .profile = {keys, (bool *)(exponents + exponent_count), range.first, length,
                    b->tree->is_wide ? exponents : NULL},
        .lists = (cs_sum_list **)lists,
    };
    memset(lists, 0, list_bytes);
    memset(node->profile.holes, true, length);
    return node;
}

/* ---- Leaving out ---- */

/* `least` is the least priced cost of the arrays that the key is a sum of. */
static bool is_kept(const builder *b, cs_key key, uint64_t total, double least) {
    if (!b->price) return true;
    double excess = cs_priced(b->price, key, total) - least;
    if (excess <= b->gap) return true;
    if (!(excess >= b->tree->least_dropped)) b->tree->least_dropped = excess; /* it starts as NaN */
    return false;
}

/* Makes holes of the totals that are left out, and cuts those at the ends off. False if that leaves
 * nothing. */
static bool trim(const builder *b, cs_prior_node *node) {
    cs_key_profile *profile = &node->profile;
    cs_span kept = {profile->length, 0};
    for (size_t i = 0; i < profile->length; i++) {
        if (profile->holes[i]) continue;
        profile->holes[i] = !is_kept(b, profile->keys[i], profile->first + i, node->least_priced);
        if (!profile->holes[i]) kept = (cs_span){cs_min(kept.begin, i), i + 1};
    }
    if (kept.end == 0) return false;
    *profile = (cs_key_profile){profile->keys + kept.begin, profile->holes + kept.begin,
                                profile->first + kept.begin, kept.end - kept.begin,
                                profile->exponents ? profile->exponents + kept.begin : NULL};
    if (node->lists) node->lists += kept.begin;
    return true;
}

/* ---- Leaves ---- */

/* Gathers the options that are kept, and returns their number. *range is set to their weights'. */
static size_t gather_options(const builder *b, size_t array, total_range *range) {
    const cs_problem *problem = &b->question->problem;
    const uint64_t *weights = b->question->totals.weights[array];
    total_range useful = useful_totals(b->question, (cs_span){array, array + 1});
    double least = b->price ? b->price->least[array] : 0;
    size_t count = 0;
    *range = (total_range){UINT64_MAX, 0};
    for (size_t i = 0; i < problem->arrays[array].length; i++) {
        cs_key key = cs_problem_key(problem, array, i);
        uint64_t weight = weights[i];
        if (weight < useful.first || weight > useful.last || !is_kept(b, key, weight, least)) {
            continue;
        }
        ((cs_key *)b->keys.data)[count] = key;
        ((uint64_t *)b->positions.data)[count++] = i;
        *range = (total_range){cs_min(range->first, weight), cs_max(range->last, weight)};
    }
    return count;
}

/* The place of one of the options gathered. */
static size_t place_of(const builder *b, const cs_prior_node *leaf, size_t option) {
    uint64_t position = ((const uint64_t *)b->positions.data)[option];
    return (size_t)(b->question->totals.weights[leaf->array][position] - leaf->profile.first);
}

/* Gives each weight an empty list with room for its options. */
static bool make_lists(const builder *b, cs_prior_node *leaf, size_t option_count) {
    cs_entry *entries = cs_arena_grow(b->context, NULL, 0, option_count * sizeof *entries);
    size_t max_lists = cs_min(option_count, leaf->profile.length);
    cs_sum_list *lists = cs_arena_grow(b->context, NULL, 0, max_lists * sizeof *lists);
    if (!entries || !lists) return false;
    size_t count = 0;
    for (size_t i = 0; i < option_count; i++) {
        size_t place = place_of(b, leaf, i);
        if (!leaf->lists[place]) {
            lists[count] = (cs_sum_list){0};
            leaf->lists[place] = &lists[count++];
        }
        leaf->lists[place]->found.capacity++;
    }
    for (size_t i = 0; i < count; i++) {
        lists[i].found.items = entries;
        entries += lists[i].found.capacity;
    }
    return true;
}

/* The builders return NULL both on failure and for a node that would hold nothing. */
static cs_prior_node *build_leaf(builder *b, size_t array) {
    size_t length = b->question->problem.arrays[array].length;
    if (!cs_buffer_reserve(b->context, &b->keys, length * sizeof(cs_key)) ||
        !cs_buffer_reserve(b->context, &b->positions, length * sizeof(uint64_t))) {
        return NULL;
    }
    cs_key *keys = b->keys.data;
    uint64_t *positions = b->positions.data;
    total_range range;
    size_t count = gather_options(b, array, &range);
    cs_prior_node *leaf = count > 0 ? new_node(b, range) : NULL;
    if (!leaf) return NULL;
    leaf->array = array;
    leaf->least_priced = b->price ? b->price->least[array] : 0;
    if (!make_lists(b, leaf, count) ||
        !cs_sort(b->context, &b->tree->sorter, b->tree->arithmetic, keys, positions, count)) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        size_t place = place_of(b, leaf, i);
        cs_entries *found = &leaf->lists[place]->found;
        cs_wide key =
            b->tree->is_wide ? cs_widen(b->tree->arithmetic, keys[i]) : (cs_wide){keys[i], 0};
        if (found->count == 0) cs_set_wide(&leaf->profile, place, key);
        found->items[found->count++] =
            (cs_entry){key.key, (uint32_t)positions[i], {0, 0}, key.exponent};
        leaf->choices += leaf->profile.holes[place] && leaf->profile.length > 1;
        leaf->profile.holes[place] = false;
    }
    b->tree->work +=
        (double)(WORK_PER_NODE + length * WORK_PER_SORTED_OPTION + leaf->profile.length);
    return cs_tick(b->context, length) ? leaf : NULL;
}

static cs_prior_node *build_prior_leaf(const builder *b) {
    const cs_key_profile *terms = &b->question->terms;
    cs_prior_node *leaf = cs_arena_grow(b->context, NULL, 0, sizeof *leaf);
    if (!leaf) return NULL;
    *leaf = (cs_prior_node){.array = CARTSUM_NOWHERE, .profile = *terms};
    if (!b->price) return leaf;
    leaf->profile.holes = cs_zeros(b->context, terms->length, sizeof(bool));
    if (!leaf->profile.holes) return NULL;
    if (terms->holes) memcpy(leaf->profile.holes, terms->holes, terms->length * sizeof(bool));
    b->tree->work += (double)terms->length;
    leaf->least_priced = b->price->least[b->question->problem.array_count];
    return trim(b, leaf) ? leaf : NULL;
}

/* ---- The tree ---- */

/* A child with one total only shifts the other. Most do, once options are left out. */
static void shift(cs_arithmetic arithmetic, const cs_key_profile *single,
                  const cs_key_profile *other, cs_key_profile *out) {
    size_t offset = (size_t)(out->first - single->first - other->first);
    for (size_t i = 0; i < out->length; i++) {
        out->holes[i] = other->holes[offset + i];
        if (out->holes[i]) continue;
        out->keys[i] = cs_combine(arithmetic, single->keys[0], other->keys[offset + i]);
    }
}

/* `children_gap` is the gap that the children were built with. */
static bool combine(const builder *b, cs_prior_node *node, double children_gap) {
    const cs_key_profile *left = &node->children[0]->profile;
    const cs_key_profile *right = &node->children[1]->profile;
    cs_arithmetic arithmetic = b->tree->arithmetic;
    b->tree->work += node_work((double)node->profile.length);
    if (!b->tree->is_wide && (left->length == 1 || right->length == 1)) {
        bool swap = left->length > 1;
        shift(arithmetic, swap ? right : left, swap ? left : right, &node->profile);
        return true;
    }
    if (b->question->sums_are_exact && cs_fold_is_faster(node))
        return cs_fold_leaves(b->context, b->tree, b->price, children_gap, node);
    return cs_convolve(b->context, (cs_convolution){arithmetic, left, right, &node->profile, NULL});
}

/* Only the totals in `wanted` are needed. Children get a slightly wider gap, so that rounding can't
 * make them leave out a part of a sum that their parent keeps. */
static cs_prior_node *build_node(builder *b, cs_span arrays, total_range wanted) {
    if (arrays.end - arrays.begin == 1) return build_leaf(b, arrays.begin);
    size_t middle = cs_middle(arrays.begin, arrays.end);
    cs_span halves[2] = {{arrays.begin, middle}, {middle, arrays.end}};
    cs_prior_node *children[2];
    total_range reach = {0, 0};
    double gap = b->gap;
    double children_gap = b->price ? gap + b->price->slack : gap;
    b->gap = children_gap;
    for (int side = 0; side < 2; side++) {
        children[side] = build_node(b, halves[side], useful_totals(b->question, halves[side]));
        if (!children[side]) return NULL;
        reach.first += range_of(&children[side]->profile).first;
        reach.last += range_of(&children[side]->profile).last;
    }
    b->gap = gap;
    total_range range = overlap(reach, wanted);
    cs_prior_node *node = range.first <= range.last ? new_node(b, range) : NULL;
    if (!node) return NULL;
    memcpy(node->children, children, sizeof children);
    node->least_priced = children[0]->least_priced + children[1]->least_priced;
    node->choices = children[0]->choices + children[1]->choices;
    return combine(b, node, children_gap) && trim(b, node) ? node : NULL;
}

static cs_prior_node *build_root(builder *b) {
    uint64_t high = b->question->totals.high;
    cs_prior_node *prior = build_prior_leaf(b);
    if (!prior) return NULL;
    total_range shortfall = range_of(&prior->profile);
    total_range wanted = {high - shortfall.last, high - shortfall.first};
    cs_prior_node *arrays = build_node(b, (cs_span){0, b->question->problem.array_count}, wanted);
    if (!arrays) return NULL;
    total_range shared = overlap(range_of(&arrays->profile), wanted);
    cs_prior_node *root =
        shared.first <= shared.last ? new_node(b, (total_range){high, high}) : NULL;
    if (!root) return NULL;
    root->children[0] = arrays;
    root->children[1] = prior;
    return root;
}

bool cs_prior_tree_build(cs_context *context, const cs_prior_question *question,
                         const cs_prior_price *price, double gap, cs_prior_tree *tree) {
    *tree = (cs_prior_tree){.arithmetic = question->problem.arithmetic,
                            .is_wide = question->terms.exponents != NULL,
                            .wide_scale = question->wide_scale,
                            .least_dropped = NAN};
    builder b = {
        .context = context, .question = question, .price = price, .gap = gap, .tree = tree};
    tree->root = build_root(&b);
    cs_arena_free(context, b.keys.data, b.keys.bytes);
    cs_arena_free(context, b.positions.data, b.positions.bytes);
    return context->error.status == CARTSUM_OK;
}
