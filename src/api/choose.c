/* The public calls for the k best sets. */
#include <cartsum/picks.h>

#include "base/tagged.h"
#include "picks/ranking.h"

struct cartsum_choose_stream {
    cs_context context;
    cs_ranking *ranking;
    uint64_t rank; /* how many results have gone by */
};

static bool start(cartsum_choose_stream *stream, const cartsum_input *input,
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

static bool peek(cartsum_choose_stream *stream, size_t k, size_t *count) {
    cs_ranking *ranking = stream->ranking;
    if (k > 0 && !cs_rank_sets(&stream->context, ranking, cs_count_add(stream->rank, k))) {
        return false;
    }
    *count = cs_min(k, ranking->count - cs_min(ranking->count, stream->rank));
    return true;
}

static void advance(cartsum_choose_stream *stream, size_t k, cs_key *values, uint32_t *indices,
                    size_t *written) {
    size_t count = 0;
    if (peek(stream, k, &count) &&
        cs_write_sets(&stream->context, stream->ranking, stream->rank, count, values, indices)) {
        stream->rank += count;
        if (written) *written = count;
    }
}

static cartsum_status refuse(const char *cause, cartsum_error *error) {
    return cs_refuse(CARTSUM_BAD_ARGUMENT, cause, error);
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
    if (written) *written = 0;
    if (k > 0 && !values) return refuse("the buffer for the values is NULL", error);
    cartsum_choose_stream stream;
    if (start(&stream, input, picks, options)) {
        stream.rank = skip;
        advance(&stream, k, values, indices, written);
    }
    return cs_context_close(&stream.context, error);
}

cartsum_status cartsum_choose_open(const cartsum_input *input, const cartsum_picks *picks,
                                   const cartsum_options *options, cartsum_choose_stream **stream,
                                   cartsum_error *error) {
    if (!stream) return refuse("the place for the stream is NULL", error);
    cartsum_choose_stream started;
    *stream = start(&started, input, picks, options) ? cs_alloc(&started.context, 1, sizeof started)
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
    if (cs_enter(&stream->context)) peek(stream, k, count);
    return cs_leave(&stream->context, error);
}

cartsum_status cartsum_choose_next(cartsum_choose_stream *stream, size_t k, void *values,
                                   uint32_t *indices, size_t *written, cartsum_error *error) {
    if (written) *written = 0;
    if (!stream) return refuse("the stream is NULL", error);
    if (k > 0 && !values) return refuse("the buffer for the values is NULL", error);
    if (cs_enter(&stream->context)) advance(stream, k, values, indices, written);
    return cs_leave(&stream->context, error);
}

void cartsum_choose_close(cartsum_choose_stream *stream) {
    if (stream) cs_close_handle(&stream->context);
}
