#include "table/solvers.h"

#include <cartsum/inference.h>
#include <inttypes.h>

#include "base/divisor.h"
#include "table/cells.h"
#include "table/numbers.h"
#include "table/report.h"

static uint64_t last_rank_wanted(const cartsum_rows *rows) {
    uint64_t last = 0;
    return __builtin_add_overflow(rows->request.skip, rows->request.k, &last) ? UINT64_MAX : last;
}

/* ---- Tuples, whose number is settled first ---- */

/* A count can cost far more than the ranks asked for, so it is made only if the limit cuts them. */
static bool apply_limit(cartsum_rows *rows, cartsum_solver *solver, uint64_t *last) {
    cs_key sum;
    uint64_t count = 0;
    *last = cs_min(*last, CARTSUM_MAX_RANK);
    if (*last > 0 && rows->request.k != CARTSUM_ALL_ROWS) {
        if (!cs_returned(cartsum_kth(solver, *last, &sum, cs_calling(rows)))) return false;
        if (cs_within_limit(rows, sum)) return true;
    }
    if (!rows->limit.admits_none &&
        !cs_returned(cartsum_count(solver, &rows->limit.value, &count, cs_calling(rows))))
        return false;
    *last = cs_min(*last, count);
    return true;
}

static bool open_tuples(cartsum_rows *rows) {
    cartsum_input input = cs_input_of(rows);
    cartsum_options options = rows->context.options;
    options.method = CARTSUM_AUTO;
    cartsum_solver *solver = NULL;
    if (!cs_returned(cartsum_open(&input, &options, &solver, cs_calling(rows)))) return false;
    rows->handle = solver;
    uint64_t skip = rows->request.skip;
    uint64_t last = cs_min(cartsum_tuple_count(&input), last_rank_wanted(rows));
    if (rows->has_limit && !apply_limit(rows, solver, &last)) return false;
    if (last > CARTSUM_MAX_RANK && rows->request.k != CARTSUM_ALL_ROWS) {
        return cs_fail(&rows->context, CARTSUM_OVERFLOW,
                       "%s and %s go past the last rank there can be, 2^63 - 1",
                       cs_name_argument(rows, "skip"), cs_name_argument(rows, "k"));
    }
    rows->layout.row_count =
        last > CARTSUM_MAX_RANK ? CARTSUM_ENDLESS_ROWS : last - cs_min(last, skip);
    rows->has_limit = false;
    rows->to_skip = 0;
    return cs_returned(cartsum_seek(solver, skip, cs_calling(rows)));
}

static bool next_tuples(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions,
                        size_t *count) {
    uint64_t skip = rows->request.skip + rows->shown;
    if (rows->context.options.order == CARTSUM_UNSORTED)
        return cs_returned(
            cartsum_page(rows->handle, skip, k, sums, positions, count, cs_calling(rows)));
    return cs_returned(cartsum_next(rows->handle, k, sums, positions, count, cs_calling(rows)));
}

static void close_tuples(void *handle) { cartsum_close(handle); }

const cs_row_solver cs_tuple_solver = {open_tuples, next_tuples, close_tuples, false};

/* ---- The paper's methods have no streams, so all their rows are found at the first call ---- */

static bool open_paper(cartsum_rows *rows) {
    bool opened = open_tuples(rows);
    cartsum_close(rows->handle);
    rows->handle = NULL;
    return opened &&
           (rows->layout.row_count != CARTSUM_ENDLESS_ROWS ||
            cs_fail(&rows->context, CARTSUM_OVERFLOW,
                    "there are over 2^63 - 1 sums, too many for this method; give %s or %s",
                    cs_name_argument(rows, "k"), cs_name_argument(rows, "limit")));
}

static bool next_paper(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions,
                       size_t *count) {
    cartsum_input input = cs_input_of(rows);
    size_t all = rows->layout.row_count;
    size_t row_bytes = rows->layout.width * sizeof *positions;
    if (!rows->handle) rows->handle = cs_alloc(&rows->context, all, sizeof *sums + row_bytes);
    cs_key *found = rows->handle;
    if (!found) return false;
    uint32_t *tuples = row_bytes ? (uint32_t *)(found + all) : NULL;
    if (rows->shown == 0 &&
        !cs_returned(cartsum_top(&input, rows->request.skip, all, &rows->context.options, found,
                                 tuples, NULL, cs_calling(rows))))
        return false;
    memcpy(sums, found + rows->shown, k * sizeof *sums);
    if (tuples) memcpy(positions, tuples + rows->shown * rows->layout.width, k * row_bytes);
    *count = k;
    return true;
}

const cs_row_solver cs_paper_solver = {open_paper, next_paper, NULL, false};

/* ---- A budget or a prior ---- */

/* The one budget's weights, as an array for each group. */
static const int64_t *const *split_weights(cartsum_rows *rows) {
    const int64_t **weights = cs_alloc(&rows->context, rows->group_count, sizeof *weights);
    for (size_t group = 0; weights && group < rows->group_count; group++)
        weights[group] = rows->budgets->weights.units + rows->starts[group];
    return weights;
}

/* By Euclid's extended algorithm. The two have no common divisor. */
static uint64_t inverse_modulo(uint64_t number, uint64_t modulus) {
    number %= modulus;
    if (number <= 1) return number;
    return modulus - (uint64_t)((uint128)inverse_modulo(modulus, number) * modulus / number);
}

/* Narrows a range with a step to the totals within reach, which are the least plus a multiple of
 * the weights' common divisor. Returns the step between them. */
static uint64_t narrow_steps(cartsum_rows *rows, cartsum_prior *prior) {
    __extension__ __int128 least = 0;
    __extension__ __int128 greatest = 0;
    uint64_t unit = 0;
    for (size_t group = 0; group < rows->group_count; group++) {
        const int64_t *weights = prior->weights[group];
        int64_t low = INT64_MAX;
        int64_t high = INT64_MIN;
        for (size_t i = 0; i < rows->groups[group].row_count; i++) {
            low = weights[i] < low ? weights[i] : low;
            high = weights[i] > high ? weights[i] : high;
            uint64_t difference = (uint64_t)weights[i] - (uint64_t)*weights;
            unit = cs_common_divisor(unit, weights[i] < *weights ? -difference : difference);
        }
        least += low;
        greatest += high;
    }
    unit = cs_max(unit, 1);
    uint64_t step = rows->request.budgets->step;
    uint64_t period = unit / cs_common_divisor(unit, step);
    __extension__ __int128 first = prior->low;
    if (first < least) first += (least - first + step - 1) / step * step;
    if (greatest < prior->high) prior->high = greatest < INT64_MIN ? INT64_MIN : (int64_t)greatest;
    uint64_t common = unit / period;
    uint64_t gap = (uint64_t)((unit - (first - least) % unit) % unit);
    uint128 ahead = (uint128)(gap / common) * inverse_modulo(step / common, period) % period * step;
    bool is_empty =
        gap % common != 0 || first > prior->high || ahead > (uint128)(prior->high - first);
    if (!is_empty) first += (uint64_t)ahead;
    prior->low = is_empty ? 1 : (int64_t)first;
    prior->high = is_empty ? 0 : prior->high;
    return __builtin_mul_overflow(step, period, &step) ? UINT64_MAX : step;
}

/* The solver takes a step as a list of totals. It is first asked whether their range could fit. */
static bool list_steps(cartsum_rows *rows, const cartsum_input *input, cartsum_prior *prior) {
    uint64_t step = narrow_steps(rows, prior);
    cartsum_prior_stream *trial = NULL;
    if (rows->context.error.status != CARTSUM_OK ||
        !cs_returned(
            cartsum_prior_open(input, prior, &rows->context.options, &trial, cs_calling(rows))))
        return false;
    cartsum_prior_close(trial);
    if (prior->low > prior->high) return true;
    prior->total_count = ((uint64_t)prior->high - (uint64_t)prior->low) / step + 1;
    uint64_t *totals = cs_alloc(&rows->context, prior->total_count, sizeof *totals);
    for (size_t i = 0; totals && i < prior->total_count; i++)
        totals[i] = (uint64_t)prior->low + i * step;
    prior->totals = (const int64_t *)totals;
    return totals != NULL;
}

static bool open_prior(cartsum_rows *rows) {
    cartsum_input input = cs_input_of(rows);
    cartsum_prior prior = CARTSUM_PRIOR_INIT;
    prior.weights = split_weights(rows);
    prior.low = rows->budgets->low;
    prior.high = rows->budgets->high;
    if (!prior.weights) return false;
    if (rows->request.prior) {
        const cartsum_column *column = rows->prior.columns;
        cs_amounts totals;
        if (!cs_check_present(rows, "prior", column, rows->prior.row_count) ||
            !cs_read_exactly(rows, "prior", column,
                             cs_numbers_of(column, 0, rows->prior.row_count, NULL), true, &totals))
            return false;
        prior.totals = totals.units;
        prior.terms = rows->values.arrays[rows->group_count].values;
        prior.total_count = rows->prior.row_count;
    } else if (rows->request.budgets->step > 1 && !list_steps(rows, &input, &prior)) {
        return false;
    }
    cartsum_prior_stream *stream = NULL;
    bool opened = cs_returned(
        cartsum_prior_open(&input, &prior, &rows->context.options, &stream, cs_calling(rows)));
    rows->handle = stream;
    return opened;
}

static bool next_prior(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions,
                       size_t *count) {
    return cs_returned(
        cartsum_prior_next(rows->handle, k, sums, positions, count, cs_calling(rows)));
}

static void close_prior(void *handle) { cartsum_prior_close(handle); }

const cs_row_solver cs_prior_solver = {open_prior, next_prior, close_prior, false};

/* ---- Picks ---- */

/* The solver has no other way to say that it is the budget that no set meets. */
static bool blame_budget(cartsum_rows *rows) {
    cartsum_error *error = &rows->context.error;
    if (!strstr(error->message, "no set has a total weight")) return false;
    error->status = CARTSUM_OK;
    cs_fault fault = cs_fault_in(CARTSUM_CAUSE_NONE_ALLOWED, "total");
    fault.index = 0;
    bool in_units = rows->budgets->weights.scale > 0;
    const char *message =
        in_units ? cs_format(&rows->context, "no set has %s", cs_describe_budget(rows, 0))
                 : cs_format(&rows->context, "%s", error->message);
    const char *advice = cs_budget_advice(rows, 0, &fault.cause);
    return cs_reject(rows, fault, "%s%s", message, advice);
}

/* It finds the ranks that are sure to be needed in one search, which also shows an impossible
 * request before anything is written. */
static bool open_sets(cartsum_rows *rows) {
    cartsum_input input = cs_input_of(rows);
    cartsum_picks picks = cs_picks_of(rows);
    if (rows->request.budget_count > 0) {
        picks.weights = split_weights(rows);
        picks.low = rows->budgets->low;
        picks.high = rows->budgets->high;
        picks.step = rows->request.budgets->step;
        if (!picks.weights) return false;
    }
    rows->set_width = cartsum_choose_width(&input, &picks);
    cartsum_choose_stream *stream = NULL;
    bool opened = cs_returned(
        cartsum_choose_open(&input, &picks, &rows->context.options, &stream, cs_calling(rows)));
    rows->handle = stream;
    bool is_open_ended = rows->request.k == CARTSUM_ALL_ROWS || rows->has_limit;
    size_t wanted = is_open_ended ? 1 : cs_min(last_rank_wanted(rows), SIZE_MAX);
    size_t found = 0;
    if (!opened || !cs_returned(cartsum_choose_peek(stream, wanted, &found, cs_calling(rows))))
        return blame_budget(rows);
    if (!is_open_ended) rows->layout.row_count = found - cs_min(found, rows->request.skip);
    return true;
}

static bool next_sets(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *sets, size_t *count) {
    return cs_returned(cartsum_choose_next(rows->handle, k, sums, sets, count, cs_calling(rows)));
}

static void close_sets(void *handle) { cartsum_choose_close(handle); }

const cs_row_solver cs_set_solver = {open_sets, next_sets, close_sets, true};
