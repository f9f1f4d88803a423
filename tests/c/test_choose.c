/* The k best sets against a list of all subsets, in the stated order. */
#include <cartsum/picks.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "support/check.h"

enum { MOST_GROUPS = 4, MOST_OPTIONS = 11, MOST_SETS = 1 << MOST_OPTIONS, SEEDS = 2500 };

/* The oracle's stand-in for infinity: more than any finite sum, and as doubles still exact. */
#define ENORMOUS (INT64_C(1) << 40)

typedef struct question {
    size_t option_count;
    int64_t values[MOST_OPTIONS], weights[MOST_OPTIONS];
    double reals[MOST_OPTIONS]; /* an eighth of the values */
    size_t groups[MOST_OPTIONS], least[MOST_GROUPS], most[MOST_GROUPS];
    cartsum_array arrays[MOST_GROUPS];
    const int64_t *weight_rows[MOST_GROUPS];
    cartsum_input input;
    cartsum_picks picks;
    cartsum_options options;
} question;

typedef struct set {
    int64_t sum, cost;
    uint32_t members;    /* a bit for each position */
    uint32_t precedence; /* the same bits, with the first option of the stated order highest */
} set;

static int64_t random_between(uint64_t *state, int64_t low, int64_t high) {
    return low + (int64_t)random_below(state, (uint64_t)(high - low + 1));
}

static double real_of(int64_t value) {
    if (llabs(value) < ENORMOUS / 2) return (double)value / 8;
    return value < 0 ? -INFINITY : INFINITY;
}

static void draw_options(uint64_t *state, question *q) {
    static const int64_t spreads[] = {0, 1, 3, 20, 1000000};
    int64_t values = spreads[random_below(state, 5)];
    int64_t weights = spreads[1 + random_below(state, 4)];
    int64_t least_value = random_below(state, 2) ? -values : 0;
    int64_t least_weight = random_below(state, 3) ? 0 : -weights;
    int64_t multiple = random_below(state, 4) ? 1 : 6;
    int64_t slope = random_below(state, 3) ? 0 : random_between(state, -2, 2);
    bool infinite = q->input.type == CARTSUM_F64 && random_below(state, 3) == 0;
    int64_t infinity = random_below(state, 2) ? ENORMOUS : -ENORMOUS;
    for (size_t i = 0; i < q->option_count; i++) {
        q->weights[i] = multiple * random_between(state, least_weight, weights);
        q->values[i] = random_between(state, least_value, values) + slope * q->weights[i];
        if (infinite && random_below(state, 4) == 0) q->values[i] = infinity;
        q->reals[i] = real_of(q->values[i]);
    }
}

static void draw_groups(uint64_t *state, question *q) {
    size_t count = 1 + random_below(state, MOST_GROUPS);
    size_t size = 0;
    for (size_t g = 0; g < count; g++) {
        size_t first = q->option_count;
        size_t room = MOST_OPTIONS - first - (count - g - 1);
        size_t length = 1 + random_below(state, room);
        for (size_t i = 0; i < length; i++) q->groups[q->option_count++] = g;
        q->least[g] = random_below(state, 2) ? random_below(state, length + 1) : 0;
        q->most[g] = q->least[g] + (random_below(state, 3) ? random_below(state, length + 2) : 0);
        size += q->least[g] + random_below(state, 2);
        const void *values =
            q->input.type == CARTSUM_F64 ? (void *)&q->reals[first] : (void *)&q->values[first];
        q->arrays[g] = (cartsum_array){values, length};
        q->weight_rows[g] = &q->weights[first];
    }
    q->input.array_count = count;
    if (random_below(state, 2)) q->picks.set_size = size;
}

/* The ends lie near the total of some set of about the right size. */
static void draw_totals(uint64_t *state, question *q) {
    int64_t near = 0;
    for (size_t i = 0; i < q->option_count; i++) {
        size_t g = q->groups[i];
        if (random_below(state, 2 * q->arrays[g].length) < q->least[g] + q->most[g]) {
            near += q->weights[i];
        }
    }
    uint64_t kind = random_below(state, 7);
    if (kind == 0) return;
    q->picks.weights = q->weight_rows;
    if (kind >= 3) q->picks.low = near - (kind == 4 ? 0 : llabs(q->weights[0]) + 1);
    if (kind != 3) q->picks.high = near;
    if (kind == 6) q->picks.step = 2 + random_below(state, 2 + (uint64_t)llabs(q->weights[0]));
}

static void draw(uint64_t seed, question *q) {
    *q = (question){.picks = CARTSUM_PICKS_INIT, .options = CARTSUM_OPTIONS_INIT};
    q->input = (cartsum_input){random_below(&seed, 2) ? CARTSUM_F64 : CARTSUM_I64, q->arrays, 0};
    q->options.direction = random_below(&seed, 2) ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    q->picks.least = q->least;
    q->picks.most = q->most;
    draw_groups(&seed, q);
    draw_options(&seed, q);
    draw_totals(&seed, q);
}

/* ---- The oracle ---- */

static int64_t cost_of(const question *q, int64_t value) {
    return q->options.direction == CARTSUM_LARGEST ? -value : value;
}

static uint32_t precedence_of(const question *q, size_t option) {
    size_t later = 0;
    for (size_t i = 0; i < q->option_count; i++) {
        int64_t worse = cost_of(q, q->values[i] - q->values[option]);
        later += q->groups[i] != q->groups[option] ? i > option : worse ? worse > 0 : i > option;
    }
    return UINT32_C(1) << later;
}

static bool is_allowed(const question *q, uint32_t members) {
    size_t counts[MOST_GROUPS] = {0};
    int64_t total = 0;
    for (size_t i = 0; i < q->option_count; i++) {
        counts[q->groups[i]] += members >> i & 1;
        total += members >> i & 1 ? q->weights[i] : 0;
    }
    for (size_t g = 0; g < q->input.array_count; g++) {
        if (counts[g] < q->least[g] || counts[g] > q->most[g]) return false;
    }
    const cartsum_picks *p = &q->picks;
    return (p->set_size == CARTSUM_ANY_SIZE ||
            p->set_size == (size_t)__builtin_popcount(members)) &&
           total >= p->low && total <= p->high &&
           (p->step == 0 || (total - p->low) % (int64_t)p->step == 0);
}

static int compare_sets(const void *first, const void *second) {
    const set *a = first;
    const set *b = second;
    if (a->cost != b->cost) return a->cost < b->cost ? -1 : 1;
    return a->precedence > b->precedence ? -1 : 1;
}

static size_t list_all(const question *q, set *sets) {
    uint32_t precedences[MOST_OPTIONS];
    for (size_t i = 0; i < q->option_count; i++) precedences[i] = precedence_of(q, i);
    size_t count = 0;
    for (uint32_t members = 0; members < UINT32_C(1) << q->option_count; members++) {
        if (!is_allowed(q, members)) continue;
        set s = {.members = members};
        for (size_t i = 0; i < q->option_count; i++) {
            s.sum += members >> i & 1 ? q->values[i] : 0;
            s.precedence |= members >> i & 1 ? precedences[i] : 0;
        }
        s.cost = cost_of(q, s.sum);
        sets[count++] = s;
    }
    qsort(sets, count, sizeof *sets, compare_sets);
    return count;
}

/* ---- The comparison ---- */

static union {
    int64_t integer;
    double real;
} sums[MOST_SETS];
static uint32_t rows[MOST_SETS * MOST_OPTIONS];

static void check_results(const question *q, const set *expected, size_t count) {
    size_t width = cartsum_choose_width(&q->input, &q->picks);
    for (size_t rank = 0; rank < count; rank++) {
        CHECK(q->input.type == CARTSUM_F64 ? sums[rank].real == real_of(expected[rank].sum)
                                           : sums[rank].integer == expected[rank].sum);
        uint32_t left = expected[rank].members;
        for (size_t i = 0; i < width; i++, left &= left - 1) {
            uint32_t position = left ? (uint32_t)__builtin_ctz(left) : CARTSUM_NO_OPTION;
            CHECK(rows[rank * width + i] == position);
        }
        CHECK(left == 0);
    }
}

static size_t lesser(size_t a, size_t b) { return a < b ? a : b; }

static void check_page(const question *q, const set *all, size_t count, size_t skip, size_t k) {
    size_t written = 0;
    cartsum_status status =
        cartsum_choose(&q->input, &q->picks, skip, k, &q->options, sums, rows, &written, NULL);
    CHECK(status == (count == 0 ? CARTSUM_BAD_INPUT : CARTSUM_OK));
    CHECK(written == lesser(k, count - lesser(count, skip)));
    check_results(q, all + lesser(count, skip), written);
}

static void check_stream(const question *q, const set *all, size_t count, uint64_t *state) {
    cartsum_choose_stream *stream = NULL;
    CHECK(!cartsum_choose_open(&q->input, &q->picks, &q->options, &stream, NULL));
    for (size_t done = 0, written = 1; written > 0; done += written) {
        size_t k = 1 + random_below(state, 3 + done);
        size_t ahead = 0;
        CHECK(!cartsum_choose_peek(stream, k, &ahead, NULL) && ahead == lesser(k, count - done));
        CHECK(!cartsum_choose_next(stream, k, sums, rows, &written, NULL) && written == ahead);
        check_results(q, all + done, written);
    }
    cartsum_choose_close(stream);
}

/* An argument multiplies the number of seeds. */
int main(int argc, char **argv) {
    static set all[MOST_SETS];
    uint64_t seeds = SEEDS * (argc > 1 ? strtoull(argv[1], NULL, 10) : 1);
    size_t possible = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        check_case("seed %llu", (unsigned long long)seed);
        question q;
        draw(seed, &q);
        size_t count = list_all(&q, all);
        uint64_t state = ~seed;
        check_page(&q, all, count, 0, 1 + random_below(&state, 4));
        check_page(&q, all, count, random_below(&state, count + 2), 1 + random_below(&state, 30));
        if (count > 0) check_stream(&q, all, count, &state);
        possible += count > 0;
    }
    CHECK(possible > seeds / 2 && possible < seeds);
    return 0;
}
