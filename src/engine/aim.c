#include "engine/aim.h"

#include "engine/leaf.h"

enum {
    /* Counts rise more steeply at higher ranks, which can also afford a finer grid. */
    COARSE_BINS = CS_BIN_TILE,
    FINE_BINS = 4 * CS_BIN_TILE,
    FINE_RANK = 1 << 14,
    /* Past its first keys, a leaf has about so many terms for each e-fold of its count. */
    TERMS_A_FOLD = 8,
    TELLING_KEYS = 8,
    MOST_TERMS = 256,
    SHARED_TERMS = 16,
    MOST_DOUBLINGS = 64,
    USUAL_GROWTH = 16,
    MOST_ZOOMS = 8,
    MOST_ROUNDS = 16
};

/* Falling short costs far more than overshooting. Where counts rise steeply, the grid's own error
 * outweighs any few more sums, so the aim also goes on by a part of a bin. */
static const double spare_sums = 1.04, spare_bins = 0.4;

/* A leaf of two keys or more, and the distance between its first two. */
typedef struct choice {
    double gap;
    const cs_reading *reading;
} choice;

typedef struct aiming {
    cs_tree *tree;
    double count;    /* of the sums wanted */
    choice *choices; /* the closest come first, by gap */
    size_t choice_count;
    size_t closest_count; /* two keys of each of so many leaves make enough sums */
} aiming;

static inline double distance_to(const cs_tree *tree, const cs_node *leaf, size_t rank) {
    const cs_key *keys = leaf->sums.items.keys;
    size_t last = leaf->sums.count - 1;
    double distance = cs_distance(tree->arithmetic, keys[0], keys[cs_min(rank, last)]);
    return rank <= last ? distance : distance / (double)(int64_t)last * (double)(int64_t)rank;
}

/* Keys are expected to go on as densely as they began, once there are enough of them to tell. */
static size_t foreseen_keys(const cs_tree *tree, const cs_node *leaf) {
    return leaf->sums.count < TELLING_KEYS ? leaf->sums.count
                                           : tree->problem->arrays[leaf->begin].length;
}

static void list_choices(aiming *job) {
    const cs_tree *tree = job->tree;
    cs_arithmetic arithmetic = tree->arithmetic;
    size_t closest = (size_t)(64 - __builtin_clzll((uint64_t)job->count));
    choice *choices = job->choices;
    size_t count = 0;
    for (const cs_reading *at = tree->readings, *end = at + tree->root->width; at < end; at++) {
        if (at->leaf->sums.count < 2) continue;
        choice next = {cs_distance(arithmetic, at->leaf->first[0], at->leaf->first[1]), at};
        size_t place = count++;
        if (place >= closest && next.gap < choices[closest - 1].gap) {
            choices[place] = choices[closest - 1];
            place = closest - 1;
        }
        for (; place > 0 && place < closest && next.gap < choices[place - 1].gap; place--)
            choices[place] = choices[place - 1];
        choices[place] = next;
    }
    job->choice_count = count;
    job->closest_count = cs_min(count, closest);
}

/* ---- Counting ---- */

/* A distance that holds enough sums, and is seldom three times the least that does. Every tuple of
 * the first few keys of each leaf lies within it. The leaf that adds least to it doubles its keys.
 */
static double bound_by_box(const aiming *job) {
    size_t taken[MOST_DOUBLINGS];
    double costs[MOST_DOUBLINGS];
    double distance = 0;
    size_t started = 0;
    for (double count = 1; count < job->count && distance < INFINITY;) {
        size_t best = started;
        double cost = started < job->closest_count ? job->choices[started].gap : INFINITY;
        for (size_t i = 0; i < started; i++) {
            best = costs[i] < cost ? i : best;
            cost = costs[i] < cost ? costs[i] : cost;
        }
        distance += cost;
        if (!(cost < INFINITY)) break;
        if (best == started) taken[started++] = 1;
        const cs_node *leaf = job->choices[best].reading->leaf;
        size_t keys = foreseen_keys(job->tree, leaf);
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

static cs_bin_term *list_terms(const cs_tree *tree, choice from, double bins_a_unit, double top,
                               cs_bin_term *terms) {
    const cs_node *leaf = from.reading->leaf;
    size_t keys = foreseen_keys(tree, leaf);
    *terms++ = term_at(from.gap * bins_a_unit, 1);
    for (size_t rank = 2, size = 0; rank < keys; rank += size) {
        size = cs_min((rank / TERMS_A_FOLD) | 1, keys - rank);
        double place = distance_to(tree, leaf, rank + size / 2) * bins_a_unit;
        if (!(place < top)) break;
        *terms++ = term_at(place, (float)(int)size);
    }
    return terms;
}

/* Sets counts[t] to about the number of sums within t + 1/2 bins, up to just past the first bin
 * that has enough. If that is an early one it stops, with too few. */
static void count_sums(const aiming *job, double range, float *counts, int bins) {
    cs_bin_term terms[MOST_TERMS + SHARED_TERMS];
    cs_bin_term *end = terms;
    double bins_a_unit = bins / range;
    int top = bins - 1;
    double farthest = top / bins_a_unit;
    for (int bin = 0; bin < bins; bin++) counts[bin] = 1;
    for (const choice *at = job->choices; at < job->choices + job->choice_count; at++) {
        if (!(at->gap < farthest)) continue;
        /* No sum in range takes two such far leaves, so they can pass for one. */
        bool is_far = at->gap > farthest / 2;
        cs_bin_term *own = is_far ? terms : end;
        cs_bin_term *own_end = list_terms(job->tree, *at, bins_a_unit, top, end);
        if (is_far && own_end - terms < SHARED_TERMS) {
            end = own_end;
            continue;
        }
        job->tree->kernels->spread(own, (size_t)(own_end - own), counts, (size_t)bins);
        end = own;
        while (top > 2 && counts[top - 2] >= (float)job->count) top--;
        if (top <= bins / 4 + 1) return;
        farthest = top / bins_a_unit;
    }
    if (end > terms) job->tree->kernels->spread(terms, (size_t)(end - terms), counts, (size_t)bins);
}

/* Narrows a distance that holds enough sums to about the least that does. */
static cs_aim narrow(const aiming *job, double range) {
    _Alignas(64) float padded[2 * FINE_BINS];
    size_t bins = job->count < FINE_RANK ? COARSE_BINS : FINE_BINS;
    float *counts = padded + bins;
    memset(padded, 0, bins * sizeof *padded);
    for (int zoom = 0; zoom < MOST_ZOOMS && range > 0x1p-1000 && range < INFINITY; zoom++) {
        count_sums(job, range, counts, (int)bins);
        size_t bin = 0;
        while (bin < bins && counts[bin] < (float)job->count) bin++;
        if (bin + 2 >= bins) return (cs_aim){.distance = range};
        double width = range / (double)bins;
        if (bin <= bins / 4) {
            range = ((double)bin + 2.5) * width;
            continue;
        }
        if (counts[bin + 1] > 4 * counts[bin - 1])
            return (cs_aim){((double)bin + 1.5) * width, .at_tie = true};
        double share = (job->count - counts[bin - 1]) / (counts[bin] - counts[bin - 1]);
        return (cs_aim){((double)bin - 0.5 + share + spare_bins) * width,
                        .near = {{((double)bin - 1.5) * width, counts[bin - 2]},
                                 {((double)bin + 0.5) * width, counts[bin]}}};
    }
    return (cs_aim){range, .at_tie = range < INFINITY};
}

/* ---- Growing the leaves ---- */

/* m evenly spread arrays have about r^m / m! sums within r keys of each. */
static size_t usual_keys(const aiming *job) {
    double arrays = (double)job->choice_count;
    if (arrays > 16) return 16;
    return (size_t)(1.25 * pow(job->count, 1 / arrays) * (0.62 + 0.39 * arrays)) + 4;
}

/* Sets *grew if the leaves have gained enough keys within the distance to change it. */
static bool grow_leaves(const aiming *job, double distance, bool *grew) {
    cs_tree *tree = job->tree;
    size_t usual = 0;
    *grew = false;
    for (const choice *at = job->choices; at < job->choices + job->choice_count; at++) {
        if (!(at->gap < distance)) continue;
        cs_node *leaf = at->reading->leaf;
        /* A leaf that stands for several arrays grows for the first of them. */
        if (leaf->complete || at->reading != &tree->readings[leaf->begin]) continue;
        uint32_t held = leaf->sums.count;
        double reached = distance_to(tree, leaf, held - 1);
        if (!(reached < distance) || held >= job->count) continue;
        if (usual == 0) usual = usual_keys(job);
        /* Each pass may read the whole array, and many keys tell well how the rest go on. */
        double factor = fmin(2 * (distance / reached), fmax(USUAL_GROWTH, held / 4.0));
        size_t most = held < TELLING_KEYS ? usual : (size_t)(factor * held);
        cs_key limit = cs_advance(tree->arithmetic, leaf->first[0], distance);
        if (!cs_leaf_reach(tree, leaf, limit,
                           cs_min(cs_max(most, held + 8), (size_t)job->count + 1)))
            return false;
        *grew |= distance_to(tree, leaf, held) < distance;
    }
    return true;
}

bool cs_take_aim(cs_tree *tree, uint64_t rank, cs_aim *aim) {
    aiming job;
    size_t bytes = tree->root->width * sizeof *job.choices;
    job.tree = tree;
    job.count = spare_sums * (double)rank + 2;
    job.choices = cs_arena_take(tree->context, bytes);
    if (!job.choices) return false;
    list_choices(&job);
    bool grew = true;
    for (int round = 0; round < MOST_ROUNDS && grew; round++) {
        *aim = narrow(&job, bound_by_box(&job));
        if (!grow_leaves(&job, aim->distance, &grew) || !cs_tick(tree->context, job.choice_count))
            return false;
    }
    cs_arena_free(tree->context, job.choices, bytes);
    return true;
}
