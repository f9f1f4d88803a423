/* The public calls that rearrange an array: check it, turn its values into keys where they lie,
 * order those, and turn them back. */
#include <cartsum/structures.h>

#include "structures/layer_heap.h"
#include "structures/select.h"
#include "structures/values.h"

typedef struct array_call {
    cs_context context;
    cs_coding coding;
    cs_items items; /* empty until the values have become keys */
} array_call;

static bool check_length(cs_context *context, size_t length) {
    return length <= CARTSUM_MAX_LENGTH ||
           cs_fail(context, CARTSUM_BAD_INPUT, "the array has %zu values; the limit is %d", length,
                   CARTSUM_MAX_LENGTH);
}

static bool check_alpha(cs_context *context, double alpha) {
    return (alpha > 1 && alpha <= 2) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "alpha is %g, but must be in (1, 2]", alpha);
}

static bool begin(array_call *call, cartsum_type type, cs_items items,
                  const cartsum_options *options) {
    cs_context *context = &call->context;
    call->items = (cs_items){0};
    if (!cs_context_open(context, options) || !cs_choose_coding(context, type, &call->coding) ||
        !check_length(context, items.count)) {
        return false;
    }
    if (!items.keys && items.count > 0) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the values are NULL");
    }
    cs_coding coding = call->coding;
    for (size_t i = 0; i < items.count; i++) {
        if (!cs_codable(coding, items.keys[i])) {
            return cs_fail_at(context, CARTSUM_BAD_INPUT, CARTSUM_NOWHERE, i,
                              "position %zu: the value is NaN", i);
        }
    }
    for (size_t i = 0; i < items.count; i++) items.keys[i] = cs_encode(coding, items.keys[i]);
    call->items = items;
    return true;
}

static bool plan(array_call *call, double alpha, cs_layers *layers) {
    return check_alpha(&call->context, alpha) &&
           cs_layers_plan(&call->context, call->items.count, alpha, layers);
}

static cartsum_status end(array_call *call, cartsum_error *error) {
    cs_items items = call->items;
    for (size_t i = 0; i < items.count; i++) items.keys[i] = cs_decode(call->coding, items.keys[i]);
    return cs_context_close(&call->context, error);
}

cartsum_status cartsum_select(cartsum_type type, void *values, uint64_t *tags, size_t length,
                              size_t k, const cartsum_options *options, cartsum_error *error) {
    array_call call;
    if (begin(&call, type, (cs_items){values, tags, length}, options)) {
        cs_items_select(&call.context, call.items, k);
    }
    return end(&call, error);
}

cartsum_status cartsum_layer_select(cartsum_type type, void *values, uint64_t *tags, size_t length,
                                    size_t k, double alpha, const cartsum_options *options,
                                    cartsum_error *error) {
    array_call call;
    cs_layers layers;
    if (begin(&call, type, (cs_items){values, tags, length}, options) &&
        plan(&call, alpha, &layers)) {
        cs_layer_select(&call.context, &layers, call.items, k);
    }
    return end(&call, error);
}

cartsum_status cartsum_lohify(cartsum_type type, void *values, uint64_t *tags, size_t length,
                              double alpha, const cartsum_options *options, cartsum_error *error) {
    array_call call;
    cs_layers layers;
    if (begin(&call, type, (cs_items){values, tags, length}, options) &&
        plan(&call, alpha, &layers)) {
        cs_lohify(&call.context, &layers, 0, call.items);
    }
    return end(&call, error);
}

cartsum_status cartsum_layer_starts(size_t length, double alpha, size_t *starts, size_t capacity,
                                    size_t *layer_count, cartsum_error *error) {
    cs_context context;
    cs_context_open(&context, NULL);
    if (layer_count) *layer_count = 0;
    if (!layer_count || (!starts && capacity > 0)) {
        cs_fail(&context, CARTSUM_BAD_ARGUMENT, "%s is NULL",
                layer_count ? "starts" : "layer_count");
    } else if (check_length(&context, length) && check_alpha(&context, alpha)) {
        *layer_count = cs_layer_starts(length, alpha, starts, capacity);
    }
    return cs_context_close(&context, error);
}

size_t cartsum_layer_children(size_t layer_size, size_t next_size, size_t offset, size_t *first) {
    cs_children children = {0, 0};
    if (offset < layer_size) children = cs_layer_children(layer_size, next_size, offset);
    if (first) *first = children.first;
    return children.count;
}
