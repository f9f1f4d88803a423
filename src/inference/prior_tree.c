/* Building the prior's tree: sorted leaves, and a max-convolution at every other node. */
#include "inference/prior_tree.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "inference/convolve.h"

typedef struct builder {
    cs_context *context;
    const cs_problem *problem;
    const cs_totals *totals;
    cs_prior_tree *tree;
} builder;

typedef struct total_range {
    uint64_t first, last;
} total_range;

/* The totals of some arrays that the other arrays can bring into the allowed range. */
static total_range useful_totals(const builder *b, cs_span arrays) {
    const cs_totals *totals = b->totals;
    uint64_t own = totals->spans[arrays.end] - totals->spans[arrays.begin];
    uint64_t others = totals->spans[b->problem->array_count] - own;
    return (total_range){totals->low - cs_min(totals->low, others), cs_min(own, totals->high)};
}

/* ---- Room ---- */

static double count_places(const builder *b, cs_span arrays, double *longest) {
    total_range range = useful_totals(b, arrays);
    double places = (double)(range.last - range.first) + 1;
    *longest = fmax(*longest, places);
    if (arrays.end - arrays.begin == 1) return places;
    return places +
           count_places(b, (cs_span){arrays.begin, cs_middle(arrays.begin, arrays.end)}, longest) +
           count_places(b, (cs_span){cs_middle(arrays.begin, arrays.end), arrays.end}, longest);
}

static bool check_room(const builder *b) {
    enum { PLACE_BYTES = sizeof(cs_key) + sizeof(bool) + sizeof(cs_sum_list *), WORK_PLACES = 3 };
    static const char advice[] = "rescale the weights to larger units";
    double longest = 0;
    double places = count_places(b, (cs_span){0, b->problem->array_count}, &longest);
    if (!cs_afford(b->context, (places + WORK_PLACES * longest) * PLACE_BYTES)) {
        char *message = b->context->error.message;
        size_t length = strlen(message);
        snprintf(message + length, sizeof b->context->error.message - length,
                 ": the total weights range over %.0f values; %s", longest, advice);
        return false;
    }
    return longest <= CARTSUM_MAX_LENGTH ||
           cs_fail(b->context, CARTSUM_MEMORY_LIMIT,
                   "the total weights range over %.0f values, and the limit is %d; %s", longest,
                   CARTSUM_MAX_LENGTH, advice);
}

/* A node that has only holes. */
static cs_prior_node *new_node(cs_context *context, total_range range, bool with_lists) {
    size_t length = (size_t)(range.last - range.first) + 1;
    size_t list_bytes = with_lists ? length * sizeof(cs_sum_list *) : 0;
    size_t key_bytes = length * sizeof(cs_key);
    cs_prior_node *node =
        cs_arena_grow(context, NULL, 0, sizeof *node + list_bytes + key_bytes + length);
    if (!node || !cs_tick(context, length)) return NULL;
    char *lists = (char *)(node + 1);
    cs_key *keys = (cs_key *)(lists + list_bytes);
    *node = (cs_prior_node){
        .array = CARTSUM_NOWHERE,
        .profile = {keys, (bool *)(keys + length), range.first, length},
        .lists = with_lists ? (cs_sum_list **)lists : NULL,
    };
    memset(lists, 0, list_bytes);
    memset(node->profile.holes, true, length);
    return node;
}

/* ---- Leaves ---- */

static bool place_of(const builder *b, const cs_prior_node *leaf, size_t position, size_t *place) {
    uint64_t offset = cs_weight(b->totals, leaf->array, position) - leaf->profile.first;
    *place = (size_t)offset;
    return offset < leaf->profile.length; /* it wraps below the range */
}

/* Gives each weight an empty list with room for its elements. */
static bool make_lists(const builder *b, cs_prior_node *leaf, size_t length) {
    cs_entry *entries = cs_arena_grow(b->context, NULL, 0, length * sizeof *entries);
    size_t most = cs_min(length, leaf->profile.length);
    cs_sum_list *lists = cs_arena_grow(b->context, NULL, 0, most * sizeof *lists);
    if (!entries || !lists) return false;
    size_t count = 0;
    for (size_t i = 0, place = 0; i < length; i++) {
        if (!place_of(b, leaf, i, &place)) continue;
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

static bool fill_leaf(const builder *b, cs_prior_node *leaf) {
    size_t length = b->problem->arrays[leaf->array].length;
    cs_key *keys = cs_alloc(b->context, length, sizeof *keys);
    uint64_t *positions = cs_alloc(b->context, length, sizeof *positions);
    if (!keys || !positions || !make_lists(b, leaf, length)) return false;
    for (size_t i = 0; i < length; i++) {
        keys[i] = cs_problem_key(b->problem, leaf->array, i);
        positions[i] = i;
    }
    if (!cs_sort(b->context, &b->tree->sorter, b->problem->arithmetic, keys, positions, length)) {
        return false;
    }
    for (size_t i = 0, place = 0; i < length; i++) {
        if (!place_of(b, leaf, positions[i], &place)) continue;
        cs_entries *found = &leaf->lists[place]->found;
        found->items[found->count++] = (cs_entry){keys[i], (uint32_t)positions[i], {0, 0}};
        leaf->profile.keys[place] = found->items[0].key;
        leaf->profile.holes[place] = false;
    }
    cs_free(b->context, keys);
    cs_free(b->context, positions);
    return cs_tick(b->context, length);
}

static cs_prior_node *build_prior_leaf(const builder *b) {
    const cs_totals *totals = b->totals;
    const cartsum_prior *prior = totals->prior;
    cs_arithmetic arithmetic = b->problem->arithmetic;
    cs_prior_node *leaf = new_node(b->context, (total_range){0, totals->high - totals->low}, false);
    if (!leaf) return NULL;
    cs_profile *profile = &leaf->profile;
    cs_key neutral = {.real = arithmetic.kind == CS_REAL_PRODUCT ? 1 : 0};
    for (size_t i = 0; i < profile->length; i++) profile->keys[i] = cs_to_key(arithmetic, neutral);
    if (!prior->totals) profile->holes = NULL;
    for (size_t i = 0; prior->totals && i < prior->total_count; i++) {
        uint64_t total = 0;
        if (!cs_restate_total(totals, prior->totals[i], &total)) continue;
        cs_key term = prior->terms ? ((const cs_key *)prior->terms)[i] : neutral;
        profile->keys[totals->high - total] = cs_to_key(arithmetic, term);
        profile->holes[totals->high - total] = false;
    }
    return leaf;
}

/* ---- The tree ---- */

static cs_prior_node *build_node(const builder *b, cs_span arrays) {
    cs_prior_node *node = new_node(b->context, useful_totals(b, arrays), true);
    if (!node) return NULL;
    if (arrays.end - arrays.begin == 1) {
        node->array = arrays.begin;
        return fill_leaf(b, node) ? node : NULL;
    }
    cs_prior_node *left =
        build_node(b, (cs_span){arrays.begin, cs_middle(arrays.begin, arrays.end)});
    cs_prior_node *right =
        left ? build_node(b, (cs_span){cs_middle(arrays.begin, arrays.end), arrays.end}) : NULL;
    if (!right) return NULL;
    node->children[0] = left;
    node->children[1] = right;
    cs_convolution job = {b->problem->arithmetic, &left->profile, &right->profile, &node->profile,
                          NULL};
    return cs_convolve(b->context, job) ? node : NULL;
}

bool cs_prior_tree_build(cs_context *context, const cs_problem *problem, const cs_totals *totals,
                         cs_prior_tree *tree) {
    *tree = (cs_prior_tree){.arithmetic = problem->arithmetic};
    if (!totals->any) return true;
    builder b = {context, problem, totals, tree};
    if (!check_room(&b)) return false;
    cs_prior_node *arrays = build_node(&b, (cs_span){0, problem->array_count});
    cs_prior_node *prior = arrays ? build_prior_leaf(&b) : NULL;
    tree->root = prior ? new_node(context, (total_range){totals->high, totals->high}, true) : NULL;
    if (!tree->root) return false;
    tree->root->children[0] = arrays;
    tree->root->children[1] = prior;
    return true;
}
