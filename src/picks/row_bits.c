#include "picks/row_bits.h"

enum {
    /* With more options than this for each place of a row, most bytes would be empty. */
    OPTIONS_A_PLACE = 24,
    /* Fewer sets would not repay the numbering of the bits. */
    FEWEST_SETS = 256,
    /* The bits of so many sets are listed before any list is read, since reading bytes just after
     * they were written as overlapping words is slow. The next so many are prefetched meanwhile. */
    BLOCK_ROWS = 16
};

static size_t options_in_play(const cs_pool *core) {
    return core->option_count + core->settled_count;
}

bool cs_row_bits_suit(const cs_set_search *search) {
    size_t options = options_in_play(&search->core);
    return search->paths.set_count >= FEWEST_SETS && options <= CS_MOST_ROW_BITS &&
           options <= OPTIONS_A_PLACE * search->question.width;
}

/* The open options are numbered first, and then the settled ones. */
static uint32_t position_of(const cs_pool *core, size_t option) {
    return option < core->option_count ? core->options[option].position
                                       : core->settled[option - core->option_count];
}

static void fill_table(cs_row_bits *bits) {
    for (unsigned byte = 0; byte < 256; byte++) {
        uint8_t count = 0;
        for (unsigned left = byte; left != 0; left &= left - 1) {
            bits->bits_set[byte][count++] = (uint8_t)__builtin_ctz(left);
        }
        bits->counts[byte] = count;
    }
}

static void set_bit(uint8_t *bytes, uint8_t bit) { bytes[bit / 8] |= (uint8_t)(1U << bit % 8); }

/* Each path's bits are `shared` and those of its options. */
static bool mark_paths(cs_context *context, const cs_link *links, const cs_path_list *list,
                       const uint8_t *bit_of, const uint8_t *shared, size_t bytes, cs_buffer *out) {
    if (!cs_buffer_reserve(context, out, list->count * bytes)) return false;
    for (size_t i = 0; i < list->count; i++) {
        uint8_t *own = memcpy((uint8_t *)out->data + i * bytes, shared, bytes);
        for (uint32_t link = list->paths[i].link; link != CS_NO_LINK; link = links[link].previous) {
            set_bit(own, bit_of[links[link].option]);
        }
        if (!cs_tick(context, bytes)) return false;
    }
    return true;
}

bool cs_prepare_row_bits(cs_context *context, const cs_set_search *search, cs_row_bits *bits) {
    const cs_pool *core = &search->core;
    const cs_set_paths *paths = &search->paths;
    size_t options = options_in_play(core);
    bits->width = search->question.width;
    bits->bytes = (options + 7) / 8;
    fill_table(bits);
    uint8_t bit_of[CS_MOST_ROW_BITS] = {0};
    const uint8_t none[CS_MOST_ROW_BITS / 8] = {0};
    uint8_t settled[CS_MOST_ROW_BITS / 8] = {0};
    for (size_t i = 0; i < options; i++) {
        for (size_t j = 0; j < options; j++)
            bit_of[i] += position_of(core, j) < position_of(core, i);
        bits->positions[bit_of[i]] = position_of(core, i);
        if (i >= core->option_count) set_bit(settled, bit_of[i]);
    }
    return mark_paths(context, paths->links, &paths->heads, bit_of, none, bits->bytes,
                      &bits->heads) &&
           mark_paths(context, paths->links, &paths->tails, bit_of, settled, bits->bytes,
                      &bits->tails);
}

static inline const uint8_t *head_bits(const cs_row_bits *bits, uint64_t set) {
    return (const uint8_t *)bits->heads.data + (set >> 32) * bits->bytes;
}

static inline const uint8_t *tail_bits(const cs_row_bits *bits, uint64_t set) {
    return (const uint8_t *)bits->tails.data + (uint32_t)set * bits->bytes;
}

/* Lists the numbers of a set's bits, and returns their count. It writes up to 8 bytes past them. */
static inline size_t list_bits(const cs_row_bits *restrict bits, uint64_t set,
                               uint8_t *restrict list) {
    const uint64_t eight_in_each_byte = UINT64_MAX / 0xFF * 8;
    const uint8_t *head = head_bits(bits, set);
    const uint8_t *tail = tail_bits(bits, set);
    size_t count = 0;
    uint64_t first = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < bits->bytes; i++, first += eight_in_each_byte) {
        size_t byte = head[i] | tail[i];
        uint64_t numbers = 0;
        memcpy(&numbers, bits->bits_set[byte], sizeof numbers);
        numbers += first;
        memcpy(list + count, &numbers, sizeof numbers);
        count += bits->counts[byte];
    }
    return count;
}

static inline void write_row(const cs_row_bits *restrict bits, const uint8_t *list, size_t count,
                             uint32_t *restrict row) {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) row[i] = bits->positions[list[i]];
    for (size_t i = count; i < bits->width; i++) row[i] = CARTSUM_NO_OPTION;
}

bool cs_expand_rows(cs_context *context, const cs_row_bits *bits, const uint64_t *sets,
                    size_t count, uint32_t *out) {
    uint8_t lists[BLOCK_ROWS][CS_MOST_ROW_BITS + 8];
    size_t lengths[BLOCK_ROWS];
    for (size_t first = 0; first < count; first += BLOCK_ROWS) {
        size_t rows = cs_min(BLOCK_ROWS, count - first);
        for (size_t i = 0; i < rows; i++) {
            size_t ahead = cs_min(first + i + BLOCK_ROWS, count - 1);
            __builtin_prefetch(head_bits(bits, sets[ahead]));
            __builtin_prefetch(tail_bits(bits, sets[ahead]));
            __builtin_prefetch(out + ahead * bits->width, 1);
            lengths[i] = list_bits(bits, sets[first + i], lists[i]);
        }
        for (size_t i = 0; i < rows; i++) {
            write_row(bits, lists[i], lengths[i], out + (first + i) * bits->width);
        }
    }
    return cs_tick(context, count * bits->width / 2);
}
