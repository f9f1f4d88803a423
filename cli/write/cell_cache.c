/* Cells lie end to end in one block, and when that is full the cache starts again. */
#include "write/row_printer.h"

#include <cartsum/picks.h>

/* A power of two: enough for each option and a blank to have its own, if that is within
 * `max_slots`. */
static size_t slots_for(size_t option_count, size_t max_slots) {
    size_t slots = 2;
    while (slots <= option_count && 2 * slots <= max_slots) slots *= 2;
    return slots;
}

/* Zeros make any slot empty but a place's first, where position 0 belongs. */
static void empty_first_slots(cell_cache *cache) {
    for (size_t place = 0; place < cache->options->count; place++)
        cache->slots[place * cache->stride].position = 1;
}

cell_cache open_cell_cache(const writer *w, const option_columns *options, size_t bytes) {
    cell_cache cache = {.writer = w, .options = options, .capacity = bytes / 2};
    if (options->count == 0) return cache;
    size_t slots =
        slots_for(options->max_options, bytes / 2 / sizeof(cached_cell) / options->count);
    cache.mask = (uint32_t)(slots - 1);
    cache.stride = slots + min_size(SLOT_PADDING, slots / 8);
    cache.slots = allocate(options->count * cache.stride, sizeof *cache.slots);
    empty_first_slots(&cache);
    cache.bytes = resize(NULL, cache.capacity + PADDED_BYTES, 1);
    return cache;
}

/* Clearing for anything larger than half the block could happen at every row. */
static bool make_room(cell_cache *cache, size_t bytes) {
    if (bytes <= cache->capacity - cache->used) return true;
    if (bytes > cache->capacity / 2) return false;
    memset(cache->slots, 0, cache->options->count * cache->stride * sizeof *cache->slots);
    empty_first_slots(cache);
    cache->used = cache->longest = 0;
    return true;
}

bool fill_slot(cell_cache *cache, cached_cell *slot, size_t place, uint32_t position) {
    const writer *w = cache->writer;
    const option_columns *options = cache->options;
    size_t at = FIRST_OPTION_COLUMN + place;
    bool blank = position == CARTSUM_NO_OPTION;
    shown_option option = {.label = {"", 0}};
    if (!blank) option = options->look_up(options->context, place, position);
    text before = w->before_cell[at];
    if (!make_room(cache, before.length + NUMBER_BYTES + printed_bytes(w->format, option.label)))
        return false;

    char *begin = cache->bytes + cache->used;
    char *end = copy_text(begin, before);
    if (blank) {
        end = print_blank(end, w->format, &w->columns[at]);
    } else if (option.label.length) {
        end = print_text(end, w->format, option.label);
    } else {
        end = print_cell(end, w->format, &w->columns[at], option.value);
    }
    *slot = (cached_cell){begin, (uint32_t)(end - begin), position};
    cache->used += slot->length;
    cache->longest = max_size(cache->longest, slot->length);
    return true;
}
