#include "engine/stream.h"

#include "base/memory.h"
#include "engine/query.h"

enum { FEWEST_AHEAD = 64, ENOUGH_AHEAD = 1 << 18, AHEAD_A_LINE = 64, MOST_AHEAD_BYTES = 24 << 20 };

static size_t result_bytes(const cs_tree *tree, bool traced) {
    return sizeof(cs_key) + (traced ? tree->problem->array_count * sizeof(uint32_t) : 0);
}

/* It starts small, so that a stream that is soon dropped is cheap. */
static size_t choose_ahead(cs_tree *tree, const cs_stream *stream, bool traced) {
    uint64_t lines = (uint64_t)tree->safe.lines[0] + tree->safe.lines[1];
    size_t count = cs_min(cs_max(FEWEST_AHEAD, 4 * stream->ahead.count),
                          cs_max(ENOUGH_AHEAD, AHEAD_A_LINE * lines));
    size_t limit = tree->context->options.memory_limit;
    size_t most_bytes = limit ? cs_min(MOST_AHEAD_BYTES, limit / 8) : MOST_AHEAD_BYTES;
    uint64_t left = cs_min(tree->problem->tuple_count, CARTSUM_MAX_RANK) - stream->position;
    return cs_min(cs_min(count, left), most_bytes / result_bytes(tree, traced));
}

static bool read_ahead(cs_tree *tree, cs_stream *stream, size_t count, bool traced) {
    size_t bytes = count * result_bytes(tree, traced);
    if (bytes > stream->buffer_bytes) {
        cs_free(tree->context, stream->buffer);
        stream->buffer_bytes = bytes + bytes / 8;
        stream->buffer = cs_alloc(tree->context, stream->buffer_bytes, 1);
        if (!stream->buffer) return false;
        cs_keep(stream->buffer);
    }
    cs_key *values = stream->buffer;
    stream->ahead = (cs_page){stream->position, count, true, values,
                              traced ? (uint32_t *)(values + count) : NULL};
    return cs_tree_page(tree, &stream->ahead);
}

/* Moves what it can from the page read ahead to the start of `batch`, and shortens the batch. */
static void drain(const cs_tree *tree, cs_stream *stream, cs_page *batch) {
    const cs_page *ahead = &stream->ahead;
    uint64_t at = stream->position - ahead->skip;
    if (stream->position < ahead->skip || at >= ahead->count || (batch->indices && !ahead->indices))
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

bool cs_stream_next(cs_tree *tree, cs_stream *stream, size_t count, cs_key *values,
                    uint32_t *indices) {
    cs_page batch = {stream->position, count, true, values, indices};
    drain(tree, stream, &batch);
    if (batch.count == 0) return true;
    size_t ahead = choose_ahead(tree, stream, indices);
    if (batch.count >= ahead) {
        stream->position += batch.count;
        return cs_tree_page(tree, &batch);
    }
    tree->context->total = 0; /* what is read ahead is no measure of the batch */
    if (!read_ahead(tree, stream, ahead, indices)) return false;
    drain(tree, stream, &batch);
    return true;
}
