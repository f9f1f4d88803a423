#include "isotopes/query.h"

#include <stdio.h>

#include "base/memory.h"

/* Below this depth heights underflow, and the only step left is to take every peak. */
static const double greatest_depth = 660;

/* A coverage counts as reached this close to it, which is about what sums of heights are off by. */
static const double coverage_tolerance = 1e-14;

/* ---- Growing ---- */

/* Aims at several times the peaks there are, or at a little over `wanted` if that is less. Lists
 * are usually so short that going too far costs less than another step. */
static double next_depth(const cs_queries *queries, double wanted) {
    const cs_tree *tree = &queries->tree;
    if (queries->depth == 0) return tree->first_depth;
    double count = (double)queries->reached.count;
    bool costly = tree->forest.stored > 65536 && (double)tree->forest.stored > count / 16;
    double target = fmin(fmax(count * (costly ? 1.5 : 8), 2048), wanted * 1.25);
    double power =
        log(count / queries->before.count) / log(queries->depth / queries->before.distance);
    power = count > 64 && power > 0 ? power * 1.1 : fmax(tree->power, power);
    double factor = pow(target / count, 1 / power);
    return queries->depth * fmax(fmin(factor, queries->depth < 1 ? 8 : 3), 1.0001);
}

static bool grow_to(cs_queries *queries, double depth, double floor) {
    cs_tree *tree = &queries->tree;
    queries->before = (cs_sample){queries->depth, (double)queries->reached.count};
    queries->depth = depth;
    return (floor >= tree->floor || cs_tree_grow(tree, floor)) &&
           cs_front_at(tree, tree->floor, &queries->reached) &&
           cs_tick(tree->forest.context, queries->reached.lines);
}

/* One step toward `wanted` peaks, but not below `floor`. */
static bool grow(cs_queries *queries, double wanted, double floor) {
    double depth = next_depth(queries, wanted);
    if (depth > greatest_depth && queries->depth < greatest_depth) depth = greatest_depth;
    double height = depth > greatest_depth ? 0 : queries->tree.tallest * exp(-depth);
    if (height < floor) depth = log(queries->tree.tallest / floor);
    return grow_to(queries, depth, fmax(height, floor));
}

static bool has_every_peak(const cs_queries *queries) {
    return queries->reached.count == queries->tree.peak_count &&
           queries->reached.count < CS_TOO_MANY;
}

static bool reach_rank(cs_queries *queries, uint64_t rank) {
    if (rank == queries->tree.peak_count && !has_every_peak(queries)) {
        return grow_to(queries, INFINITY, 0);
    }
    while (queries->reached.count < rank) {
        if (!grow(queries, (double)rank, 0)) return false;
    }
    return true;
}

/* ---- Counting ---- */

/* Refuses a result that could not be held, before the work of finding it. */
static bool afford_peaks(const cs_queries *queries, double count) {
    cs_context *context = queries->tree.forest.context;
    size_t peak_bytes = 2 * sizeof(double) + queries->tree.forest.width * sizeof(uint32_t);
    if (cs_afford(context, fmin(count * (double)peak_bytes, 1e20))) return true;
    double limit = (double)cs_memory_limit(context);
    snprintf(context->error.message, sizeof context->error.message,
             "this asks for at least %.3g peaks, and the memory limit of %.3g GB holds under %.3g",
             fmin(count, (double)CS_TOO_MANY), limit / 1e9,
             fmin(count, limit / (double)peak_bytes));
    return false;
}

static bool seek_end(cs_queries *queries, const cs_front *low, cs_goal goal) {
    cs_seeker_forget(&queries->seeker);
    return cs_front_seek(&queries->tree, &queries->seeker, low, &queries->reached, goal,
                         &queries->end);
}

static bool find_coverage(cs_queries *queries, double coverage) {
    cs_tree *tree = &queries->tree;
    cs_front *reached = &queries->reached;
    cs_goal goal = {0, 0, ldexp(coverage * (1 - coverage_tolerance), -tree->exponent)};
    if (queries->depth == 0 && !grow(queries, 1, 0)) return false;
    for (double gain = INFINITY;;) {
        if (!cs_front_weigh(tree, reached)) return false;
        if (has_every_peak(queries) || gain < goal.covered * 1e-17) {
            goal.covered = fmin(goal.covered, reached->covered); /* rounding left it short */
        }
        if (cs_goal_reached(goal, reached)) break;
        uint64_t count = reached->count;
        double next = reached->next;
        double more = next > 0 ? (goal.covered - reached->covered) / next : 0;
        if (!afford_peaks(queries, (double)count + more) ||
            !grow(queries, (double)count + 4 * more + 256, 0)) {
            return false;
        }
        if (reached->count > 2 * count) gain = (double)(reached->count - count) * next;
    }
    cs_front none = cs_front_none(tree);
    return seek_end(queries, &none, goal);
}

static bool find_threshold(cs_queries *queries, double threshold) {
    cs_tree *tree = &queries->tree;
    if (queries->depth == 0 && !grow(queries, 1, 0)) return false;
    double height = fmax(cs_front_none(tree).next * threshold, 0x1p-1074);
    while (tree->floor > height && !has_every_peak(queries)) {
        if (!afford_peaks(queries, (double)queries->reached.count) ||
            !grow(queries, INFINITY, height)) {
            return false;
        }
    }
    return cs_front_at(tree, height, &queries->end);
}

bool cs_count_peaks(cs_queries *queries, cartsum_peak_query query, double value, size_t *count) {
    uint64_t peaks = queries->tree.peak_count;
    if (query == CARTSUM_PEAKS_TOP) {
        if (value < (double)peaks) peaks = (uint64_t)value;
    } else if (query == CARTSUM_PEAKS_COVERAGE ? value < 1 : value > 0) {
        if (!(query == CARTSUM_PEAKS_COVERAGE ? find_coverage : find_threshold)(queries, value)) {
            return false;
        }
        peaks = queries->end.count;
    }
    if (!afford_peaks(queries, (double)peaks)) return false;
    *count = (size_t)peaks;
    return true;
}

/* ---- Pages ---- */

bool cs_find_peaks(cs_queries *queries, uint64_t skip, size_t count) {
    uint64_t last = skip + count;
    if (!reach_rank(queries, last)) return false;
    cs_front none = cs_front_none(&queries->tree);
    if (skip == 0) {
        if (!cs_front_copy(&queries->tree, &none, &queries->start)) return false;
    } else {
        if (queries->end.count != skip && !seek_end(queries, &none, (cs_goal){skip, skip, 0})) {
            return false;
        }
        if (!cs_front_copy(&queries->tree, &queries->end, &queries->start)) return false;
    }
    return queries->end.count == last ||
           seek_end(queries, &queries->start, (cs_goal){last, last, 0});
}
