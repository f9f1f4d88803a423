#include "engine/minima.h"

#include <stdatomic.h>

#include "base/parallel.h"

enum {
    /* A shorter array is soon read again. */
    SHORTEST_SUMMARISED = CS_PADDING * CS_VALUE_BLOCK,
    /* So many values are read between two reports of progress, and are one thread's task. */
    PIECE = 1 << 18,
    PIECES_A_WORKER = 8
};

/* The last piece is the longest, so that none is under a block. */
static size_t piece_length(const cartsum_array *array, size_t at) {
    return array->length - at < 2 * (size_t)PIECE ? array->length - at : PIECE;
}

/* False if the piece has a NaN. */
static bool summarise_piece(const cs_tree *tree, size_t index, size_t at) {
    const cartsum_array *array = &tree->problem->arrays[index];
    const cs_key *values = (const cs_key *)array->values + at;
    size_t count = piece_length(array, at);
    cs_reading *reading = &tree->readings[index];
    cs_key greatest;
    if (!tree->kernels->summarise(tree->arithmetic, values, count,
                                  reading->minima + at / CS_VALUE_BLOCK, &greatest) &&
        tree->kernels->scan(tree->arithmetic, values, count).has_nan)
        return false;
    cs_lock(tree->context);
    reading->greatest = cs_greater(tree->arithmetic, reading->greatest, greatest);
    cs_unlock(tree->context);
    return true;
}

static bool make_room(cs_tree *tree, size_t array) {
    cs_reading *reading = &tree->readings[array];
    size_t blocks = cs_block_count(tree->problem->arrays[array].length);
    reading->greatest = cs_best_key(tree->arithmetic);
    reading->minima = cs_arena_take(tree->context, blocks * sizeof(cs_key));
    return reading->minima;
}

/* ---- On several threads ---- */

typedef struct place {
    size_t array, at;
} place;

/* A task runs from its start to the next one's: one piece, or several short arrays. */
typedef struct shared_reading {
    cs_tree *tree;
    place *starts;
    atomic_bool has_nan;
} shared_reading;

static place after_piece(const cs_tree *tree, place piece) {
    const cartsum_array *array = &tree->problem->arrays[piece.array];
    piece.at += piece_length(array, piece.at);
    return piece.at < array->length ? piece : (place){piece.array + 1, 0};
}

static bool read_task(void *argument, size_t task, const cs_worker *worker) {
    shared_reading *job = argument;
    const cs_tree *tree = job->tree;
    place end = job->starts[task + 1];
    for (place piece = job->starts[task]; piece.array < end.array || piece.at < end.at;
         piece = after_piece(tree, piece)) {
        if (tree->problem->arrays[piece.array].length >= SHORTEST_SUMMARISED &&
            !summarise_piece(tree, piece.array, piece.at))
            atomic_store(&job->has_nan, true);
    }
    return cs_worker_tick(worker, 0, PIECE / 16);
}

static bool read_together(cs_tree *tree, size_t workers) {
    const cs_problem *problem = tree->problem;
    shared_reading job = {
        tree, cs_alloc(tree->context, problem->value_count / PIECE + 2, sizeof(place)), false};
    if (!job.starts) return false;
    size_t tasks = 0;
    size_t values = PIECE;
    for (place piece = {0, 0}; piece.array < problem->array_count;
         piece = after_piece(tree, piece)) {
        const cartsum_array *array = &problem->arrays[piece.array];
        if (array->length < SHORTEST_SUMMARISED) continue;
        if (piece.at == 0 && !make_room(tree, piece.array)) return false;
        if (values >= PIECE) job.starts[tasks++] = piece;
        values = (values >= PIECE ? 0 : values) + piece_length(array, piece.at);
    }
    job.starts[tasks] = (place){problem->array_count, 0};
    tree->has_minima = cs_parallel(tree->context, workers, tasks, read_task, &job);
    cs_free(tree->context, job.starts);
    return tree->has_minima && (!atomic_load(&job.has_nan) || cs_fail_tree(tree));
}

bool cs_plan_minima(cs_tree *tree) {
    tree->shortest_summarised = SIZE_MAX;
    uint64_t bytes = tree->problem->value_count / CS_VALUE_BLOCK * sizeof(cs_key);
    if (!cs_is_ample(tree->context, 4 * bytes)) return true;
    tree->shortest_summarised = SHORTEST_SUMMARISED;
    size_t workers =
        cs_worker_count(tree->context, tree->problem->value_count / PIECE / PIECES_A_WORKER);
    return workers == 1 || read_together(tree, workers);
}

/* ---- One array ---- */

static bool find_minima(cs_tree *tree, size_t array) {
    if (!make_room(tree, array)) return false;
    for (place piece = {array, 0}; piece.array == array; piece = after_piece(tree, piece)) {
        if (!summarise_piece(tree, array, piece.at)) return cs_fail_tree(tree);
        if (!cs_tick(tree->context, piece_length(&tree->problem->arrays[array], piece.at) / 16))
            return false;
    }
    return true;
}

/* The second key is the least of another block, or the second of the least one. */
bool cs_read_long_array(cs_tree *tree, size_t array, cs_extremes *found) {
    if (!tree->has_minima && !find_minima(tree, array)) return false;
    const cs_key *values = tree->problem->arrays[array].values;
    size_t length = tree->problem->arrays[array].length;
    const cs_reading *reading = &tree->readings[array];
    cs_arithmetic keys = {tree->arithmetic.kind, false};
    size_t blocks = cs_block_count(length);
    *found = tree->kernels->scan(keys, reading->minima, blocks);
    size_t at =
        CS_VALUE_BLOCK * tree->kernels->find_key(keys, reading->minima, blocks, found->least);
    if (found->has_nan || at >= length) return cs_fail_tree(tree);
    cs_extremes block =
        tree->kernels->scan(tree->arithmetic, values + at, cs_min(CS_VALUE_BLOCK, length - at));
    found->second = cs_lesser(keys, found->second, block.second);
    found->greatest = reading->greatest;
    return (!block.has_nan && cs_equal(block.least, found->least) &&
            !cs_less(keys, found->greatest, found->second)) ||
           cs_fail_tree(tree);
}
