/* The best sets are those nearest to the end of the budget that holds the cost up. */
#include "rules/subset_fill.h"

#include "base/divisor.h"
#include "rules/subset_search.h"
#include "rules/tuning.h"

/* The budget, restated in amounts that rise with the costs and have no common divisor. */
typedef struct budget {
    const cs_linear_rule *rule;
    int64_t divisor; /* a factor over this is an amount */
    cs_cost unit;    /* and so is a cost over this */
    cs_cost_span allowed;
    cs_cost_span extremes; /* the sums of the negative and of the positive amounts */
} budget;

static const cs_linear_rule *find_budget_rule(const cs_program *program) {
    const cs_linear_rule *found = NULL;
    for (size_t r = 0; r < program->rule_count; r++) {
        const cs_linear_rule *rule = &program->rules[r];
        if (cs_is_count(program, rule)) continue;
        if (found) return NULL;
        found = rule;
    }
    return found;
}

/* A quotient beyond every total is cut short, so that it can be negated. */
static int64_t divide_down(cs_cost number, int64_t divisor) {
    cs_cost quotient = number / divisor - (number % divisor < 0);
    return (int64_t)cs_greater_cost(-INT64_MAX, cs_lesser_cost(quotient, INT64_MAX));
}

/* False unless the program is a fill. */
static bool read_budget(const cs_program *program, budget *out) {
    if (program->has_target || program->indicator_count > 0) return false;
    const cs_linear_rule *rule = find_budget_rule(program);
    if (!rule) return false;
    int64_t common = (int64_t)cs_cost_magnitude(rule->factors[0]);
    for (size_t i = 1; i < rule->length; i++)
        common = (int64_t)cs_common_divisor(cs_cost_magnitude(rule->factors[i]), common);
    cs_cost first_cost = program->costs[rule->variables[0]];
    bool is_negated = (first_cost < 0) != (rule->factors[0] < 0);
    *out = (budget){.rule = rule, .divisor = is_negated ? -common : common};
    cs_cost unit = out->unit = first_cost / (rule->factors[0] / out->divisor);
    for (size_t option = 0, i = 0; option < program->option_count; option++) {
        bool has_factor = i < rule->length && rule->variables[i] == option;
        int64_t amount = has_factor ? rule->factors[i++] / out->divisor : 0;
        cs_cost cost = program->costs[option];
        if (unit == 0 || cost % unit != 0 || cost / unit != amount) return false;
        *(amount < 0 ? &out->extremes.low : &out->extremes.high) += amount;
    }
    cs_cost low = is_negated ? -(cs_cost)rule->high : rule->low;
    cs_cost high = is_negated ? -(cs_cost)rule->low : rule->high;
    cs_cost_span amounts = {-divide_down(-low, common), divide_down(high, common)};
    out->allowed = cs_overlap(amounts, out->extremes);
    return true;
}

/* What the counts add to the sum of the negative amounts, in the best set that they allow. It is an
 * estimate, which takes each group to be in ascending order. */
static cs_cost forced_amount(const cs_program *program, const budget *fill) {
    cs_cost by_groups = 0;
    cs_cost by_size = 0;
    for (const cs_linear_rule *rule = program->rules; rule < program->rules + program->rule_count;
         rule++) {
        for (int64_t i = 0; rule != fill->rule && i < (int64_t)rule->length; i++) {
            cs_cost amount = program->costs[rule->variables[i]] / fill->unit;
            if (amount < 0 ? i >= rule->high : i < rule->low)
                *(rule->length == program->option_count ? &by_size : &by_groups) +=
                    cs_cost_magnitude(amount);
        }
    }
    return cs_greater_cost(by_groups, by_size);
}

bool cs_is_budget_fill(const cs_program *program) {
    budget fill;
    if (!read_budget(program, &fill)) return false;
    size_t count = program->option_count;
    return fill.allowed.low > fill.extremes.low + forced_amount(program, &fill) &&
           (uint64_t)(fill.extremes.high - fill.extremes.low) / count >= CS_MIN_FILL_AMOUNT &&
           cs_min(count, program->width * (size_t)cs_bit_length(count)) >= CS_MIN_FILL_SET_BITS;
}

cs_set_ranking *cs_rank_budget_fill(cs_context *context, const cs_program *program) {
    budget fill;
    if (!read_budget(program, &fill)) {
        cs_fail(context, CARTSUM_BAD_ARGUMENT, "the budget is not in proportion to the values");
        return NULL;
    }
    int64_t *amounts = cs_alloc_zeroed(context, program->option_count, sizeof *amounts);
    if (!amounts) return NULL;
    for (size_t i = 0; i < fill.rule->length; i++)
        amounts[fill.rule->variables[i]] = fill.rule->factors[i] / fill.divisor;
    int64_t target = (int64_t)cs_lesser_cost(fill.allowed.low, fill.extremes.high);
    cs_subset_query query = {program, amounts, target, fill.allowed, CS_MOVES_PER_GRANT};
    cs_set_ranking *ranking = cs_rank_subsets(context, &query);
    cs_free(context, amounts);
    return ranking;
}
