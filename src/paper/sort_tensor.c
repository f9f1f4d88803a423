/* SortTensor: best-first search of the m-dimensional tensor, in O(k m^2 + k log(k n)) time.
 *
 * Each axis is sorted only as far as the search has reached, by popping a heap of its array. The
 * hull holds the neighbours of the cells popped so far, and its least cell is the next sum. */
#include <string.h>

#include "base/memory.h"
#include "paper/tensor.h"
#include "structures/binary_heap.h"
#include "structures/soft_heap.h"

/* The stored cells, as a hash table with linear probing. */
typedef struct slot {
    uint64_t hash;
    const uint32_t *cell; /* NULL in an empty slot */
} slot;

typedef struct sort_tensor {
    const cs_selection *selection;
    cs_tensor tensor;       /* its axes are the margins */
    cs_item_list *unsorted; /* for each axis, a heap of what is not yet in its margin */
    cs_soft_heap hull;      /* exact, and with constant-time insertion like a binomial heap */
    slot *slots;
    size_t slot_count; /* a power of two */
} sort_tensor;

/* ---- The cells seen ---- */

static uint64_t hash_tuple(const cs_tensor *tensor) {
    uint64_t hash = 1;
    for (size_t axis = 0; axis < tensor->axis_count; axis++) {
        hash = (hash + tensor->tuple[axis]) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return hash;
}

/* The slot that holds the tuple, or else the empty one where it belongs. */
static slot *find_slot(const sort_tensor *method, uint64_t hash, const uint32_t *tuple) {
    size_t bytes = method->tensor.axis_count * sizeof *tuple;
    for (uint64_t at = hash;; at++) {
        slot *place = &method->slots[at & (method->slot_count - 1)];
        if (!place->cell || (place->hash == hash && memcmp(place->cell, tuple, bytes) == 0)) {
            return place;
        }
    }
}

static bool grow_table(sort_tensor *method) {
    cs_context *context = method->selection->context;
    slot *old = method->slots;
    size_t old_count = method->slot_count;
    method->slot_count = cs_max(16, 2 * old_count);
    method->slots = cs_alloc(context, method->slot_count, sizeof(slot));
    if (!method->slots) return false;
    memset(method->slots, 0, method->slot_count * sizeof(slot));
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].cell) *find_slot(method, old[i].hash, old[i].cell) = old[i];
        if (!cs_tick(context, 2)) return false;
    }
    cs_free(context, old);
    return true;
}

/* ---- The search ---- */

/* Adds the working tuple to the hull, unless another neighbour has already. */
static bool propose(sort_tensor *method) {
    cs_tensor *tensor = &method->tensor;
    if (2 * tensor->cell_count >= method->slot_count && !grow_table(method)) return false;
    uint64_t hash = hash_tuple(tensor);
    slot *place = find_slot(method, hash, tensor->tuple);
    if (!cs_tick(method->selection->context, tensor->axis_count)) return false;
    if (place->cell) return true;
    cs_item item;
    if (!cs_tensor_store(tensor, &item)) return false;
    *place = (slot){hash, cs_tensor_cell(tensor, item.tag)};
    return cs_soft_heap_insert(&method->hull, item);
}

static bool advance_margin(sort_tensor *method, size_t axis) {
    return cs_item_list_push(method->selection->context, &method->tensor.axes[axis],
                             cs_binary_heap_pop(&method->unsorted[axis]));
}

static bool propose_neighbours(sort_tensor *method, uint64_t tag) {
    cs_tensor *tensor = &method->tensor;
    cs_tensor_recall(tensor, tag);
    for (size_t axis = 0; axis < tensor->axis_count; axis++) {
        size_t next = tensor->tuple[axis] + 1;
        if (next == method->selection->problem->arrays[axis].length) continue;
        if (next == tensor->axes[axis].items.count && !advance_margin(method, axis)) return false;
        cs_tensor_move(tensor, axis, next);
        if (!propose(method)) return false;
        cs_tensor_move(tensor, axis, next - 1);
    }
    return cs_tick(method->selection->context, tensor->axis_count);
}

/* Everything below a popped cell was popped first, so it has left the origin on at most log2(k)
 * axes. It proposes a neighbour on each other axis that can move, and at most log2(k) + 1 popped
 * cells propose the same one. */
static double min_cells(const cs_selection *selection) {
    double k = (double)selection->k;
    double free_axes = -log2(k);
    for (size_t axis = 0; axis < selection->problem->array_count; axis++) {
        free_axes += selection->problem->arrays[axis].length > 1;
    }
    return fmax(k, k * free_axes / (log2(k) + 1));
}

static bool open_axes(sort_tensor *method) {
    const cs_selection *selection = method->selection;
    if (!cs_tensor_open(&method->tensor, selection, min_cells(selection))) return false;
    size_t m = method->tensor.axis_count;
    method->unsorted = cs_alloc(selection->context, m, sizeof *method->unsorted);
    if (!method->unsorted) return false;
    for (size_t axis = 0; axis < m; axis++) {
        cs_item_list *heap = &method->unsorted[axis];
        *heap = (cs_item_list){0};
        if (!cs_load_array(selection, axis, heap) ||
            !cs_binary_heapify(selection->context, heap->items) || !advance_margin(method, axis)) {
            return false;
        }
    }
    cs_tensor_start(&method->tensor);
    return true;
}

bool cs_sort_tensor(const cs_selection *selection) {
    sort_tensor method = {.selection = selection};
    cs_soft_heap_init(&method.hull, selection->context, 0);
    cs_item_list least = {0};
    if (!open_axes(&method) || !cs_item_list_reserve(selection->context, &least, selection->k) ||
        !propose(&method)) {
        return false;
    }
    while (least.items.count < selection->k) {
        cs_item item;
        bool corrupted = false;
        if (!cs_soft_heap_pop(&method.hull, &item, &corrupted) ||
            !cs_item_list_push(selection->context, &least, item) ||
            !propose_neighbours(&method, item.tag)) {
            return false;
        }
    }
    return cs_deliver(selection, (cs_answer){least.items, true, cs_tensor_trace, &method.tensor});
}
