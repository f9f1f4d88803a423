/* The search under rules, against a brute force over every subset. */
#include <stdlib.h>
#include <string.h>

#include "rules/by_cost.h"
#include "rules/diverse.h"
#include "support/check.h"
#include "support/faults.h"

enum { SEEDS = 1500, MAX_SMALL = 14, MAX_OPTIONS = 200, MAX_INDICATORS = 4, MAX_RULES = 24 };
enum { MAX_VARIABLES = MAX_OPTIONS + MAX_INDICATORS, MAX_TARGETED = 7 };

typedef struct problem {
    cs_program program;
    cs_cost costs[MAX_VARIABLES];
    cs_indicator indicators[MAX_INDICATORS];
    uint32_t members[MAX_INDICATORS][MAX_OPTIONS];
    cs_linear_rule rules[MAX_RULES];
    uint32_t variables[MAX_RULES][MAX_VARIABLES];
    int64_t factors[MAX_RULES][MAX_VARIABLES];
    size_t differ, max_uses;
} problem;

/* Bit j of `options` is option j. */
typedef struct set {
    cs_cost cost;
    uint64_t options;
    cs_cost distance; /* with a target: from it, and in the low bits the number of options */
} set;

static set expected[1 << 16];

static void start(problem *p, size_t options) {
    memset(p, 0, sizeof *p);
    p->program = (cs_program){options, options, p->indicators, 0, p->costs, p->rules, 0, false, 0};
}

static cs_linear_rule *add_rule(problem *p, int64_t low, int64_t high) {
    size_t i = p->program.rule_count++;
    p->rules[i] = (cs_linear_rule){p->variables[i], p->factors[i], 0, low, high};
    return &p->rules[i];
}

static void add_term(problem *p, size_t variable, int64_t factor) {
    size_t i = p->program.rule_count - 1;
    p->variables[i][p->rules[i].length] = (uint32_t)variable;
    p->factors[i][p->rules[i].length] = factor;
    p->rules[i].length += factor != 0;
}

static void add_count(problem *p, size_t begin, size_t end, int64_t low, int64_t high) {
    add_rule(p, low, high);
    for (size_t j = begin; j < end; j++) add_term(p, j, 1);
}

static int64_t between(uint64_t *state, int64_t low, int64_t high) {
    return low + (int64_t)random_below(state, (uint64_t)(high - low + 1));
}

static cs_cost draw_cost(uint64_t *state, uint64_t kind) {
    cs_cost small = between(state, -3, 3), huge = (cs_cost)1 << 117;
    switch (kind) {
    case 0:
        return 0;
    case 1:
        return 7;
    case 2:
        return small;
    case 3:
        return 6 * between(state, 0, 2);
    case 4:
        return huge + small;
    case 5:
        return small + (random_below(state, 4) == 0 ? huge * between(state, -1, 1) : 0);
    case 6:
        return between(state, -(1LL << 57), 1LL << 57) * ((cs_cost)1 << 60) + small;
    default:
        return between(state, -1000, 1000);
    }
}

/* The options, and after them the indicators that they turn on. */
static uint64_t with_indicators(const cs_program *program, uint64_t options) {
    uint64_t all = options;
    for (size_t i = 0; i < program->indicator_count; i++) {
        for (size_t t = 0; t < program->indicators[i].length; t++) {
            all |= (options >> program->indicators[i].options[t] & 1)
                   << (program->option_count + i);
        }
    }
    return all;
}

static int64_t rule_sum(const cs_linear_rule *rule, uint64_t all) {
    int64_t sum = 0;
    for (size_t t = 0; t < rule->length; t++)
        sum += (all >> rule->variables[t] & 1) ? rule->factors[t] : 0;
    return sum;
}

/* Most rules hold for the witness, so that most programs have sets. */
static void draw_rule(uint64_t *state, problem *p, uint64_t witness) {
    static const int64_t sizes[] = {1, 1, 3, 100, 1LL << 56};
    int64_t size = sizes[random_below(state, 5)], least = random_below(state, 2) ? -size : 0;
    uint64_t density = 1 + random_below(state, 4);
    cs_linear_rule *rule = add_rule(p, INT64_MIN, INT64_MAX);
    for (size_t j = 0; j < p->program.option_count + p->program.indicator_count; j++) {
        if (random_below(state, 4) < density) add_term(p, j, between(state, least, size));
    }
    int64_t sum = rule_sum(rule, witness) + (random_below(state, 16) == 0 ? 2 * size : 0);
    uint64_t kind = random_below(state, 8);
    if (kind < 5) rule->low = sum - (kind == 0 ? 0 : between(state, 0, size));
    if (kind < 2 || kind > 4) rule->high = sum + (kind == 0 ? 0 : between(state, 0, size));
}

static void draw(uint64_t *state, problem *p) {
    size_t n = random_below(state, MAX_SMALL + 1);
    start(p, n);
    p->program.indicator_count = random_below(state, 2) * random_below(state, MAX_INDICATORS + 1);
    for (size_t i = 0; i < p->program.indicator_count; i++) {
        p->indicators[i].options = p->members[i];
        for (uint32_t j = 0; j < n; j++) {
            if (random_below(state, 3) == 0) p->members[i][p->indicators[i].length++] = j;
        }
    }
    uint64_t kind = random_below(state, 9), witness = random_below(state, UINT64_C(1) << n);
    for (size_t j = 0; j < n + p->program.indicator_count; j++)
        p->costs[j] = draw_cost(state, kind);
    if (random_below(state, 2)) {
        int64_t size = __builtin_popcountll(witness);
        add_count(p, 0, n, random_below(state, 2) ? size : 0, size);
        p->program.width = (size_t)size + random_below(state, 2);
    }
    witness = with_indicators(&p->program, witness);
    for (uint64_t left = random_below(state, 7); left > 0; left--) draw_rule(state, p, witness);
}

static int in_order(const void *first, const void *second) {
    const set *a = first, *b = second;
    if (a->distance != b->distance) return a->distance < b->distance ? -1 : 1;
    if (a->cost != b->cost) return a->cost < b->cost ? -1 : 1;
    uint64_t differing = a->options ^ b->options;
    return a->options & differing & -differing ? -1 : differing != 0;
}

/* Writes the set, and returns whether it obeys the rules. */
static bool try_set(const cs_program *program, uint64_t options, set *out) {
    uint64_t all = with_indicators(program, options);
    for (size_t i = 0; i < program->rule_count; i++) {
        int64_t sum = rule_sum(&program->rules[i], all);
        if (sum < program->rules[i].low || sum > program->rules[i].high) return false;
    }
    *out = (set){0, options, 0};
    for (; all != 0; all &= all - 1) out->cost += program->costs[__builtin_ctzll(all)];
    if (program->has_target) {
        out->distance =
            64 * cs_cost_magnitude(out->cost - program->target) + __builtin_popcountll(options);
    }
    return true;
}

static size_t brute_force(const cs_program *program, set *sets) {
    size_t count = 0;
    for (uint64_t options = 0; options >> program->option_count == 0; options++) {
        count += try_set(program, options, &sets[count]);
    }
    qsort(sets, count, sizeof(set), in_order);
    return count;
}

static void write_options(uint64_t left, size_t width, uint32_t *options) {
    for (size_t i = 0; i < width; i++, left &= left - 1) {
        options[i] = left ? (uint32_t)__builtin_ctzll(left) : CARTSUM_NO_OPTION;
    }
    CHECK(left == 0);
}

/* A stream in a target's order, one set at a time, for the diverse search to open. */
static struct {
    cs_set_ranking ranking;
    size_t total;
    set sets[1 << MAX_TARGETED];
    cs_cost costs[1 << MAX_TARGETED];
    uint32_t options[64 << MAX_TARGETED];
} targeted;

static bool show_next(cs_set_ranking *self, size_t wanted) {
    CHECK(wanted > self->count);
    self->count += self->count < targeted.total;
    self->is_complete = self->count == targeted.total;
    return true;
}

static void close_targeted(cs_set_ranking *self) { self->count = 0; }

static cs_set_ranking *open_targeted(cs_context *context, const cs_program *program) {
    (void)context;
    targeted.total = brute_force(program, targeted.sets);
    for (size_t i = 0; i < targeted.total; i++) {
        targeted.costs[i] = targeted.sets[i].cost;
        write_options(targeted.sets[i].options, program->width,
                      targeted.options + i * program->width);
    }
    targeted.ranking =
        (cs_set_ranking){0, false, targeted.costs, targeted.options, show_next, close_targeted};
    return &targeted.ranking;
}

/* Keeps the diverse ones among the expected sets, up to `max_count`. */
static size_t keep_diverse(const problem *p, size_t count, size_t max_count) {
    size_t kept = 0, uses[64] = {0};
    for (size_t i = 0; i < count && kept < max_count; i++) {
        uint64_t a = expected[i].options;
        bool is_kept = true;
        for (int j = 0; j < 64 && p->max_uses; j++)
            is_kept &= !(a >> j & 1) || uses[j] < p->max_uses;
        for (size_t k = 0; k < kept && is_kept; k++) {
            uint64_t b = expected[k].options;
            is_kept = (size_t)__builtin_popcountll(a & ~b) >= p->differ ||
                      (size_t)__builtin_popcountll(b & ~a) >= p->differ;
        }
        if (!is_kept) continue;
        for (int j = 0; j < 64; j++) uses[j] += a >> j & 1;
        expected[kept++] = expected[i];
    }
    return kept;
}

static cs_set_ranking *open_ranking(cs_context *context, const problem *p) {
    cs_ranking_opener *open = p->program.has_target ? open_targeted : cs_rank_by_cost;
    return cs_rank_diverse(context, &p->program, open, p->differ, p->max_uses);
}

static void check_set(const cs_set_ranking *ranking, size_t width, size_t rank) {
    uint32_t options[64];
    write_options(expected[rank].options, width, options);
    CHECK(ranking->costs[rank] == expected[rank].cost);
    CHECK(memcmp(ranking->options + rank * width, options, width * sizeof(uint32_t)) == 0);
}

/* Asks for up to `max_count` sets, with hints that are right, too small or too large. */
static void compare(uint64_t *state, const problem *p, size_t count, size_t max_count) {
    count = keep_diverse(p, count, max_count);
    cs_context context;
    CHECK(cs_context_open(&context, NULL));
    cs_set_ranking *ranking = open_ranking(&context, p);
    CHECK(ranking);
    uint64_t hint = random_below(state, 4);
    while (ranking->count < max_count && !ranking->is_complete) {
        size_t before = ranking->count;
        size_t hints[] = {max_count, SIZE_MAX, before + 1, random_below(state, 40)};
        CHECK(ranking->prove_more(ranking, hints[hint]));
        CHECK(ranking->count > before || ranking->is_complete);
    }
    CHECK(count == max_count ? ranking->count >= count : ranking->count == count);
    for (size_t rank = 0; rank < count; rank++) check_set(ranking, p->program.width, rank);
    ranking->close(ranking);
    CHECK(context.used_bytes == 0);
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
}

static void compare_plain_and_diverse(uint64_t *state, problem *p, size_t count) {
    compare(state, p, count, 1 + random_below(state, random_below(state, 4) ? 40 : 2000));
    p->differ = random_below(state, 6);
    p->max_uses = random_below(state, 2) * random_below(state, 12);
    compare(state, p, count, 1 + random_below(state, 40));
}

static size_t test_small_program(uint64_t seed, problem *p) {
    draw(&seed, p);
    size_t count = brute_force(&p->program, expected);
    compare_plain_and_diverse(&seed, p, count);
    return count;
}

/* Sets of every size, in an order that counts their options. */
static void test_diverse_by_target(uint64_t seed, problem *p) {
    start(p, MAX_TARGETED);
    for (size_t j = 0; j < MAX_TARGETED; j++) p->costs[j] = between(&seed, -4, 9);
    p->program.has_target = true;
    p->program.target = between(&seed, 0, 20);
    p->differ = 2 + random_below(&seed, 3);
    p->max_uses = random_below(&seed, 6);
    compare(&seed, p, brute_force(&p->program, expected), 40);
}

/* One option from each group. There are enough of them for the simplex to do most of the work. */
static size_t draw_groups(uint64_t *state, problem *p) {
    enum { GROUPS = 5, SIZE = 8, OPTIONS = GROUPS * SIZE };
    start(p, OPTIONS);
    p->program.width = GROUPS;
    p->program.indicator_count = random_below(state, 2) * MAX_INDICATORS;
    for (uint32_t j = 0; j < OPTIONS; j++) {
        size_t i = random_below(state, MAX_INDICATORS);
        p->indicators[i].options = p->members[i];
        p->members[i][p->indicators[i].length++] = j;
    }
    uint64_t kind = random_below(state, 9), witness = 0;
    for (size_t j = 0; j < OPTIONS + MAX_INDICATORS; j++) p->costs[j] = draw_cost(state, kind);
    for (size_t g = 0; g < GROUPS; g++)
        witness |= UINT64_C(1) << (g * SIZE + random_below(state, SIZE));
    witness = with_indicators(&p->program, witness);
    for (uint64_t left = random_below(state, 10); left > 0; left--) draw_rule(state, p, witness);
    size_t count = 0;
    for (uint64_t digits = 0; digits >> 3 * GROUPS == 0; digits++) {
        uint64_t options = 0;
        for (size_t g = 0; g < GROUPS; g++)
            options |= UINT64_C(1) << (g * SIZE + (digits >> 3 * g & 7));
        count += try_set(&p->program, options, &expected[count]);
    }
    qsort(expected, count, sizeof(set), in_order);
    for (size_t g = 0; g < GROUPS; g++) add_count(p, g * SIZE, (g + 1) * SIZE, 1, 1);
    return count;
}

/* Opens a ranking that must prove so many sets, or finish, within a tenth of a second of work. */
static cs_set_ranking *prove_quickly(cs_context *context, const problem *p, size_t count) {
    CHECK(cs_context_open(context, NULL));
    cs_set_deadline(context, 100 * (uint64_t)CS_STEPS_PER_POLL);
    cs_set_ranking *ranking = open_ranking(context, p);
    CHECK(ranking);
    while (ranking->count < count && !ranking->is_complete)
        CHECK(ranking->prove_more(ranking, count));
    return ranking;
}

/* Any 8 of the even options tie, and there are 10^11 such sets. */
static void test_huge_tie(problem *p, cs_cost even, cs_cost odd) {
    start(p, MAX_OPTIONS);
    p->program.width = 8;
    add_count(p, 0, MAX_OPTIONS, 8, 8);
    for (size_t j = 0; j < MAX_OPTIONS; j++) p->costs[j] = j % 2 ? odd : even;
    cs_context context;
    const cs_set_ranking *ranking = prove_quickly(&context, p, 90);
    size_t stride = even == odd ? 1 : 2;
    for (size_t i = 0; i < 90 * 8; i++) {
        CHECK(ranking->options[i] == stride * (i % 8 < 7 ? i % 8 : 7 + i / 8));
    }
    cs_context_close(&context, NULL);
}

/* Propagation refutes neither of these: one needs multipliers, and the other a common factor. */
static void test_infeasible(problem *p, bool by_parity) {
    start(p, MAX_OPTIONS);
    add_rule(p, by_parity ? 101 : 102, by_parity ? 101 : INT64_MAX);
    for (size_t j = 0; j < MAX_OPTIONS; j++) add_term(p, j, 2);
    for (size_t g = 0; g < 10 && !by_parity; g++) add_count(p, 20 * g, 20 * g + 20, 0, 5);
    cs_context context;
    CHECK(prove_quickly(&context, p, 1)->count == 0);
    cs_context_close(&context, NULL);
}

static cartsum_status run_job(const cartsum_options *options, void *data, cartsum_error *error) {
    const problem *p = data;
    size_t count = p->differ ? 8 : 200;
    cs_context context;
    cs_set_ranking *ranking = cs_context_open(&context, options) ? open_ranking(&context, p) : NULL;
    while (ranking && ranking->count < count && ranking->prove_more(ranking, count)) {
        CHECK(!ranking->is_complete);
    }
    if (ranking) ranking->close(ranking);
    return cs_context_close(&context, error);
}

static void test_faults(problem *p, size_t differ) {
    uint64_t state = 1;
    start(p, 24);
    p->program.width = 8;
    add_count(p, 0, 24, 6, 8);
    add_rule(p, 0, 300);
    for (size_t j = 0; j < 24; j++) {
        add_term(p, j, between(&state, 20, 80));
        p->costs[j] = -p->factors[1][j] - between(&state, 0, 20);
    }
    p->differ = differ;
    p->max_uses = 2 * differ;
    fault_counts counts = check_faults((cartsum_options)CARTSUM_OPTIONS_INIT, run_job, p);
    CHECK(counts.allocations > 0 && counts.callbacks > 0);
}

/* An argument multiplies the number of seeds. */
int main(int argc, char **argv) {
    static problem p;
    uint64_t seeds = SEEDS * (argc > 1 ? strtoull(argv[1], NULL, 10) : 1), infeasible = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        check_case("small program %llu", (unsigned long long)seed);
        infeasible += test_small_program(seed, &p) == 0;
    }
    CHECK(infeasible > seeds / 50 && infeasible < seeds / 2);
    for (uint64_t seed = 0; seed < seeds / 30; seed++) {
        check_case("groups %llu", (unsigned long long)seed);
        uint64_t state = seed;
        compare_plain_and_diverse(&state, &p, draw_groups(&state, &p));
        check_case("target %llu", (unsigned long long)seed);
        test_diverse_by_target(seed, &p);
    }
    const cs_cost huge = (cs_cost)1 << 118;
    const cs_cost ties[][2] = {{0, 0}, {-5, -5}, {2, 3}, {1, huge}, {-huge, 1}, {huge, huge + 1}};
    for (size_t i = 0; i < sizeof ties / sizeof *ties; i++) {
        check_case("tie %zu", i);
        test_huge_tie(&p, ties[i][0], ties[i][1]);
    }
    check_case("infeasible");
    test_infeasible(&p, false);
    test_infeasible(&p, true);
    check_case("faults");
    test_faults(&p, 0);
    test_faults(&p, 3);
    return 0;
}
