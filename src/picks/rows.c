/* A set's row: the positions of its head, its tail and the settled options, merged in order. */
#include "picks/search.h"
#include "picks/tuning.h"

/* ---- As lists ----
 *
 * A head or tail recurs in many sets, so its sorted positions are kept while there is room. */

/* A stretch of `positions`, which has -1 before it and INT32_MAX after it. */
typedef struct position_list {
    uint32_t first; /* 0 for a list that is not kept */
    uint32_t count;
} position_list;

typedef struct row_lists {
    int32_t *positions;
    size_t position_count, position_capacity;
    position_list settled;
    cs_buffer heads, tails; /* a position_list for each */
    cs_buffer unsorted, merged;
    cs_sorter sorter;
} row_lists;

/* Sorts the first `count` of the unsorted positions into a new list. */
static bool add_list(cs_context *context, row_lists *rows, size_t count, position_list *list) {
    cs_key *keys = rows->unsorted.data;
    if (!cs_sort(context, &rows->sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, keys, NULL,
                 count) ||
        !cs_reserve(context, &rows->positions, sizeof *rows->positions, &rows->position_capacity,
                    rows->position_count + count + 2)) {
        return false;
    }
    int32_t *positions = rows->positions + rows->position_count + 1;
    positions[-1] = -1;
    for (size_t i = 0; i < count; i++) positions[i] = (int32_t)keys[i].integer;
    positions[count] = INT32_MAX;
    *list = (position_list){(uint32_t)rows->position_count + 1, (uint32_t)count};
    rows->position_count += count + 2;
    return true;
}

static bool list_path(cs_context *context, const cs_set_search *search, const cs_set_path *path,
                      row_lists *rows, position_list *list) {
    cs_key *keys = rows->unsorted.data;
    const cs_link *links = search->paths.links;
    size_t count = 0;
    for (uint32_t link = path->link; link != CS_NO_LINK; link = links[link].previous) {
        keys[count++].integer = search->core.options[links[link].option].position;
    }
    return add_list(context, rows, count, list);
}

static bool clear_lists(cs_context *context, cs_buffer *lists, size_t count) {
    if (!cs_buffer_reserve(context, lists, count * sizeof(position_list))) return false;
    memset(lists->data, 0, count * sizeof(position_list));
    return true;
}

static bool prepare_lists(cs_context *context, const cs_set_search *search, row_lists *rows) {
    size_t room = search->question.width + 2;
    if (!clear_lists(context, &rows->heads, search->paths.heads.count) ||
        !clear_lists(context, &rows->tails, search->paths.tails.count) ||
        !cs_buffer_reserve(context, &rows->unsorted, room * sizeof(cs_key)) ||
        !cs_buffer_reserve(context, &rows->merged, room * sizeof(int32_t))) {
        return false;
    }
    cs_key *keys = rows->unsorted.data;
    for (size_t i = 0; i < search->core.settled_count; i++)
        keys[i].integer = search->core.settled[i];
    rows->position_count = 0;
    return add_list(context, rows, search->core.settled_count, &rows->settled);
}

/* The lists must have their end marks. Each step waits for the one before it, so working from both
 * ends at once halves the time. */
static inline void merge(const int32_t *a, size_t a_count, const int32_t *b, size_t b_count,
                         int32_t *out) {
    const int32_t *a_last = a + a_count - 1;
    const int32_t *b_last = b + b_count - 1;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)(a_count + b_count) - 1; low <= high; low++, high--) {
        int32_t a_low = *a;
        int32_t b_low = *b;
        int32_t a_high = *a_last;
        int32_t b_high = *b_last;
        size_t a_is_lowest = a_low < b_low;
        size_t a_is_highest = a_high > b_high;
        /* Masks, since a compiler would make `?:` a branch that is never predicted. */
        out[low] = b_low ^ ((a_low ^ b_low) & -(int32_t)a_is_lowest);
        out[high] = b_high ^ ((a_high ^ b_high) & -(int32_t)a_is_highest);
        a += a_is_lowest;
        b += 1 - a_is_lowest;
        a_last -= a_is_highest;
        b_last -= 1 - a_is_highest;
    }
}

static inline void write_row(const row_lists *rows, position_list head, position_list tail,
                             size_t width, int32_t *row) {
    const int32_t *positions = rows->positions;
    size_t count = head.count + tail.count;
    int32_t *open = rows->settled.count == 0 ? row : (int32_t *)rows->merged.data + 1;
    merge(positions + head.first, head.count, positions + tail.first, tail.count, open);
    if (rows->settled.count > 0) {
        open[-1] = -1;
        open[count] = INT32_MAX;
        merge(open, count, positions + rows->settled.first, rows->settled.count, row);
    }
    for (size_t i = count + rows->settled.count; i < width; i++) row[i] = -1;
}

static bool merge_rows(cs_context *context, const cs_set_search *search, row_lists *rows,
                       const uint64_t *sets, size_t count, uint32_t *out) {
    const cs_set_paths *paths = &search->paths;
    size_t width = search->question.width;
    for (size_t i = 0; i < count; i++) {
        size_t head = sets[i] >> 32;
        size_t tail = (uint32_t)sets[i];
        position_list *kept[2] = {(position_list *)rows->heads.data + head,
                                  (position_list *)rows->tails.data + tail};
        position_list lists[2] = {*kept[0], *kept[1]};
        size_t before = rows->position_count;
        if ((!lists[0].first &&
             !list_path(context, search, &paths->heads.paths[head], rows, &lists[0])) ||
            (!lists[1].first &&
             !list_path(context, search, &paths->tails.paths[tail], rows, &lists[1]))) {
            return false;
        }
        write_row(rows, lists[0], lists[1], width, (int32_t *)out + i * width);
        if (rows->position_count > MAX_KEPT_POSITIONS) {
            rows->position_count = before;
        } else {
            *kept[0] = lists[0];
            *kept[1] = lists[1];
        }
        if (!cs_tick(context, width)) return false;
    }
    return true;
}

/* ---- As bytes, when few options are open or settled ----
 *
 * The open and settled options are numbered in the order of their positions. A head keeps its
 * numbers rising from the left of a line of bytes, and a tail keeps its own rising from the right.
 * Laid over each other they rise and then fall, so Batcher's bitonic merge sorts them. That takes a
 * few vector operations and no branch, and is several times quicker than merging lists. */

typedef struct row_bytes {
    size_t width;                      /* of a row */
    size_t line;                       /* bytes for one head or tail: a power of two */
    cs_buffer heads, tails;            /* a line for each; a tail's includes the settled options */
    uint32_t positions[UINT8_MAX + 1]; /* by number; the last number marks an empty place */
} row_bytes;

/* The shortest line is two of the shortest vectors. */
enum { EMPTY = UINT8_MAX, MIN_LINE = 32, MAX_LINE = 256 };

static size_t count_options(const cs_pool *core) {
    return core->option_count + core->settled_count;
}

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
                        bool of_tails, row_bytes *bytes) {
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

static bool prepare_bytes(cs_context *context, const cs_set_search *search, row_bytes *bytes) {
    bytes->width = search->question.width;
    for (bytes->line = MIN_LINE; bytes->line < bytes->width;) bytes->line *= 2;
    numbering numbers = number_options(&search->core, bytes->positions);
    return write_lines(context, &search->paths, &numbers, false, bytes) &&
           write_lines(context, &search->paths, &numbers, true, bytes);
}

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
CS_INLINE void merge_lines(const uint8_t *head, const uint8_t *tail, size_t line,
                           byte_vector *restrict merged) {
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

CS_INLINE void expand_rows(const row_bytes *restrict bytes, size_t line, const uint64_t *sets,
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

/* ---- Either way ---- */

typedef struct cs_row_writer {
    row_lists lists;
    row_bytes bytes;
} cs_row_writer;

bool cs_write_set_rows(cs_context *context, cs_ranking *ranking, const uint64_t *sets, size_t count,
                       uint32_t *rows) {
    const cs_set_search *search = &ranking->search;
    if (!ranking->writer) ranking->writer = cs_zeros(context, 1, sizeof *ranking->writer);
    if (!ranking->writer) return false;
    row_lists *lists = &ranking->writer->lists;
    row_bytes *bytes = &ranking->writer->bytes;
    bool prepared = ranking->rows_prepared;
    ranking->rows_prepared = true;
    if (search->paths.set_count < MIN_SETS_FOR_BYTES || count_options(&search->core) > EMPTY ||
        search->question.width > MAX_LINE) {
        return (prepared || prepare_lists(context, search, lists)) &&
               merge_rows(context, search, lists, sets, count, rows);
    }
    if (!prepared && !prepare_bytes(context, search, bytes)) return false;
    if (bytes->line == MIN_LINE) {
        expand_rows(bytes, MIN_LINE, sets, count, rows);
    } else {
        expand_rows(bytes, bytes->line, sets, count, rows);
    }
    return cs_tick(context, count * bytes->width / 2);
}
