/* The public soft heap: the internal one, with a context of its own and checked arguments. */
#include <cartsum/structures.h>

#include "base/memory.h"
#include "structures/soft_heap.h"
#include "structures/values.h"

struct cartsum_soft_heap {
    cs_context context;
    cs_coding coding;
    cs_soft_heap heap;
};

static cartsum_status check_heap(const cartsum_soft_heap *heap, cartsum_error *error) {
    if (!heap) return cs_refuse(CARTSUM_BAD_ARGUMENT, "the soft heap is NULL", error);
    if (error && heap->context.error.status != CARTSUM_OK) *error = heap->context.error;
    return heap->context.error.status;
}

static bool check_epsilon(cs_context *context, double epsilon) {
    return (epsilon > 0 && epsilon < 0.5) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "epsilon is %g, but must be in (0, 1/2)",
                   epsilon);
}

cartsum_status cartsum_soft_heap_open(cartsum_type type, double epsilon,
                                      const cartsum_options *options, cartsum_soft_heap **heap,
                                      cartsum_error *error) {
    if (!heap) return cs_refuse(CARTSUM_BAD_ARGUMENT, "the place for the soft heap is NULL", error);
    cs_context context;
    cs_coding coding;
    bool valid = cs_context_open(&context, options) && cs_choose_coding(&context, type, &coding) &&
                 check_epsilon(&context, epsilon);
    cartsum_soft_heap *fresh = valid ? cs_alloc(&context, 1, sizeof *fresh) : NULL;
    *heap = fresh;
    if (!fresh) return cs_context_close(&context, error);
    fresh->context = context;
    fresh->coding = coding;
    cs_soft_heap_init(&fresh->heap, &fresh->context, epsilon);
    return cs_leave(&fresh->context, error);
}

void cartsum_soft_heap_close(cartsum_soft_heap *heap) {
    if (heap) cs_close_handle(&heap->context);
}

size_t cartsum_soft_heap_size(const cartsum_soft_heap *heap) { return heap ? heap->heap.count : 0; }

cartsum_status cartsum_soft_heap_insert(cartsum_soft_heap *heap, const void *value, uint64_t tag,
                                        cartsum_error *error) {
    cartsum_status status = check_heap(heap, error);
    if (!heap || status != CARTSUM_OK) return status;
    if (!value) return cs_refuse(CARTSUM_BAD_ARGUMENT, "the value is NULL", error);
    int64_t bits = *(const int64_t *)value;
    if (!cs_codable(heap->coding, bits)) {
        return cs_refuse(CARTSUM_BAD_INPUT, "the value is NaN", error);
    }
    cs_enter(&heap->context);
    cs_soft_heap_insert(&heap->heap, (cs_item){cs_encode(heap->coding, bits), tag});
    return cs_leave(&heap->context, error);
}

static void show(const cartsum_soft_heap *heap, cs_item item, int64_t *values, uint64_t *tags,
                 size_t at) {
    if (values) values[at] = cs_decode(heap->coding, item.key);
    if (tags) tags[at] = item.tag;
}

cartsum_status cartsum_soft_heap_pop(cartsum_soft_heap *heap, void *value, uint64_t *tag,
                                     int *corrupted, cartsum_error *error) {
    cartsum_status status = check_heap(heap, error);
    if (!heap || status != CARTSUM_OK) return status;
    if (heap->heap.count == 0)
        return cs_refuse(CARTSUM_BAD_ARGUMENT, "the soft heap is empty", error);
    cs_enter(&heap->context);
    cs_item item;
    bool was_corrupted = false;
    if (cs_soft_heap_pop(&heap->heap, &item, &was_corrupted)) {
        show(heap, item, value, tag, 0);
        if (corrupted) *corrupted = was_corrupted;
    }
    return cs_leave(&heap->context, error);
}

cartsum_status cartsum_soft_heap_newly_corrupted(cartsum_soft_heap *heap, size_t capacity,
                                                 void *values, uint64_t *tags, size_t *written,
                                                 cartsum_error *error) {
    if (!written) return cs_refuse(CARTSUM_BAD_ARGUMENT, "written is NULL", error);
    *written = 0;
    cartsum_status status = check_heap(heap, error);
    if (!heap || status != CARTSUM_OK) return status;
    cs_item_list *reports = &heap->heap.newly_corrupted;
    while (*written < capacity && reports->items.count > 0) {
        show(heap, cs_item_list_pop(reports), values, tags, (*written)++);
    }
    return CARTSUM_OK;
}
