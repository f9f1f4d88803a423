/* The default method's calls, with each allocation failing and each callback cancelling in turn. */
#include "support/check.h"
#include "support/faults.h"
#include "support/oracle.h"

typedef struct job {
    test_case problem;
    uint64_t skip;
    ranking out;
    bool traced;
} job;

static cartsum_status run_top(const cartsum_options *options, void *data, cartsum_error *error) {
    job *work = data;
    return cartsum_top(&work->problem.input, work->skip, work->out.count, options, work->out.values,
                       work->traced ? work->out.indices : NULL, NULL, error);
}

/* A failure is sticky, so every query runs whatever came before, and the last tells. */
static cartsum_status run_solver(const cartsum_options *options, void *data, cartsum_error *error) {
    job *work = data;
    cartsum_solver *solver = NULL;
    cartsum_status status = cartsum_open(&work->problem.input, options, &solver, error);
    if (status != CARTSUM_OK) return status;
    uint32_t *indices = work->traced ? work->out.indices : NULL;
    value sum = {0};
    uint64_t count = 0;
    cartsum_next(solver, 10, work->out.values, NULL, NULL, error);
    cartsum_kth(solver, work->skip + 1, &sum, error);
    cartsum_count(solver, &sum, &count, error);
    cartsum_page(solver, work->skip, work->out.count, work->out.values, indices, NULL, error);
    cartsum_seek(solver, work->skip, error);
    status = cartsum_next(solver, 50, work->out.values, indices, NULL, error);
    cartsum_close(solver);
    return status;
}

static fault_counts tried;

static void check_job(test_case problem, uint64_t skip, size_t k, size_t threads) {
    job work = {problem, skip, new_ranking(k, problem.input.array_count), false};
    problem.options.threads = threads;
    for (int variant = 0; variant < 3; variant++) {
        check_case("%zu arrays, k = %zu, variant %d", problem.input.array_count, k, variant);
        work.traced = variant > 0;
        problem.options.order = variant == 1 ? CARTSUM_UNSORTED : CARTSUM_SORTED;
        fault_counts counts =
            check_faults(problem.options, variant == 2 ? run_solver : run_top, &work);
        tried.allocations += counts.allocations;
        tried.callbacks += counts.callbacks;
    }
    free_ranking(&work.out);
    free_case(&problem);
}

int main(void) {
    check_job(square_case(1, UNIFORM, CARTSUM_F64, 20, 4), 0, 300, 1);
    check_job(square_case(2, NEGATIVES, CARTSUM_I64, 5, 200), 100000, 3000, 1);
    check_job(square_case(3, UNIFORM, CARTSUM_F64, 1, 70000), 10, 3000, 1);
    check_job(square_case(4, SOME_TIES, CARTSUM_I64, 6, 100), 100000000, 500, 1);
    check_job(square_case(5, SKEWED, CARTSUM_F64, 8, 12), 0, 5000, 1);
    check_job(square_case(6, UNIFORM, CARTSUM_F64, 2, 1000), 0, 300000, 2);
    check_job(square_case(9, UNIFORM, CARTSUM_F64, 2, 800), 0, 600000, 1);
    check_job(square_case(8, SKEWED, CARTSUM_F64, 8, 40), 0, 60000, 1);
    /* A large first growth. */
    check_job(square_case(10, UNIFORM, CARTSUM_F64, 5, 30), 2200000, 50, 2);

    test_case product = square_case(7, UNIFORM, CARTSUM_F64, 250, 1);
    product.options.operation = CARTSUM_PRODUCT;
    check_job(product, 0, 50, 1);
    CHECK(tried.allocations > 100 && tried.callbacks > 3);
    return 0;
}
