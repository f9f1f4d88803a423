/* SoftTensor: Soft-Select straight on the m-dimensional tensor, in O(k m^2) time and space.
 *
 * Each axis is a binary heap. A cell's children advance, in heap order, its last axis that has
 * left the origin or any later one, so every cell has exactly one parent, which is no greater. */
#include "paper/soft_select.h"
#include "paper/tensor.h"
#include "structures/binary_heap.h"

typedef struct soft_tensor {
    cs_tensor tensor;
    cs_soft_heap heap;
} soft_tensor;

static bool propose(soft_tensor *method) {
    cs_item item;
    return cs_tensor_store(&method->tensor, &item) && cs_soft_heap_insert(&method->heap, item);
}

static bool advance_axis(soft_tensor *method, size_t axis) {
    size_t parent = method->tensor.tuple[axis];
    size_t end = cs_min(2 * parent + 3, method->tensor.axes[axis].items.count);
    for (size_t child = 2 * parent + 1; child < end; child++) {
        cs_tensor_move(&method->tensor, axis, child);
        if (!propose(method)) return false;
    }
    if (method->tensor.tuple[axis] != parent) cs_tensor_move(&method->tensor, axis, parent);
    return true;
}

static bool expand(void *tree, uint64_t tag) {
    soft_tensor *method = tree;
    cs_tensor *tensor = &method->tensor;
    cs_tensor_recall(tensor, tag);
    for (size_t axis = tensor->axis_count; axis-- > 0;) {
        if (!advance_axis(method, axis)) return false;
        if (tensor->tuple[axis] != 0) break;
    }
    return cs_tick(tensor->selection->context, tensor->axis_count);
}

bool cs_soft_tensor(const cs_selection *selection) {
    cs_context *context = selection->context;
    soft_tensor method;
    cs_tensor *tensor = &method.tensor;
    if (!cs_tensor_open(tensor, selection, (double)selection->k)) return false;
    for (size_t axis = 0; axis < tensor->axis_count; axis++) {
        if (!cs_load_array(selection, axis, &tensor->axes[axis]) ||
            !cs_binary_heapify(context, tensor->axes[axis].items)) {
            return false;
        }
    }
    cs_tensor_start(tensor);
    /* A cell has up to 2m children, and epsilon times that must stay under 1. */
    cs_soft_heap_init(&method.heap, context, 1 / (3 * (double)tensor->axis_count));
    cs_item_list least = {0};
    if (!propose(&method) || !cs_soft_select(&method.heap, selection->k, expand, &method, &least)) {
        return false;
    }
    selection->counts->insertions += method.heap.insertions;
    least.items.count = selection->k;
    return cs_deliver(selection, (cs_answer){least.items, false, cs_tensor_trace, tensor});
}
