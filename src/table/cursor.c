/* The public calls on tables: one cursor over the results of any solver. */
#include <stdio.h>

#include "base/product_range.h"
#include "table/cells.h"
#include "table/charges.h"
#include "table/conditions.h"
#include "table/groups.h"
#include "table/layout.h"
#include "table/numbers.h"
#include "table/report.h"
#include "table/request.h"
#include "table/slots.h"
#include "table/solvers.h"

enum {
    /* The options of the sets that are fetched at once. They should stay in the cache until dealt.
     */
    OPTIONS_PER_BATCH = 1 << 16,
    /* The sums that are skipped at once. A limit is looked at only after each such batch. */
    SKIPPED_PER_BATCH = 1024
};

/* ---- Opening ---- */

/* Whether the values are the one budget's weights, or a multiple: a budget to spend in full. */
static bool values_follow_weights(const cartsum_rows *rows) {
    if (rows->request.budget_count != 1 || rows->group_count == 0 ||
        rows->request.budgets->step > 1 || rows->values.type.type != CARTSUM_I64)
        return false;
    const int64_t *values = rows->values.arrays->values;
    const int64_t *weights = rows->budgets->weights.units;
    for (size_t option = 1; option < rows->table.row_count; option++) {
        if ((uint64_t)values[option] * (uint64_t)weights[option - 1] !=
            (uint64_t)values[option - 1] * (uint64_t)weights[option])
            return false;
    }
    return true;
}

/* The solver for priors has a cell for each total, which suits only whole weights. */
static const cs_row_solver *choose_solver(const cartsum_rows *rows) {
    if (cs_argument_for_rules(rows)) return &cs_rule_solver;
    if (cs_picks_several(rows)) return &cs_set_solver;
    if (rows->request.budget_count > 0)
        return rows->budgets->weights.scale > 0 ? &cs_rule_solver : &cs_prior_solver;
    return rows->context.options.method == CARTSUM_AUTO ? &cs_tuple_solver : &cs_paper_solver;
}

static void close_solver(cartsum_rows *rows) {
    if (rows->handle && rows->solver->close) rows->solver->close(rows->handle);
    rows->handle = NULL;
}

/* Decimals whose sums could leave int64 become doubles. Only the solver knows what they can reach.
 */
static bool open_solver(cartsum_rows *rows) {
    cartsum_error *error = &rows->context.error;
    rows->solver = choose_solver(rows);
    rows->to_skip = rows->request.skip;
    rows->layout.row_count = CARTSUM_UNKNOWN_ROWS;
    if (rows->solver == &cs_set_solver && values_follow_weights(rows) && cs_suits_budget_fill(rows))
        rows->solver = &cs_rule_solver;
    if (error->status == CARTSUM_OK && rows->solver->open(rows)) return true;
    if (error->status != CARTSUM_OVERFLOW || !rows->may_be_doubles || rows->handle) return false;
    error->status = CARTSUM_OK;
    return cs_read_values(rows, CARTSUM_AS_DOUBLES) && rows->solver->open(rows);
}

static bool afford_rows(cartsum_rows *rows, uint64_t count) {
    size_t cells = 2 + rows->layout.width + rows->layout.total_count;
    return cs_afford_results(&rows->context,
                             (double)count * (double)cells * (double)rows->request.kept_cell_bytes);
}

static void explain_no_rows(cartsum_rows *rows, bool found_any) {
    bool limited = rows->request.limit != NULL;
    cs_fault fault = cs_fault_in(CARTSUM_CAUSE_NO_ROWS, limited ? "limit" : "skip");
    if (rows->request.k == 0 || rows->is_explained) return;
    rows->is_explained = true;
    if (rows->solver == &cs_prior_solver && !found_any) {
        const char *advice = cs_budget_advice(rows, 0, &fault.cause);
        fault.index = 0;
        fault.argument = rows->request.prior ? "prior" : "total";
        cs_notify(rows, fault, "no combination has an allowed total weight%s%s",
                  limited ? " and is within the limit" : "", advice);
        return;
    }
    cs_notify(rows, fault, "no sum%s is %s",
              limited && rows->request.skip ? " after those skipped" : "",
              limited ? "within the limit" : "left after those skipped");
}

static bool start(cartsum_rows *rows, const cartsum_table *table, const cartsum_request *request) {
    if (!cs_read_request(rows, table, request) || !cs_parse_rules(rows)) return false;
    rows->cache = cs_alloc_zeroed(&rows->context, rows->table.column_count, sizeof *rows->cache);
    rows->totals = cs_alloc(&rows->context, rows->table.column_count + 1, sizeof *rows->totals);
    if (!rows->cache || !rows->totals || !cs_read_groups(rows) || !cs_read_picks(rows) ||
        (rows->request.slots && !cs_read_slots(rows)) || !cs_read_charges(rows) ||
        !cs_read_values(rows, rows->request.decimals) || !cs_read_budgets(rows) ||
        !open_solver(rows) || !cs_add_fee_total(rows) || !cs_plan_layout(rows))
        return false;
    uint64_t count = rows->layout.row_count;
    rows->remaining = cs_min(count, rows->request.k);
    if (count == 0) explain_no_rows(rows, true);
    if (rows->solver->gives_sets)
        rows->sets =
            cs_alloc(&rows->context, OPTIONS_PER_BATCH + rows->set_width, sizeof *rows->sets);
    return count == CARTSUM_UNKNOWN_ROWS || afford_rows(rows, count);
}

static cartsum_status leave(cartsum_rows *rows, cartsum_report *report) {
    if (rows->context.error.status != CARTSUM_OK) {
        cs_word_failure(rows, "value", rows->request.value);
        if (report) *report = rows->report;
    }
    return cs_leave(&rows->context, NULL);
}

static cartsum_status refuse(const char *cause, cartsum_report *report) {
    if (report) {
        *report = (cartsum_report){.status = CARTSUM_BAD_ARGUMENT,
                                   .index = CARTSUM_NOWHERE,
                                   .column = CARTSUM_NOWHERE,
                                   .row = CARTSUM_NOWHERE,
                                   .position = CARTSUM_NOWHERE};
        snprintf(report->message, sizeof report->message, "%s", cause);
    }
    return CARTSUM_BAD_ARGUMENT;
}

cartsum_status cartsum_rows_open(const cartsum_table *table, const cartsum_request *request,
                                 const cartsum_options *options, cartsum_rows **rows,
                                 cartsum_report *report) {
    if (!rows) return refuse("the place for the cursor is NULL", report);
    *rows = NULL;
    cartsum_rows first = {0};
    cartsum_rows *own =
        cs_context_open(&first.context, options) ? cs_alloc(&first.context, 1, sizeof first) : NULL;
    if (own) *own = first;
    if (own) start(own, table, request);
    cartsum_status status = leave(own ? own : &first, report);
    if (status == CARTSUM_OK) *rows = own;
    if (status != CARTSUM_OK) cartsum_rows_close(own);
    return status;
}

const cartsum_layout *cartsum_rows_layout(const cartsum_rows *rows) {
    return rows ? &rows->layout : NULL;
}

void cartsum_rows_close(cartsum_rows *rows) {
    if (!rows) return;
    close_solver(rows);
    cs_close_handle(&rows->context);
}

/* ---- Reading ---- */

/* The solver's next results, as far as they are within the limit. */
static bool fetch(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions, size_t *count) {
    if (!rows->solver->next(rows, k, sums, positions, count)) return false;
    size_t found = *count;
    while (rows->has_limit && *count > 0 && !cs_within_limit(rows, sums[*count - 1])) --*count;
    if (*count < found || found == 0) rows->remaining = 0;
    return true;
}

static bool skip_results(cartsum_rows *rows) {
    cs_key sums[SKIPPED_PER_BATCH];
    for (size_t count = 0; rows->to_skip > 0 && rows->remaining > 0; rows->to_skip -= count) {
        if (!fetch(rows, cs_min(rows->to_skip, SKIPPED_PER_BATCH), sums, NULL, &count))
            return false;
    }
    return true;
}

static bool fetch_rows(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions,
                       size_t *count) {
    bool deals = rows->solver->gives_sets && rows->request.detail == CARTSUM_SHOW_OPTIONS;
    uint32_t *fetched = rows->layout.width > 0 ? positions : NULL;
    if (deals || (rows->label_check && !fetched)) {
        fetched = rows->sets;
        k = cs_min(k, OPTIONS_PER_BATCH / (rows->set_width + 1) + 1);
    }
    if (!fetch(rows, k, sums, fetched, count)) return false;
    if (deals) cs_deal_sets(rows, fetched, *count, positions);
    return !rows->label_check || cs_check_labels(rows, fetched, *count);
}

static void finish_sums(cartsum_rows *rows, cs_key *sums, size_t count) {
    cs_number_type type = rows->values.type;
    for (size_t i = 0; type.type == CARTSUM_F64 && type.scale > 0 && i < count; i++)
        sums[i].real = cs_double_of_units(sums[i], type);
    if (rows->context.options.operation != CARTSUM_PRODUCT || rows->is_explained) return;
    const char *doubt = cs_product_warning(rows->values.arrays, rows->values.count, sums, count);
    rows->is_explained = doubt != NULL;
    if (doubt)
        cs_notify(rows, cs_fault_in(CARTSUM_CAUSE_INEXACT, "product"),
                  "%s; add their logarithms, without %s", doubt, cs_name_argument(rows, "product"));
}

/* It stops early when the solver does, so that the rows of a slow search are shown as they come. */
static bool advance(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions,
                    int64_t *totals, size_t *written) {
    if (!skip_results(rows)) return false;
    k = cs_min(k, rows->remaining);
    if (k > 0 && !fetch_rows(rows, k, sums, positions, written)) return false;
    finish_sums(rows, sums, *written);
    if (!cs_write_totals(rows, positions, *written, totals)) return false;
    rows->shown += *written;
    rows->remaining -= cs_min(*written, rows->remaining);
    if (rows->remaining == 0 && rows->shown == 0)
        explain_no_rows(rows, rows->to_skip < rows->request.skip);
    return rows->layout.row_count != CARTSUM_UNKNOWN_ROWS || afford_rows(rows, rows->shown);
}

cartsum_status cartsum_rows_next(cartsum_rows *rows, size_t k, void *sums, uint32_t *positions,
                                 int64_t *totals, size_t *written, cartsum_report *report) {
    if (!rows || !written) return refuse("the cursor or the place for the count is NULL", report);
    *written = 0;
    if (k == 0 || !sums || (rows->layout.width && !positions) ||
        (rows->layout.total_count && !totals))
        return refuse("k is 0, or a buffer that the rows need is NULL", report);
    if (cs_enter(&rows->context)) advance(rows, k, sums, positions, totals, written);
    if (rows->context.error.status != CARTSUM_OK) *written = 0;
    return leave(rows, report);
}
