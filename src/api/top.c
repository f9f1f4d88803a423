/* The main job in one call, for one problem or a batch of them. */
#include "base/tagged.h"
#include "base/validate.h"
#include "selection/batch.h"
#include "selection/select_page.h"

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
           cs_select_page(&context, &problem, &page);
    if (written) *written = done ? page.count : 0;
    return cs_context_close(&context, error);
}

cartsum_status cartsum_top_batch(const cartsum_batch *batch, uint64_t skip, size_t k,
                                 const cartsum_options *options, void *values, uint32_t *indices,
                                 size_t *written, size_t *failed_problem, cartsum_error *error) {
    cs_context context;
    cartsum_batch own;
    cs_batch_input input;
    cs_page page;
    size_t failed = CARTSUM_NOWHERE;
    /* An empty batch writes nothing, so it needs no buffer. */
    cs_key unused;
    bool done = cs_context_open(&context, options) &&
                cs_read_tagged(&context, CS_BATCH, batch, &own) &&
                cs_check_batch(&context, &own, &input) &&
                cs_check_page(&context, &input.shape, skip, k,
                              input.problem_count > 0 ? values : &unused, indices, &page) &&
                cs_select_batch(&context, &input, &page, &failed);
    if (written) *written = done ? page.count : 0;
    if (failed_problem) *failed_problem = failed;
    return cs_context_close(&context, error);
}

uint64_t cartsum_tuple_count(const cartsum_input *input) { return cs_tuple_count(input); }
