/* A running sum would drift in floating point, and turn infinities into NaN. So the working tuple
 * keeps its tree of partial sums, and a move adds again along one path. */
#include "paper/tensor.h"

#include <string.h>

#include "base/memory.h"
#include "paper/tuning.h"

bool cs_tensor_open(cs_tensor *tensor, const cs_selection *selection, double min_cells) {
    cs_context *context = selection->context;
    size_t m = selection->problem->array_count;
    double coordinates = min_cells * (double)m;
    if (!cs_afford(context, coordinates * sizeof(uint32_t) + min_cells * sizeof(cs_item))) {
        return false;
    }
    *tensor = (cs_tensor){.selection = selection, .axis_count = m};
    double chunk = fmin(fmax(coordinates / 4, MIN_CHUNK_COORDINATES), MAX_CHUNK_COORDINATES);
    while ((double)(m << tensor->chunk_shift) < chunk) tensor->chunk_shift++;
    tensor->axes = cs_alloc(context, m, sizeof *tensor->axes);
    tensor->tuple = tensor->axes ? cs_alloc(context, m, sizeof *tensor->tuple) : NULL;
    tensor->sums = tensor->tuple ? cs_alloc(context, 2 * m - 1, sizeof *tensor->sums) : NULL;
    if (!tensor->sums) return false;
    memset(tensor->axes, 0, m * sizeof *tensor->axes);
    memset(tensor->tuple, 0, m * sizeof *tensor->tuple);
    return true;
}

/* Updates the sums of the subtree over axes `begin` to `end` that involve `first` to `last`. */
static void add(const cs_tensor *tensor, int64_t *sums, size_t begin, size_t end, size_t first,
                size_t last) {
    if (end - begin == 1) {
        *sums = tensor->axes[begin].items.keys[tensor->tuple[begin]];
        return;
    }
    size_t middle = cs_middle(begin, end);
    int64_t *left = sums + 1;
    int64_t *right = sums + 2 * (middle - begin);
    if (first < middle) add(tensor, left, begin, middle, first, last);
    if (last >= middle) add(tensor, right, middle, end, first, last);
    *sums = cs_add_keys(tensor->selection, *left, *right);
}

void cs_tensor_start(cs_tensor *tensor) {
    add(tensor, tensor->sums, 0, tensor->axis_count, 0, tensor->axis_count - 1);
}

void cs_tensor_move(cs_tensor *tensor, size_t axis, size_t coordinate) {
    tensor->tuple[axis] = (uint32_t)coordinate;
    add(tensor, tensor->sums, 0, tensor->axis_count, axis, axis);
}

void cs_tensor_recall(cs_tensor *tensor, uint64_t tag) {
    const uint32_t *cell = cs_tensor_cell(tensor, tag);
    for (size_t axis = 0; axis < tensor->axis_count; axis++) {
        if (tensor->tuple[axis] != cell[axis]) cs_tensor_move(tensor, axis, cell[axis]);
    }
}

static bool add_chunk(cs_tensor *tensor, size_t chunk) {
    cs_context *context = tensor->selection->context;
    if (chunk == tensor->chunk_capacity) {
        uint32_t **chunks = cs_resize(context, tensor->chunks, 2 * chunk + 8, sizeof *chunks);
        if (!chunks) return false;
        tensor->chunks = chunks;
        tensor->chunk_capacity = 2 * chunk + 8;
    }
    size_t coordinates = tensor->axis_count << tensor->chunk_shift;
    tensor->chunks[chunk] = cs_alloc(context, coordinates, sizeof(uint32_t));
    return tensor->chunks[chunk] != NULL;
}

bool cs_tensor_store(cs_tensor *tensor, cs_item *item) {
    uint64_t tag = tensor->cell_count++;
    size_t chunk = tag >> tensor->chunk_shift;
    if (chunk << tensor->chunk_shift == tag && !add_chunk(tensor, chunk)) return false;
    memcpy(cs_tensor_cell(tensor, tag), tensor->tuple, tensor->axis_count * sizeof(uint32_t));
    *item = (cs_item){tensor->sums[0], tag};
    return cs_tick(tensor->selection->context, tensor->axis_count);
}

void cs_tensor_trace(const void *source, uint64_t tag, uint32_t *positions) {
    const cs_tensor *tensor = source;
    const uint32_t *cell = cs_tensor_cell(tensor, tag);
    for (size_t axis = 0; axis < tensor->axis_count; axis++) {
        positions[axis] = (uint32_t)tensor->axes[axis].items.tags[cell[axis]];
    }
}
