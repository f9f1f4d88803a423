#include "engine/stream.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "engine/page.h"
#include "engine/query.h"

enum { FEWEST_AHEAD = 64, ENOUGH_AHEAD = 1 << 18, AHEAD_A_LINE = 128, MOST_AHEAD_BYTES = 40 << 20 };

static size_t result_bytes(const cs_tree *tree, bool traced) {
    return sizeof(cs_key) + (traced ? tree->problem->array_count * sizeof(uint32_t) : 0);
}

static size_t most_ahead(const cs_tree *tree, const cs_stream *stream, bool traced) {
    size_t limit = tree->context->options.memory_limit;
    size_t most_bytes = limit ? cs_min(MOST_AHEAD_BYTES, limit / 8) : MOST_AHEAD_BYTES;
    uint64_t left = cs_min(tree->problem->tuple_count, CARTSUM_MAX_RANK) - stream->position;
    return cs_min(left, most_bytes / result_bytes(tree, traced));
}

/* It starts small, so that a stream that is soon dropped is cheap. */
static size_t choose_ahead(const cs_tree *tree, const cs_stream *stream, bool alone, bool traced) {
    uint64_t lines = (uint64_t)tree->safe.lines[0] + tree->safe.lines[1];
    size_t enough = cs_max(ENOUGH_AHEAD, alone ? 0 : AHEAD_A_LINE * lines);
    size_t count = cs_min(cs_max(FEWEST_AHEAD, 4 * stream->last_page), enough);
    return cs_min(count, most_ahead(tree, stream, traced));
}

static bool make_room_ahead(cs_tree *tree, cs_stream *stream, size_t count, bool traced) {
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
static bool refill(cs_tree *tree, cs_stream *stream, cs_page *batch) {
    bool traced = batch->indices;
    bool alone = stream->last_page >= CS_CACHED_BAND && cs_worker_count(tree->context, 2) == 1;
    size_t band = alone ? cs_following_band_size(tree, stream->position, traced) : 0;
    if (band > 0 && band <= most_ahead(tree, stream, traced)) {
        if (!make_room_ahead(tree, stream, band, traced) ||
            !cs_write_following_band(tree, &stream->ahead))
            return false;
        cs_unscale_page(tree->problem, &stream->ahead);
        return true;
    }
    size_t ahead = choose_ahead(tree, stream, alone, traced);
    stream->last_page = cs_max(batch->count, ahead);
    if (batch->count < ahead)
        return make_room_ahead(tree, stream, ahead, traced) && cs_tree_page(tree, &stream->ahead);
    if (!cs_tree_page(tree, batch)) return false;
    stream->position += batch->count;
    batch->count = 0;
    return true;
}

bool cs_stream_next(cs_tree *tree, cs_stream *stream, size_t count, cs_key *values,
                    uint32_t *indices) {
    cs_page batch = {stream->position, count, true, values, indices};
    for (drain(tree, stream, &batch); batch.count > 0; drain(tree, stream, &batch)) {
        if (!refill(tree, stream, &batch)) return false;
    }
    return true;
}
