/* Layer-ordered heaps: arrays cut into layers that grow by a factor of alpha, where no item is
 * less than one in an earlier layer. */
#ifndef CS_STRUCTURES_LAYER_HEAP_H
#define CS_STRUCTURES_LAYER_HEAP_H

#include "structures/items.h"

/* The layers of every heap of one rank, up to some length. Layer i is starts[i] to starts[i + 1];
 * a shorter heap uses the same layers and cuts its last one short. */
typedef struct cs_layers {
    size_t *starts;
    size_t count;
} cs_layers;

/* Returns the number of layers that `length` items fill, and writes up to `capacity` starts. */
size_t cs_layer_starts(size_t length, double alpha, size_t *starts, size_t capacity);

bool cs_layers_plan(cs_context *context, size_t length, double alpha, cs_layers *layers);

/* The items must fit in the layers, from layer `first` on. It fails only when cancelled. */
bool cs_lohify(cs_context *context, const cs_layers *layers, size_t first, cs_items items);

/* As cs_items_select, by layer-ordering the items and then the layer that holds the k-th. */
bool cs_layer_select(cs_context *context, const cs_layers *layers, cs_items items, size_t k);

typedef struct cs_children {
    size_t first; /* an offset in the next layer */
    size_t count;
} cs_children;

/* The first next_size - size items of a layer have two children, and the others one, as far as the
 * next layer reaches. */
static inline cs_children cs_layer_children(size_t size, size_t next_size, size_t offset) {
    size_t with_two = next_size > size ? next_size - size : 0;
    if (offset < with_two) return (cs_children){2 * offset, 2};
    return (cs_children){offset + with_two, offset + with_two < next_size};
}

#endif
