/* The handle for streams and repeated queries. */
#include <cartsum/counts.h>

#include "base/memory.h"
#include "base/validate.h"
#include "counting/exact.h"
#include "engine/forecast.h"
#include "engine/stream.h"

struct cartsum_solver {
    cs_context context;
    cs_problem problem;
    cs_engine engine;
    cs_stream stream;
    cs_counter counter;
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
    opened->counter = (cs_counter){.engine = &opened->engine};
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

static bool check_rank(cartsum_solver *solver, cs_big rank, const void *value) {
    cs_context *context = &solver->context;
    uint64_t tuples = solver->problem.tuple_count;
    if (!value) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for the value is NULL");
    if (!rank.words || rank.length == 0 || cs_big_saturate(rank) == 0)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "ranks count from 1, so there is no rank 0");
    if (cs_big_saturate(rank) <= tuples) return true;
    char digits[24] = "that high";
    if (cs_big_log2(rank) < 64 || rank.length == 1) cs_big_digits(rank.words, 1, digits);
    return cs_fail(context, CARTSUM_BAD_ARGUMENT, "there is no rank %s: the last is %llu", digits,
                   (unsigned long long)tuples);
}

static bool find_kth(cartsum_solver *solver, cs_big rank, cs_key *value) {
    cs_key key;
    if (!cs_kth_exactly(&solver->counter, rank, &key)) return false;
    *value = cs_problem_value(&solver->problem, key);
    return true;
}

cartsum_status cartsum_kth(cartsum_solver *solver, uint64_t rank, void *value,
                           cartsum_error *error) {
    cs_big big = {&rank, 1};
    if (begin(solver) && check_rank(solver, big, value) &&
        (rank <= CARTSUM_MAX_RANK || cs_fail_rank(&solver->context)))
        find_kth(solver, big, value);
    return end(solver, error);
}

cartsum_status cartsum_big_kth(cartsum_solver *solver, const uint64_t *rank, size_t rank_length,
                               void *value, cartsum_error *error) {
    cs_big big = {(uint64_t *)rank, rank_length};
    if (begin(solver) && check_rank(solver, big, value)) find_kth(solver, big, value);
    return end(solver, error);
}

static bool find_count(cartsum_solver *solver, const cs_key *limit, bool any_size, cs_big count) {
    cs_context *context = &solver->context;
    if (!count.words)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for the count is NULL");
    return cs_check_limit(context, &solver->problem, limit) &&
           cs_count_exactly(&solver->counter, cs_key_of_limit(&solver->problem, *limit), any_size,
                            count);
}

cartsum_status cartsum_count(cartsum_solver *solver, const void *limit, uint64_t *count,
                             cartsum_error *error) {
    uint64_t found = 0;
    cs_big place = {count ? &found : NULL, 1};
    if (begin(solver) && find_count(solver, limit, false, place) && count) *count = found;
    return end(solver, error);
}

cartsum_status cartsum_big_count(cartsum_solver *solver, const void *limit, uint64_t *count,
                                 cartsum_error *error) {
    if (begin(solver)) {
        size_t length = cs_big_length(solver->arrays, solver->problem.array_count);
        find_count(solver, limit, true, (cs_big){count, length});
    }
    return end(solver, error);
}
