/* The public calls for the k best under a prior. */
#include <cartsum/inference.h>

#include "base/memory.h"
#include "base/tagged.h"
#include "base/validate.h"
#include "inference/prior_rounds.h"

struct cartsum_prior_stream {
    cs_context context;
    cs_prior_rounds rounds;
    uint32_t rank; /* how many results have gone by */
};

static bool start(cartsum_prior_stream *stream, const cartsum_input *input,
                  const cartsum_prior *prior, const cartsum_options *options) {
    cs_context *context = &stream->context;
    stream->rank = 0;
    if (!cs_context_open(context, options)) return false;
    if (context->options.method != CARTSUM_AUTO) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "a prior works only with the auto method");
    }
    cs_problem problem;
    cartsum_prior own;
    cs_totals totals;
    return cs_check_shape(context, input, &problem) &&
           cs_copy_and_check_values(context, &problem) &&
           cs_read_tagged(context, CS_PRIOR, prior, &own) &&
           cs_totals_read(context, &problem, &own, &totals) &&
           cs_prior_rounds_open(context, &problem, &totals, &stream->rounds);
}

/* Moves past up to k results, writing them unless `values` is NULL. */
static bool advance(cartsum_prior_stream *stream, uint64_t k, cs_key *values, uint32_t *indices,
                    size_t *written) {
    cs_context *context = &stream->context;
    const cs_problem *problem = &stream->rounds.question.problem;
    context->total = k;
    for (context->done = 0; context->done < k; context->done++, stream->rank++) {
        uint32_t *row = indices ? indices + context->done * problem->array_count : NULL;
        bool found = false;
        cs_key key;
        if (!cs_prior_rounds_get(context, &stream->rounds, stream->rank, &found, &key, row)) {
            return false;
        }
        if (!found) break;
        if (values) values[context->done] = cs_problem_value(problem, key);
    }
    if (written) *written = (size_t)context->done;
    return true;
}

static cartsum_status refuse(const char *cause, cartsum_error *error) {
    return cs_refuse(CARTSUM_BAD_ARGUMENT, cause, error);
}

cartsum_status cartsum_with_prior(const cartsum_input *input, const cartsum_prior *prior,
                                  uint64_t skip, size_t k, const cartsum_options *options,
                                  void *values, uint32_t *indices, size_t *written,
                                  cartsum_error *error) {
    if (written) *written = 0;
    if (k > 0 && !values) return refuse("the buffer for the values is NULL", error);
    cartsum_prior_stream stream;
    if (start(&stream, input, prior, options) && k > 0 &&
        advance(&stream, skip, NULL, NULL, NULL)) {
        advance(&stream, k, values, indices, written);
    }
    return cs_context_close(&stream.context, error);
}

cartsum_status cartsum_prior_open(const cartsum_input *input, const cartsum_prior *prior,
                                  const cartsum_options *options, cartsum_prior_stream **stream,
                                  cartsum_error *error) {
    if (!stream) return refuse("the place for the stream is NULL", error);
    cartsum_prior_stream started;
    *stream = start(&started, input, prior, options) ? cs_alloc(&started.context, 1, sizeof started)
                                                     : NULL;
    if (!*stream) return cs_context_close(&started.context, error);
    cs_keep(*stream);
    **stream = started;
    return cs_leave(&(*stream)->context, error);
}

cartsum_status cartsum_prior_next(cartsum_prior_stream *stream, size_t k, void *values,
                                  uint32_t *indices, size_t *written, cartsum_error *error) {
    if (written) *written = 0;
    if (!stream) return refuse("the stream is NULL", error);
    if (k > 0 && !values) return refuse("the buffer for the values is NULL", error);
    if (cs_enter(&stream->context)) advance(stream, k, values, indices, written);
    return cs_leave(&stream->context, error);
}

void cartsum_prior_close(cartsum_prior_stream *stream) {
    if (stream) cs_close_handle(&stream->context);
}
