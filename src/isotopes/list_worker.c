#include "isotopes/list_worker.h"

enum {
    /* Slabs double between these sizes, so that a short list wastes little and a long one seldom
     * takes the lock. */
    FIRST_SLAB_BYTES = 4096,
    LARGEST_SLAB_BYTES = 1 << 20,
    /* Tools that have grown past this start afresh. Peptides and metabolites need a tenth of it. */
    MOST_TOOL_BYTES = 16 << 20
};

bool cs_add_slab(cs_context *call, cs_slabs *slabs, size_t bytes) {
    enum { LINK_BYTES = 16 };
    slabs->last_bytes = cs_min(cs_max(2 * slabs->last_bytes, FIRST_SLAB_BYTES), LARGEST_SLAB_BYTES);
    size_t room = cs_max(bytes, slabs->last_bytes);
    void **slab = cs_alloc(call, room + LINK_BYTES, 1);
    if (!slab) return false;
    *slab = slabs->newest;
    *slabs = (cs_slabs){slab, (char *)slab + LINK_BYTES, room, slabs->last_bytes};
    return true;
}

/* ---- Contexts that draw on the call's ---- */

static void *allocate_from_call(void *call, size_t bytes) { return cs_alloc(call, bytes, 1); }

static void release_to_call(void *call, void *block, size_t bytes) {
    (void)bytes;
    cs_free(call, block);
}

static int poll_call(void *owner, uint64_t done, uint64_t total) {
    const uint64_t enough_for_a_poll = UINT32_MAX;
    (void)done, (void)total;
    return !cs_worker_tick(((cs_list_worker *)owner)->thread, 0, enough_for_a_poll);
}

static bool open_tools(cs_list_worker *worker) {
    cs_open_spectrum_tools(&worker->lasting, &worker->tools);
    return cs_remember_mixtures(&worker->tools.mixtures);
}

cs_list_worker *cs_open_list_worker(cs_context *call, const cs_spectrum_settings *settings,
                                    size_t threads) {
    cs_list_worker *worker = cs_alloc(call, 1, sizeof *worker);
    if (!worker) return NULL;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    options.memory_limit = call->options.memory_limit;
    options.allocator = (cartsum_allocator){allocate_from_call, release_to_call, call};
    options.progress = poll_call;
    options.progress_context = worker;
    worker->call = call;
    cs_context_open(&worker->lasting, &options);
    cs_context_open(&worker->passing, &options);
    worker->spectrum =
        (cs_spectrum){.context = &worker->passing, .settings = settings, .tools = &worker->tools};
    worker->peaks = worker->facts = (cs_slabs){0};
    return open_tools(worker) ? worker : NULL;
}

void cs_close_list_worker(cs_list_worker *worker) {
    for (void **slab = worker->peaks.newest, **older; slab; slab = older) {
        older = *slab;
        cs_free(worker->call, slab);
    }
    cs_free_all(&worker->lasting);
    cs_free_all(&worker->passing);
    cs_free(worker->call, worker);
}

bool cs_read_next_molecule(cs_list_worker *worker, const cartsum_molecule *molecule) {
    cs_context *passing = &worker->passing;
    if (passing->blocks) cs_free_work(passing);
    passing->error.status = CARTSUM_OK;
    passing->arena = worker->arena;
    passing->arena_bytes = sizeof worker->arena;
    if (worker->lasting.used_bytes > MOST_TOOL_BYTES) {
        cs_free_work(&worker->lasting);
        if (!open_tools(worker)) return false;
    }
    return cs_read_spectrum(&worker->spectrum, molecule);
}

const cartsum_error *cs_list_worker_error(const cs_list_worker *worker) {
    return worker->lasting.error.status != CARTSUM_OK ? &worker->lasting.error
                                                      : &worker->passing.error;
}
