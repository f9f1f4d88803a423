/* Building a layer-ordered heap: select at the layer start nearest the middle, then do the same on
 * each side. An item in a layer of c takes part in O(1 + log(n / c)) selections, and over layers
 * that grow geometrically that comes to O(n log(1 / (alpha - 1))). */
#include "structures/layer_heap.h"

#include "base/key.h"
#include "base/memory.h"
#include "structures/select.h"

/* Each layer's ideal size is alpha times the last one's, and its size is that rounded down. It may
 * not pass twice the last layer's size, since an item has two children at most. */
size_t cs_layer_starts(size_t length, double alpha, size_t *starts, size_t capacity) {
    size_t count = 0;
    double ideal = 1;
    for (uint64_t start = 0, size = 1; start < length; count++) {
        if (count < capacity) starts[count] = start;
        start += size;
        ideal = fmin(ideal * alpha, 2 * (double)size);
        size = (uint64_t)ideal;
    }
    return count;
}

bool cs_layers_plan(cs_context *context, size_t length, double alpha, cs_layers *layers) {
    layers->count = cs_layer_starts(length, alpha, NULL, 0);
    layers->starts = cs_alloc(context, layers->count + 1, sizeof *layers->starts);
    if (!layers->starts) return false;
    cs_layer_starts(length, alpha, layers->starts, layers->count);
    layers->starts[layers->count] = length;
    return true;
}

/* The layer that holds a position, known to be one of `first` to `last`. */
static size_t find_layer(const size_t *starts, size_t first, size_t last, size_t position) {
    while (first < last) {
        size_t middle = last - (last - first) / 2;
        if (starts[middle] <= position) {
            first = middle;
        } else {
            last = middle - 1;
        }
    }
    return first;
}

/* Orders items that fill layers `first` to `last`. */
static bool order_layers(cs_context *context, const size_t *starts, size_t first, size_t last,
                         cs_items items) {
    if (first == last) return true;
    size_t middle = starts[first] + items.count / 2;
    size_t cut = find_layer(starts, first + 1, last, middle);
    if (cut < last && starts[cut] + starts[cut + 1] < 2 * middle) cut++;
    size_t front = starts[cut] - starts[first];
    return cs_items_select(context, items, front) && cs_tick(context, 8) &&
           order_layers(context, starts, first, cut - 1, cs_items_slice(items, 0, front)) &&
           order_layers(context, starts, cut, last, cs_items_slice(items, front, items.count));
}

bool cs_lohify(cs_context *context, const cs_layers *layers, size_t first, cs_items items) {
    if (items.count == 0) return true;
    size_t end = layers->starts[first] + items.count;
    size_t last = find_layer(layers->starts, first, layers->count - 1, end - 1);
    return order_layers(context, layers->starts, first, last, items);
}

bool cs_layer_select(cs_context *context, const cs_layers *layers, cs_items items, size_t k) {
    k = cs_min(k, items.count);
    while (k > 0 && items.count > 1) {
        if (!cs_lohify(context, layers, 0, items)) return false;
        size_t layer = find_layer(layers->starts, 0, layers->count - 1, k - 1);
        size_t begin = layers->starts[layer];
        items = cs_items_slice(items, begin, cs_min(layers->starts[layer + 1], items.count));
        k -= begin;
    }
    return true;
}
