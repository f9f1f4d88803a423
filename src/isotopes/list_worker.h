/* What one thread needs to go through a list of molecules without waiting for the others.
 *
 * A molecule takes under a microsecond, so a lock or a call of malloc for each would show. A worker
 * therefore has contexts of its own, which draw their blocks from the call's context and report
 * their progress through it. A small molecule draws none. */
#ifndef CS_ISOTOPES_LIST_WORKER_H
#define CS_ISOTOPES_LIST_WORKER_H

#include "base/parallel.h"
#include "isotopes/spectrum.h"

/* Memory that is handed out in pieces, and freed all at once. */
typedef struct cs_slabs {
    void *newest; /* a block of the call's context, which starts with a pointer to the one before */
    char *next;
    size_t left, last_bytes;
} cs_slabs;

typedef struct cs_list_worker {
    cs_context *call;
    const cs_worker *thread;
    cs_context lasting; /* of the tools */
    cs_context passing; /* of the molecule in hand */
    cs_spectrum_tools tools;
    cs_spectrum spectrum;
    cs_slabs peaks, facts;
    _Alignas(16) char arena[8192]; /* the first memory of each molecule */
} cs_list_worker;

/* `threads` is how many one molecule may use. NULL on failure. */
cs_list_worker *cs_open_list_worker(cs_context *call, const cs_spectrum_settings *settings,
                                    size_t threads);

/* Frees all but the slabs of facts, which are part of the result. */
void cs_close_list_worker(cs_list_worker *worker);

/* Forgets the last molecule and its failure, and reads the next into worker->spectrum. */
bool cs_read_next_molecule(cs_list_worker *worker, const cartsum_molecule *molecule);

/* Why the molecule in hand failed. */
const cartsum_error *cs_list_worker_error(const cs_list_worker *worker);

bool cs_add_slab(cs_context *call, cs_slabs *slabs, size_t bytes);

/* Aligned for doubles and pointers. NULL on failure. */
static inline void *cs_take_from_slabs(cs_context *call, cs_slabs *slabs, size_t bytes) {
    bytes = (bytes + 7) / 8 * 8;
    if (bytes >= slabs->left && !cs_add_slab(call, slabs, bytes)) return NULL;
    slabs->left -= bytes;
    slabs->next += bytes;
    return slabs->next - bytes;
}

#endif
