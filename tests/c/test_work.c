/* No cliffs: ties and skew cost no more than ordinary input. Work is counted, not timed. The
 * library calls the progress function after each fixed amount of it. */
#include <math.h>

#include "engine/query.h"
#include "support/check.h"
#include "support/compare.h"

static int count_call(void *calls, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    ++*(size_t *)calls;
    return 0;
}

static cartsum_solver *open_counting(const test_case *problem, size_t *calls) {
    cartsum_options options = problem->options;
    options.threads = 1;
    options.progress = count_call;
    options.progress_context = calls;
    cartsum_solver *solver = NULL;
    CHECK(cartsum_open(&problem->input, &options, &solver, NULL) == CARTSUM_OK);
    return solver;
}

typedef enum query { VALUES, TUPLES, KTH, COUNT, QUERY_COUNT } query;

static size_t work_of(pattern kind, const size_t *lengths, size_t array_count, query asked,
                      size_t k) {
    test_case problem = shaped_case(1, kind, CARTSUM_I64, lengths, array_count);
    size_t calls = 0;
    cartsum_solver *solver = open_counting(&problem, &calls);
    ranking out = new_ranking(k, array_count);
    uint64_t count = 0;
    if (asked <= TUPLES) {
        CHECK(cartsum_page(solver, 0, k, out.values, asked == TUPLES ? out.indices : NULL, NULL,
                           NULL) == CARTSUM_OK);
    } else {
        CHECK(cartsum_kth(solver, k, out.values, NULL) == CARTSUM_OK);
    }
    if (asked == COUNT)
        CHECK(cartsum_count(solver, out.values, &count, NULL) == CARTSUM_OK && count >= k);
    free_ranking(&out);
    cartsum_close(solver);
    free_case(&problem);
    return calls;
}

static void test_long_ties(const size_t *lengths, size_t array_count, size_t k) {
    const pattern tied[] = {ALL_EQUAL, HEAVY_TIES, SOME_TIES};
    /* A count reads each array to the end of its last tie, which takes a few more passes. */
    size_t allowance = 2 + array_count;
    for (query asked = VALUES; asked < QUERY_COUNT; asked++) {
        size_t distinct = work_of(UNIFORM, lengths, array_count, asked, k);
        for (size_t i = 0; i < sizeof tied / sizeof *tied; i++) {
            size_t calls = work_of(tied[i], lengths, array_count, asked, k);
            check_case("%zu arrays, the first of %zu, query %d, pattern %d: %zu calls against %zu",
                       array_count, lengths[0], (int)asked, (int)tied[i], calls, distinct);
            CHECK(calls <= 2 * distinct + allowance);
        }
    }
}

/* Listing the root's larger child would take gigabytes. */
static void test_skewed_queries(void) {
    const uint64_t rank = 1000000000;
    test_case problem = doubling_case(0, 32, 32);
    problem.options.memory_limit = 200 << 20;
    size_t calls[2] = {0, 0};
    double sum = 0;
    uint64_t count = 0;
    cartsum_solver *solver = open_counting(&problem, &calls[0]);
    CHECK(cartsum_kth(solver, rank, &sum, NULL) == CARTSUM_OK);
    cartsum_close(solver);

    solver = open_counting(&problem, &calls[1]);
    CHECK(cartsum_count(solver, &sum, &count, NULL) == CARTSUM_OK && count >= rank);
    CHECK(calls[1] <= 3 * calls[0]);
    CHECK(cartsum_count(solver, &(double){nextafter(sum, 0)}, &count, NULL) == CARTSUM_OK);
    CHECK(count < rank);
    ranking batch = new_ranking(1000, 32);
    CHECK(cartsum_seek(solver, rank - 1, NULL) == CARTSUM_OK);
    CHECK(cartsum_next(solver, batch.count, batch.values, batch.indices, NULL, NULL) == CARTSUM_OK);
    CHECK(batch.values[0].real == sum);
    for (size_t i = 0; i < batch.count; i++)
        CHECK(tuple_value(&problem, batch.indices + 32 * i).real == batch.values[i].real);
    free_ranking(&batch);
    cartsum_close(solver);
    free_case(&problem);
}

static size_t nodes_with_cuts(cs_node *node) {
    if (cs_is_leaf(node)) return 0;
    return cs_has_cut(node) + nodes_with_cuts(cs_child(node, 0)) +
           nodes_with_cuts(cs_child(node, 1));
}

/* Choosing a base steps the root's children, which must not prevent the prefill. Only a
 * node that has grown by steps or bands since then has a cut. */
static void test_first_growth_is_a_prefill(uint64_t rank) {
    check_case("rank %llu", (unsigned long long)rank);
    test_case problem = square_case(1, UNIFORM, CARTSUM_F64, 256, 16);
    cs_context context;
    cs_problem checked;
    cs_engine engine;
    cs_key sum;
    CHECK(cs_context_open(&context, NULL) && cs_check_shape(&context, &problem.input, &checked));
    CHECK(cs_engine_open(&engine, &context, &checked, false) && cs_engine_kth(&engine, rank, &sum));
    CHECK(nodes_with_cuts(engine.plain.tree.root) < 32);
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
    free_case(&problem);
}

int main(void) {
    for (uint64_t rank = 1000; rank < 200000; rank *= 5) test_first_growth_is_a_prefill(rank);
    test_long_ties((size_t[]){50000, 8}, 2, 30000);
    test_long_ties((size_t[]){100000, 2}, 2, 150000);
    test_long_ties((size_t[]){2, 400000}, 2, 300000);
    test_long_ties((size_t[]){400000}, 1, 200000);
    test_long_ties((size_t[]){300000, 300000, 300000}, 3, 500000);
    test_long_ties((size_t[]){3, 3, 400000, 3, 3}, 5, 300000);
    test_skewed_queries();
    return 0;
}
