#include "engine/stream.h"

#include "base/parallel.h"
#include "engine/tuning.h"
#include "staircase/tuning.h"

static size_t result_bytes(const cs_tree *tree, bool with_tuples) {
    return sizeof(cs_key) + (with_tuples ? tree->problem->array_count * sizeof(uint32_t) : 0);
}

static size_t max_read_ahead(const cs_tree *tree, const cs_stream *stream, bool with_tuples) {
    size_t limit = tree->context->options.memory_limit;
    size_t max_bytes = limit ? cs_min(MAX_READ_AHEAD_BYTES, limit / 8) : MAX_READ_AHEAD_BYTES;
    uint64_t left = cs_min(tree->problem->tuple_count, CARTSUM_MAX_RANK) - stream->position;
    return cs_min(left, max_bytes / result_bytes(tree, with_tuples));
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
    stream->ahead = (cs_page){stream->position,
                              count,
                              true,
                              values,
                              with_tuples ? (uint32_t *)(values + count) : NULL,
                              false};
    tree->context->total = 0; /* progress is of the batch, not of the read-ahead */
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

/* Reads ahead, or writes all of a large batch. Reading starts small, so that a stream that is soon
 * dropped is cheap. */
static bool refill(cs_engine *engine, cs_stream *stream, cs_page *batch) {
    const cs_root *root = engine->latest;
    bool by_bands = stream->last_page >= CACHED_BAND && !root->sums.weighted &&
                    cs_worker_count(root->tree.context, 2) == 1;
    /* With room to spare, a band ends wherever its cut falls. */
    size_t enough = by_bands ? cs_band_size(root->known.lines) + 1
                             : cs_max(FULL_READ_AHEAD, READ_AHEAD_PER_LINE * root->known.lines);
    size_t ahead = cs_min(cs_max(MIN_READ_AHEAD, 4 * stream->last_page), enough);
    ahead = cs_min(ahead, max_read_ahead(&root->tree, stream, batch->indices));
    stream->last_page = cs_max(batch->count, ahead);
    if (batch->count < (by_bands ? MIN_DIRECT_BANDS * ahead : ahead)) {
        if (!reserve_ahead(&root->tree, stream, ahead, batch->indices)) return false;
        stream->ahead.may_end_early = by_bands;
        return cs_engine_page(engine, &stream->ahead);
    }
    if (!cs_engine_page(engine, batch)) return false;
    stream->position += batch->count;
    batch->count = 0;
    return true;
}

bool cs_stream_next(cs_engine *engine, cs_stream *stream, size_t count, cs_key *values,
                    uint32_t *indices) {
    const cs_tree *tree = &engine->plain.tree;
    cs_page batch = {stream->position, count, true, values, indices, false};
    for (drain(tree, stream, &batch); batch.count > 0; drain(tree, stream, &batch)) {
        if (!refill(engine, stream, &batch)) return false;
    }
    return true;
}
