#include "engine/rank_distance.h"

#include "engine/leaf.h"
#include "engine/tuning.h"

/* Array sizes that suffice for any array length and rank. */
enum { MAX_LEAF_TERMS = 256, MAX_BOX_LEAVES = 64 };

/* A leaf of two keys or more, and the distance between its first two. */
typedef struct leaf_gap {
    double gap;
    const cs_array_summary *summary;
} leaf_gap;

typedef struct estimator {
    cs_tree *tree;
    double count;   /* of the sums wanted */
    leaf_gap *gaps; /* the closest come first, by gap */
    size_t gap_count;
    size_t closest_count; /* two keys of each of this many leaves make enough sums */
} estimator;

static inline double distance_to(const cs_tree *tree, const cs_node *leaf, size_t rank) {
    const cs_key *keys = leaf->sums.items.keys;
    size_t last = leaf->sums.count - 1;
    double distance = cs_distance(tree->arithmetic, keys[0], keys[cs_min(rank, last)]);
    return rank <= last ? distance : distance / (double)(int64_t)last * (double)(int64_t)rank;
}

/* With enough keys to extrapolate from, assume that the rest are equally dense. */
static size_t expected_keys(const cs_tree *tree, const cs_node *leaf) {
    return leaf->sums.count < MIN_KEYS_TO_EXTRAPOLATE ? leaf->sums.count
                                                      : tree->problem->arrays[leaf->begin].length;
}

static void list_gaps(estimator *job) {
    const cs_tree *tree = job->tree;
    cs_arithmetic arithmetic = tree->arithmetic;
    size_t closest = (size_t)(64 - __builtin_clzll((uint64_t)job->count));
    leaf_gap *gaps = job->gaps;
    size_t count = 0;
    for (const cs_array_summary *at = tree->summaries, *end = at + tree->root->width; at < end;
         at++) {
        if (at->leaf->sums.count < 2) continue;
        leaf_gap next = {cs_distance(arithmetic, at->leaf->first[0], at->leaf->first[1]), at};
        size_t place = count++;
        if (place >= closest && next.gap < gaps[closest - 1].gap) {
            gaps[place] = gaps[closest - 1];
            place = closest - 1;
        }
        for (; place > 0 && place < closest && next.gap < gaps[place - 1].gap; place--)
            gaps[place] = gaps[place - 1];
        gaps[place] = next;
    }
    job->gap_count = count;
    job->closest_count = cs_min(count, closest);
}

/* ---- Counting ---- */

/* An upper bound on the distance, seldom three times too large. It covers a box: every tuple of the
 * first few keys of each leaf. Each round doubles the side that adds least distance. */
static double bound_by_box(const estimator *job) {
    size_t taken[MAX_BOX_LEAVES];
    double costs[MAX_BOX_LEAVES];
    double distance = 0;
    size_t started = 0;
    for (double count = 1; count < job->count && distance < INFINITY;) {
        size_t best = started;
        double cost = started < job->closest_count ? job->gaps[started].gap : INFINITY;
        for (size_t i = 0; i < started; i++) {
            best = costs[i] < cost ? i : best;
            cost = costs[i] < cost ? costs[i] : cost;
        }
        distance += cost;
        if (!(cost < INFINITY)) break;
        if (best == started) taken[started++] = 1;
        const cs_node *leaf = job->gaps[best].summary->leaf;
        size_t keys = expected_keys(job->tree, leaf);
        size_t now = cs_min(2 * taken[best], keys);
        count *= (double)now / (double)taken[best];
        taken[best] = now;
        costs[best] = now == keys ? INFINITY
                                  : distance_to(job->tree, leaf, cs_min(2 * now, keys) - 1) -
                                        distance_to(job->tree, leaf, now - 1);
    }
    return distance;
}

/* A key between two bins is shared by them, which keeps its mean distance. */
static inline cs_bin_term term_at(double place, float weight) {
    float far = (float)(place - (int)place) * weight;
    return (cs_bin_term){(int)place, {weight - far, far}};
}

static cs_bin_term *list_terms(const cs_tree *tree, leaf_gap from, double bins_per_unit, double top,
                               cs_bin_term *terms) {
    const cs_node *leaf = from.summary->leaf;
    size_t keys = expected_keys(tree, leaf);
    *terms++ = term_at(from.gap * bins_per_unit, 1);
    for (size_t rank = 2, size = 0; rank < keys; rank += size) {
        size = cs_min((rank / TERMS_PER_E_FOLD) | 1, keys - rank);
        double place = distance_to(tree, leaf, rank + size / 2) * bins_per_unit;
        if (!(place < top)) break;
        *terms++ = term_at(place, (float)(int)size);
    }
    return terms;
}

/* Sets counts[t] to about the number of sums within t + 1/2 bins, up to just past the first bin
 * that has enough. If that is an early one it stops, with too few. */
static void count_sums(const estimator *job, double range, float *counts, int bins) {
    cs_bin_term terms[MAX_LEAF_TERMS + MAX_SHARED_TERMS];
    cs_bin_term *end = terms;
    double bins_per_unit = bins / range;
    int top = bins - 1;
    double farthest = top / bins_per_unit;
    for (int bin = 0; bin < bins; bin++) counts[bin] = 1;
    for (const leaf_gap *at = job->gaps; at < job->gaps + job->gap_count; at++) {
        if (!(at->gap < farthest)) continue;
        /* Two leaves with gaps over half the range can't both add to a sum in range, so all such
         * leaves share one convolution. */
        bool is_far = at->gap > farthest / 2;
        cs_bin_term *own = is_far ? terms : end;
        cs_bin_term *own_end = list_terms(job->tree, *at, bins_per_unit, top, end);
        if (is_far && own_end - terms < MAX_SHARED_TERMS) {
            end = own_end;
            continue;
        }
        job->tree->kernels->spread(own, (size_t)(own_end - own), counts, (size_t)bins);
        end = own;
        while (top > 2 && counts[top - 2] >= (float)job->count) top--;
        if (top <= bins / 4 + 1) return;
        farthest = top / bins_per_unit;
    }
    if (end > terms) job->tree->kernels->spread(terms, (size_t)(end - terms), counts, (size_t)bins);
}

/* Narrows a distance that holds enough sums to about the least that does. */
static cs_rank_distance narrow(const estimator *job, double range) {
    _Alignas(64) float padded[2 * FINE_GRID_BINS];
    size_t bins = job->count < MIN_FINE_GRID_RANK ? COARSE_GRID_BINS : FINE_GRID_BINS;
    float *counts = padded + bins;
    memset(padded, 0, bins * sizeof *padded);
    for (int zoom = 0; zoom < MAX_GRID_ZOOMS && range > 0x1p-1000 && range < INFINITY; zoom++) {
        count_sums(job, range, counts, (int)bins);
        size_t bin = 0;
        while (bin < bins && counts[bin] < (float)job->count) bin++;
        if (bin + 2 >= bins) return (cs_rank_distance){.distance = range};
        double width = range / (double)bins;
        if (bin <= bins / 4) {
            range = ((double)bin + 2.5) * width;
            continue;
        }
        if (counts[bin + 1] > 4 * counts[bin - 1])
            return (cs_rank_distance){((double)bin + 1.5) * width, .at_tie = true};
        double share = (job->count - counts[bin - 1]) / (counts[bin] - counts[bin - 1]);
        return (cs_rank_distance){((double)bin - 0.5 + share + BIN_MARGIN) * width,
                                  .near = {{((double)bin - 1.5) * width, counts[bin - 2]},
                                           {((double)bin + 0.5) * width, counts[bin]}}};
    }
    return (cs_rank_distance){range, .at_tie = range < INFINITY};
}

/* ---- Growing the leaves ---- */

/* m evenly spread arrays have about r^m / m! sums within r keys of each. */
static size_t typical_keys(const estimator *job) {
    double arrays = (double)job->gap_count;
    if (arrays > 16) return 16;
    return (size_t)(1.25 * pow(job->count, 1 / arrays) * (0.62 + 0.39 * arrays)) + 4;
}

/* Sets *grew if the leaves have gained enough keys within the distance to change it. */
static bool grow_leaves(const estimator *job, double distance, bool *grew) {
    cs_tree *tree = job->tree;
    size_t typical = 0;
    *grew = false;
    for (const leaf_gap *at = job->gaps; at < job->gaps + job->gap_count; at++) {
        if (!(at->gap < distance)) continue;
        cs_node *leaf = at->summary->leaf;
        /* A leaf that stands for several arrays grows for the first of them. */
        if (leaf->complete || at->summary != &tree->summaries[leaf->begin]) continue;
        uint32_t held = leaf->sums.count;
        double reached = distance_to(tree, leaf, held - 1);
        if (!(reached < distance) || held >= job->count) continue;
        if (typical == 0) typical = typical_keys(job);
        /* A pass may read the whole array, so a leaf with many keys, which extrapolate well, may
         * grow by a larger factor. */
        double factor = fmin(2 * (distance / reached), fmax(LEAF_GROWTH_CAP, held / 4.0));
        size_t max_count = held < MIN_KEYS_TO_EXTRAPOLATE ? typical : (size_t)(factor * held);
        cs_key limit = cs_advance(tree->arithmetic, leaf->first[0], distance);
        if (!cs_leaf_reach(tree, leaf, limit,
                           cs_min(cs_max(max_count, held + 8), (size_t)job->count + 1)))
            return false;
        *grew |= distance_to(tree, leaf, held) < distance;
    }
    return true;
}

bool cs_estimate_distance(cs_tree *tree, uint64_t rank, cs_rank_distance *estimate) {
    estimator job;
    size_t bytes = tree->root->width * sizeof *job.gaps;
    job.tree = tree;
    job.count = RANK_MARGIN * (double)rank + 2;
    job.gaps = cs_arena_take(tree->context, bytes);
    if (!job.gaps) return false;
    list_gaps(&job);
    bool grew = true;
    for (int round = 0; round < MAX_ESTIMATE_ROUNDS && grew; round++) {
        *estimate = narrow(&job, bound_by_box(&job));
        if (!grow_leaves(&job, estimate->distance, &grew) || !cs_tick(tree->context, job.gap_count))
            return false;
    }
    cs_arena_free(tree->context, job.gaps, bytes);
    return true;
}
