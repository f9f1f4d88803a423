#include "engine/stream.h"

#include "base/parallel.h"
#include "engine/page.h"

enum {
    /* Reading farther ahead spreads the cost of a page's cuts over more results, and wastes more
     * when the stream is dropped. Cuts cost time for each line, on each thread. */
    FEWEST_AHEAD = 64,
    ENOUGH_AHEAD = 1 << 18,
    AHEAD_A_LINE = 128,
    MOST_AHEAD_BYTES = 40 << 20
};

static size_t result_bytes(const cs_tree *tree, bool with_tuples) {
    return sizeof(cs_key) + (with_tuples ? tree->problem->array_count * sizeof(uint32_t) : 0);
}

static size_t most_ahead(const cs_tree *tree, const cs_stream *stream, bool with_tuples) {
    size_t limit = tree->context->options.memory_limit;
    size_t most_bytes = limit ? cs_min(MOST_AHEAD_BYTES, limit / 8) : MOST_AHEAD_BYTES;
    uint64_t left = cs_min(tree->problem->tuple_count, CARTSUM_MAX_RANK) - stream->position;
    return cs_min(left, most_bytes / result_bytes(tree, with_tuples));
}

/* It starts small, so that a stream that is soon dropped is cheap. */
static size_t choose_ahead(const cs_root *root, const cs_stream *stream, bool by_bands,
                           bool with_tuples) {
    size_t enough = cs_max(ENOUGH_AHEAD, by_bands ? 0 : AHEAD_A_LINE * root->known.lines);
    size_t count = cs_min(cs_max(FEWEST_AHEAD, 4 * stream->last_page), enough);
    return cs_min(count, most_ahead(&root->tree, stream, with_tuples));
}

static bool reserve_ahead(const cs_tree *tree, cs_stream *stream, size_t count, bool with_tuples) {
    size_t bytes = count * result_bytes(tree, with_tuples);
    if (bytes > stream->buffer_bytes) {
        cs_free(tree->context, stream->buffer);
        stream->buffer_bytes = bytes + bytes / 8;
        stream->buffer = cs_alloc(tree->context, stream->buffer_bytes, 1);
        if (!stream->buffer) return false;
        cs_keep(stream->buffer);
    }
    cs_key *values = stream->buffer;
    stream->ahead = (cs_page){stream->position, count, true, values,
                              with_tuples ? (uint32_t *)(values + count) : NULL};
    tree->context->total = 0; /* what is read ahead is no measure of the batch */
    return true;
}

/* Moves what it can from the page read ahead to the start of `batch`, and shortens the batch. */
static void drain(const cs_tree *tree, cs_stream *stream, cs_page *batch) {
    const cs_page *ahead = &stream->ahead;
    uint64_t at = stream->position - ahead->skip;
    if (batch->count == 0 || stream->position < ahead->skip || at >= ahead->count ||
        (batch->indices && !ahead->indices))
        return;
    size_t count = cs_min(batch->count, ahead->count - at);
    size_t width = tree->problem->array_count;
    memcpy(batch->values, ahead->values + at, count * sizeof(cs_key));
    if (batch->indices) {
        memcpy(batch->indices, ahead->indices + at * width, count * width * sizeof(uint32_t));
        batch->indices += count * width;
    }
    batch->values += count;
    batch->count -= count;
    batch->skip = stream->position += count;
}

/* Reads ahead, or writes all of a large batch. */
static bool refill(cs_engine *engine, cs_stream *stream, cs_page *batch) {
    cs_root *root = engine->latest;
    const cs_tree *tree = &root->tree;
    bool with_tuples = batch->indices;
    bool by_bands = stream->last_page >= CS_CACHED_BAND && !root->sums.weighted &&
                    cs_worker_count(tree->context, 2) == 1;
    size_t band = by_bands ? cs_root_following_band_size(root, stream->position, with_tuples) : 0;
    if (band > 0 && band <= most_ahead(tree, stream, with_tuples)) {
        if (!reserve_ahead(tree, stream, band, with_tuples) ||
            !cs_root_write_following_band(root, &stream->ahead))
            return false;
        cs_unscale_page(tree->problem, &stream->ahead);
        return true;
    }
    size_t ahead = choose_ahead(root, stream, by_bands, with_tuples);
    stream->last_page = cs_max(batch->count, ahead);
    if (batch->count < ahead)
        return reserve_ahead(tree, stream, ahead, with_tuples) &&
               cs_engine_page(engine, &stream->ahead);
    if (!cs_engine_page(engine, batch)) return false;
    stream->position += batch->count;
    batch->count = 0;
    return true;
}

bool cs_stream_next(cs_engine *engine, cs_stream *stream, size_t count, cs_key *values,
                    uint32_t *indices) {
    const cs_tree *tree = &engine->plain.tree;
    cs_page batch = {stream->position, count, true, values, indices};
    for (drain(tree, stream, &batch); batch.count > 0; drain(tree, stream, &batch)) {
        if (!refill(engine, stream, &batch)) return false;
    }
    return true;
}
