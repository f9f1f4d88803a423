/* Answering a question from the tallies of two halves of the addends.
 *
 * The sums within a reach are counted in one pass up one tally and down the other's running totals.
 * Beside one tally of all the addends, the halves have half the range and half the digits, or as
 * lists the square root of the length. A k-th sum takes a few such passes. */
#include "counting/methods.h"

typedef struct halves {
    cs_tally_job jobs[2];
    cs_estimate cost;
} halves;

/* ---- Choosing the halves ---- */

static size_t words_for(double bits) { return (size_t)(bits + 1) / 64 + 1; }

static halves split_at(const cs_addend *arrays, size_t count, size_t middle,
                       const cs_count_query *question) {
    halves split = {.jobs = {{arrays, middle, question->reach, true},
                             {arrays + middle, count - middle, question->reach, true}}};
    double joins = question->finds_reach ? JOINS_PER_RANK : 1;
    for (int side = 0; side < 2; side++) {
        cs_tally_forecast half = cs_forecast_tally(split.jobs[side]);
        double words = (double)words_for(half.bits);
        double listed = half.size * (words + 1) * sizeof(uint64_t);
        split.cost.work +=
            half.cost.work + half.size * words * (LISTING_WORK + joins * JOIN_WORK * sqrt(words));
        split.cost.bytes = fmax(split.cost.bytes, side * listed + half.cost.bytes + listed);
    }
    return split;
}

/* Deals the addends out, widest first, each to the half that is smaller so far. Both halves keep
 * their order. Returns the length of the first. */
static size_t deal_evenly(const cs_lattice *lattice, uint64_t reach, cs_addend *dealt) {
    double sums[2] = {1, 1};
    double cells[2] = {1, 1};
    size_t ends[2] = {0, lattice->count};
    for (size_t i = lattice->count; i-- > 0;) {
        const cs_addend *addend = &lattice->arrays[i];
        int side = fmin(sums[1], cells[1]) < fmin(sums[0], cells[0]);
        cells[side] += (double)cs_min(addend->range, reach);
        sums[side] *= (double)addend->length;
        dealt[side ? --ends[1] : ends[0]++] = *addend;
    }
    for (size_t i = 0; i < ends[0] / 2; i++) {
        cs_addend held = dealt[i];
        dealt[i] = dealt[ends[0] - 1 - i];
        dealt[ends[0] - 1 - i] = held;
    }
    return ends[0];
}

/* One wide addend turns a table into a far longer list. So where the scale jumps, it may be better
 * to keep the narrow addends together. */
static halves choose_halves(const cs_lattice *lattice, const cs_count_query *question,
                            cs_addend *dealt) {
    size_t count = lattice->count;
    halves best = split_at(dealt, count, deal_evenly(lattice, question->reach, dealt), question);
    uint64_t before = 0;
    for (size_t i = 0; i < count; before += lattice->arrays[i++].range) {
        if (before == 0 || lattice->arrays[i].range / 2 < before) continue;
        halves split = split_at(lattice->arrays, count, i, question);
        if (split.cost.work < best.cost.work) best = split;
    }
    return best;
}

bool cs_forecast_halves(cs_context *context, const cs_lattice *lattice,
                        const cs_count_query *question, cs_estimate *cost) {
    cs_addend *dealt = cs_alloc(context, lattice->count, sizeof *dealt);
    if (dealt) *cost = choose_halves(lattice, question, dealt).cost;
    cs_free(context, dealt);
    return dealt != NULL;
}

/* ---- Joining them ---- */

/* For each sum that is reached, in order: its steps, and then its count. */
typedef struct counted_sums {
    uint64_t *records;
    size_t size, words;
} counted_sums;

static uint64_t *record_at(counted_sums list, size_t at) {
    return list.records + at * (list.words + 1);
}

static cs_big count_at(counted_sums list, size_t at) {
    return (cs_big){record_at(list, at) + 1, list.words};
}

/* With `running`, each count includes those before it. */
static bool list_half(cs_context *context, cs_tally_job job, bool running, counted_sums *list) {
    cs_tally tally;
    if (!cs_build_tally(context, job, &tally)) return false;
    double digits = (double)tally.planes * tally.digit_bits + log2((double)tally.size);
    *list = (counted_sums){.words = words_for(fmin(cs_forecast_tally(job).bits, digits))};
    list->records = cs_alloc(context, tally.size, (list->words + 1) * sizeof(uint64_t));
    if (!list->records) return false;
    for (size_t at = 0; at < tally.size; at++) {
        if (!cs_is_reached(&tally, at)) continue;
        cs_big count = count_at(*list, list->size);
        *record_at(*list, list->size) = cs_tally_sum(&tally, at);
        cs_read_count(&tally, at, count);
        if (running && list->size > 0) cs_big_add(count, count_at(*list, list->size - 1));
        list->size++;
        if (!cs_tick(context, list->words)) return false;
    }
    cs_free_tally(context, &tally);
    return true;
}

typedef struct join_state {
    counted_sums left, running;
    cs_big count;        /* of the sums within the last reach */
    uint64_t last, next; /* the greatest of those, and the least of the others if any is */
} join_state;

/* Inlined, so that counts of one word get a loop of their own. */
CS_INLINE bool join_words(cs_context *context, join_state *j, uint64_t reach, size_t left_words,
                          size_t running_words) {
    counted_sums left = {j->left.records, j->left.size, left_words};
    counted_sums running = {j->running.records, j->running.size, running_words};
    uint64_t last = 0;
    uint64_t next = UINT64_MAX;
    size_t end = running.size - 1;
    size_t at = 0;
    for (; at < left.size && *record_at(left, at) <= reach; at++) {
        uint64_t steps = *record_at(left, at);
        while (*record_at(running, end) > reach - steps) end--;
        last = cs_max(last, steps + *record_at(running, end));
        if (end + 1 < running.size) next = cs_min(next, steps + *record_at(running, end + 1));
        cs_big_add_product(j->count, count_at(left, at), count_at(running, end));
        if (at % 64 == 0 && !cs_tick(context, 48 + 16 * left_words * running_words)) return false;
    }
    j->last = last;
    j->next = at < left.size ? cs_min(next, *record_at(left, at)) : next;
    return true;
}

static bool join(cs_context *context, join_state *j, uint64_t reach) {
    cs_big_set(j->count, 0);
    return j->left.words == 1 && j->running.words == 1
               ? join_words(context, j, reach, 1, 1)
               : join_words(context, j, reach, j->left.words, j->running.words);
}

/* The sum lies from ends[0] to ends[1]. Each probe is where the logarithms of the counts at those
 * ends put the rank, by the Illinois rule. Every fourth bisects, which bounds the worst case. */
static bool find_rank(cs_context *context, join_state *j, cs_count_query *question) {
    uint64_t ends[2] = {0, question->reach};
    double misses[2] = {INFINITY, INFINITY};
    for (int probe = 0, moved = -1; ends[0] < ends[1]; probe++) {
        uint64_t width = ends[1] - ends[0];
        double share = misses[0] / (misses[0] + misses[1]);
        bool bisects = probe % 4 == 3 || !(share > 0 && share < 1);
        uint64_t offset = bisects ? width / 2 : (uint64_t)(share * (double)width);
        if (!join(context, j, ends[0] + cs_min(offset, width - 1))) return false;
        int side = !cs_big_less(j->count, question->count);
        ends[side] = side ? j->last : cs_min(j->next, ends[1]);
        misses[side] = fabs(cs_big_log2(j->count) - cs_big_log2(question->count));
        if (side == moved) misses[!side] /= 2;
        moved = side;
    }
    question->reach = ends[1];
    return true;
}

bool cs_ask_halves(cs_context *context, const cs_lattice *lattice, cs_count_query *question) {
    cs_addend *dealt = cs_alloc(context, lattice->count, sizeof *dealt);
    if (!dealt) return false;
    halves split = choose_halves(lattice, question, dealt);
    join_state j;
    if (!list_half(context, split.jobs[0], false, &j.left) ||
        !list_half(context, split.jobs[1], true, &j.running) ||
        !cs_big_new(context, j.left.words + j.running.words + 1, &j.count))
        return false;
    if (question->finds_reach) return find_rank(context, &j, question);
    if (!join(context, &j, question->reach)) return false;
    cs_big_copy(j.count, question->count);
    return true;
}
