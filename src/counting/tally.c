#include "counting/tally.h"

/* ---- Costs ---- */

/* The work of one step, for each plane. A table pays for each term and each cell of the result. A
 * list pays for each pair, mostly to sort it. */
#define TERM_WORK (1.0 / 28)
#define CELL_WORK (1.0 / 6)
#define PAIR_WORK 3.0
#define PAIR_DIGIT_WORK 0.5
#define LIST_SETUP_WORK 500.0

/* A list is a side of a staircase. */
#define LONGEST_LIST ((double)CARTSUM_MAX_LENGTH)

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
    uint64_t most = 2;
    for (size_t i = 0; i < job.count; i++) most = cs_max(most, job.arrays[i].options);
    return 53 - (64 - __builtin_clzll(most - 1));
}

static double tally_bytes(bool listed, double room, double planes) {
    return (room + 3 * CS_TILE) * (planes + listed) * sizeof(double);
}

cs_tally_forecast cs_forecast_tally(cs_tally_job job) {
    cs_tally_forecast found = {.size = 1};
    outline now = {1, 0, 1};
    int bits_a_digit = digit_bits(job);
    for (const cs_addend *addend = job.arrays; addend < job.arrays + job.count; addend++) {
        double as_table = table_work(now, addend, job.reach);
        double as_list = list_work(now, addend);
        bool listed = as_list < as_table;
        found.bits += log2((double)addend->options);
        now.planes = job.exact ? 1 + floor((found.bits + 1) / bits_a_digit) : 1;
        now.greatest = greatest_after(now.greatest, addend, job.reach);
        now.sums = fmin(now.sums * (double)addend->length, (double)now.greatest + 1);
        found.size = listed ? now.sums : (double)now.greatest + 1;
        found.cost.work += fmin(as_table, as_list);
        /* A step reads one tally and writes another. A list also has to grow, and be a staircase.
         */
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

bool cs_lay_out_tally(cs_context *context, cs_tally *tally, bool listed, size_t room,
                      size_t planes) {
    if (!reserve_bytes(context, tally, tally_bytes(listed, (double)room, (double)planes)))
        return false;
    /* Vector stores are quicker when they stay within a cache line. */
    double *block = tally->memory.data;
    tally->weights = block + CS_TILE + (0 - (uintptr_t)block / sizeof *block) % CS_LINE_KEYS;
    tally->size = 0;
    tally->planes = planes;
    tally->stride = cs_whole_tiles(room) + CS_TILE;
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
    if (!cs_lay_out_tally(context, table, false, cells, list->planes)) return false;
    table->size = cells;
    for (size_t plane = 0; plane < list->planes; plane++) {
        double *to = cs_plane(table, plane);
        cs_best_kernels()->fill((cs_key){.real = -0.0}, cells, (cs_key *)to);
        for (size_t at = 0; at < list->size; at++) to[list->sums[at]] = cs_plane(list, plane)[at];
    }
    return cs_tick(context, cells / 8);
}

static bool list_table(cs_context *context, const cs_tally *table, cs_tally *list) {
    if (!cs_lay_out_tally(context, list, true, cs_count_reached(table), table->planes))
        return false;
    for (size_t at = 0; at < table->size; at++) {
        if (!cs_is_reached(table, at)) continue;
        for (size_t plane = 0; plane < table->planes; plane++)
            cs_plane(list, plane)[list->size] = cs_plane(table, plane)[at];
        list->sums[list->size++] = at;
    }
    return cs_tick(context, table->size);
}

/* ---- Digits ---- */

void cs_carry_digits(const cs_tally *tally, size_t begin, size_t end) {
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

/* A table is given the room that it will end up needing, if that is not far off, since each new
 * block costs more in page faults than in arithmetic. */
static bool reserve_table(builder *b, uint64_t greatest, size_t planes) {
    enum { FAR_OFF = 32 };
    double bytes = tally_bytes(false, (double)greatest + 1, (double)planes);
    if (bytes > (double)b->spare.memory.bytes && b->last_sum / FAR_OFF <= greatest)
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
    double as_list = from.sums <= LONGEST_LIST ? list_work(from, addend) : INFINITY;
    if (!cs_has_time(b->context, fmin(as_table, as_list))) return false;
    bool listed = as_list < as_table;
    uint64_t greatest = greatest_after(from.greatest, addend, b->job.reach);
    if (!change_form(b, listed, greatest)) return false;

    size_t planes = b->spare.planes = b->now.planes + more_planes(b, addend);
    bool done = listed ? cs_add_to_list(b->context, &b->now, addend, greatest, &b->spare)
                       : reserve_table(b, greatest, planes) &&
                             cs_add_to_table(b->context, &b->now, addend, greatest, &b->spare);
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
    if (!cs_lay_out_tally(context, &b.now, false, 1, 1)) return false;
    b.now.weights[b.now.size++] = 1;
    for (size_t i = 0; i < job.count; i++) {
        if (!add_addend(&b, &job.arrays[i])) return false;
    }
    cs_free_tally(context, &b.spare);
    *tally = b.now;
    return true;
}
