/* Adding an addend to a tally that is a table. Threads take ranges of the new cells. */
#include "base/parallel.h"
#include "counting/tally.h"

enum {
    /* A task's results stay in the cache until their digits are carried. */
    MOST_DIGITS_A_TASK = 1 << 14,
    /* Shorter tasks notice a cancel sooner, and each costs a search. */
    TERMS_A_TASK = 1 << 20,
    /* Starting a thread takes as long as a tenth of this. */
    TERMS_A_THREAD = 1 << 22,
    TERMS_A_TICK = 28
};

typedef struct table_step {
    const cs_tally *from;
    const cs_addend *addend;
    const cs_tally *to;
    size_t options; /* that are within reach */
    size_t cells_a_task, work_a_task;
} table_step;

static void clear_cells(double *cells, size_t count) {
    cs_best_kernels()->fill((cs_key){.real = -0.0}, count, (cs_key *)cells);
}

static bool add_range(void *job, size_t task, const cs_worker *worker) {
    const table_step *step = job;
    const cs_addend *addend = step->addend;
    size_t begin = task * step->cells_a_task;
    size_t end = cs_min(begin + step->cells_a_task, cs_whole_tiles(step->to->size));
    for (size_t plane = 0; plane < step->to->planes; plane++) {
        double *out = cs_plane(step->to, plane);
        if (plane >= step->from->planes) {
            clear_cells(out + begin, end - begin);
            continue;
        }
        cs_shifted_sum sum = {cs_plane(step->from, plane), step->from->size, addend->steps,
                              addend->weights, step->options};
        cs_best_kernels()->add_shifted(&sum, begin, end, out);
    }
    cs_carry_digits(step->to, begin, end);
    return cs_worker_tick(worker, 0, step->work_a_task);
}

bool cs_add_to_table(cs_context *context, const cs_tally *from, const cs_addend *addend,
                     uint64_t greatest, cs_tally *to) {
    if (!cs_lay_out_tally(context, to, false, greatest + 1, to->planes)) return false;
    to->size = greatest + 1;
    for (size_t plane = 0; plane < from->planes; plane++) {
        clear_cells(cs_plane(from, plane) - CS_TILE, CS_TILE);
        clear_cells(cs_plane(from, plane) + from->size, CS_TILE);
    }
    size_t options = addend->length;
    while (addend->steps[options - 1] > greatest) options--;
    /* Each cell gets a share of the terms, and costs a few more to store. */
    double overlap = fmin(1, (double)(from->size + CS_TILE) / (double)to->size);
    size_t terms_a_cell = to->planes * (4 + (size_t)(overlap * (double)options));
    size_t cells = cs_min(TERMS_A_TASK / terms_a_cell, MOST_DIGITS_A_TASK / to->planes);
    cells = cs_whole_tiles(cs_min(cs_max(cells, 1), to->size));
    table_step step = {from, addend, to, options, cells, cells * terms_a_cell / TERMS_A_TICK};
    size_t tasks = (to->size + cells - 1) / cells;
    size_t workers = cs_worker_count(context, tasks * cells * terms_a_cell / TERMS_A_THREAD);
    uint64_t work_after = cs_work_done(context) + tasks * step.work_a_task;
    /* Only one thread counts its work, but a deadline must fall alike on any number of them. */
    uint64_t deadline = context->deadline;
    cs_set_deadline(context, 0);
    bool done = cs_parallel(context, workers, tasks, add_range, &step);
    context->past_work = work_after - context->work;
    cs_set_deadline(context, deadline);
    return done;
}
