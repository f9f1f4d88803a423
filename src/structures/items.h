/* Items: what every structure here orders. The key is an ordinal (base/key.h), so one comparison
 * of integers serves every value type and direction. The tag says where the item came from. */
#ifndef CS_STRUCTURES_ITEMS_H
#define CS_STRUCTURES_ITEMS_H

#include "base/context.h"

typedef struct cs_item {
    int64_t key;
    uint64_t tag;
} cs_item;

/* A view of some items. Keys and tags lie apart, so a caller's array can be ordered in place. */
typedef struct cs_items {
    int64_t *keys;
    uint64_t *tags; /* NULL only in a caller's array */
    size_t count;
} cs_items;

/* Items in a block of their own that grows; zero-initialise it. */
typedef struct cs_item_list {
    cs_items items;
    size_t capacity;
} cs_item_list;

static inline cs_item cs_items_get(cs_items items, size_t at) {
    return (cs_item){items.keys[at], items.tags ? items.tags[at] : 0};
}

static inline void cs_items_set(cs_items items, size_t at, cs_item item) {
    items.keys[at] = item.key;
    if (items.tags) items.tags[at] = item.tag;
}

static inline void cs_items_swap(cs_items items, size_t a, size_t b) {
    cs_item held = cs_items_get(items, a);
    cs_items_set(items, a, cs_items_get(items, b));
    cs_items_set(items, b, held);
}

static inline cs_items cs_items_slice(cs_items items, size_t begin, size_t end) {
    return (cs_items){items.keys + begin, items.tags ? items.tags + begin : NULL, end - begin};
}

/* Makes room for this many more items. */
bool cs_item_list_reserve(cs_context *context, cs_item_list *list, size_t extra);

/* Frees the block and leaves an empty list. */
void cs_item_list_free(cs_context *context, cs_item_list *list);

static inline bool cs_item_list_push(cs_context *context, cs_item_list *list, cs_item item) {
    if (list->items.count == list->capacity && !cs_item_list_reserve(context, list, 1)) {
        return false;
    }
    cs_items_set(list->items, list->items.count++, item);
    return true;
}

/* Removes the last item of a list that is not empty. */
static inline cs_item cs_item_list_pop(cs_item_list *list) {
    return cs_items_get(list->items, --list->items.count);
}

#endif
