/* Nearly every cell is a copy: an option's from the cache, and a rank or a repeated sum from a row
 * above it in the buffer. Rows that need only copies go through a loop that calls nothing. */
#include "write/row_printer.h"

#include <cartsum/picks.h>

/* Within a hundred, ranks differ only in their last two digits. */
enum { HUNDRED = 100 };
static const char digit_pairs[] = "00010203040506070809101112131415161718192021222324"
                                  "25262728293031323334353637383940414243444546474849"
                                  "50515253545556575859606162636465666768697071727374"
                                  "75767778798081828384858687888990919293949596979899";

typedef struct row_printer {
    const writer *writer;
    cell_cache *cache;
    const row_batch *rows;
    size_t row, first_row, end_row;
    char *out;
    const char *end;
    size_t row_room;
    text rank_cell, sum_cell; /* of the row above, end to end in the buffer, with punctuation */
} row_printer;

size_t usual_row_room(const writer *w) {
    size_t bytes = w->row_end.length + PADDED_BYTES;
    for (size_t at = 0; at < w->column_count; at++)
        bytes += w->before_cell[at].length + PADDED_BYTES;
    return bytes;
}

/* ---- The cache ---- */

/* Cells lie end to end in one block, and when that is full the cache starts again. */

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

/* Rarely called, so it is kept out of the loops below. */
__attribute__((noinline)) bool fill_slot(cell_cache *cache, cached_cell *slot, size_t place,
                                         uint32_t position) {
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

/* ---- Cells ---- */

static inline char *print_column(char *out, const writer *w, size_t at, number value) {
    return print_cell(copy_padded(out, w->before_cell[at]), w->format, &w->columns[at], value);
}

/* How many rows, from the next on, have the rank of the row above but for its last two digits. */
static inline size_t similar_ranks(const row_printer *p) {
    uint64_t rank = p->rows->first_rank + p->row;
    if (p->row == p->first_row || rank < HUNDRED || p->writer->format == FORMAT_NPY) return 0;
    return HUNDRED - 1 - (rank - 1) % HUNDRED;
}

static inline char *print_rank(char *out, const row_printer *p) {
    uint64_t rank = p->rows->first_rank + p->row;
    if (similar_ranks(p) == 0)
        return print_column(out, p->writer, RANK_COLUMN, (number){.integer = (int64_t)rank});
    out = copy_padded(out, p->rank_cell);
    memcpy(out - 2, digit_pairs + 2 * (rank % HUNDRED), 2);
    return out;
}

/* Comparing the bits tells 0 from -0. */
static inline bool repeats_sum(const row_printer *p) {
    const number *sums = p->rows->sums;
    return p->row > p->first_row && sums[p->row].integer == sums[p->row - 1].integer;
}

/* A row's options, or NULL unless all are in the cache. None there may be longer than `width`. */
static inline char *copy_options(char *out, const cell_cache *cache, const uint32_t *positions,
                                 size_t count, size_t width) {
    const cached_cell *slots = cache->slots;
    size_t stride = cache->stride;
    uint32_t mask = cache->mask;
    for (size_t place = 0; place < count; place++, slots += stride) {
        const cached_cell *slot = &slots[positions[place] & mask];
        if (slot->position != positions[place]) return NULL;
        out = copy_wide(out, (text){slot->bytes, slot->length}, width);
    }
    return out;
}

/* NULL if a cell is too long for the cache, or for the room beyond the usual. */
static inline char *print_options(char *out, const row_printer *p) {
    size_t count = p->cache->options->count;
    const uint32_t *positions = p->rows->positions + p->row * count;
    if (p->cache->longest <= PADDED_BYTES / 2) {
        char *end = copy_options(out, p->cache, positions, count, PADDED_BYTES / 2);
        if (end) return end;
    }
    size_t spare = (size_t)(p->end - p->out) - p->row_room;
    for (size_t place = 0; place < count; place++) {
        const cached_cell *cell = find_cell(p->cache, place, positions[place]);
        if (!cell) return NULL;
        if (cell->length > PADDED_BYTES) {
            if (cell->length > spare) return NULL;
            spare -= cell->length;
        }
        out = copy_padded(out, (text){cell->bytes, cell->length});
    }
    return out;
}

/* ---- Rows ---- */

static inline char *end_row(char *out, text row_end) {
    memcpy(out, row_end.bytes, ROW_END_BYTES);
    return out + row_end.length;
}

static inline bool has_next_row(const row_printer *p) {
    return p->row < p->end_row && (size_t)(p->end - p->out) >= p->row_room;
}

/* False if the row turns out to be too long. */
static inline bool print_row(row_printer *p) {
    const writer *w = p->writer;
    char *sum = print_rank(p->out, p);
    char *out = repeats_sum(p) ? copy_padded(sum, p->sum_cell)
                               : print_column(sum, w, SUM_COLUMN, p->rows->sums[p->row]);
    p->rank_cell = text_between(p->out, sum);
    p->sum_cell = text_between(sum, out);
    out = print_options(out, p);
    if (!out) return false;
    for (size_t count = p->rows->total_count, i = 0; i < count; i++)
        out =
            print_column(out, w, w->column_count - count + i, p->rows->totals[p->row * count + i]);
    p->out = end_row(out, w->row_end);
    p->row++;
    return true;
}

/* Prints up to `count` rows, for as long as they repeat the sum and have their options in the
 * cache. It works on copies, which the compiler then need not reload after each store. */
static inline __attribute__((always_inline)) void copy_rows(row_printer *p, size_t count,
                                                            size_t head_width, size_t width) {
    const cell_cache cache = *p->cache;
    const size_t places = cache.options->count;
    const text head = text_between(p->rank_cell.bytes, text_end(p->sum_cell));
    const text row_end = p->writer->row_end;
    const size_t digits_at = p->rank_cell.length - 2;
    const char *digits = digit_pairs + 2 * ((p->rows->first_rank + p->row) % HUNDRED);
    const number *sums = p->rows->sums + p->row;
    const int64_t sum = sums[-1].integer;
    const uint32_t *positions = p->rows->positions + p->row * places;
    char *out = p->out;
    size_t done = 0;
    for (; done < count && sums[done].integer == sum; done++, positions += places) {
        char *end = copy_wide(out, head, head_width);
        memcpy(out + digits_at, digits + 2 * done, 2);
        end = copy_options(end, &cache, positions, places, width);
        if (!end) break;
        out = end_row(end, row_end);
    }
    p->out = out;
    p->row += done;
}

/* Stores limit the speed, so the copies are no wider than the cells need. */
static void print_tied_rows(row_printer *p) {
    size_t count = min_size(similar_ranks(p), p->end_row - p->row);
    count = min_size(count, (size_t)(p->end - p->out) / p->row_room);
    size_t head = p->rank_cell.length + p->sum_cell.length;
    size_t cell = p->cache->longest;
    if (max_size(head, cell) <= CHUNK_BYTES) {
        copy_rows(p, count, CHUNK_BYTES, CHUNK_BYTES);
    } else if (head <= 2 * CHUNK_BYTES && cell <= CHUNK_BYTES) {
        copy_rows(p, count, 2 * CHUNK_BYTES, CHUNK_BYTES);
    } else if (head <= PADDED_BYTES && cell <= 2 * CHUNK_BYTES) {
        copy_rows(p, count, PADDED_BYTES, 2 * CHUNK_BYTES);
    } else if (max_size(head, cell) <= PADDED_BYTES) {
        copy_rows(p, count, PADDED_BYTES, PADDED_BYTES);
    }
}

static void print_rows(row_printer *p) {
    while (has_next_row(p) && print_row(p)) {
        if (p->row < p->end_row && repeats_sum(p) && !p->rows->total_count) print_tied_rows(p);
    }
}

/* A row is one cell, so a repeated sum is a copy of the first row that had it. */
static void print_bare_sums(row_printer *shared) {
    row_printer p = *shared;
    text line = {p.out, 0};
    for (; has_next_row(&p); p.row++) {
        if (repeats_sum(&p)) {
            p.out = copy_padded(p.out, line);
            continue;
        }
        char *end = print_column(p.out, p.writer, 0, p.rows->sums[p.row]);
        line = text_between(p.out, end_row(end, p.writer->row_end));
        p.out += line.length;
    }
    *shared = p;
}

void print_slice(cell_cache *cache, const row_batch *rows, slice *s) {
    row_printer p = {.writer = cache->writer,
                     .cache = cache,
                     .rows = rows,
                     .row = s->next_row,
                     .first_row = s->next_row,
                     .end_row = s->end_row,
                     .out = s->bytes,
                     .end = s->bytes + s->capacity,
                     .row_room = usual_row_room(cache->writer)};
    (p.writer->column_count == 1 ? print_bare_sums : print_rows)(&p);
    s->next_row = p.row;
    s->length = (size_t)(p.out - s->bytes);
}
