#include "rules/conflict.h"

#include "base/memory.h"
#include "rules/by_cost.h"

/* The searches made for a smaller conflict than the first. This covers every subset of 11 rules. */
enum { MAX_TRIALS = 2048 };

typedef struct trial {
    cs_context *context;
    const cs_program *whole;
    const size_t *owners;
    size_t owner_count;
    cs_program part; /* with no costs, since any set will do */
    cs_linear_rule *rules;
    size_t trials_left;
} trial;

/* False after a failure too, which ends the callers' loops through the context. */
static bool conflicts(trial *t, const bool *kept) {
    t->part.rule_count = 0;
    for (size_t i = 0; i < t->whole->rule_count; i++) {
        if (t->owners[i] == CARTSUM_NOWHERE || kept[t->owners[i]])
            t->rules[t->part.rule_count++] = t->whole->rules[i];
    }
    if (t->context->error.status != CARTSUM_OK || !cs_tick(t->context, t->whole->rule_count))
        return false;
    cs_set_ranking *ranking = cs_rank_by_cost(t->context, &t->part);
    if (!ranking) return false;
    bool is_empty = ranking->prove_more(ranking, 1) && ranking->count == 0;
    ranking->close(ranking);
    return is_empty;
}

/* Tries each way to add `more` rules from `first` on to those kept, and leaves one that conflicts.
 */
static bool extend(trial *t, bool *kept, size_t first, size_t more) {
    if (more == 0) {
        t->trials_left--;
        return conflicts(t, kept);
    }
    for (size_t owner = first; owner + more <= t->owner_count && t->trials_left > 0; owner++) {
        kept[owner] = true;
        if (extend(t, kept, owner + 1, more - 1)) return true;
        kept[owner] = false;
    }
    return false;
}

bool cs_find_conflict(cs_context *context, const cs_program *program, const size_t *owners,
                      size_t owner_count, bool *blamed) {
    trial t = {context,     program,  owners,
               owner_count, *program, cs_alloc(context, program->rule_count, sizeof *t.rules),
               MAX_TRIALS};
    t.part.costs =
        cs_alloc_zeroed(context, program->option_count + program->indicator_count, sizeof(cs_cost));
    t.part.rules = t.rules;
    t.part.has_target = false;
    bool *fewer = cs_alloc_zeroed(context, owner_count, sizeof *fewer);
    if (context->error.status != CARTSUM_OK) return false;
    size_t size = 0;
    memset(blamed, true, owner_count);
    for (size_t owner = owner_count; owner-- > 0;) {
        blamed[owner] = false;
        blamed[owner] = !conflicts(&t, blamed);
        size += blamed[owner];
    }
    for (size_t smaller = 1; smaller < size; smaller++) {
        if (!extend(&t, fewer, 0, smaller)) continue;
        memcpy(blamed, fewer, owner_count);
        break;
    }
    return context->error.status == CARTSUM_OK;
}
