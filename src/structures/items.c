/* A list is one block: `capacity` keys, then as many tags. */
#include "structures/items.h"

#include <string.h>

#include "base/key.h"
#include "base/memory.h"

bool cs_item_list_reserve(cs_context *context, cs_item_list *list, size_t extra) {
    size_t count = list->items.count;
    if (count + extra <= list->capacity) return true;
    size_t capacity = cs_max(count + extra, list->capacity + list->capacity / 2 + 4);
    int64_t *keys = cs_resize(context, list->items.keys, capacity, sizeof(cs_item));
    if (!keys) return false;
    memmove(keys + capacity, keys + list->capacity, count * sizeof *keys);
    *list = (cs_item_list){{keys, (uint64_t *)keys + capacity, count}, capacity};
    return true;
}

void cs_item_list_free(cs_context *context, cs_item_list *list) {
    cs_free(context, list->items.keys);
    *list = (cs_item_list){0};
}
