/* The engine and its questions: pages, k-th values and counts.
 *
 * Each grows a root until it knows enough, and hands the root's union to staircase/. The tree is a
 * plain one until heavy ties show, and from there on a run-length one. Which tree and which base
 * answer a question may depend on earlier ones, but the answer never does. */
#ifndef CS_ENGINE_QUERY_H
#define CS_ENGINE_QUERY_H

#include "engine/root.h"

typedef struct cs_engine {
    cs_root plain;   /* tagged, once tuples have been asked for */
    cs_root *runs;   /* NULL until heavy ties show */
    cs_root *latest; /* the one that answered last */
} cs_engine;

/* Reads the input once, and checks its values. */
bool cs_engine_open(cs_engine *engine, cs_context *context, const cs_problem *problem,
                    bool with_tuples);

/* Starts again, from any state. It frees all that the context has gained since the engine opened,
 * but for blocks marked by cs_keep. The first request for tuples from an engine without them does
 * this too. */
bool cs_engine_restart(cs_engine *engine, bool with_tuples);

bool cs_engine_page(cs_engine *engine, cs_page *page);

/* The key of a rank that exists. */
bool cs_engine_kth(cs_engine *engine, uint64_t rank, cs_key *key);

/* How many keys are at most `limit`, or CS_TOO_MANY. */
bool cs_engine_count(cs_engine *engine, cs_key limit, uint64_t *count);

#endif
