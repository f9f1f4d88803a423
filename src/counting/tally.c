/* A tally holds the weight of every sum of some addends: how many tuples have it, or its chance.
 *
 * It is built one addend at a time, and cut off at a reach. While the sums are close together it is
 * a table, with a cell for each step, and an addend adds shifted copies of it. While they are far
 * apart it is a list, and an addend makes a staircase with it, which is walked in order. All terms
 * are positive, so small weights keep their relative accuracy, where an FFT would lose it.
 *
 * Weights are doubles. Exact counts are split into digits, short enough that a step's sums are
 * exact, and each plane holds one digit of all the counts. A cell that no tuple reaches is -0 in
 * the first plane. That survives the arithmetic for free, and differs from a weight that
 * underflows. */
#include "base/parallel.h"
#include "counting/lattice.h"
#include "staircase/walk.h"

/* ---- Costs ---- */

/* A list is a side of a staircase. */
#define MAX_LIST_LENGTH ((double)CARTSUM_MAX_LENGTH)

/* What a step's cost depends on. */
typedef struct outline {
    double sums; /* that are reached, or more */
    uint64_t greatest;
    double planes;
} outline;

static uint64_t greatest_after(uint64_t greatest, const cs_addend *addend, uint64_t reach) {
    return cs_min(greatest + addend->range, reach);
}

static double table_work(outline from, const cs_addend *addend, uint64_t reach) {
    double terms = ((double)from.greatest + CS_TILE) * (double)addend->length;
    double cells = (double)greatest_after(from.greatest, addend, reach) + CS_TILE;
    return from.planes * (terms * TERM_WORK + cells * CELL_WORK);
}

static double list_work(outline from, const cs_addend *addend) {
    double pairs = from.sums * (double)addend->length;
    return LIST_SETUP_WORK + pairs * (PAIR_WORK + from.planes * PAIR_DIGIT_WORK);
}

/* The sum of a digit times each weight of an addend stays under 2^53. */
static int digit_bits(cs_tally_job job) {
    uint64_t max = 2;
    for (size_t i = 0; i < job.count; i++) max = cs_max(max, job.arrays[i].options);
    return 53 - (64 - __builtin_clzll(max - 1));
}

static double tally_bytes(bool listed, double room, double planes) {
    return (room + 3 * CS_TILE) * (planes + listed) * sizeof(double);
}

cs_tally_forecast cs_forecast_tally(cs_tally_job job) {
    cs_tally_forecast found = {.size = 1};
    outline now = {1, 0, 1};
    int bits_per_digit = digit_bits(job);
    for (const cs_addend *addend = job.arrays; addend < job.arrays + job.count; addend++) {
        double as_table = table_work(now, addend, job.reach);
        double as_list = list_work(now, addend);
        bool listed = as_list < as_table;
        found.bits += log2((double)addend->options);
        now.planes = job.exact ? 1 + floor((found.bits + 1) / bits_per_digit) : 1;
        now.greatest = greatest_after(now.greatest, addend, job.reach);
        now.sums = fmin(now.sums * (double)addend->length, (double)now.greatest + 1);
        found.size = listed ? now.sums : (double)now.greatest + 1;
        found.cost.work += fmin(as_table, as_list);
        /* A step reads one tally and writes another. A list also grows, and is a staircase. */
        double bytes = (listed ? 4 : 2) * tally_bytes(listed, found.size, now.planes);
        found.cost.bytes = fmax(found.cost.bytes, bytes);
    }
    return found;
}

/* ---- Memory ---- */

static bool reserve_bytes(cs_context *context, cs_tally *tally, double bytes) {
    if (tally->memory.data && bytes <= (double)tally->memory.bytes) return true;
    cs_free_tally(context, tally);
    if (!cs_afford(context, bytes)) return false;
    tally->memory.data = cs_alloc(context, (size_t)bytes, 1);
    tally->memory.bytes = tally->memory.data ? (size_t)bytes : 0;
    return tally->memory.data != NULL;
}

void cs_free_tally(cs_context *context, cs_tally *tally) {
    cs_free(context, tally->memory.data);
    tally->memory = (cs_buffer){0};
}

static size_t whole_tiles(size_t cells) { return (cells + CS_TILE - 1) / CS_TILE * CS_TILE; }

static void clear_cells(double *cells, size_t count) {
    cs_best_kernels()->fill((cs_key){.real = -0.0}, count, (cs_key *)cells);
}

/* Lays out an empty table or list with room for so many sums, in the tally's own memory. */
static bool lay_out(cs_context *context, cs_tally *tally, bool listed, size_t room, size_t planes) {
    if (!reserve_bytes(context, tally, tally_bytes(listed, (double)room, (double)planes)))
        return false;
    /* Vector stores are quicker when they stay within a cache line. */
    double *block = tally->memory.data;
    tally->weights = block + CS_TILE + (0 - (uintptr_t)block / sizeof *block) % CS_LINE_KEYS;
    tally->size = 0;
    tally->planes = planes;
    tally->stride = whole_tiles(room) + CS_TILE;
    tally->sums = listed ? (uint64_t *)cs_plane(tally, planes) : NULL;
    return true;
}

/* ---- From one form to the other ---- */

size_t cs_count_reached(const cs_tally *tally) {
    size_t count = 0;
    for (size_t at = 0; at < tally->size; at++) count += cs_is_reached(tally, at);
    return count;
}

static bool spread_list(cs_context *context, const cs_tally *list, cs_tally *table) {
    size_t cells = list->sums[list->size - 1] + 1;
    if (!lay_out(context, table, false, cells, list->planes)) return false;
    table->size = cells;
    for (size_t plane = 0; plane < list->planes; plane++) {
        double *to = cs_plane(table, plane);
        clear_cells(to, cells);
        for (size_t at = 0; at < list->size; at++) to[list->sums[at]] = cs_plane(list, plane)[at];
    }
    return cs_tick(context, cells / 8);
}

static bool list_table(cs_context *context, const cs_tally *table, cs_tally *list) {
    if (!lay_out(context, list, true, cs_count_reached(table), table->planes)) return false;
    for (size_t at = 0; at < table->size; at++) {
        if (!cs_is_reached(table, at)) continue;
        for (size_t plane = 0; plane < table->planes; plane++)
            cs_plane(list, plane)[list->size] = cs_plane(table, plane)[at];
        list->sums[list->size++] = at;
    }
    return cs_tick(context, table->size);
}

/* ---- Digits ---- */

/* Carries between the planes, from sum `begin` to sum `end` - 1, which are whole tiles. */
static void carry_digits(const cs_tally *tally, size_t begin, size_t end) {
    double base = (double)(UINT64_C(1) << tally->digit_bits);
    for (size_t plane = 1; plane < tally->planes; plane++) {
        cs_best_kernels()->carry(base, cs_plane(tally, plane - 1) + begin,
                                 cs_plane(tally, plane) + begin, end - begin);
    }
}

void cs_read_count(const cs_tally *tally, size_t at, cs_big count) {
    count.words[0] = (uint64_t)(int64_t)tally->weights[at];
    for (size_t i = 1; i < count.length; i++) count.words[i] = 0;
    for (size_t plane = 1; plane < tally->planes; plane++) {
        cs_big_add_shifted(count, (uint64_t)(int64_t)cs_plane(tally, plane)[at],
                           plane * (size_t)tally->digit_bits);
    }
}

static double greatest_in_plane(const cs_tally *tally, size_t plane) {
    cs_arithmetic reals = {CS_REAL_SUM, false};
    const cs_key *digits = (const cs_key *)cs_plane(tally, plane);
    return cs_best_kernels()->scan(reals, digits, tally->size).greatest.real;
}

/* ---- Adding an addend to a table. Threads take ranges of the new cells. ---- */

typedef struct table_step {
    const cs_tally *from;
    const cs_addend *addend;
    const cs_tally *to;
    size_t options; /* that are within reach */
    size_t cells_per_task, work_per_task;
} table_step;

static bool add_range(void *job, size_t task, const cs_worker *worker) {
    const table_step *step = job;
    const cs_addend *addend = step->addend;
    size_t begin = task * step->cells_per_task;
    size_t end = cs_min(begin + step->cells_per_task, whole_tiles(step->to->size));
    for (size_t plane = 0; plane < step->to->planes; plane++) {
        double *out = cs_plane(step->to, plane);
        if (plane >= step->from->planes) {
            clear_cells(out + begin, end - begin);
            continue;
        }
        cs_shifted_sum sum = {cs_plane(step->from, plane), step->from->size, addend->steps,
                              addend->weights, step->options};
        cs_best_kernels()->add_shifted(&sum, begin, end, out);
    }
    carry_digits(step->to, begin, end);
    return cs_worker_tick(worker, 0, step->work_per_task);
}

static bool add_to_table(cs_context *context, const cs_tally *from, const cs_addend *addend,
                         uint64_t greatest, cs_tally *to) {
    if (!lay_out(context, to, false, greatest + 1, to->planes)) return false;
    to->size = greatest + 1;
    for (size_t plane = 0; plane < from->planes; plane++) {
        clear_cells(cs_plane(from, plane) - CS_TILE, CS_TILE);
        clear_cells(cs_plane(from, plane) + from->size, CS_TILE);
    }
    size_t options = addend->length;
    while (addend->steps[options - 1] > greatest) options--;
    /* Each cell gets a share of the terms, and costs a few more to store. */
    double overlap = fmin(1, (double)(from->size + CS_TILE) / (double)to->size);
    size_t terms_per_cell = to->planes * (4 + (size_t)(overlap * (double)options));
    size_t cells = cs_min(MAX_TERMS_PER_TASK / terms_per_cell, MAX_DIGITS_PER_TASK / to->planes);
    cells = whole_tiles(cs_min(cs_max(cells, 1), to->size));
    table_step step = {from, addend, to, options, cells, cells * terms_per_cell / TERMS_PER_TICK};
    size_t tasks = (to->size + cells - 1) / cells;
    size_t workers =
        cs_worker_count(context, tasks * cells * terms_per_cell / MIN_TERMS_PER_WORKER);
    uint64_t work_after = cs_work_done(context) + tasks * step.work_per_task;
    /* Only one thread counts its work, but a deadline must fall alike on any number of them. */
    uint64_t deadline = context->deadline;
    cs_set_deadline(context, 0);
    bool done = cs_parallel(context, workers, tasks, add_range, &step);
    context->past_work = work_after - context->work;
    cs_set_deadline(context, deadline);
    return done;
}

/* ---- Adding an addend to a list ----
 *
 * The two are the sides of a staircase. Its cells are walked in order, and equal sums are merged.
 */

/* Sums of steps go up to 2^64 - 1. Less this, they are keys in the same order. */
#define KEY_BIAS (UINT64_C(1) << 63)

typedef struct list_step {
    cs_context *job;    /* which owns the tallies */
    cs_context scratch; /* which owns the staircase and its walk */
    const cs_tally *from;
    const cs_addend *addend;
    cs_tally *to;
    size_t room;          /* in `to` */
    cs_running_sum *open; /* for each plane, the weight so far of the last sum in `to` */
} list_step;

static const cs_key *biased_keys(cs_context *context, const uint64_t *steps, size_t count,
                                 uint64_t bias) {
    cs_key *keys = cs_alloc(context, count + CS_PADDING, sizeof *keys);
    for (size_t i = 0; keys && i < count + CS_PADDING; i++)
        keys[i].integer = (int64_t)(steps[cs_min(i, count - 1)] - bias);
    return keys;
}

/* The two sides share the bias, so that each fits in a key. */
static bool state_staircase(list_step *step, cs_part *part) {
    const cs_tally *from = step->from;
    const cs_addend *addend = step->addend;
    uint64_t share = cs_min(addend->range, KEY_BIAS);
    const cs_key *rows = biased_keys(&step->scratch, from->sums, from->size, KEY_BIAS - share);
    const cs_key *columns =
        rows ? biased_keys(&step->scratch, addend->steps, addend->length, share) : NULL;
    *part = (cs_part){.stair = {.arithmetic = {CS_INTEGER_SUM, false},
                                .keys = {rows, columns},
                                .lengths = {(uint32_t)from->size, (uint32_t)addend->length}}};
    return columns != NULL;
}

/* Moves the new list to a larger block of the job's. The scratch space counts against the limit
 * there, and the block against the limit in the scratch space. */
static bool make_room(list_step *step, size_t room) {
    cs_tally *to = step->to;
    cs_tally old = *to;
    size_t own_bytes = step->scratch.used_bytes - step->job->used_bytes;
    step->job->used_bytes += own_bytes;
    if (old.size > 0) to->memory = (cs_buffer){0};
    bool done = lay_out(step->job, to, true, room, old.planes);
    if (done && old.size > 0) {
        memcpy(to->sums, old.sums, old.size * sizeof *old.sums);
        for (size_t plane = 0; plane < old.planes; plane++)
            memcpy(cs_plane(to, plane), cs_plane(&old, plane), old.size * sizeof(double));
        to->size = old.size;
        cs_free_tally(step->job, &old);
    }
    step->scratch.used_bytes = step->job->used_bytes;
    step->job->used_bytes -= own_bytes;
    if (!done) step->scratch.error = step->job->error;
    step->room = room;
    return done;
}

static void merge_band(list_step *step, cs_cells cells, size_t count) {
    cs_tally *to = step->to;
    for (size_t i = 0; i < count; i++) {
        uint64_t sum = (uint64_t)cells.keys[i].integer + KEY_BIAS;
        bool is_new = to->size == 0 || to->sums[to->size - 1] != sum;
        if (is_new) to->sums[to->size++] = sum;
        double weight = step->addend->weights[cs_origin_rank(cells.origins[i], 1)];
        size_t row = cs_origin_rank(cells.origins[i], 0);
        for (size_t plane = 0; plane < step->from->planes; plane++) {
            if (is_new) step->open[plane] = (cs_running_sum){0};
            cs_add_term(&step->open[plane], weight * cs_plane(step->from, plane)[row]);
            cs_plane(to, plane)[to->size - 1] = cs_total(step->open[plane]);
        }
    }
}

static bool walk_pairs(list_step *step, uint64_t greatest) {
    cs_context *context = &step->scratch;
    cs_part part;
    cs_cut cursor = {0};
    cs_cut end = {0};
    step->open = cs_zeros(context, step->from->planes, sizeof *step->open);
    if (!step->open || !state_staircase(step, &part)) return false;
    cs_union sums = cs_union_of(&part);
    cs_cut_none(&sums, &cursor);
    if (!cs_cut_at(context, &sums, (cs_key){.integer = (int64_t)(greatest - KEY_BIAS)}, &end))
        return false;
    cs_walker walker = {0};
    cs_buffer buffer = {0};
    for (cs_walk walk = {&sums, &cursor, &end, end.count, CS_EVERY_CELL};
         cursor.count < end.count;) {
        size_t count = cs_next_band_size(walk);
        size_t max = step->to->size + (end.count - cursor.count);
        cs_cells cells = {0};
        if ((step->to->size + count > step->room &&
             !make_room(step, cs_min(max, 2 * cs_max(step->to->size, step->from->size) + count))) ||
            !cs_cells_reserve(context, &sums, &buffer, count, &cells) ||
            !cs_walk_band(context, &walker, walk, cells, &count) ||
            !cs_tick(context, count * (3 + step->from->planes / 2)))
            return false;
        merge_band(step, cells, count);
    }
    return true;
}

static bool add_to_list(cs_context *context, const cs_tally *from, const cs_addend *addend,
                        uint64_t greatest, cs_tally *to) {
    list_step step = {context, .from = from, .addend = addend, .to = to};
    to->size = 0;
    cs_step_open(&step.scratch, context);
    bool done = walk_pairs(&step, greatest);
    cs_step_close(&step.scratch, context);
    if (!done) return false;
    size_t end = whole_tiles(to->size);
    for (size_t plane = 0; plane < to->planes; plane++) {
        size_t written = plane < from->planes ? to->size : 0;
        memset(cs_plane(to, plane) + written, 0, (end - written) * sizeof(double));
    }
    carry_digits(to, 0, end);
    return true;
}

/* ---- Building ---- */

typedef struct builder {
    cs_context *context;
    cs_tally_job job;
    uint64_t last_sum; /* the greatest that any step will reach */
    cs_tally now, spare;
    double sums;      /* that are reached, or more */
    double top_digit; /* no digit of the last plane is greater */
} builder;

static void swap_tallies(builder *b) {
    cs_tally held = b->now;
    b->now = b->spare;
    b->spare = held;
}

/* The next step's digits are under 2^53, but the last may be too great for the step after it. So
 * this finds how many more planes the step has to carry into. */
static size_t more_planes(builder *b, const cs_addend *addend) {
    if (!b->job.exact) return 0;
    double base = (double)(UINT64_C(1) << b->now.digit_bits);
    double options = (double)addend->options;
    if ((b->top_digit + 1) * options >= base)
        b->top_digit = greatest_in_plane(&b->now, b->now.planes - 1);
    size_t more = 0;
    for (b->top_digit = (b->top_digit + 1) * options - 1; b->top_digit >= base; more++)
        b->top_digit = floor(b->top_digit / base);
    return more;
}

/* A table is given the room that it will end up needing, if that is not far more, since each new
 * block costs more in page faults than in arithmetic. */
static bool reserve_table(builder *b, uint64_t greatest, size_t planes) {
    double bytes = tally_bytes(false, (double)greatest + 1, (double)planes);
    if (bytes > (double)b->spare.memory.bytes && b->last_sum / MAX_TABLE_GROWTH <= greatest)
        bytes = tally_bytes(false, (double)b->last_sum + 1, (double)planes);
    return reserve_bytes(b->context, &b->spare, bytes);
}

static bool change_form(builder *b, bool listed, uint64_t greatest) {
    if (listed == (b->now.sums != NULL)) return true;
    bool done = listed ? list_table(b->context, &b->now, &b->spare)
                       : reserve_table(b, greatest, b->now.planes) &&
                             spread_list(b->context, &b->now, &b->spare);
    swap_tallies(b);
    return done;
}

static bool add_addend(builder *b, const cs_addend *addend) {
    outline from = {b->sums, cs_tally_sum(&b->now, b->now.size - 1), (double)b->now.planes};
    double as_table = table_work(from, addend, b->job.reach);
    double as_list = from.sums <= MAX_LIST_LENGTH ? list_work(from, addend) : INFINITY;
    if (!cs_has_time(b->context, fmin(as_table, as_list))) return false;
    bool listed = as_list < as_table;
    uint64_t greatest = greatest_after(from.greatest, addend, b->job.reach);
    if (!change_form(b, listed, greatest)) return false;

    size_t planes = b->spare.planes = b->now.planes + more_planes(b, addend);
    bool done = listed ? add_to_list(b->context, &b->now, addend, greatest, &b->spare)
                       : reserve_table(b, greatest, planes) &&
                             add_to_table(b->context, &b->now, addend, greatest, &b->spare);
    if (!done) return false;
    swap_tallies(b);
    b->sums = fmin(b->sums * (double)addend->length, (double)b->now.size);
    return true;
}

bool cs_build_tally(cs_context *context, cs_tally_job job, cs_tally *tally) {
    builder b = {context, job, .sums = 1, .top_digit = 1};
    for (size_t i = 0; i < job.count; i++)
        b.last_sum = greatest_after(b.last_sum, &job.arrays[i], job.reach);
    b.now.digit_bits = b.spare.digit_bits = digit_bits(job);
    if (!lay_out(context, &b.now, false, 1, 1)) return false;
    b.now.weights[b.now.size++] = 1;
    for (size_t i = 0; i < job.count; i++) {
        if (!add_addend(&b, &job.arrays[i])) return false;
    }
    cs_free_tally(context, &b.spare);
    *tally = b.now;
    return true;
}
