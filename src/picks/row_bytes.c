/* Rows merged as bytes, for when few options are in play.
 *
 * The open and settled options are numbered in the order of their positions. A head keeps its
 * numbers rising from the left of a line of bytes, and a tail keeps its own rising from the right.
 * Laid over each other they rise and then fall, so Batcher's bitonic merge sorts them. That takes a
 * few vector operations and no branch, and is several times quicker than merging lists. */
#include "picks/ranking.h"

#include "picks/tuning.h"

/* The shortest line is two of the shortest vectors. */
enum { EMPTY = UINT8_MAX, MIN_LINE = 32, MAX_LINE = 256 };

static size_t count_options(const cs_pool *core) {
    return core->option_count + core->settled_count;
}

bool cs_row_bytes_suit(const cs_set_search *search) {
    return search->paths.set_count >= MIN_SETS_FOR_BYTES && count_options(&search->core) <= EMPTY &&
           search->question.width <= MAX_LINE;
}

/* ---- The lines of heads and tails ---- */

typedef struct number_set {
    uint64_t words[MAX_LINE / 64];
} number_set;

static void add_number(number_set *set, uint8_t number) {
    set->words[number / 64] |= UINT64_C(1) << number % 64;
}

/* Writes the numbers in rising order, at every `step` bytes. */
static void list_numbers(const number_set *set, uint8_t *place, ptrdiff_t step) {
    ptrdiff_t at = 0;
    for (int word = 0; word < MAX_LINE / 64; word++) {
        for (uint64_t left = set->words[word]; left != 0; left &= left - 1, at += step)
            place[at] = (uint8_t)(64 * word + __builtin_ctzll(left));
    }
}

typedef struct numbering {
    uint8_t of_option[EMPTY];
    number_set settled;
} numbering;

/* The open options come first, and then the settled ones. */
static uint32_t position_of(const cs_pool *core, size_t option) {
    return option < core->option_count ? core->options[option].position
                                       : core->settled[option - core->option_count];
}

static numbering number_options(const cs_pool *core, uint32_t *positions) {
    numbering numbers = {0};
    size_t options = count_options(core);
    for (size_t i = 0; i < options; i++) {
        uint8_t number = 0;
        for (size_t j = 0; j < options; j++) number += position_of(core, j) < position_of(core, i);
        numbers.of_option[i] = number;
        positions[number] = position_of(core, i);
        if (i >= core->option_count) add_number(&numbers.settled, number);
    }
    positions[EMPTY] = CARTSUM_NO_OPTION;
    return numbers;
}

static bool write_lines(cs_context *context, const cs_set_paths *paths, const numbering *numbers,
                        bool of_tails, cs_row_bytes *bytes) {
    const cs_path_list *list = of_tails ? &paths->tails : &paths->heads;
    cs_buffer *lines = of_tails ? &bytes->tails : &bytes->heads;
    if (!cs_buffer_reserve(context, lines, list->count * bytes->line)) return false;
    for (size_t i = 0; i < list->count; i++) {
        number_set set = of_tails ? numbers->settled : (number_set){0};
        for (uint32_t link = list->paths[i].link; link != CS_NO_LINK;
             link = paths->links[link].previous)
            add_number(&set, numbers->of_option[paths->links[link].option]);
        uint8_t *line = memset((uint8_t *)lines->data + i * bytes->line, EMPTY, bytes->line);
        list_numbers(&set, of_tails ? line + bytes->line - 1 : line, of_tails ? -1 : 1);
        if (!cs_tick(context, bytes->line)) return false;
    }
    return true;
}

static bool prepare(cs_context *context, const cs_set_search *search, cs_row_bytes *bytes) {
    bytes->is_prepared = true;
    bytes->width = search->question.width;
    for (bytes->line = MIN_LINE; bytes->line < bytes->width;) bytes->line *= 2;
    numbering numbers = number_options(&search->core, bytes->positions);
    return write_lines(context, &search->paths, &numbers, false, bytes) &&
           write_lines(context, &search->paths, &numbers, true, bytes);
}

/* ---- Rows ---- */

/* Every processor that we build for has vectors of this size, so there is no choice of kernel. */
enum { LANES = 16 };
typedef uint8_t byte_vector __attribute__((vector_size(LANES)));

static inline byte_vector lesser_bytes(byte_vector a, byte_vector b) {
    byte_vector lesser = a;
    for (int i = 0; i < LANES; i++) lesser[i] = a[i] < b[i] ? a[i] : b[i];
    return lesser;
}

static inline byte_vector load_bytes(const uint8_t *bytes) {
    byte_vector loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

/* Writes the lesser and then the greater byte of each lane, which fills two vectors. */
static inline void order_and_interleave(byte_vector a, byte_vector b, byte_vector *out) {
    byte_vector x = lesser_bytes(a, b);
    byte_vector y = a ^ b ^ x;
    out[0] = (byte_vector){x[0], y[0], x[1], y[1], x[2], y[2], x[3], y[3],
                           x[4], y[4], x[5], y[5], x[6], y[6], x[7], y[7]};
    out[1] = (byte_vector){x[8],  y[8],  x[9],  y[9],  x[10], y[10], x[11], y[11],
                           x[12], y[12], x[13], y[13], x[14], y[14], x[15], y[15]};
}

/* Each round compares the two halves and interleaves the results, which is Stone's form of the
 * merge: every round is the same, and the compiler keeps a line of constant length in registers. */
static inline __attribute__((always_inline)) void
merge_lines(const uint8_t *head, const uint8_t *tail, size_t line, byte_vector *restrict merged) {
    size_t vectors = line / LANES;
    for (size_t i = 0; i < vectors; i++)
        merged[i] = lesser_bytes(load_bytes(head + i * LANES), load_bytes(tail + i * LANES));
    for (size_t sorted = 1; sorted < line; sorted *= 2) {
        byte_vector next[MAX_LINE / LANES];
        for (size_t i = 0; i < vectors / 2; i++)
            order_and_interleave(merged[i], merged[i + vectors / 2], next + 2 * i);
        for (size_t i = 0; i < vectors; i++) merged[i] = next[i];
    }
}

static inline __attribute__((always_inline)) void write_rows(const cs_row_bytes *restrict bytes,
                                                             size_t line, const uint64_t *sets,
                                                             size_t count, uint32_t *restrict out) {
    const uint8_t *heads = bytes->heads.data;
    const uint8_t *tails = bytes->tails.data;
    byte_vector merged[MAX_LINE / LANES] = {{0}};
    for (size_t i = 0; i < count; i++, out += bytes->width) {
        size_t ahead = cs_min(PREFETCH_DISTANCE, count - 1 - i);
        __builtin_prefetch(heads + (sets[i + ahead] >> 32) * line);
        __builtin_prefetch(tails + (uint32_t)sets[i + ahead] * line);
        __builtin_prefetch(out + ahead * bytes->width, 1);
        merge_lines(heads + (sets[i] >> 32) * line, tails + (uint32_t)sets[i] * line, line, merged);
        /* Volatile, or GCC would unpack the numbers lane by lane, which is slower than a load. */
        const volatile uint8_t *numbers = (const uint8_t *)merged;
#pragma GCC unroll 4
        for (size_t place = 0; place < bytes->width; place++)
            out[place] = bytes->positions[numbers[place]];
    }
}

bool cs_expand_rows(cs_context *context, const cs_set_search *search, cs_row_bytes *bytes,
                    const uint64_t *sets, size_t count, uint32_t *out) {
    if (!bytes->is_prepared && !prepare(context, search, bytes)) return false;
    if (bytes->line == MIN_LINE) {
        write_rows(bytes, MIN_LINE, sets, count, out);
    } else {
        write_rows(bytes, bytes->line, sets, count, out);
    }
    return cs_tick(context, count * bytes->width / 2);
}
