/* Storing a cell costs O(m), so its sum is recomputed too. A running sum would drift in floating
 * point, and turn infinities into NaN. */
#include "paper/tensor.h"

#include <string.h>

#include "base/memory.h"

enum { LEAST_CHUNK_COORDINATES = 256, MOST_CHUNK_COORDINATES = 1 << 18 };

bool cs_tensor_open(cs_tensor *tensor, const cs_selection *selection, double least_cells) {
    cs_context *context = selection->context;
    size_t m = selection->problem->array_count;
    double coordinates = least_cells * (double)m;
    if (!cs_afford(context, coordinates * sizeof(uint32_t) + least_cells * sizeof(cs_item))) {
        return false;
    }
    *tensor = (cs_tensor){.selection = selection, .axis_count = m};
    double chunk = fmin(fmax(coordinates / 4, LEAST_CHUNK_COORDINATES), MOST_CHUNK_COORDINATES);
    while ((double)(m << tensor->chunk_shift) < chunk) tensor->chunk_shift++;
    tensor->axes = cs_alloc(context, m, sizeof *tensor->axes);
    tensor->tuple = tensor->axes ? cs_alloc(context, m, sizeof *tensor->tuple) : NULL;
    if (!tensor->tuple) return false;
    memset(tensor->axes, 0, m * sizeof *tensor->axes);
    memset(tensor->tuple, 0, m * sizeof *tensor->tuple);
    return true;
}

void cs_tensor_recall(cs_tensor *tensor, uint64_t tag) {
    memcpy(tensor->tuple, cs_tensor_cell(tensor, tag), tensor->axis_count * sizeof(uint32_t));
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

static int64_t key_on_axis(const cs_tensor *tensor, size_t axis) {
    return tensor->axes[axis].items.keys[tensor->tuple[axis]];
}

static int64_t sum(const cs_tensor *tensor, size_t begin, size_t end) {
    if (end - begin == 1) return key_on_axis(tensor, begin);
    size_t middle = cs_middle_array(begin, end);
    return cs_add_keys(tensor->selection, sum(tensor, begin, middle), sum(tensor, middle, end));
}

bool cs_tensor_store(cs_tensor *tensor, cs_item *item) {
    uint64_t tag = tensor->cell_count++;
    size_t chunk = tag >> tensor->chunk_shift;
    if (chunk << tensor->chunk_shift == tag && !add_chunk(tensor, chunk)) return false;
    memcpy(cs_tensor_cell(tensor, tag), tensor->tuple, tensor->axis_count * sizeof(uint32_t));
    *item = (cs_item){sum(tensor, 0, tensor->axis_count), tag};
    return cs_tick(tensor->selection->context, tensor->axis_count);
}

void cs_tensor_trace(const void *source, uint64_t tag, uint32_t *positions) {
    const cs_tensor *tensor = source;
    const uint32_t *cell = cs_tensor_cell(tensor, tag);
    for (size_t axis = 0; axis < tensor->axis_count; axis++) {
        positions[axis] = (uint32_t)tensor->axes[axis].items.tags[cell[axis]];
    }
}
