/* The searches of src/rules, behind the interface that the cursor reads. */
#include "rules/by_cost.h"
#include "rules/conflict.h"
#include "rules/diverse.h"
#include "rules/subset_fill.h"
#include "rules/target.h"
#include "table/numbers.h"
#include "table/program.h"
#include "table/report.h"
#include "table/slots.h"
#include "table/solvers.h"

enum { MAX_RULES_SHOWN = 8 };

typedef struct rule_solver {
    cs_table_program written;
    cs_set_ranking *ranking;
    size_t rank; /* how many results have gone by */
} rule_solver;

static cs_set_ranking *open_ranking(cs_context *context, const cs_program *program) {
    if (program->has_target) return cs_rank_by_target(context, program);
    return (cs_is_budget_fill(program) ? cs_rank_budget_fill : cs_rank_by_cost)(context, program);
}

/* ---- When no set is allowed ---- */

static const char *describe_owner(cartsum_rows *rows, size_t owner) {
    size_t rule_count = rows->request.rule_count;
    if (owner >= rule_count) return cs_describe_budget(rows, owner - rule_count);
    return cs_quote_rule(rows, owner);
}

static bool reject_conflict(cartsum_rows *rows, const cs_program_builder *b) {
    cs_context *context = &rows->context;
    size_t rule_count = rows->request.rule_count;
    size_t owner_count = rule_count + rows->request.budget_count;
    bool *blamed = cs_alloc(context, owner_count, sizeof *blamed);
    if (!blamed || !cs_find_conflict(context, &b->program, b->owners.data, owner_count, blamed))
        return false;
    cs_fault fault = cs_fault_in(CARTSUM_CAUSE_NONE_ALLOWED, "slots");
    const char *listed = "";
    size_t count = 0;
    for (size_t owner = 0; owner < owner_count; owner++) {
        if (!blamed[owner] || ++count > MAX_RULES_SHOWN) continue;
        listed = cs_format(context, "%s%s%s", listed, count > 1 ? " and " : "",
                           describe_owner(rows, owner));
        if (count > 1) continue;
        fault.argument = owner < rule_count ? "rule" : "total";
        fault.index = owner < rule_count ? owner : owner - rule_count;
    }
    if (count == 0)
        return cs_reject(rows, fault, "the options can't fill all the places of %s",
                         cs_name_argument(rows, "slots"));
    if (count > MAX_RULES_SHOWN)
        listed = cs_format(context, "%s and %zu more", listed, count - MAX_RULES_SHOWN);
    if (count > 1) return cs_reject(rows, fault, "no set meets these rules together: %s", listed);
    if (*fault.argument == 'r') return cs_reject(rows, fault, "no set meets the rule %s", listed);
    const char *advice = cs_budget_advice(rows, fault.index, &fault.cause);
    return cs_reject(rows, fault, "no set has %s%s", listed, advice);
}

/* ---- The solver ---- */

/* The solver for picks checks the counts, infinities and overflow, and words what is wrong. */
static bool check_picks(cartsum_rows *rows) {
    cartsum_input input = cs_input_of(rows);
    cartsum_picks picks = cs_picks_of(rows);
    rows->set_width = rows->slots ? rows->slots->count : cartsum_choose_width(&input, &picks);
    if (rows->slots) picks.set_size = cs_min(rows->set_width, cartsum_choose_width(&input, &picks));
    return cs_returned(cartsum_choose(&input, &picks, 0, 0, &rows->context.options, NULL, NULL,
                                      NULL, cs_calling(rows)));
}

static bool prove_more(cartsum_rows *rows, cs_set_ranking *ranking) {
    uint64_t wanted = rows->request.k == CARTSUM_ALL_ROWS
                          ? SIZE_MAX
                          : cs_min(cs_count_add(rows->request.skip, rows->request.k), SIZE_MAX);
    rows->context.done = rows->shown;
    rows->context.total = wanted == SIZE_MAX ? 0 : rows->request.k;
    return ranking->prove_more(ranking, cs_max(wanted, ranking->count + 1));
}

/* A request that can't be restated is left to the other solver, which has limits of its own. */
bool cs_suits_budget_fill(cartsum_rows *rows) {
    cs_table_program written;
    bool suits = check_picks(rows) && cs_write_program(rows, &written) &&
                 cs_is_budget_fill(&written.builder.program);
    if (rows->context.error.status == CARTSUM_OVERFLOW) rows->context.error.status = CARTSUM_OK;
    return suits;
}

static bool open_rules(cartsum_rows *rows) {
    cs_context *context = &rows->context;
    const cartsum_request *request = &rows->request;
    rule_solver *solver = check_picks(rows) ? cs_alloc_zeroed(context, 1, sizeof *solver) : NULL;
    if (!solver || !cs_write_program(rows, &solver->written)) return false;
    const cs_program *program = &solver->written.builder.program;
    rows->handle = solver;
    solver->ranking =
        request->differ > 1 || request->max_uses
            ? cs_rank_diverse(context, program, open_ranking, request->differ, request->max_uses)
            : open_ranking(context, program);
    return solver->ranking && prove_more(rows, solver->ranking) &&
           (solver->ranking->count > 0 || reject_conflict(rows, &solver->written.builder));
}

/* Variables are in the order of ties, and a row lists its options in the table's order. */
static void write_set(const cs_program_builder *b, const uint32_t *variables, uint32_t *set) {
    for (size_t i = 0; i < b->program.width; i++) {
        uint32_t option =
            variables[i] == CARTSUM_NO_OPTION ? CARTSUM_NO_OPTION : b->option_of[variables[i]];
        size_t at = i;
        for (; at > 0 && set[at - 1] > option; at--) set[at] = set[at - 1];
        set[at] = option;
    }
}

static void notice_early_end(cartsum_rows *rows, size_t count) {
    const cartsum_request *request = &rows->request;
    const char *argument = request->max_uses ? "max-uses" : request->differ > 1 ? "differ" : NULL;
    if (!argument || request->k == CARTSUM_ALL_ROWS) return;
    bool has_both = request->max_uses && request->differ > 1;
    cs_notify(rows, cs_fault_in(CARTSUM_CAUSE_RAN_OUT, argument),
              "the list ends after %zu result%s, since no other meets %s%s%s", count,
              count == 1 ? "" : "s", has_both ? cs_name_argument(rows, "differ") : "",
              has_both ? " and " : "", cs_name_argument(rows, argument));
}

static bool next_rules(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *sets, size_t *count) {
    rule_solver *solver = rows->handle;
    const cs_table_program *written = &solver->written;
    const cs_program *program = &written->builder.program;
    cs_set_ranking *ranking = solver->ranking;
    *count = 0;
    if (solver->rank == ranking->count && !ranking->is_complete && !prove_more(rows, ranking))
        return false;
    if (solver->rank == ranking->count) notice_early_end(rows, ranking->count);
    for (; *count < k && solver->rank < ranking->count; ++*count, solver->rank++) {
        cs_cost cost = ranking->costs[solver->rank];
        if (program->has_target &&
            cs_cost_magnitude(cost - program->target) > written->max_distance.value.integer)
            break;
        if (!cs_sum_of_cost(written, cost, &sums[*count]) ||
            !cs_tick(&rows->context, 16 + program->width))
            return false;
        if (sets)
            write_set(&written->builder, ranking->options + solver->rank * program->width,
                      sets + *count * program->width);
    }
    return true;
}

const cs_row_solver cs_rule_solver = {open_rules, next_rules, NULL, true};
