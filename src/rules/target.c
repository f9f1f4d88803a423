/* With counts alone, the search for subsets is the method. With other rules it is quick where many
 * sets obey them, and the general solver is quick where they keep every set far from the target.
 * Neither can be foreseen, so the two take turns of growing length. */
#include "rules/target.h"

#include "rules/subset_ranking.h"
#include "rules/subset_search.h"
#include "rules/target_sides.h"
#include "rules/tuning.h"

typedef struct contest {
    cs_set_ranking ranking;
    cs_context *context;
    const cs_program *program;
    bool is_sides_turn;
    uint64_t turn_steps;
} contest;

static cs_set_ranking *rank_subsets(cs_context *context, const cs_program *program) {
    int64_t *amounts = cs_alloc(context, program->option_count, sizeof *amounts);
    if (!amounts) return NULL;
    for (size_t i = 0; i < program->option_count; i++) amounts[i] = (int64_t)program->costs[i];
    cs_subset_query query = {
        program, amounts, program->target, {INT64_MIN, INT64_MAX}, CS_MOVES_PER_GRANT};
    cs_set_ranking *ranking = cs_rank_subsets(context, &query);
    cs_free(context, amounts);
    return ranking;
}

static bool copy_new_sets(contest *self, const cs_set_ranking *from) {
    cs_set_ranking *to = &self->ranking;
    size_t width = self->program->width;
    to->is_complete = from->is_complete;
    if (from->count <= to->count) return true;
    if (!cs_resize_ranking(self->context, to, from->count, width)) return false;
    memcpy(to->costs, from->costs, from->count * sizeof *to->costs);
    if (width > 0) memcpy(to->options, from->options, from->count * width * sizeof *to->options);
    to->count = from->count;
    return true;
}

/* Runs one method from its start, until it has so many sets or its turn is over. */
static bool take_turn(contest *self, size_t max_count) {
    cs_context *context = self->context;
    cs_context turn;
    cs_step_open(&turn, context);
    uint64_t deadline = cs_work_done(context) + self->turn_steps;
    bool has_own_deadline = context->deadline == 0 || deadline < context->deadline;
    if (has_own_deadline) cs_set_deadline(&turn, deadline);
    cs_set_ranking *ranking =
        (self->is_sides_turn ? cs_rank_by_sides : rank_subsets)(&turn, self->program);
    bool is_done = ranking != NULL;
    while (is_done && !ranking->is_complete && ranking->count < max_count)
        is_done = ranking->prove_more(ranking, max_count);
    bool is_late = has_own_deadline && turn.error.status == CS_OUT_OF_TIME;
    if (is_late) turn.error = context->error;
    if (ranking && turn.error.status == CARTSUM_OK && !copy_new_sets(self, ranking))
        turn.error = context->error;
    cs_step_close(&turn, context);
    if (is_late) {
        self->is_sides_turn = !self->is_sides_turn;
        if (!self->is_sides_turn) self->turn_steps *= 4;
    }
    return context->error.status == CARTSUM_OK;
}

static bool prove_more(cs_set_ranking *self, size_t wanted) {
    size_t max_count = cs_sets_to_seek(self, wanted);
    for (size_t count = self->count; self->count == count && !self->is_complete;)
        if (!take_turn((contest *)self, max_count)) return false;
    return true;
}

static void close_contest(cs_set_ranking *self) {
    cs_free_ranking(((contest *)self)->context, self);
}

cs_set_ranking *cs_rank_by_target(cs_context *context, const cs_program *program) {
    for (size_t i = 0; i < program->indicator_count; i++)
        if (program->costs[program->option_count + i] != 0)
            return cs_rank_by_sides(context, program);
    bool has_only_counts = true;
    for (size_t r = 0; r < program->rule_count; r++)
        has_only_counts &= cs_is_count(program, &program->rules[r]);
    if (has_only_counts) return rank_subsets(context, program);
    contest *self = cs_alloc(context, 1, sizeof *self);
    if (!self) return NULL;
    *self = (contest){.ranking = {.prove_more = prove_more, .close = close_contest},
                      .context = context,
                      .program = program,
                      .turn_steps = CS_FIRST_TURN};
    return &self->ranking;
}
