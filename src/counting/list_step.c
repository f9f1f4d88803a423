/* Adding an addend to a tally that is a list. The list and the addend are the sides of a staircase.
 * Its cells are walked in order, and those with equal sums are merged. */
#include "counting/running_sum.h"
#include "counting/tally.h"
#include "staircase/walk.h"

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
    bool done = cs_lay_out_tally(step->job, to, true, room, old.planes);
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
        size_t most = step->to->size + (end.count - cursor.count);
        cs_cells cells = {0};
        if ((step->to->size + count > step->room &&
             !make_room(step,
                        cs_min(most, 2 * cs_max(step->to->size, step->from->size) + count))) ||
            !cs_cells_reserve(context, &sums, &buffer, count, &cells) ||
            !cs_walk_band(context, &walker, walk, cells, &count) ||
            !cs_tick(context, count * (3 + step->from->planes / 2)))
            return false;
        merge_band(step, cells, count);
    }
    return true;
}

bool cs_add_to_list(cs_context *context, const cs_tally *from, const cs_addend *addend,
                    uint64_t greatest, cs_tally *to) {
    list_step step = {context, .from = from, .addend = addend, .to = to};
    to->size = 0;
    cs_step_open(&step.scratch, context);
    bool done = walk_pairs(&step, greatest);
    cs_step_close(&step.scratch, context);
    if (!done) return false;
    size_t end = cs_whole_tiles(to->size);
    for (size_t plane = 0; plane < to->planes; plane++) {
        size_t written = plane < from->planes ? to->size : 0;
        memset(cs_plane(to, plane) + written, 0, (end - written) * sizeof(double));
    }
    cs_carry_digits(to, 0, end);
    return true;
}
