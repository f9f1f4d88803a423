/* Checking a caller's groups and rules, and restating them as a pool. */
#include <inttypes.h>

#include "base/divisor.h"
#include "base/validate.h"
#include "picks/search.h"

/* Totals stay under this, so that a few of them can be added or subtracted in int64. */
#define WEIGHT_LIMIT (INT64_C(1) << 61)

static size_t max_picks(const cartsum_input *input, const cartsum_picks *picks, size_t array) {
    return cs_min((picks->most ? picks->most : picks->least)[array], input->arrays[array].length);
}

size_t cs_row_width(const cartsum_input *input, const cartsum_picks *picks) {
    size_t width = 0;
    for (size_t i = 0; i < input->array_count; i++) width += max_picks(input, picks, i);
    return cs_min(width, picks->set_size);
}

/* ---- The rules ---- */

static bool check_call(cs_context *context, const cartsum_picks *picks) {
    if (context->options.method != CARTSUM_AUTO) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "picks work only with the auto method");
    }
    if (context->options.operation != CARTSUM_SUM) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "picks are ranked by sums; for products, pass logarithms");
    }
    if (!picks->least) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "picks.least is NULL");
    bool any_total = picks->low == INT64_MIN && picks->high == INT64_MAX && picks->step <= 1;
    return picks->weights || any_total ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "there is a range of totals, but no weights");
}

static bool check_group(cs_context *context, const cartsum_input *input, const cartsum_picks *picks,
                        size_t array) {
    size_t least = picks->least[array];
    if (picks->weights && !picks->weights[array]) {
        return cs_fail_at(context, CARTSUM_BAD_ARGUMENT, array, CARTSUM_NOWHERE,
                          "the weights of array %zu are NULL", array);
    }
    if (picks->most && picks->most[array] < least) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, array, CARTSUM_NOWHERE,
                          "can't pick at least %zu and at most %zu from array %zu", least,
                          picks->most[array], array);
    }
    return least <= input->arrays[array].length ||
           cs_fail_at(context, CARTSUM_BAD_INPUT, array, CARTSUM_NOWHERE,
                      "can't pick %zu from array %zu, which has only %zu", least, array,
                      input->arrays[array].length);
}

static bool check_size(cs_context *context, const cs_pool *pool) {
    cs_pick_group all = cs_sum_groups(pool);
    size_t size = pool->set_size;
    return size == CARTSUM_ANY_SIZE || (size >= all.least && size <= all.most) ||
           cs_fail(context, CARTSUM_BAD_INPUT,
                   "no set has a size of %zu: the groups' picks add up to at %s %zu", size,
                   size < all.least ? "least" : "most", size < all.least ? all.least : all.most);
}

static bool read_groups(cs_context *context, const cartsum_input *input, const cartsum_picks *picks,
                        cs_pool *pool) {
    pool->groups = cs_alloc(context, input->array_count, sizeof *pool->groups);
    if (!pool->groups) return false;
    for (size_t i = 0; i < input->array_count; i++) {
        if (!check_group(context, input, picks, i)) return false;
        size_t begin = pool->option_count;
        pool->option_count += input->arrays[i].length;
        pool->groups[pool->group_count++] = (cs_pick_group){
            begin, pool->option_count, picks->least[i], max_picks(input, picks, i), 0};
    }
    if (pool->option_count > CARTSUM_MAX_LENGTH) {
        return cs_fail(context, CARTSUM_BAD_INPUT, "there are %zu options in all; the limit is %d",
                       pool->option_count, CARTSUM_MAX_LENGTH);
    }
    pool->set_size = picks->set_size;
    if (!check_size(context, pool)) return false;
    cs_tighten_counts(pool);
    return true;
}

/* ---- The values ---- */

typedef struct place {
    size_t array, position;
} place;

/* Whether some set has both options. */
static bool can_meet(const cs_pool *pool, size_t spare, place a, place b) {
    const cs_pick_group *first = &pool->groups[a.array];
    const cs_pick_group *second = &pool->groups[b.array];
    if (first == second) return first->most >= 2;
    return (size_t)(first->least == 0) + (size_t)(second->least == 0) <= spare;
}

/* `seen` holds, for each sign, the infinity so far that is likeliest to meet another. */
static bool check_infinity(cs_context *context, const cs_pool *pool, size_t spare, place here,
                           bool positive, place *seen) {
    place other = seen[!positive];
    if (other.array != CARTSUM_NOWHERE && can_meet(pool, spare, other, here)) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, here.array, here.position,
                          "array %zu, position %zu, with array %zu, position %zu: a sum would add "
                          "opposite infinities",
                          here.array, here.position, other.array, other.position);
    }
    if (seen[positive].array == CARTSUM_NOWHERE || pool->groups[seen[positive].array].least == 0) {
        seen[positive] = here;
    }
    return true;
}

static bool check_doubles(cs_context *context, const cs_pool *pool, const cs_key *values) {
    size_t spare = pool->set_size - cs_sum_groups(pool).least; /* the places that no group needs */
    place seen[2] = {{CARTSUM_NOWHERE, 0}, {CARTSUM_NOWHERE, 0}};
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        for (size_t i = group.begin; i < group.end; i++) {
            place here = {g, i - group.begin};
            if (isnan(values[i].real)) {
                return cs_fail_at(context, CARTSUM_BAD_INPUT, g, here.position,
                                  "array %zu, position %zu: the value is NaN", g, here.position);
            }
            if (isinf(values[i].real) && group.most > 0 &&
                !check_infinity(context, pool, spare, here, values[i].real > 0, seen)) {
                return false;
            }
        }
    }
    return true;
}

/* The caller's values are read once, so that nothing depends on their staying as they are. Those
 * that can't be picked become 0, so that they do not affect the scale. */
static bool read_costs(cs_context *context, const cs_problem *problem, cs_pick_question *question,
                       cs_cost *costs) {
    const cs_pool *pool = &question->pool;
    cs_key *values = cs_alloc(context, pool->option_count, sizeof *values);
    if (!values) return false;
    for (size_t g = 0; g < pool->group_count; g++) {
        cartsum_array array = problem->arrays[g];
        memcpy(values + pool->groups[g].begin, array.values, array.length * sizeof *values);
    }
    if (problem->arithmetic.kind == CS_REAL_SUM && !check_doubles(context, pool, values)) {
        return false;
    }
    for (size_t g = 0; g < pool->group_count; g++) {
        if (pool->groups[g].most > 0) continue;
        memset(values + pool->groups[g].begin, 0, problem->arrays[g].length * sizeof *values);
    }
    question->scale =
        cs_choose_scale(problem->arithmetic, values, pool->option_count, question->width);
    for (size_t i = 0; i < pool->option_count; i++) {
        costs[i] = cs_cost_of(&question->scale, values[i]);
    }
    cs_free(context, values);
    return true;
}

static bool list_options(cs_context *context, const cartsum_picks *picks, cs_pool *pool,
                         cs_relaxation *scratch) {
    pool->options = cs_alloc(context, pool->option_count, sizeof *pool->options);
    if (!pool->options) return false;
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        const cs_cost *costs = scratch->priced + group.begin;
        size_t length = group.end - group.begin;
        if (!cs_order_by_cost(context, &scratch->sorter, costs, length, scratch->order)) {
            return false;
        }
        for (size_t rank = 0; rank < length; rank++) {
            size_t i = scratch->order[rank];
            int64_t weight = picks->weights && group.most > 0 ? picks->weights[g][i] : 0;
            pool->options[group.begin + rank] =
                (cs_option){costs[i], weight, (uint32_t)(group.begin + i), (uint32_t)g};
        }
    }
    return true;
}

static bool check_integer_sums(cs_context *context, const cs_pick_question *question,
                               cs_relaxation *scratch) {
    const cs_scale *scale = &question->scale;
    bool surely_fit = scale->infinity >> scale->spare_bits <= INT64_MAX;
    if (scale->arithmetic.kind != CS_INTEGER_SUM || surely_fit) return true;
    for (int factor = -1; factor <= 1; factor += 2) {
        cs_set_sums extreme;
        if (!cs_best_priced_set(context, &question->pool, factor, 0, scratch, &extreme)) {
            return false;
        }
        cs_cost sum =
            (scale->arithmetic.largest ? -extreme.cost : extreme.cost) >> scale->spare_bits;
        if (sum < INT64_MIN || sum > INT64_MAX) {
            return cs_fail(context, CARTSUM_OVERFLOW,
                           "a set's sum would overflow int64; use doubles or rescale");
        }
    }
    return true;
}

/* ---- The totals ---- */

/* Also finds the greatest common divisor of the weights, which every total is a multiple of. */
static bool check_weights(cs_context *context, const cs_pool *pool, uint64_t *divisor) {
    cs_cost reach = 0;
    for (size_t g = 0; g < pool->group_count; g++) {
        cs_pick_group group = pool->groups[g];
        cs_cost all = 0;
        cs_cost greatest = 0;
        for (size_t i = group.begin; i < group.end; i++) {
            cs_cost magnitude = cs_cost_magnitude(pool->options[i].weight);
            all += magnitude;
            greatest = cs_greater_cost(greatest, magnitude);
            if (*divisor != 1) *divisor = cs_common_divisor((uint64_t)magnitude, *divisor);
        }
        reach += cs_lesser_cost(all, greatest * group.most);
        if (reach < WEIGHT_LIMIT) continue;
        return cs_fail_at(context, CARTSUM_OVERFLOW, g, CARTSUM_NOWHERE,
                          "array %zu: a total weight could reach 2^61; rescale the weights to "
                          "larger units",
                          g);
    }
    return true;
}

/* The least of origin, origin + step, origin - step and so on that is `number` or more. */
static cs_cost round_up(cs_cost number, cs_cost origin, cs_cost step) {
    cs_cost rest = (origin - number) % step;
    return number + (rest < 0 ? rest + step : rest);
}

bool cs_fail_between_totals(cs_context *context, const cs_pick_question *question) {
    const cartsum_picks *rules = &question->rules;
    if (rules->low == rules->high) {
        return cs_fail(context, CARTSUM_BAD_INPUT, "no set has a total weight of exactly %" PRId64,
                       rules->low);
    }
    return cs_fail(context, CARTSUM_BAD_INPUT,
                   "no set has a total weight from %" PRId64 " to %" PRId64 "%s", rules->low,
                   rules->high, rules->step > 1 ? " that the step allows" : "");
}

static bool check_reach(cs_context *context, const cartsum_picks *rules, int64_t lightest,
                        int64_t heaviest) {
    if (rules->low > rules->high) {
        return cs_fail(context, CARTSUM_BAD_INPUT, "the range of allowed total weights is empty");
    }
    if (lightest > rules->high) {
        return cs_fail(context, CARTSUM_BAD_INPUT,
                       "no set has a total weight of at most %" PRId64 ": the least is %" PRId64,
                       rules->high, lightest);
    }
    return heaviest >= rules->low ||
           cs_fail(context, CARTSUM_BAD_INPUT,
                   "no set has a total weight of at least %" PRId64 ": the greatest is %" PRId64,
                   rules->low, heaviest);
}

/* The range is cut down to totals that a set could have, which tightens the bounds. */
static bool read_totals(cs_context *context, cs_pick_question *question, uint64_t divisor,
                        cs_relaxation *scratch) {
    const cartsum_picks *rules = &question->rules;
    cs_set_sums lightest = {0};
    cs_set_sums heaviest = {0};
    if (divisor != 0 &&
        (!cs_best_priced_set(context, &question->pool, 0, 1, scratch, &lightest) ||
         !cs_best_priced_set(context, &question->pool, 0, -1, scratch, &heaviest))) {
        return false;
    }
    if (!check_reach(context, rules, lightest.weight, heaviest.weight)) return false;
    bool stepped = rules->step > 1;
    cs_cost origin = stepped ? rules->low : 0;
    cs_cost step = stepped ? rules->step : cs_max(divisor, 1);
    cs_cost low = round_up(cs_greater_cost(rules->low, lightest.weight), origin, step);
    cs_cost high = round_up(cs_lesser_cost(rules->high, heaviest.weight) + 1, origin, step) - step;
    if (low > high) return cs_fail_between_totals(context, question);
    question->pool.totals =
        (cs_weight_range){(int64_t)low, (int64_t)high, stepped && low < high ? (int64_t)step : 1,
                          low > lightest.weight, high < heaviest.weight};
    return true;
}

bool cs_read_question(cs_context *context, const cartsum_input *input, const cartsum_picks *picks,
                      cs_pick_question *question, cs_relaxation *relaxation) {
    cs_problem problem;
    if (!check_call(context, picks) || !cs_check_shape(context, input, &problem) ||
        !read_groups(context, input, picks, &question->pool)) {
        return false;
    }
    question->rules = *picks;
    question->width = cs_row_width(input, picks);
    uint64_t divisor = 0;
    return cs_relaxation_open(context, &question->pool, relaxation) &&
           read_costs(context, &problem, question, relaxation->priced) &&
           list_options(context, picks, &question->pool, relaxation) &&
           check_weights(context, &question->pool, &divisor) &&
           check_integer_sums(context, question, relaxation) &&
           read_totals(context, question, divisor, relaxation);
}
