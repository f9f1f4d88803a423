/* The main job in one call: check, then choose the method. */
#include "base/validate.h"
#include "engine/query.h"
#include "engine/small_job.h"
#include "paper/paper.h"

static bool select_page(cs_context *context, const cs_problem *problem, cs_page *page) {
    if (page->count == 0) return cs_check_values(context, problem);
    if (context->options.method != CARTSUM_AUTO) {
        return cs_check_values(context, problem) && cs_paper_top(context, problem, page);
    }
    bool written = false;
    if (!cs_write_small_job(context, problem, page, &written) || written) return written;
    cs_engine engine;
    return cs_engine_open(&engine, context, problem, page->indices) &&
           cs_engine_page(&engine, page);
}

cartsum_status cartsum_top(const cartsum_input *input, uint64_t skip, size_t k,
                           const cartsum_options *options, void *values, uint32_t *indices,
                           size_t *written, cartsum_error *error) {
    /* The first arena chunk is on the stack, so that a small tree never allocates. */
    _Alignas(16) char arena[8192];
    cs_context context;
    cs_problem problem;
    cs_page page;
    bool done = cs_context_open(&context, options);
    context.arena = arena;
    context.arena_bytes = sizeof arena;
    done = done && cs_check_shape(&context, input, &problem) &&
           cs_check_page(&context, &problem, skip, k, values, indices, &page) &&
           select_page(&context, &problem, &page);
    if (written) *written = done ? page.count : 0;
    return cs_context_close(&context, error);
}

uint64_t cartsum_tuple_count(const cartsum_input *input) { return cs_tuple_count(input); }
