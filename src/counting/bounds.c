/* Guaranteed bounds on a count, to a given ratio.
 *
 * The count is enclosed by two on fine lattices. Those are rounded outward to a coarse grid and
 * tallied, and the grid is refined until high / low meets the target. The exact count is tried
 * beside that, for a share of the cost. */

#include "counting/exact.h"
#include "counting/methods.h"

typedef struct search {
    cs_context *context;
    const cs_problem *problem;
    cs_key limit;
    double wanted; /* bits */
    cs_bounds *bounds;
    cs_enclosing_count counts[2];
    double cells;   /* of the grid, up to the limit */
    double reached; /* bits */
} search;

/* ---- Exactly ---- */

static cs_outcome try_exactly(search *s, double allowance) {
    cs_unit unit;
    /* The engine alone stops at 2^63. */
    if (cs_big_saturate(s->bounds->low) == CS_TOO_MANY && !cs_adds_exactly(s->problem, &unit))
        return CS_GAVE_UP;
    cs_context trial;
    cs_trial_open(&trial, s->context,
                  allowance + BOUNDS_TRIAL_PER_VALUE * (double)s->problem->value_count);
    cs_engine engine;
    cs_counter counter = {.engine = &engine};
    cs_big count;
    bool answered = cs_big_new(&trial, s->bounds->low.length, &count) &&
                    cs_engine_open(&engine, &trial, s->problem, false) &&
                    cs_count_exactly(&counter, s->limit, true, count);
    if (answered) {
        cs_big_copy(count, s->bounds->low);
        cs_big_copy(count, s->bounds->high);
    }
    return cs_trial_close(&trial, s->context, answered);
}

/* ---- On a grid ---- */

static uint64_t divisor_for(const cs_enclosing_count *count, double cells) {
    double divisor = (double)count->reach / cells;
    return divisor < 2 ? 1 : (uint64_t)divisor;
}

static bool is_finest(const search *s) {
    return divisor_for(&s->counts[0], s->cells) == 1 && divisor_for(&s->counts[1], s->cells) == 1;
}

static bool forecast_round(const search *s, double cells, cs_estimate *cost) {
    const cs_enclosing_count *count = &s->counts[1];
    *cost = (cs_estimate){0};
    if (!count->has_sums) return true;
    cs_context step;
    cs_step_open(&step, s->context);
    cs_lattice coarse;
    uint64_t divisor = divisor_for(count, cells);
    bool done = cs_coarsen(&step, &count->lattice, divisor, false, &coarse);
    if (done) {
        cs_tally_job job = {coarse.arrays, coarse.count, count->reach / divisor, false};
        *cost = cs_forecast_tally(job).cost;
        cost->work *= 2;
    }
    cs_step_close(&step, s->context);
    return done;
}

static bool tighten(cs_context *context, const search *s, bool upper) {
    const cs_enclosing_count *count = &s->counts[upper];
    uint64_t divisor = divisor_for(count, s->cells);
    cs_lattice coarse;
    cs_big found;
    if (!cs_big_new(context, count->sure.length, &found)) return false;
    cs_big_copy(count->sure, found);
    if (count->has_sums &&
        !(cs_coarsen(context, &count->lattice, divisor, !upper, &coarse) &&
          cs_add_rough_count(context, &coarse, count->reach / divisor, upper, found)))
        return false;
    cs_big bound = upper ? s->bounds->high : s->bounds->low;
    if (upper ? cs_big_less(found, bound) : cs_big_less(bound, found)) cs_big_copy(found, bound);
    return true;
}

static cs_outcome try_round(search *s, double allowance) {
    for (int upper = 0; upper < 2; upper++) {
        cs_context trial;
        cs_trial_open(&trial, s->context, allowance / 2);
        cs_outcome outcome = cs_trial_close(&trial, s->context, tighten(&trial, s, upper));
        if (outcome != CS_ANSWERED) return outcome;
        /* The logarithms' own error must not make the bounds look closer than they are. */
        double high = cs_big_log2(s->bounds->high);
        s->reached = cs_big_less(s->bounds->low, s->bounds->high)
                         ? high * (1 + 0x1p-48) - cs_big_log2(s->bounds->low)
                         : 0;
    }
    return CS_ANSWERED;
}

/* ---- Refining ---- */

static bool refuse_accuracy(search *s) {
    cs_outcome exact = try_exactly(s, INFINITY);
    if (cs_is_settled(exact)) return exact == CS_ANSWERED;
    return cs_fail(
        s->context, CARTSUM_MEMORY_LIMIT,
        "bounds within %g bits need more than the memory limit of %s; %.2g bits would fit",
        s->wanted, cs_describe_bytes((double)cs_memory_limit(s->context)).text, 1.05 * s->reached);
}

/* Returns by how much it has refined the grid. */
static double refine_grid(search *s) {
    double refinement = fmax(2, fmin(s->reached / (TARGET_BITS_SHARE * s->wanted), MAX_REFINEMENT));
    s->cells *= refinement;
    return refinement;
}

/* The ratio has stopped falling, so many sums are at the limit or close to it. If a far finer grid
 * does tell them apart, the rest is given more time. */
static bool split_tie(search *s) {
    cs_outcome outcome = try_exactly(s, is_finest(s) ? TIE_TRIAL : TALLY_TRIAL);
    if (cs_is_settled(outcome)) return outcome == CS_ANSWERED;
    double tied_bits = s->reached;
    double start = (double)cs_work_done(s->context);
    outcome = CS_ANSWERED;
    while (outcome == CS_ANSWERED && s->reached > s->wanted && !is_finest(s)) {
        bool is_splitting = s->reached < tied_bits / 4;
        if (is_splitting) {
            refine_grid(s);
        } else {
            s->cells *= MAX_REFINEMENT;
        }
        double spent = (double)cs_work_done(s->context) - start;
        outcome = try_round(s, fmax(0, (is_splitting ? 16 : 1) * TIE_TRIAL - spent));
    }
    s->bounds->tied = s->reached > s->wanted;
    return outcome != CS_FAILED;
}

static cs_outcome run_round(search *s) {
    cs_estimate cost;
    if (!forecast_round(s, s->cells, &cost)) return CS_FAILED;
    bool affordable = cs_is_affordable(s->context, cost);
    /* On the finest grid, exact tallies cost only a few times as much. */
    if (affordable && (cost.work > LONG_ROUND || is_finest(s))) {
        double allowance = is_finest(s) ? 4 * cost.work + CS_MILLISECOND : EXACT_SHARE * cost.work;
        cs_outcome exact = try_exactly(s, allowance);
        s->reached = exact == CS_ANSWERED ? 0 : s->reached;
        if (cs_is_settled(exact)) return exact;
    }
    return try_round(s, affordable ? INFINITY : TIE_TRIAL);
}

static bool refine(search *s) {
    cs_outcome outcome = run_round(s);
    while (outcome == CS_ANSWERED && s->reached > s->wanted) {
        if (is_finest(s)) return split_tie(s);
        double before = s->reached;
        double refinement = refine_grid(s);
        outcome = run_round(s);
        if (outcome != CS_ANSWERED || s->reached <= s->wanted) break;
        if (!(s->reached < before / sqrt(refinement))) return split_tie(s);
        cs_estimate last;
        if (!forecast_round(s, s->cells * s->reached / s->wanted, &last)) return false;
        if (!cs_is_affordable(s->context, last)) outcome = CS_GAVE_UP;
    }
    return cs_is_settled(outcome) ? outcome == CS_ANSWERED : refuse_accuracy(s);
}

bool cs_count_bounds(cs_context *context, const cs_problem *problem, cs_key limit, double bits,
                     cs_bounds *bounds) {
    search s = {context, problem, limit, bits, bounds, .reached = INFINITY};
    s.cells = FIRST_CELLS_PER_ARRAY * (double)problem->array_count;
    bounds->tied = false;
    cs_big_set(bounds->low, 0);
    if (!cs_count_tuples(context, problem, bounds->high)) return false;
    cs_outcome exact = try_exactly(&s, FIRST_TRIAL);
    if (cs_is_settled(exact)) return exact == CS_ANSWERED;
    return cs_enclose(context, problem, limit, s.counts) && refine(&s);
}
