/* Two counts on whole numbers that enclose a count of rounded sums or products.
 *
 * A tuple's computed value lies between its exact sums of two sets of scores: each value less, or
 * plus, its share of the tree's rounding. For a product the scores are logarithms. The margin goes
 * with each value, so a huge option that never matters costs no accuracy. The scores are then
 * rounded outward to a fine lattice. */
#include <float.h>

#include "counting/methods.h"

/* No sum of CARTSUM_MAX_ARRAYS scores up to the first passes half of the second. */
#define HUGE_SCORE 0x1p1000
#define HUGE_LIMIT 0x1p1021

/* Scores that are all moved one way, and a limit that is moved the other. */
typedef struct side {
    const cs_problem *problem;
    double outward; /* 1 if scores are raised, for the lower count, or else -1 */
    int depth;      /* of the tree */
    cs_key *scores; /* with the arrays end to end */
    double limit;
} side;

/* ---- Scores ---- */

/* More than the relative error of a sum over the tree, and of the arithmetic in this file. */
static double relative_margin(const side *s) { return (s->depth + 8) * DBL_EPSILON; }

static double moved(const side *s, double score, double direction) {
    if (score == 0 || isinf(score)) return score;
    return score + direction * (relative_margin(s) * fabs(score) + DBL_TRUE_MIN);
}

/* A sum with a huge value may overflow, and then stays infinite whatever is added. */
static double score_of_sum(const side *s, double key) {
    if (isinf(key) || fabs(key) < HUGE_SCORE / 2) return moved(s, key, s->outward);
    return key * s->outward > 0 ? s->outward * INFINITY : copysign(HUGE_SCORE / 4, key);
}

/* Each multiplication errs by one part in 2^53, so each value takes more than that. */
static double score_of_product(const side *s, double value, double direction) {
    double logarithm = s->problem->arithmetic.largest ? -log2(value) : log2(value);
    return moved(s, logarithm, direction) + direction * 2 * DBL_EPSILON;
}

/* What a node's products of finite values other than 0 can be. */
typedef struct product_range {
    double least, greatest;
    double underflow; /* the most that it moves one */
    double overflow;  /* the least true product that it makes infinite */
} product_range;

static double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

/* Each figure is pushed outward by more than its own rounding. */
static product_range range_of_products(const cs_problem *problem, size_t begin, size_t end) {
    const double more = 1 + 0x1p-40;
    product_range range = {DBL_MAX, 0, 0, INFINITY};
    if (end - begin == 1) {
        const double *values = problem->arrays[begin].values;
        for (size_t j = 0; j < problem->arrays[begin].length; j++) {
            if (values[j] == 0 || isinf(values[j])) continue;
            range.least = fmin(range.least, values[j]);
            range.greatest = fmax(range.greatest, values[j]);
        }
        return range;
    }
    product_range a = range_of_products(problem, begin, cs_middle(begin, end));
    product_range b = range_of_products(problem, cs_middle(begin, end), end);
    range.least = a.least * b.least < 2 * DBL_MIN ? 0 : fmin(a.least * b.least / more, DBL_MAX);
    range.greatest = times(a.greatest + a.underflow, b.greatest + b.underflow) * more;
    range.underflow = more * (times(a.underflow, b.greatest + b.underflow) +
                              times(b.underflow, a.greatest + a.underflow));
    if (range.least == 0) range.underflow += 4 * DBL_TRUE_MIN;
    if (range.greatest > 0) range.greatest += DBL_TRUE_MIN;
    if (range.greatest > DBL_MAX / 2) range.overflow = DBL_MAX / 4;
    if (a.overflow < INFINITY) range.overflow = fmin(range.overflow, a.overflow * b.least / 2);
    if (b.overflow < INFINITY) range.overflow = fmin(range.overflow, b.overflow * a.least / 2);
    return range;
}

/* The limit for true products that stands for this one on computed products. */
static double limit_of_products(const side *s, double limit) {
    const cs_problem *problem = s->problem;
    product_range range = range_of_products(problem, 0, problem->array_count);
    bool wants_less = (s->outward > 0) != problem->arithmetic.largest;
    double lowered = fmin(limit - fmin(range.underflow, limit), range.overflow);
    return score_of_product(s, wants_less ? lowered : limit + range.underflow, -s->outward);
}

static bool write_scores(cs_context *context, side *s, cs_key limit) {
    const cs_problem *problem = s->problem;
    bool is_product = problem->arithmetic.kind == CS_REAL_PRODUCT;
    cs_key *score = s->scores = cs_alloc(context, problem->value_count, sizeof *s->scores);
    for (size_t i = 0; score && i < problem->array_count; i++) {
        for (size_t j = 0; j < problem->arrays[i].length; j++, score++) {
            double key = cs_problem_key(problem, i, j).real;
            score->real =
                is_product ? score_of_product(s, fabs(key), s->outward) : score_of_sum(s, key);
            if (!cs_tick(context, 2)) return false;
        }
    }
    s->limit = is_product ? limit_of_products(s, fabs(limit.real)) : limit.real;
    s->limit = fmin(fmax(s->limit, -HUGE_LIMIT), HUGE_LIMIT);
    return score != NULL;
}

/* ---- From scores to whole numbers ---- */

/* A sum of one score of each array, and the sum of their magnitudes. */
typedef struct total {
    double sum, magnitudes;
} total;

/* Pairs are added first, so that the error is that of the tree. */
static total add_up(const double *scores, size_t count) {
    if (count == 1) return (total){scores[0], fabs(scores[0])};
    total a = add_up(scores, count / 2);
    total b = add_up(scores + count / 2, count - count / 2);
    return (total){a.sum + b.sum, a.magnitudes + b.magnitudes};
}

/* How far the limit is over a total, moved by more than the error in that. */
static double distance_to_limit(const side *s, total from, double direction) {
    double size = from.magnitudes + fabs(s->limit);
    return s->limit - from.sum + direction * (moved(s, size, 1) - size);
}

/* Sets each array's least and greatest finite score, or 0 if it has none. */
static void find_extremes(const side *s, double *least, double *greatest) {
    const cs_key *score = s->scores;
    for (size_t i = 0; i < s->problem->array_count; score += s->problem->arrays[i++].length) {
        cs_extent extent =
            cs_finite_extent(CS_REAL_SUM, (cartsum_array){score, s->problem->arrays[i].length});
        least[i] = extent.least;
        greatest[i] = extent.greatest;
    }
}

/* A score that is within the limit whatever is added to it stays so when it is raised this far. A
 * very low one would otherwise make the lattice coarse. */
static void raise_least(const side *s, double *least, const double *greatest) {
    size_t count = s->problem->array_count;
    double excess = fmax(0, -distance_to_limit(s, add_up(greatest, count), -1));
    for (size_t i = 0; i < count; i++) least[i] = fmax(least[i], greatest[i] - 2 * excess);
}

static int64_t whole_steps(const side *s, double distance, int exponent, double max) {
    if (!(distance > 0)) return 0;
    double steps = fmin(ldexp(distance, -exponent) * (1 + s->outward * 2 * DBL_EPSILON), max);
    return (int64_t)(s->outward > 0 ? fmax(ceil(steps), 1) : floor(steps));
}

static bool round_scores(cs_context *context, side *s, const double *least,
                         cs_enclosing_count *count) {
    const cs_problem *problem = s->problem;
    double distance = distance_to_limit(s, add_up(least, problem->array_count), -s->outward);
    int exponent = 0;
    int bits = 61 - s->depth; /* so that the greatest sum fits */
    double fraction = frexp(fmax(distance, DBL_TRUE_MIN), &exponent);
    count->has_sums = distance >= 0;
    count->reach = distance > 0 ? (uint64_t)ldexp(fraction, bits) : 0;
    double beyond = ldexp(1, bits);
    cs_key *score = s->scores;
    for (size_t i = 0; i < problem->array_count; i++) {
        for (size_t j = 0; j < problem->arrays[i].length; j++, score++) {
            double real = score->real;
            score->integer = !isinf(real) ? whole_steps(s, real - least[i], exponent - bits, beyond)
                             : real < 0   ? INT64_MIN
                                          : INT64_MAX;
            if (!cs_tick(context, 2)) return false;
        }
    }
    return cs_make_lattice(context, (cs_whole_numbers){problem, s->scores, true, NULL},
                           &count->lattice);
}

static bool enclose_rounded(cs_context *context, const cs_problem *problem, cs_key limit,
                            double outward, cs_enclosing_count *count) {
    size_t arrays = problem->array_count;
    side s = {problem, outward, .depth = 64 - __builtin_clzll(arrays)};
    double *least = cs_alloc(context, 2 * arrays, sizeof *least);
    if (!least || !write_scores(context, &s, limit)) return false;
    find_extremes(&s, least, least + arrays);
    raise_least(&s, least, least + arrays);
    if (!round_scores(context, &s, least, count)) return false;
    count->has_sums &= cs_steps_within(&count->lattice, (int64_t)count->reach, &count->reach);
    return true;
}

/* ---- Both kinds of number ---- */

static bool finish(cs_context *context, const cs_problem *problem, cs_enclosing_count *count) {
    return cs_big_new(context, cs_big_length(problem->arrays, problem->array_count),
                      &count->sure) &&
           cs_count_infinite(context, &count->lattice, false, count->sure) &&
           (!count->has_sums || cs_narrow_for_count(context, &count->lattice, &count->reach));
}

bool cs_enclose(cs_context *context, const cs_problem *problem, cs_key limit,
                cs_enclosing_count counts[2]) {
    cs_unit unit;
    if (!cs_adds_exactly(problem, &unit)) {
        return enclose_rounded(context, problem, limit, 1, &counts[0]) &&
               enclose_rounded(context, problem, limit, -1, &counts[1]) &&
               finish(context, problem, &counts[0]) && finish(context, problem, &counts[1]);
    }
    if (!cs_exact_lattice(context, problem, unit, NULL, &counts->lattice)) return false;
    cs_key value = cs_to_value(problem->arithmetic, limit);
    counts->has_sums = cs_steps_to_value(&counts->lattice, unit, value, &counts->reach);
    if (!finish(context, problem, counts)) return false;
    counts[1] = counts[0];
    return true;
}
