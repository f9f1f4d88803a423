#include "engine/forecast.h"

#include "engine/skew.h"
#include "engine/tuning.h"

typedef double histogram[FORECAST_BINS];

typedef struct histograms {
    cs_tree *tree;
    histogram *spare; /* two for each depth */
    double bin_width;
    bool round_up;
    bool imprecise; /* floating-point rounding is as coarse as the bins, so no bound holds */
    double max_paths;
    double stored; /* the sums of the nodes that must list them */
} histograms;

static double total(const double *bins) {
    double sum = 0;
    for (size_t i = 0; i < FORECAST_BINS; i++) sum += bins[i];
    return sum;
}

static bool count_leaf(histograms *job, const cs_node *leaf, double *bins) {
    const cs_problem *problem = job->tree->problem;
    size_t length = problem->arrays[leaf->begin].length;
    for (size_t i = 0; i < length; i++) {
        double distance = cs_distance(problem->arithmetic, leaf->sums.items.keys[0],
                                      cs_problem_key(problem, leaf->begin, i));
        double bin = distance / job->bin_width + (job->round_up && distance > 0);
        if (bin < FORECAST_BINS) bins[(size_t)bin]++;
    }
    return cs_tick(job->tree->context, length);
}

static void convolve(const double *left, const double *right, double *bins) {
    for (size_t i = 0; i < FORECAST_BINS; i++) {
        for (size_t j = 0; left[i] > 0 && i + j < FORECAST_BINS; j++)
            bins[i + j] += left[i] * right[j];
    }
    for (size_t i = 0; i < FORECAST_BINS; i++) bins[i] = fmin(bins[i], 0x1p200);
}

static bool is_imprecise(const histograms *job, cs_key least) {
    cs_arithmetic arithmetic = job->tree->arithmetic;
    if (arithmetic.kind == CS_INTEGER_SUM) return false;
    if (arithmetic.kind == CS_REAL_PRODUCT)
        return !(fabs(least.real) > 0x1p-500 && job->bin_width > 0x1p-40);
    return !(fabs(least.real) * 0x1p-40 < job->bin_width);
}

static bool count_node(histograms *job, cs_node *node, size_t depth, double *bins) {
    const cs_key *keys = node->sums.items.keys;
    memset(bins, 0, sizeof(histogram));
    job->imprecise |= is_imprecise(job, keys[0]);
    if (node->sums.count == 1 ||
        cs_distance(job->tree->arithmetic, keys[0], keys[1]) >= job->bin_width * FORECAST_BINS) {
        bins[0] = 1;
        return true;
    }
    if (cs_is_leaf(node)) return count_leaf(job, node, bins);
    histogram *children = job->spare + 2 * depth;
    for (int side = 0; side < 2; side++) {
        double stored = job->stored;
        if (!count_node(job, cs_child(node, side), depth + 1, children[side])) return false;
        if (!cs_is_own_child(node, side)) job->stored = stored; /* a twin is held only once */
    }
    /* A child with a small sibling need not be stored, since skew.h may bypass it. */
    for (int side = 0; side < 2; side++) {
        if (cs_is_own_child(node, side) &&
            (cs_is_leaf(cs_child(node, side)) || total(children[!side]) > 2 * job->max_paths))
            job->stored += total(children[side]);
    }
    convolve(children[0], children[1], bins);
    return cs_tick(job->tree->context, 4 * FORECAST_BINS);
}

static bool count_tree(histograms *job, double distance, bool round_up, double *bins) {
    job->bin_width = distance / FORECAST_BINS;
    job->round_up = round_up;
    job->stored = 0;
    return count_node(job, job->tree->root, 0, bins);
}

/* Moves `distance` on to one that surely holds fewer than `count` sums, or to `limit`. */
static bool find_distance(histograms *job, double count, double limit, double *distance) {
    histogram bins;
    for (int round = 0; round < MAX_FORECAST_DOUBLINGS && *distance < limit && !job->imprecise;
         round++) {
        if (!count_tree(job, 2 * *distance, false, bins)) return false;
        size_t bin = 0;
        for (double sum = bins[0]; sum < count && ++bin < FORECAST_BINS;) sum += bins[bin];
        *distance = job->bin_width * (double)bin;
        if (bin < FORECAST_BINS) break;
    }
    *distance = fmin(*distance, limit);
    return true;
}

/* No node needs more sums than it has, or than the root is asked for. */
static double max_stored_sums(const cs_problem *problem, size_t begin, size_t end, double count,
                              double *tuples) {
    *tuples = (double)problem->arrays[begin].length;
    if (end - begin == 1) return 0;
    double right = 0;
    double stored = max_stored_sums(problem, begin, cs_middle(begin, end), count, tuples) +
                    max_stored_sums(problem, cs_middle(begin, end), end, count, &right);
    stored += *tuples + right;
    *tuples = fmin(*tuples * right, count);
    return stored;
}

bool cs_fail_count(cs_context *context) {
    return cs_fail(context, CARTSUM_OVERFLOW,
                   "more than 2^63 - 1 sums are within the limit, which is too many to count");
}

bool cs_fail_rank(cs_context *context) {
    return cs_fail(context, CARTSUM_OVERFLOW, "the rank passes the highest, 2^63 - 1");
}

static bool check_bounds(histograms *job, cs_demand demand, double distance, double bytes_per_sum) {
    cs_tree *tree = job->tree;
    double limit = cs_distance(tree->arithmetic, tree->root->sums.items.keys[0], demand.limit);
    histogram bins;
    /* A count needs every sum within its limit, and can overflow. A rank needs only that many. */
    if (demand.max_count == CS_TOO_MANY && limit < INFINITY) {
        distance = limit;
    } else if (!find_distance(job, (double)demand.max_count, limit, &distance)) {
        return false;
    }
    if (!(distance > 0)) return true;
    if (!count_tree(job, 0.999 * distance, true, bins)) return false;
    if (job->imprecise) return true;
    if (demand.max_count == CS_TOO_MANY && total(bins) > 1.001 * (double)CS_TOO_MANY)
        return cs_fail_count(tree->context);
    return tree->kind == CS_RUN_LENGTH_TREE ||
           cs_afford(tree->context,
                     job->stored * bytes_per_sum - (double)tree->context->used_bytes);
}

bool cs_forecast(cs_tree *tree, cs_demand demand, cs_key frontier) {
    double bytes_per_sum = tree->kind == CS_TAGGED_TREE ? 2 * sizeof(cs_key) : sizeof(cs_key);
    double distance = cs_distance(tree->arithmetic, tree->root->sums.items.keys[0], frontier);
    double tuples = 0;
    double max_stored = max_stored_sums(tree->problem, 0, tree->problem->array_count,
                                        (double)demand.max_count, &tuples);
    if (!(distance > 0 && distance < INFINITY) ||
        max_stored * bytes_per_sum <= (double)cs_memory_limit(tree->context))
        return true;
    histograms job = {.tree = tree,
                      .max_paths = (double)cs_max_paths(demand.max_count),
                      .spare = cs_alloc(tree->context, 2 * CS_MAX_DEPTH, sizeof(histogram))};
    bool allowed = job.spare && check_bounds(&job, demand, distance, bytes_per_sum);
    cs_free(tree->context, job.spare);
    return allowed;
}
