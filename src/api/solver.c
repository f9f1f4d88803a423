/* The handle for streams and repeated queries. */
#include "base/memory.h"
#include "base/validate.h"
#include "engine/forecast.h"
#include "engine/query.h"
#include "engine/stream.h"

struct cartsum_solver {
    cs_context context;
    cs_problem problem;
    cs_engine engine;
    cs_stream stream;
    cartsum_array arrays[];
};

static bool check_method(cs_context *context) {
    return context->options.method == CARTSUM_AUTO ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT,
                   "streams, counts and k-th values need the method auto, not %s",
                   cartsum_method_name(context->options.method));
}

cartsum_status cartsum_open(const cartsum_input *input, const cartsum_options *options,
                            cartsum_solver **solver, cartsum_error *error) {
    cs_context context;
    cs_problem problem;
    bool usable = cs_context_open(&context, options);
    if (!solver) {
        cs_fail(&context, CARTSUM_BAD_ARGUMENT, "the place for the solver is NULL");
        return cs_context_close(&context, error);
    }
    *solver = NULL;
    if (!usable || !check_method(&context) || !cs_check_shape(&context, input, &problem))
        return cs_context_close(&context, error);
    size_t list_bytes = problem.array_count * sizeof(cartsum_array);
    cartsum_solver *opened = cs_alloc(&context, 1, sizeof *opened + list_bytes);
    if (!opened) return cs_context_close(&context, error);
    opened->context = context;
    opened->problem = problem;
    opened->problem.arrays = memcpy(opened->arrays, problem.arrays, list_bytes);
    opened->stream = (cs_stream){0};
    if (!cs_engine_open(&opened->engine, &opened->context, &opened->problem, false)) {
        return cs_context_close(&opened->context, error);
    }
    *solver = opened;
    return cs_leave(&opened->context, error);
}

void cartsum_close(cartsum_solver *solver) {
    if (solver) cs_close_handle(&solver->context);
}

/* Whether a query may start. */
static bool begin(cartsum_solver *solver) { return solver && cs_enter(&solver->context); }

/* Reports a query's end. A refused question leaves the engine whole; other failures may not. */
static cartsum_status end(cartsum_solver *solver, cartsum_error *error) {
    if (!solver) return cs_refuse(CARTSUM_BAD_ARGUMENT, "the solver is NULL", error);
    cartsum_status status = cs_leave(&solver->context, error);
    if (status == CARTSUM_BAD_ARGUMENT || status == CARTSUM_OVERFLOW)
        solver->context.error.status = CARTSUM_OK;
    return status;
}

cartsum_status cartsum_page(cartsum_solver *solver, uint64_t skip, size_t k, void *values,
                            uint32_t *indices, size_t *written, cartsum_error *error) {
    cs_page page;
    bool done =
        begin(solver) &&
        cs_check_page(&solver->context, &solver->problem, skip, k, values, indices, &page) &&
        (page.count == 0 || cs_engine_page(&solver->engine, &page));
    if (written) *written = done ? page.count : 0;
    return end(solver, error);
}

cartsum_status cartsum_next(cartsum_solver *solver, size_t k, void *values, uint32_t *indices,
                            size_t *written, cartsum_error *error) {
    cs_page page;
    bool done = begin(solver) &&
                cs_check_page(&solver->context, &solver->problem, solver->stream.position, k,
                              values, indices, &page) &&
                (page.count == 0 ||
                 cs_stream_next(&solver->engine, &solver->stream, page.count, values, indices));
    if (written) *written = done ? page.count : 0;
    return end(solver, error);
}

cartsum_status cartsum_seek(cartsum_solver *solver, uint64_t skip, cartsum_error *error) {
    if (begin(solver)) solver->stream.position = skip;
    return end(solver, error);
}

static bool check_rank(cartsum_solver *solver, uint64_t rank, const void *value) {
    cs_context *context = &solver->context;
    uint64_t tuples = solver->problem.tuple_count;
    if (!value) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for the value is NULL");
    if (rank == 0)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "ranks count from 1, so there is no rank 0");
    if (rank > tuples && tuples < CS_TOO_MANY) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "there is no rank %llu: the last is %llu",
                       (unsigned long long)rank, (unsigned long long)tuples);
    }
    return rank <= CARTSUM_MAX_RANK ||
           cs_fail(context, CARTSUM_OVERFLOW, "the rank passes the highest, 2^63 - 1");
}

cartsum_status cartsum_kth(cartsum_solver *solver, uint64_t rank, void *value,
                           cartsum_error *error) {
    cs_key key;
    if (begin(solver) && check_rank(solver, rank, value) &&
        cs_engine_kth(&solver->engine, rank, &key)) {
        *(cs_key *)value = cs_problem_value(&solver->problem, key);
    }
    return end(solver, error);
}

/* The greatest key whose value is at or better than the limit. Scaled products round as they are
 * shown, so search the keys instead of scaling the limit. */
static cs_key key_of_limit(const cs_problem *problem, cs_key limit) {
    cs_arithmetic arithmetic = problem->arithmetic;
    cs_key bound = cs_to_key(arithmetic, limit);
    if (problem->exponent == 0) return bound;
    int64_t low = cs_ordinal(arithmetic, cs_best_key(arithmetic));
    for (int64_t high = cs_ordinal(arithmetic, cs_worst_key(arithmetic)) + 1; low + 1 < high;) {
        int64_t middle = cs_midway(low, high);
        cs_key shown =
            cs_to_key(arithmetic, cs_problem_value(problem, cs_from_ordinal(arithmetic, middle)));
        *(cs_less(arithmetic, bound, shown) ? &high : &low) = middle;
    }
    return cs_from_ordinal(arithmetic, low);
}

static bool count_within(cartsum_solver *solver, const cs_key *limit, uint64_t *count) {
    cs_context *context = &solver->context;
    if (!limit || !count)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "the limit or the place for the count is NULL");
    if (solver->problem.arithmetic.kind != CS_INTEGER_SUM && isnan(limit->real)) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the limit is NaN");
    }
    uint64_t found = 0;
    if (!cs_engine_count(&solver->engine, key_of_limit(&solver->problem, *limit), &found))
        return false;
    if (found > CARTSUM_MAX_RANK) return cs_fail_count(context);
    *count = found;
    return true;
}

cartsum_status cartsum_count(cartsum_solver *solver, const void *limit, uint64_t *count,
                             cartsum_error *error) {
    if (begin(solver)) count_within(solver, limit, count);
    return end(solver, error);
}
