/* The public calls of the two solvers for one budget: priors and picks. */
#include <cartsum/inference.h>
#include <cartsum/picks.h>

#include "base/tagged.h"
#include "base/validate.h"
#include "inference/prior.h"
#include "picks/search.h"

static cartsum_status refuse(const char *cause, cartsum_error *error) {
    return cs_refuse(CARTSUM_BAD_ARGUMENT, cause, error);
}

/* Clears *written, and refuses a batch that has no stream or nowhere to go. */
static bool is_refused(bool has_stream, size_t k, const void *values, size_t *written,
                       cartsum_error *error) {
    if (written) *written = 0;
    if (has_stream && (k == 0 || values)) return false;
    refuse(has_stream ? "the buffer for the values is NULL" : "the stream is NULL", error);
    return true;
}

/* ---- The k best under a prior ---- */

struct cartsum_prior_stream {
    cs_context context;
    cs_prior_rounds rounds;
    uint32_t rank; /* how many results have gone by */
};

static bool start_prior(cartsum_prior_stream *stream, const cartsum_input *input,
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
static bool advance_prior(cartsum_prior_stream *stream, uint64_t k, cs_key *values,
                          uint32_t *indices, size_t *written) {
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

cartsum_status cartsum_with_prior(const cartsum_input *input, const cartsum_prior *prior,
                                  uint64_t skip, size_t k, const cartsum_options *options,
                                  void *values, uint32_t *indices, size_t *written,
                                  cartsum_error *error) {
    cartsum_prior_stream stream;
    if (is_refused(true, k, values, written, error)) return CARTSUM_BAD_ARGUMENT;
    if (start_prior(&stream, input, prior, options) && k > 0 &&
        advance_prior(&stream, skip, NULL, NULL, NULL)) {
        advance_prior(&stream, k, values, indices, written);
    }
    return cs_context_close(&stream.context, error);
}

cartsum_status cartsum_prior_open(const cartsum_input *input, const cartsum_prior *prior,
                                  const cartsum_options *options, cartsum_prior_stream **stream,
                                  cartsum_error *error) {
    if (!stream) return refuse("the place for the stream is NULL", error);
    cartsum_prior_stream started;
    *stream = start_prior(&started, input, prior, options)
                  ? cs_alloc(&started.context, 1, sizeof started)
                  : NULL;
    if (!*stream) return cs_context_close(&started.context, error);
    cs_keep(*stream);
    **stream = started;
    return cs_leave(&(*stream)->context, error);
}

cartsum_status cartsum_prior_next(cartsum_prior_stream *stream, size_t k, void *values,
                                  uint32_t *indices, size_t *written, cartsum_error *error) {
    if (is_refused(stream != NULL, k, values, written, error)) return CARTSUM_BAD_ARGUMENT;
    if (cs_enter(&stream->context)) advance_prior(stream, k, values, indices, written);
    return cs_leave(&stream->context, error);
}

void cartsum_prior_close(cartsum_prior_stream *stream) {
    if (stream) cs_close_handle(&stream->context);
}

/* ---- The k best sets ---- */

struct cartsum_choose_stream {
    cs_context context;
    cs_ranking *ranking;
    uint64_t rank; /* how many results have gone by */
};

static bool start_sets(cartsum_choose_stream *stream, const cartsum_input *input,
                       const cartsum_picks *picks, const cartsum_options *options) {
    cs_context *context = &stream->context;
    stream->rank = 0;
    cartsum_picks own;
    if (!cs_context_open(context, options) || !cs_read_tagged(context, CS_PICKS, picks, &own))
        return false;
    stream->ranking = cs_alloc_zeroed(context, 1, sizeof *stream->ranking);
    if (!stream->ranking) return false;
    cs_set_search *search = &stream->ranking->search;
    return cs_read_question(context, input, &own, &search->question, &search->relaxation);
}

static bool peek_sets(cartsum_choose_stream *stream, size_t k, size_t *count) {
    cs_ranking *ranking = stream->ranking;
    if (k > 0 && !cs_rank_sets(&stream->context, ranking, cs_count_add(stream->rank, k))) {
        return false;
    }
    *count = cs_min(k, ranking->count - cs_min(ranking->count, stream->rank));
    return true;
}

static void advance_sets(cartsum_choose_stream *stream, size_t k, cs_key *values, uint32_t *indices,
                         size_t *written) {
    size_t count = 0;
    if (peek_sets(stream, k, &count) &&
        cs_write_sets(&stream->context, stream->ranking, stream->rank, count, values, indices)) {
        stream->rank += count;
        if (written) *written = count;
    }
}

size_t cartsum_choose_width(const cartsum_input *input, const cartsum_picks *picks) {
    cs_context context;
    cartsum_picks own;
    bool readable = cs_context_open(&context, NULL) &&
                    cs_read_tagged(&context, CS_PICKS, picks, &own) && own.least && input &&
                    input->arrays;
    cs_context_close(&context, NULL);
    return readable ? cs_row_width(input, &own) : 0;
}

cartsum_status cartsum_choose(const cartsum_input *input, const cartsum_picks *picks, uint64_t skip,
                              size_t k, const cartsum_options *options, void *values,
                              uint32_t *indices, size_t *written, cartsum_error *error) {
    cartsum_choose_stream stream;
    if (is_refused(true, k, values, written, error)) return CARTSUM_BAD_ARGUMENT;
    if (start_sets(&stream, input, picks, options)) {
        stream.rank = skip;
        advance_sets(&stream, k, values, indices, written);
    }
    return cs_context_close(&stream.context, error);
}

cartsum_status cartsum_choose_open(const cartsum_input *input, const cartsum_picks *picks,
                                   const cartsum_options *options, cartsum_choose_stream **stream,
                                   cartsum_error *error) {
    if (!stream) return refuse("the place for the stream is NULL", error);
    cartsum_choose_stream started;
    *stream = start_sets(&started, input, picks, options)
                  ? cs_alloc(&started.context, 1, sizeof started)
                  : NULL;
    if (!*stream) return cs_context_close(&started.context, error);
    **stream = started;
    return cs_leave(&(*stream)->context, error);
}

cartsum_status cartsum_choose_peek(cartsum_choose_stream *stream, size_t k, size_t *count,
                                   cartsum_error *error) {
    if (!count) return refuse("the place for the count is NULL", error);
    *count = 0;
    if (!stream) return refuse("the stream is NULL", error);
    if (cs_enter(&stream->context)) peek_sets(stream, k, count);
    return cs_leave(&stream->context, error);
}

cartsum_status cartsum_choose_next(cartsum_choose_stream *stream, size_t k, void *values,
                                   uint32_t *indices, size_t *written, cartsum_error *error) {
    if (is_refused(stream != NULL, k, values, written, error)) return CARTSUM_BAD_ARGUMENT;
    if (cs_enter(&stream->context)) advance_sets(stream, k, values, indices, written);
    return cs_leave(&stream->context, error);
}

void cartsum_choose_close(cartsum_choose_stream *stream) {
    if (stream) cs_close_handle(&stream->context);
}
