#include "rules/subset_rules.h"

typedef struct partial_set {
    const uint32_t *taken;
    size_t count, next;
} partial_set;

/* Moves `at` along the set, so the options asked about must ascend. */
static bool holds(const partial_set *set, size_t *at, uint32_t option) {
    while (*at < set->count && set->taken[*at] < option) ++*at;
    return *at < set->count && set->taken[*at] == option;
}

static bool may_obey(cs_context *context, const cs_program *program, const cs_linear_rule *rule,
                     const partial_set *set) {
    int64_t low = 0;
    int64_t high = 0;
    for (size_t i = 0, at = 0; i < rule->length; i++) {
        cs_indicator any = {&rule->variables[i], 1};
        if (rule->variables[i] >= program->option_count) {
            any = program->indicators[rule->variables[i] - program->option_count];
            at = 0;
        }
        bool is_one = false;
        for (size_t j = 0; j < any.length && !is_one; j++) is_one = holds(set, &at, any.options[j]);
        bool is_open = any.length > 0 && any.options[any.length - 1] >= set->next;
        int64_t factor = rule->factors[i];
        if (is_one || (is_open && factor < 0)) low += factor;
        if (is_one || (is_open && factor > 0)) high += factor;
        context->work += any.length;
    }
    return low <= rule->high && high >= rule->low;
}

bool cs_may_obey_rules(cs_context *context, const cs_program *program, const uint32_t *taken,
                       size_t count, size_t next) {
    partial_set set = {taken, count, next};
    for (size_t r = 0; r < program->rule_count; r++)
        if (!may_obey(context, program, &program->rules[r], &set)) return false;
    return count <= program->width;
}
