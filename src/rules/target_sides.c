/* On one side the distance is linear, so distance * (width + 1) + size is a cost that gives the
 * order. The two sides' rankings are then merged. */
#include "rules/target_sides.h"

#include "rules/by_cost.h"
#include "rules/subset_ranking.h"

enum { BELOW, ABOVE }; /* the target itself counts as below */

typedef struct side {
    cs_program program;
    cs_cost *costs;
    cs_linear_rule *rules;
    cs_set_ranking *ranking;
    size_t merged;  /* so many of its sets are in the ranking */
    cs_cost offset; /* a set's cost plus this is its key: distance * (width + 1) + size */
} side;

typedef struct side_merge {
    cs_set_ranking ranking;
    cs_context *context;
    const cs_program *program;
    uint32_t *variables; /* of the rule that keeps a set on its side */
    int64_t *factors;
    side sides[2];
    size_t capacity;
} side_merge;

/* The key of a side's next set. Until that is proved, it is a key that the set can't be under. */
static cs_cost next_key(const side_merge *merge, int which) {
    const side *from = &merge->sides[which];
    if (from->merged < from->ranking->count)
        return from->ranking->costs[from->merged] + from->offset;
    if (from->ranking->is_complete) return CS_NO_COST;
    if (from->merged > 0) return from->ranking->costs[from->merged - 1] + from->offset;
    return which == ABOVE ? (cs_cost)merge->program->width + 1 : 0;
}

static bool append(side_merge *merge, int which) {
    cs_set_ranking *ranking = &merge->ranking;
    size_t width = merge->program->width;
    if (ranking->count == merge->capacity) {
        merge->capacity = cs_grown_capacity(merge->capacity);
        if (!cs_resize_ranking(merge->context, ranking, merge->capacity, width)) return false;
    }
    cs_cost distance = next_key(merge, which) / (width + 1);
    side *from = &merge->sides[which];
    ranking->costs[ranking->count] = merge->program->target + (which == ABOVE ? 1 : -1) * distance;
    for (size_t i = 0; i < width; i++)
        ranking->options[ranking->count * width + i] =
            from->ranking->options[from->merged * width + i];
    ranking->count++;
    from->merged++;
    return cs_tick(merge->context, 16 + width);
}

static bool prove_more(cs_set_ranking *self, size_t wanted) {
    side_merge *merge = (side_merge *)self;
    for (size_t count = self->count;;) {
        int which = next_key(merge, ABOVE) < next_key(merge, BELOW) ? ABOVE : BELOW;
        side *from = &merge->sides[which];
        self->is_complete = next_key(merge, which) == CS_NO_COST;
        if (from->merged < from->ranking->count) {
            if (!append(merge, which)) return false;
        } else if (self->is_complete || self->count > count) {
            return true;
        } else {
            size_t more = wanted > count ? wanted - count : 1;
            size_t own = wanted == SIZE_MAX ? SIZE_MAX : from->merged + more;
            if (!from->ranking->prove_more(from->ranking, own)) return false;
        }
    }
}

static void close_merge(cs_set_ranking *self) {
    side_merge *merge = (side_merge *)self;
    for (side *from = merge->sides; from < merge->sides + 2; from++) {
        from->ranking->close(from->ranking);
        cs_free(merge->context, from->costs);
        cs_free(merge->context, from->rules);
    }
    cs_free(merge->context, merge->variables);
    cs_free(merge->context, merge->factors);
    cs_free_ranking(merge->context, self);
}

static bool open_side(side_merge *merge, int which, cs_linear_rule rule) {
    const cs_program *program = merge->program;
    side *to = &merge->sides[which];
    size_t count = program->option_count + program->indicator_count;
    to->costs = cs_alloc(merge->context, count, sizeof *to->costs);
    to->rules = cs_alloc(merge->context, program->rule_count + 1, sizeof *to->rules);
    if (!to->costs || !to->rules) return false;
    cs_cost scale = ((cs_cost)program->width + 1) * (which == ABOVE ? 1 : -1);
    to->offset = -scale * program->target;
    for (size_t i = 0; i < count; i++)
        to->costs[i] = scale * program->costs[i] + (i < program->option_count);
    for (size_t r = 0; r < program->rule_count; r++) to->rules[r] = program->rules[r];
    rule.low = which == ABOVE ? program->target + 1 : INT64_MIN;
    rule.high = which == ABOVE ? INT64_MAX : program->target;
    to->rules[program->rule_count] = rule;
    to->program = *program;
    to->program.costs = to->costs;
    to->program.rules = to->rules;
    to->program.rule_count++;
    to->program.has_target = false;
    to->ranking = cs_rank_by_cost(merge->context, &to->program);
    return to->ranking != NULL;
}

cs_set_ranking *cs_rank_by_sides(cs_context *context, const cs_program *program) {
    size_t count = program->option_count + program->indicator_count;
    side_merge *merge = cs_alloc(context, 1, sizeof *merge);
    if (!merge) return NULL;
    *merge = (side_merge){.ranking = {.prove_more = prove_more, .close = close_merge},
                          .context = context,
                          .program = program};
    merge->variables = cs_alloc(context, count, sizeof *merge->variables);
    merge->factors = cs_alloc(context, count, sizeof *merge->factors);
    if (!merge->variables || !merge->factors) return NULL;
    cs_linear_rule rule = {merge->variables, merge->factors, 0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        if (program->costs[i] == 0) continue;
        merge->variables[rule.length] = (uint32_t)i;
        merge->factors[rule.length++] = (int64_t)program->costs[i];
    }
    return open_side(merge, BELOW, rule) && open_side(merge, ABOVE, rule) ? &merge->ranking : NULL;
}
