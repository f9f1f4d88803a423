/* Open addressing with linear probing, at most half full. */
#include "core/name_index.h"

#include "core/memory.h"

static uint32_t *find_slot(const name_index *index, text name) {
    for (size_t at = hash_text(name, index->any_case);; at++) {
        uint32_t *slot = &index->slots[at & (index->slot_count - 1)];
        if (*slot == 0) return slot;
        text held = index->names[*slot - 1];
        if (same_text(held, name) || (index->any_case && same_letters(held, name))) return slot;
    }
}

static void grow(name_index *index) {
    index->slot_count = max_size(16, 2 * index->slot_count);
    release(index->slots);
    index->slots = allocate(index->slot_count, sizeof *index->slots);
    index->names = resize(index->names, index->slot_count / 2, sizeof *index->names);
    for (size_t i = 0; i < index->count; i++) *find_slot(index, index->names[i]) = (uint32_t)i + 1;
}

size_t index_name(name_index *index, text name) {
    if (2 * index->count == index->slot_count) grow(index);
    uint32_t *slot = find_slot(index, name);
    if (*slot == 0) {
        index->names[index->count++] = name;
        *slot = (uint32_t)index->count;
    }
    return *slot - 1;
}

void release_index(name_index *index) {
    release(index->slots);
    release(index->names);
}
