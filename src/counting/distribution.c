/* The distribution of a sum: one tally of probabilities, and its totals from each end.
 *
 * Its outcomes are numbered: 0 is -infinity, then come the tally's cells, and last +infinity. Not
 * all of them are reached. Each tail is added up from its own end, so that it keeps its relative
 * accuracy. Only every so many totals are stored, since most callers ask for a few. */

#include "counting/methods.h"

/* As in scipy.stats, probabilities may be this far from adding up to 1. They are then scaled. */
#define TOLERANCE 1e-5

/* ---- Making one ---- */

static bool check_chances(cs_context *context, const double *chances, size_t length, size_t array) {
    if (!chances) {
        return cs_fail_at(context, CARTSUM_BAD_ARGUMENT, array, CARTSUM_NOWHERE,
                          "the probabilities of array %zu are NULL", array);
    }
    cs_running_sum sum = {0};
    for (size_t j = 0; j < length; j++) {
        if (!(chances[j] >= 0 && chances[j] <= 1 + TOLERANCE)) {
            return cs_fail_at(context, CARTSUM_BAD_INPUT, array, j,
                              "array %zu, position %zu: the probability %g is not from 0 to 1",
                              array, j, chances[j]);
        }
        cs_add_term(&sum, chances[j]);
    }
    return fabs(cs_total(sum) - 1) <= TOLERANCE ||
           cs_fail_at(context, CARTSUM_BAD_INPUT, array, CARTSUM_NOWHERE,
                      "array %zu: the probabilities add up to %.9g, not 1", array, cs_total(sum));
}

/* The caller's probabilities were checked, but another thread may have changed them since. */
static bool are_chances(const cs_addend *a) {
    double total = a->chance_below + a->chance_above;
    bool valid = a->chance_below >= 0 && a->chance_above >= 0;
    for (size_t j = 0; j < a->length; total += a->chances[j++]) valid &= a->chances[j] >= 0;
    return valid && total > 0.5 && total < 2;
}

/* A copy of the addends whose weights are chances. Equal chances are left as numbers of options, so
 * that small problems are exact until the last division. */
static bool weigh_by_chance(cs_context *context, const cs_lattice *lattice, cs_lattice *weighed) {
    size_t values = 0;
    for (size_t i = 0; i < lattice->count; i++) values += lattice->arrays[i].length;
    *weighed = *lattice;
    weighed->arrays = cs_alloc(context, lattice->count, sizeof *weighed->arrays);
    double *weights = weighed->arrays ? cs_alloc(context, values, sizeof *weights) : NULL;
    if (!weights) return false;
    for (size_t i = 0; i < lattice->count; i++) {
        cs_addend *a = &weighed->arrays[i];
        *a = lattice->arrays[i];
        if (a->chances && !are_chances(a)) return cs_fail_changed(context);
        if (!a->chances) a->chance_below = (double)a->below;
        if (!a->chances) a->chance_above = (double)a->above;
        a->weights =
            memcpy(weights, a->chances ? a->chances : a->weights, a->length * sizeof *weights);
        weights += a->length;
    }
    cs_scale_weights(weighed);
    return true;
}

/* A sum is infinite from its first infinite option on. */
static void weigh_infinities(const cs_lattice *weighed, cs_distribution *d) {
    double finite = 1;
    bool can_be_finite = true;
    for (const cs_addend *a = weighed->arrays; a < weighed->arrays + weighed->count; a++) {
        cs_running_sum sum = {0};
        for (size_t j = 0; j < a->length; j++) cs_add_term(&sum, a->weights[j]);
        double all = cs_total(sum) + a->chance_below + a->chance_above;
        d->infinite[0] = d->infinite[0] * all + finite * a->chance_below;
        d->infinite[1] = d->infinite[1] * all + finite * a->chance_above;
        d->has_infinite[0] |= can_be_finite && a->below > 0;
        d->has_infinite[1] |= can_be_finite && a->above > 0;
        finite *= cs_total(sum);
        can_be_finite &= a->length > 0;
    }
}

/* A tally that is too large on paper may be small, if many sums are equal. */
static bool tally_if_it_fits(cs_context *context, const cs_lattice *lattice, bool exact,
                             cs_tally *tally) {
    cs_tally_job job = {lattice->arrays, lattice->count, lattice->range, exact};
    *tally = (cs_tally){0};
    if (!lattice->has_sums) return true;
    cs_estimate cost = cs_forecast_tally(job).cost;
    if (cs_is_affordable(context, cost)) return cs_build_tally(context, job, tally);
    size_t used_bytes = context->used_bytes;
    cs_allow_work(context, TALLY_TRIAL);
    cs_outcome outcome = cs_take_outcome(context, cs_build_tally(context, job, tally));
    cs_set_deadline(context, 0);
    cost.bytes -= (double)(context->used_bytes - used_bytes);
    return cs_is_settled(outcome)
               ? outcome == CS_ANSWERED
               : cs_fail_too_wide(context, cost, "round the values to fewer decimals");
}

static double block_weight(const cs_tally *tally, size_t block) {
    enum { WAYS = 8 };
    const double *weights = tally->weights + block * CELLS_PER_BLOCK;
    size_t count = cs_min(CELLS_PER_BLOCK, tally->size - block * CELLS_PER_BLOCK);
    double parts[WAYS] = {0};
    size_t at = 0;
    for (; at + WAYS <= count; at += WAYS) {
        for (size_t way = 0; way < WAYS; way++) parts[way] += weights[at + way];
    }
    double total = 0;
    for (; at < count; at++) total += weights[at];
    for (size_t way = 0; way < WAYS; way++) total += parts[way];
    return total;
}

/* before[b] is the weight before block b, and after[b] that from block b on. */
static bool add_up_blocks(cs_context *context, cs_distribution *d) {
    size_t blocks = (d->tally.size + CELLS_PER_BLOCK - 1) / CELLS_PER_BLOCK;
    d->before = cs_alloc(context, 2 * (blocks + 1), sizeof *d->before);
    if (!d->before) return false;
    d->after = d->before + blocks + 1;
    cs_running_sum sum = {d->before[0] = d->infinite[0], 0};
    for (size_t block = 0; block < blocks; block++) {
        cs_add_term(&sum, d->after[block] = block_weight(&d->tally, block));
        d->before[block + 1] = fmax(cs_total(sum), d->before[block]);
        if (!cs_tick(context, CELLS_PER_BLOCK / 8)) return false;
    }
    d->total = d->before[blocks] + d->infinite[1];
    sum = (cs_running_sum){d->after[blocks] = d->infinite[1], 0};
    for (size_t block = blocks; block-- > 0;) {
        cs_add_term(&sum, d->after[block]);
        d->after[block] = fmax(cs_total(sum), d->after[block + 1]);
    }
    return true;
}

static size_t outcome_of_steps(const cs_tally *tally, uint64_t steps) {
    if (!tally->sums) return steps + 1;
    size_t low = 0;
    for (size_t high = tally->size; low + 1 < high;) {
        size_t middle = low + (high - low) / 2;
        *(tally->sums[middle] <= steps ? &low : &high) = middle;
    }
    return low + 1;
}

/* It is found from the options, since a weight of 0 in the tally may have underflowed. */
static void find_support(const cs_lattice *weighed, cs_distribution *d) {
    uint64_t steps[2] = {0, 0};
    bool infinite[2] = {false, false};
    bool finite = true;
    for (const cs_addend *a = weighed->arrays; a < weighed->arrays + weighed->count; a++) {
        size_t begin = 0;
        size_t end = a->length;
        while (begin < end && a->weights[begin] == 0) begin++;
        while (begin < end && a->weights[end - 1] == 0) end--;
        infinite[0] |= a->chance_below > 0;
        infinite[1] |= a->chance_above > 0;
        finite &= begin < end;
        if (!finite) continue;
        steps[0] += a->steps[begin];
        steps[1] += a->steps[end - 1];
    }
    size_t ends[2] = {0, cs_last_outcome(d)};
    for (int side = 0; side < 2; side++) {
        d->support[side] = infinite[side] ? ends[side]
                           : finite       ? outcome_of_steps(&d->tally, steps[side])
                                          : ends[!side];
    }
}

bool cs_make_distribution(cs_context *context, const cs_problem *problem,
                          const double *const *probabilities, cs_distribution *made) {
    *made = (cs_distribution){.words = cs_big_length(problem->arrays, problem->array_count)};
    for (size_t i = 0; probabilities && i < problem->array_count; i++) {
        if (!check_chances(context, probabilities[i], problem->arrays[i].length, i)) return false;
    }
    if (!cs_adds_exactly(problem, &made->unit)) {
        return cs_fail(context, CARTSUM_BAD_INPUT,
                       "a distribution needs exact sums, and sums of these doubles are rounded; "
                       "round the values to some decimals");
    }
    cs_lattice weighed;
    if (!cs_exact_lattice(context, problem, made->unit, probabilities, &made->lattice) ||
        !weigh_by_chance(context, &made->lattice, &weighed))
        return false;
    weigh_infinities(&weighed, made);
    if (!tally_if_it_fits(context, &weighed, false, &made->tally)) return false;
    find_support(&weighed, made);
    return add_up_blocks(context, made);
}

/* ---- Reading one ---- */

static bool is_finite(const cs_distribution *d, size_t outcome) {
    return outcome > 0 && outcome < cs_last_outcome(d);
}

bool cs_is_possible(const cs_distribution *d, size_t outcome) {
    return is_finite(d, outcome) ? cs_is_reached(&d->tally, outcome - 1)
                                 : d->has_infinite[outcome > 0];
}

cs_key cs_outcome_value(const cs_distribution *d, size_t outcome) {
    if (!is_finite(d, outcome)) return (cs_key){.real = outcome > 0 ? INFINITY : -INFINITY};
    return cs_value_of_steps(&d->lattice, d->unit, cs_tally_sum(&d->tally, outcome - 1));
}

double cs_outcome_chance(const cs_distribution *d, size_t outcome) {
    return (is_finite(d, outcome) ? d->tally.weights[outcome - 1] : d->infinite[outcome > 0]) /
           d->total;
}

size_t cs_outcome_within(const cs_distribution *d, cs_key value) {
    uint64_t steps = 0;
    if (d->unit.real && value.real == INFINITY) return cs_last_outcome(d);
    if (!cs_steps_to_value(&d->lattice, d->unit, value, &steps)) return 0;
    return outcome_of_steps(&d->tally, steps);
}

/* Outcomes up to n hold n cells. A part of a block is kept within the block's stored totals, so
 * tails never go the wrong way. */
double cs_tail(const cs_distribution *d, size_t outcome, bool upper) {
    const cs_tally *tally = &d->tally;
    if (outcome >= d->support[1]) return !upper;
    if (outcome < d->support[0]) return upper;
    size_t block = outcome / CELLS_PER_BLOCK;
    size_t end = cs_min((block + 1) * CELLS_PER_BLOCK, tally->size);
    if (outcome == tally->size) block = (outcome + CELLS_PER_BLOCK - 1) / CELLS_PER_BLOCK;
    if (outcome == tally->size || outcome % CELLS_PER_BLOCK == 0)
        return fmin((upper ? d->after[block] : d->before[block]) / d->total, 1);
    double part = 0;
    if (upper) {
        for (size_t at = end; at-- > outcome;) part += tally->weights[at];
        return fmin(fmin(d->after[block + 1] + part, d->after[block]) / d->total, 1);
    }
    for (size_t at = block * CELLS_PER_BLOCK; at < outcome; at++) part += tally->weights[at];
    return fmin(d->before[block] + part, d->before[block + 1]) / d->total;
}

size_t cs_quantile(const cs_distribution *d, double chance, bool upper) {
    size_t last = d->support[1];
    /* Rounding can bring a tail to its end before the last outcome. */
    if (chance == !upper) return last;
    size_t low = 0;
    for (size_t high = last; low < high;) {
        size_t middle = low + (high - low) / 2;
        double tail = cs_tail(d, middle, upper);
        if (upper ? tail <= chance : tail >= chance) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    /* Rounding can also move a tail where nothing is added to it. */
    while (low < last &&
           (chance == upper ? !cs_is_possible(d, low) : cs_outcome_chance(d, low) == 0))
        low++;
    return low;
}

bool cs_write_counts(cs_context *context, const cs_distribution *d, uint64_t *counts) {
    cs_tally tally;
    cs_big next = {counts, d->words};
    if (!tally_if_it_fits(context, &d->lattice, true, &tally) ||
        (d->has_infinite[0] && !cs_count_infinite(context, &d->lattice, false, next)))
        return false;
    next.words += d->has_infinite[0] * d->words;
    for (size_t at = 0; at < tally.size; at++) {
        if (!cs_is_reached(&tally, at)) continue;
        cs_read_count(&tally, at, next);
        next.words += d->words;
        if (!cs_tick(context, d->words)) return false;
    }
    return !d->has_infinite[1] || cs_count_infinite(context, &d->lattice, true, next);
}
