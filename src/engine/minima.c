#include "engine/minima.h"

#include <stdatomic.h>

#include "base/parallel.h"
#include "engine/tuning.h"

/* The last piece is the longest, so that none is under a block. */
static size_t piece_length(const cartsum_array *array, size_t at) {
    return array->length - at < 2 * (size_t)VALUES_PER_TICK ? array->length - at : VALUES_PER_TICK;
}

/* False if the piece has a NaN. */
static bool summarise_piece(const cs_tree *tree, size_t index, size_t at) {
    const cartsum_array *array = &tree->problem->arrays[index];
    const cs_key *values = (const cs_key *)array->values + at;
    size_t count = piece_length(array, at);
    cs_array_summary *summary = &tree->summaries[index];
    cs_key greatest;
    if (!tree->kernels->summarise(tree->arithmetic, values, count,
                                  summary->minima + at / CS_VALUE_BLOCK, &greatest) &&
        tree->kernels->scan(tree->arithmetic, values, count).has_nan)
        return false;
    cs_lock(tree->context);
    summary->greatest = cs_greater(tree->arithmetic, summary->greatest, greatest);
    cs_unlock(tree->context);
    return true;
}

static bool allocate_minima(cs_tree *tree, size_t array) {
    cs_array_summary *summary = &tree->summaries[array];
    size_t blocks = cs_block_count(tree->problem->arrays[array].length);
    summary->greatest = cs_best_key(tree->arithmetic);
    summary->minima = cs_arena_take(tree->context, blocks * sizeof(cs_key));
    return summary->minima;
}

/* ---- On several threads ---- */

typedef struct place {
    size_t array, at;
} place;

/* A task runs from its start to the next one's: one piece, or several short arrays. */
typedef struct parallel_read {
    cs_tree *tree;
    place *starts;
    atomic_bool has_nan;
} parallel_read;

static place after_piece(const cs_tree *tree, place piece) {
    const cartsum_array *array = &tree->problem->arrays[piece.array];
    piece.at += piece_length(array, piece.at);
    return piece.at < array->length ? piece : (place){piece.array + 1, 0};
}

static bool read_task(void *argument, size_t task, const cs_worker *worker) {
    parallel_read *job = argument;
    const cs_tree *tree = job->tree;
    place end = job->starts[task + 1];
    for (place piece = job->starts[task]; piece.array < end.array || piece.at < end.at;
         piece = after_piece(tree, piece)) {
        if (tree->problem->arrays[piece.array].length >= MIN_SUMMARISED_LENGTH &&
            !summarise_piece(tree, piece.array, piece.at))
            atomic_store(&job->has_nan, true);
    }
    return cs_worker_tick(worker, 0, VALUES_PER_TICK / 16);
}

static bool read_in_parallel(cs_tree *tree, size_t workers) {
    const cs_problem *problem = tree->problem;
    parallel_read job = {
        tree, cs_alloc(tree->context, problem->value_count / VALUES_PER_TICK + 2, sizeof(place)),
        false};
    if (!job.starts) return false;
    size_t tasks = 0;
    size_t values = VALUES_PER_TICK;
    for (place piece = {0, 0}; piece.array < problem->array_count;
         piece = after_piece(tree, piece)) {
        const cartsum_array *array = &problem->arrays[piece.array];
        if (array->length < MIN_SUMMARISED_LENGTH) continue;
        if (piece.at == 0 && !allocate_minima(tree, piece.array)) return false;
        if (values >= VALUES_PER_TICK) job.starts[tasks++] = piece;
        values = (values >= VALUES_PER_TICK ? 0 : values) + piece_length(array, piece.at);
    }
    job.starts[tasks] = (place){problem->array_count, 0};
    tree->has_minima = cs_parallel(tree->context, workers, tasks, read_task, &job);
    cs_free(tree->context, job.starts);
    return tree->has_minima && (!atomic_load(&job.has_nan) || cs_fail_tree(tree));
}

bool cs_plan_minima(cs_tree *tree) {
    tree->min_summarised_length = SIZE_MAX;
    uint64_t bytes = tree->problem->value_count / CS_VALUE_BLOCK * sizeof(cs_key);
    if (!cs_is_ample(tree->context, 4 * bytes)) return true;
    tree->min_summarised_length = MIN_SUMMARISED_LENGTH;
    size_t workers = cs_worker_count(tree->context, tree->problem->value_count / VALUES_PER_TICK /
                                                        MIN_PIECES_PER_WORKER);
    return workers == 1 || read_in_parallel(tree, workers);
}

/* ---- One array ---- */

static bool find_minima(cs_tree *tree, size_t array) {
    if (!allocate_minima(tree, array)) return false;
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
    const cs_array_summary *summary = &tree->summaries[array];
    cs_arithmetic keys = {tree->arithmetic.kind, false};
    size_t blocks = cs_block_count(length);
    *found = tree->kernels->scan(keys, summary->minima, blocks);
    size_t at =
        CS_VALUE_BLOCK * tree->kernels->find_key(keys, summary->minima, blocks, found->least);
    if (found->has_nan || at >= length) return cs_fail_tree(tree);
    cs_extremes block =
        tree->kernels->scan(tree->arithmetic, values + at, cs_min(CS_VALUE_BLOCK, length - at));
    found->second = cs_lesser(keys, found->second, block.second);
    found->greatest = summary->greatest;
    return (!block.has_nan && cs_equal(block.least, found->least) &&
            !cs_less(keys, found->greatest, found->second)) ||
           cs_fail_tree(tree);
}
