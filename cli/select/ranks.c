/* The number of rows is settled first. The default method then yields them a batch at a time, in
 * bounded memory; the paper's methods have no streams, and yield them in one call. */
#include "select/ranks.h"

#include "core/memory.h"
#include "core/progress.h"

/* A count can cost far more than the ranks asked for, so it is made only if the limit cuts them. */
static uint64_t last_rank_within(const problem *p, cartsum_solver *solver,
                                 const rank_request *asked, uint64_t last) {
    sum_limit limit = read_limit(p, asked->limit);
    if (last > 0 && asked->k != UNKNOWN_ROWS) {
        number sum;
        cartsum_error error;
        check_call(p, cartsum_kth(solver, last, &sum, &error), &error);
        if (admits(p, limit, sum)) return last;
    }
    return min_size(last, count_admitted(p, solver, limit));
}

static uint64_t count_rows(const problem *p, cartsum_solver *solver, const rank_request *asked) {
    uint64_t tuples = cartsum_tuple_count(&p->input);
    uint64_t last =
        min_size(tuples, asked->k == UNKNOWN_ROWS ? UINT64_MAX : asked->skip + asked->k);
    if (asked->limit) last = last_rank_within(p, solver, asked, min_size(last, CARTSUM_MAX_RANK));
    if (last <= CARTSUM_MAX_RANK) return last - min_size(last, asked->skip);
    if (asked->k != UNKNOWN_ROWS)
        fail("--skip and -k go past the last rank there can be, 2^63 - 1");
    if (chosen_format(&writing) == FORMAT_NPY || p->options.method != CARTSUM_AUTO)
        fail("there are over 2^63 - 1 sums, too many for npy or this method; give -k or --limit");
    return UNKNOWN_ROWS;
}

static void list_in_batches(const problem *p, cartsum_solver *solver, const rank_request *asked,
                            uint64_t rows) {
    batch b = allocate_batch(p, asked->detail, min_size(rows, batch_capacity(p, asked->detail)));
    listing *l = open_listing(p, asked, rows, NULL);
    bool sorted = p->options.order == CARTSUM_SORTED;
    cartsum_error error;
    if (sorted && rows) check_call(p, cartsum_seek(solver, asked->skip, &error), &error);
    for (uint64_t done = 0; done < rows;) {
        report_overall_progress(done, rows == UNKNOWN_ROWS ? 0 : rows);
        size_t k = next_batch_size(&b, done, rows);
        cartsum_status status =
            sorted ? cartsum_next(solver, k, b.sums, b.positions, &k, &error)
                   : cartsum_page(solver, asked->skip + done, k, b.sums, b.positions, &k, &error);
        check_call(p, status, &error);
        if (k == 0) fail("the sums go on past the last rank there can be, 2^63 - 1");
        list_batch(l, &b, 0, k);
        done += k;
    }
    close_listing(l);
}

static void list_at_once(const problem *p, const rank_request *asked, uint64_t rows) {
    batch b = allocate_batch(p, asked->detail, rows);
    listing *l = open_listing(p, asked, rows, NULL);
    cartsum_error error;
    check_call(
        p,
        cartsum_top(&p->input, asked->skip, rows, &p->options, b.sums, b.positions, NULL, &error),
        &error);
    size_t step = batch_capacity(p, asked->detail);
    for (size_t done = 0; done < rows; done += step) {
        report_overall_progress(done, rows);
        list_batch(l, &b, done, min_size(rows, done + step));
    }
    close_listing(l);
}

void list_ranks(const problem *p, const rank_request *asked) {
    bool streams = p->options.method == CARTSUM_AUTO;
    cartsum_solver *solver = streams || asked->limit ? open_solver(p) : NULL;
    uint64_t rows = count_rows(p, solver, asked);
    if (rows == 0) explain_no_rows(asked);
    if (streams) list_in_batches(p, solver, asked, rows);
    cartsum_close(solver);
    if (!streams) list_at_once(p, asked, rows);
}
