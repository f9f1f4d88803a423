#include "counting/lattice.h"

#include <float.h>

#include "base/divisor.h"
#include "base/validate.h"
#include "staircase/sort.h"

/* ---- Making one ---- */

bool cs_sort_addends(cs_context *context, cs_lattice *lattice, bool longest_first) {
    cs_context step;
    cs_step_open(&step, context);
    size_t count = lattice->count;
    cs_sorter sorter = {0};
    cs_key *keys = cs_alloc(&step, count, sizeof *keys);
    uint64_t *places = keys ? cs_alloc(&step, count, sizeof *places) : NULL;
    cs_addend *before = places ? cs_alloc(&step, count, sizeof *before) : NULL;
    lattice->range = 0;
    for (size_t i = 0; before && i < count; i++) {
        before[i] = lattice->arrays[i];
        keys[i].real = longest_first
                           ? 0 - (double)before[i].options
                           : (double)before[i].range / (double)cs_max(before[i].length, 1);
        places[i] = i;
        lattice->range += before[i].range;
    }
    bool done =
        before && cs_sort(&step, &sorter, (cs_arithmetic){CS_REAL_SUM, false}, keys, places, count);
    for (size_t i = 0; done && i < count; i++) lattice->arrays[i] = before[places[i]];
    cs_step_close(&step, context);
    return done;
}

/* One array's numbers in order, and with probabilities the position that each came from. */
typedef struct sorted_array {
    const cs_key *numbers;
    size_t length;
    const uint64_t *positions;
    const double *probabilities;
} sorted_array;

/* Returns the end of the run of equal numbers that starts at `begin`. */
static size_t read_run(sorted_array array, size_t begin, double *chance) {
    cs_running_sum sum = {0};
    size_t end = begin;
    for (; end < array.length && cs_equal(array.numbers[end], array.numbers[begin]); end++) {
        if (array.probabilities) cs_add_term(&sum, array.probabilities[array.positions[end]]);
    }
    *chance = cs_total(sum);
    return end;
}

/* Returns the least finite number. The steps overwrite numbers that have been read. */
static int64_t merge_runs(sorted_array array, bool marks_infinities, cs_addend *addend) {
    int64_t least = 0;
    for (size_t begin = 0, end = 0; begin < array.length; begin = end) {
        int64_t number = array.numbers[begin].integer;
        double chance = 0;
        end = read_run(array, begin, &chance);
        if (marks_infinities && (number == INT64_MIN || number == INT64_MAX)) {
            *(number < 0 ? &addend->below : &addend->above) = end - begin;
            *(number < 0 ? &addend->chance_below : &addend->chance_above) = chance;
            continue;
        }
        if (addend->length == 0) least = number;
        if (addend->chances) addend->chances[addend->length] = chance;
        addend->options += end - begin;
        addend->weights[addend->length] = (double)(end - begin);
        addend->steps[addend->length++] = addend->range = (uint64_t)number - (uint64_t)least;
    }
    return least;
}

static bool read_addends(cs_context *context, cs_whole_numbers from, cs_lattice *lattice) {
    cs_sorter sorter = {0};
    cs_buffer buffer = {0};
    uint64_t origin = 0;
    for (size_t i = 0; i < lattice->count; i++) {
        cs_addend *addend = &lattice->arrays[i];
        cs_key *numbers = (cs_key *)addend->steps;
        size_t length = from.problem->arrays[i].length;
        if (from.probabilities && !cs_buffer_reserve(context, &buffer, length * sizeof(uint64_t)))
            return false;
        uint64_t *positions = buffer.data;
        for (size_t j = 0; positions && j < length; j++) positions[j] = j;
        if (!cs_sort(context, &sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, numbers, positions,
                     length) ||
            !cs_tick(context, length))
            return false;
        sorted_array array = {numbers, length, positions, positions ? from.probabilities[i] : NULL};
        origin += (uint64_t)merge_runs(array, from.marks_infinities, addend);
        lattice->has_sums &= addend->length > 0;
        if (__builtin_add_overflow(lattice->range, addend->range, &lattice->range))
            return cs_fail_changed(context);
    }
    lattice->origin = (int64_t)origin;
    return true;
}

static void divide_steps(cs_lattice *lattice) {
    uint64_t divisor = 0;
    for (const cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        for (size_t j = 1; j < a->length && divisor != 1; j++)
            divisor = cs_common_divisor(a->steps[j], divisor);
    }
    lattice->spacing = cs_max(divisor, 1);
    for (cs_addend *a = lattice->arrays; divisor > 1 && a < lattice->arrays + lattice->count; a++) {
        for (size_t j = 0; j < a->length; j++) a->steps[j] /= divisor;
        a->range /= divisor;
    }
}

bool cs_make_lattice(cs_context *context, cs_whole_numbers from, cs_lattice *lattice) {
    size_t values = from.problem->value_count;
    *lattice = (cs_lattice){cs_alloc(context, from.problem->array_count, sizeof(cs_addend)),
                            from.problem->array_count, .has_sums = true};
    size_t columns = from.probabilities ? 2 : 1;
    double *weights = lattice->arrays ? cs_alloc(context, columns * values, sizeof *weights) : NULL;
    if (!weights) return false;
    for (size_t i = 0, at = 0; i < lattice->count; at += from.problem->arrays[i++].length) {
        lattice->arrays[i] = (cs_addend){(uint64_t *)from.numbers + at, weights + at,
                                         .chances = columns > 1 ? weights + values + at : NULL};
    }
    cs_context step;
    cs_step_open(&step, context);
    bool done = read_addends(&step, from, lattice);
    cs_step_close(&step, context);
    if (done) divide_steps(lattice);
    return done && cs_sort_addends(context, lattice, false);
}

/* ---- Reading one ---- */

bool cs_steps_within(const cs_lattice *lattice, int64_t limit, uint64_t *steps) {
    int64_t low = lattice->mirrored ? limit : lattice->origin;
    int64_t high = lattice->mirrored ? lattice->origin : limit;
    *steps = cs_min(((uint64_t)high - (uint64_t)low) / lattice->spacing, lattice->range);
    return lattice->has_sums && low <= high;
}

/* How many tuples there are of the finite options, with those before or after them. Factors are
 * gathered into a word, since each multiplication passes over the whole number. */
static bool multiply_options(cs_context *context, const cs_lattice *lattice, bool before,
                             bool after, cs_big count) {
    cs_big_set(count, 1);
    for (size_t i = 0; i < lattice->count;) {
        uint64_t factor = 1;
        for (; i < lattice->count && factor <= UINT32_MAX; i++) {
            const cs_addend *a = &lattice->arrays[i];
            factor *= a->options + (before ? a->below : 0) + (after ? a->above : 0);
        }
        cs_big_multiply(count, factor);
        if (!cs_tick(context, count.length / 4)) return false;
    }
    return true;
}

bool cs_count_finite(cs_context *context, const cs_lattice *lattice, cs_big count) {
    return multiply_options(context, lattice, false, false, count);
}

bool cs_count_infinite(cs_context *context, const cs_lattice *lattice, bool after, cs_big count) {
    bool has_any = false;
    for (size_t i = 0; i < lattice->count; i++)
        has_any |= (after ? lattice->arrays[i].above : lattice->arrays[i].below) > 0;
    cs_big_set(count, 0);
    if (!has_any) return true;
    cs_big finite;
    if (!cs_big_new(context, count.length, &finite) || !cs_count_finite(context, lattice, finite) ||
        !multiply_options(context, lattice, !after, after, count))
        return false;
    cs_big_subtract(count, finite);
    return true;
}

/* ---- Changing one ---- */

static void mirror_addend(cs_addend *a) {
    for (size_t i = 0; i < (a->length + 1) / 2; i++) {
        size_t j = a->length - 1 - i;
        uint64_t step = a->steps[i];
        double weight = a->weights[i];
        a->steps[i] = a->range - a->steps[j];
        a->weights[i] = a->weights[j];
        a->steps[j] = a->range - step;
        a->weights[j] = weight;
    }
    uint64_t below = a->below;
    a->below = a->above;
    a->above = below;
}

void cs_mirror(cs_lattice *lattice) {
    for (size_t i = 0; i < lattice->count; i++) mirror_addend(&lattice->arrays[i]);
    lattice->origin = cs_whole_sum(lattice, lattice->range);
    lattice->mirrored = !lattice->mirrored;
}

bool cs_drop_beyond(cs_context *context, cs_lattice *lattice, uint64_t reach) {
    for (cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        for (; a->range > reach; a->range = a->steps[a->length - 1])
            a->options -= (uint64_t)a->weights[--a->length];
    }
    return cs_sort_addends(context, lattice, false);
}

/* Raises the steps under `least` to it, and then counts from there. */
static void raise_to(cs_addend *a, uint64_t least) {
    for (; a->length > 1 && a->steps[1] <= least; a->length--) {
        a->weights[1] += a->weights[0];
        a->weights++;
        a->steps++;
    }
    a->steps[0] = least;
    for (size_t j = 0; j < a->length; j++) a->steps[j] -= least;
    a->range -= least;
}

/* The greatest sum is `excess` past the reach. So an option that far under the last of its array is
 * within reach whatever is added to it, and it makes no difference if it is farther. */
bool cs_narrow_for_count(cs_context *context, cs_lattice *lattice, uint64_t *reach) {
    if (!cs_drop_beyond(context, lattice, *reach)) return false;
    *reach = cs_min(*reach, lattice->range);
    uint64_t excess = lattice->range - *reach;
    for (cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        if (a->range <= excess) continue;
        *reach -= a->range - excess;
        raise_to(a, a->range - excess);
    }
    return cs_sort_addends(context, lattice, false);
}

int64_t cs_scale_weights(cs_lattice *lattice) {
    int64_t exponents = 0;
    double product = 1;
    for (cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        double total = a->chance_below + a->chance_above;
        for (size_t j = 0; j < a->length; j++) total += a->weights[j];
        int exponent = 0;
        product = frexp(product * total, &exponent);
        double scale = ldexp(1, -exponent);
        for (size_t j = 0; j < a->length; j++) a->weights[j] *= scale;
        a->chance_below *= scale;
        a->chance_above *= scale;
        exponents += exponent;
    }
    return exponents;
}

static void coarsen_addend(const cs_addend *fine, uint64_t divisor, bool up, cs_addend *coarse) {
    for (size_t j = 0; j < fine->length; j++) {
        coarse->range = fine->steps[j] / divisor + (up && fine->steps[j] % divisor != 0);
        if (j == 0 || coarse->steps[coarse->length - 1] != coarse->range) {
            coarse->steps[coarse->length] = coarse->range;
            coarse->weights[coarse->length++] = 0;
        }
        coarse->weights[coarse->length - 1] += fine->weights[j];
    }
}

bool cs_coarsen(cs_context *context, const cs_lattice *fine, uint64_t divisor, bool up,
                cs_lattice *coarse) {
    size_t values = 0;
    for (size_t i = 0; i < fine->count; i++) values += fine->arrays[i].length;
    *coarse = (cs_lattice){cs_alloc(context, fine->count, sizeof(cs_addend)), fine->count,
                           .has_sums = true, .spacing = 1};
    uint64_t *steps = coarse->arrays ? cs_alloc(context, values, sizeof *steps) : NULL;
    double *weights = steps ? cs_alloc(context, values, sizeof *weights) : NULL;
    if (!weights) return false;
    for (size_t i = 0, at = 0; i < fine->count; at += coarse->arrays[i++].length) {
        coarse->arrays[i] =
            (cs_addend){steps + at, weights + at, .options = fine->arrays[i].options};
        coarsen_addend(&fine->arrays[i], divisor, up, &coarse->arrays[i]);
    }
    return cs_tick(context, values) && cs_sort_addends(context, coarse, false);
}

/* ---- From values ----
 *
 * Which problems add exactly, and their values as whole numbers.
 *
 * Integers always do. So do doubles that are all multiples of one power of two, when no sum needs
 * more than 53 bits: whole numbers, halves, and the units of decimals beside an infinity. */

/* Doubles hold every whole number up to this one. */
#define MAX_WHOLE 0x1p53

/* The power of two of the lowest bit that is set in a finite double other than 0. */
static int lowest_bit(cs_key value) {
    uint64_t implied = UINT64_C(1) << 52;
    int field = (int)((uint64_t)value.integer >> 52 & 0x7FF);
    return (field > 0 ? field : 1) - 1075 + __builtin_ctzll((uint64_t)value.integer | implied);
}

bool cs_adds_exactly(const cs_problem *problem, cs_unit *unit) {
    *unit = (cs_unit){problem->arithmetic.kind != CS_INTEGER_SUM, DBL_MAX_EXP - DBL_MANT_DIG};
    if (problem->arithmetic.kind != CS_REAL_SUM) return !unit->real;
    double max = DBL_MAX;
    double total = 0;
    for (size_t i = 0; i < problem->array_count; i++) {
        const cs_key *values = problem->arrays[i].values;
        double greatest = 0;
        for (size_t j = 0; j < problem->arrays[i].length; j++) {
            cs_key value = values[j];
            if (value.real == 0 || !isfinite(value.real)) continue;
            if (lowest_bit(value) < unit->exponent) {
                unit->exponent = lowest_bit(value);
                max = ldexp(MAX_WHOLE, unit->exponent);
            }
            greatest = fabs(value.real) > greatest ? fabs(value.real) : greatest;
            if (greatest > max - total) return false;
        }
        total += greatest;
    }
    return true;
}

static bool make_whole(cs_context *context, cs_unit unit, cs_key *values, size_t count) {
    for (cs_key *value = values; value < values + count; value++) {
        if (isinf(value->real)) {
            value->integer = value->real < 0 ? INT64_MIN : INT64_MAX;
            continue;
        }
        double whole = ldexp(value->real, -unit.exponent);
        if (!(fabs(whole) <= MAX_WHOLE)) return cs_fail_changed(context);
        value->integer = (int64_t)whole;
        if (!cs_tick(context, 2)) return false;
    }
    return true;
}

bool cs_exact_lattice(cs_context *context, const cs_problem *problem, cs_unit unit,
                      const double *const *probabilities, cs_lattice *lattice) {
    cs_key *numbers = cs_alloc(context, problem->value_count, sizeof *numbers);
    if (!numbers) return false;
    for (size_t i = 0, at = 0; i < problem->array_count; at += problem->arrays[i++].length)
        memcpy(numbers + at, problem->arrays[i].values,
               problem->arrays[i].length * sizeof *numbers);
    cs_whole_numbers whole = {problem, numbers, unit.real, probabilities};
    if ((unit.real && !make_whole(context, unit, numbers, problem->value_count)) ||
        !cs_make_lattice(context, whole, lattice))
        return false;
    if (problem->arithmetic.largest) cs_mirror(lattice);
    return true;
}

bool cs_steps_to_value(const cs_lattice *lattice, cs_unit unit, cs_key limit, uint64_t *steps) {
    if (!unit.real) return cs_steps_within(lattice, limit.integer, steps);
    double toward_worse = lattice->mirrored ? -limit.real : limit.real;
    double whole = floor(ldexp(toward_worse, -unit.exponent));
    if (whole == 0 && toward_worse < 0) whole = -1; /* it underflowed */
    int64_t bound = (int64_t)fmin(fmax(whole, -2 * MAX_WHOLE), 2 * MAX_WHOLE);
    return cs_steps_within(lattice, lattice->mirrored ? -bound : bound, steps);
}
