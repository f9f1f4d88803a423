/* A node's profile, found by adding the leaves of its right child to its left child one at a time.
 *
 * That is the textbook table for a knapsack. It costs the range of totals for each option, where
 * the max-convolution of the two children can cost that range squared. But it adds in another order
 * than the tree, so it serves only where no sum is rounded. */
#include "inference/prior.h"

bool cs_sums_are_exact(const cs_problem *problem) {
    if (problem->arithmetic.kind == CS_REAL_PRODUCT) return false;
    double reach = 0;
    for (size_t array = 0; array < problem->array_count; array++) {
        double greatest = 0;
        for (size_t i = 0; i < problem->arrays[array].length; i++) {
            double cost = cs_key_as_cost(problem->arithmetic, cs_problem_key(problem, array, i));
            if (!(fabs(cost) < 0x1p52) || cost != (double)(int64_t)cost) return false;
            greatest = fabs(cost) > greatest ? fabs(cost) : greatest;
        }
        reach += greatest;
    }
    return reach < 0x1p52;
}

bool cs_fold_is_faster(const cs_prior_node *node) {
    double left = (double)node->children[0]->profile.length;
    double right = (double)node->children[1]->profile.length;
    return (double)node->children[1]->choices * (left + right) * FOLD_COST < left * right;
}

/* The table so far: costs[t] + added is the least cost of the total first + t, or infinite. */
typedef struct fold {
    cs_context *context;
    cs_arithmetic arithmetic;
    const cs_prior_price *price;
    double gap, least; /* `least` is the least priced cost of the arrays so far */
    uint64_t highest;  /* the node needs no greater total */
    cs_buffer buffers[2];
    const double *costs; /* in the first buffer */
    double added;
    uint64_t first;
    size_t length;
    bool left_out;
} fold;

static bool is_needed(fold *f, size_t place) {
    double cost = f->costs[place] + f->added;
    if (isinf(cost)) return false;
    if (!f->price) return true;
    bool near = cost + f->price->per_unit * (double)(f->first + place) - f->least <= f->gap;
    f->left_out |= !near;
    return near;
}

static void trim_ends(fold *f) {
    while (f->length > 0 && !is_needed(f, f->length - 1)) f->length--;
    for (; f->length > 0 && !is_needed(f, 0); f->length--) {
        f->costs++;
        f->first++;
    }
}

static void offer(const double *restrict from, size_t count, double cost, double *restrict to) {
    for (size_t t = 0; t < count; t++) to[t] = from[t] + cost < to[t] ? from[t] + cost : to[t];
}

/* Fills `to` from a leaf's first and last places, in one pass. The first costs nothing. */
static void offer_ends(const double *restrict from, size_t count, size_t last, double cost,
                       double *restrict to, size_t length) {
    size_t t = 0;
    for (; t < cs_min(last, length); t++) to[t] = t < count ? from[t] : INFINITY;
    for (; t < cs_min(count, length); t++) {
        to[t] = from[t - last] + cost < from[t] ? from[t - last] + cost : from[t];
    }
    for (; t < length; t++) to[t] = from[t - last] + cost;
}

/* A leaf's ends always have keys. Its costs are counted from that of its first place. */
static bool add_choices(fold *f, const cs_key_profile *leaf) {
    size_t last = leaf->length - 1;
    size_t length = cs_min(f->length + last, f->highest - f->first + 1);
    if (!cs_buffer_reserve(f->context, &f->buffers[1], length * sizeof(double))) return false;
    cs_buffer next = f->buffers[1];
    double *costs = next.data;
    double base = cs_key_as_cost(f->arithmetic, leaf->keys[0]);
    offer_ends(f->costs, f->length, last, cs_key_as_cost(f->arithmetic, leaf->keys[last]) - base,
               costs, length);
    for (size_t place = 1; place < cs_min(last, length); place++) {
        if (leaf->holes[place]) continue;
        double cost = cs_key_as_cost(f->arithmetic, leaf->keys[place]) - base;
        offer(f->costs, cs_min(f->length, length - place), cost, costs + place);
        if (!cs_tick(f->context, length / 4)) return false;
    }
    f->buffers[1] = f->buffers[0];
    f->buffers[0] = next;
    f->costs = costs;
    f->length = length;
    return cs_tick(f->context, length / 4);
}

static bool add_leaves(fold *f, const cs_prior_node *node) {
    if (f->length == 0) return true;
    if (node->children[0]) {
        return add_leaves(f, node->children[0]) && add_leaves(f, node->children[1]);
    }
    f->first += node->profile.first;
    if (f->first > f->highest) {
        f->length = 0;
        return true;
    }
    if (node->profile.length > 1 && !add_choices(f, &node->profile)) return false;
    f->added += cs_key_as_cost(f->arithmetic, node->profile.keys[0]);
    f->least += node->least_priced;
    if (f->price) f->gap += f->price->slack / 64; /* for the rounding of that long sum */
    trim_ends(f);
    return true;
}

static void write_profile(const fold *f, cs_key_profile *out) {
    for (size_t place = 0; place < out->length; place++) {
        uint64_t t = out->first + place - f->first; /* it wraps below the range */
        out->holes[place] = t >= f->length || isinf(f->costs[t]);
        if (out->holes[place]) continue;
        double cost = f->costs[t] + f->added;
        out->keys[place] = f->arithmetic.kind == CS_INTEGER_SUM
                               ? (cs_key){.integer = (int64_t)cost - f->arithmetic.largest}
                               : (cs_key){.real = cost + 0.0};
    }
}

bool cs_fold_leaves(cs_context *context, cs_prior_tree *tree, const cs_prior_price *price,
                    double gap, cs_prior_node *node) {
    const cs_key_profile *left = &node->children[0]->profile;
    fold f = {.context = context,
              .arithmetic = tree->arithmetic,
              .price = price,
              .gap = gap,
              .least = node->children[0]->least_priced,
              .highest = node->profile.first + node->profile.length - 1,
              .first = left->first,
              .length = left->length};
    if (!cs_buffer_reserve(context, &f.buffers[0], left->length * sizeof(double))) return false;
    double *costs = f.buffers[0].data;
    for (size_t t = 0; t < left->length; t++) {
        costs[t] = left->holes[t] ? INFINITY : cs_key_as_cost(f.arithmetic, left->keys[t]);
    }
    f.costs = costs;
    if (!add_leaves(&f, node->children[1])) return false;
    write_profile(&f, &node->profile);
    if (f.left_out) tree->least_dropped = fmin(tree->least_dropped, gap);
    for (int i = 0; i < 2; i++) cs_arena_free(context, f.buffers[i].data, f.buffers[i].bytes);
    return true;
}
