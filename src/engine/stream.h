/* A stream is consecutive sorted pages. Small batches are served from a page read ahead, because
 * each page pays for an exact cut. One thread reads ahead only a band, which stays in its cache. */
#ifndef CS_ENGINE_STREAM_H
#define CS_ENGINE_STREAM_H

#include "engine/query.h"

/* Zero-initialise it. */
typedef struct cs_stream {
    uint64_t position; /* how many results are behind it */
    cs_page ahead;
    void *buffer; /* kept when the engine starts again with tuples */
    size_t buffer_bytes;
    size_t last_page; /* the size of the latest, read ahead or not */
} cs_stream;

/* Writes `count` results, which exist. */
bool cs_stream_next(cs_engine *engine, cs_stream *stream, size_t count, cs_key *values,
                    uint32_t *indices);

#endif
