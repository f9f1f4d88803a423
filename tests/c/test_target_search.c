/* The searches for a target and for a full budget, against a list of every set.
 * An argument multiplies the number of seeds. */
#include <stdlib.h>
#include <string.h>

#include "rules/subset_fill.h"
#include "rules/subset_search.h"
#include "rules/target.h"
#include "rules/target_sides.h"
#include "support/check.h"
#include "support/faults.h"

enum { MAX_OPTIONS = 200, MAX_VARIABLES = MAX_OPTIONS + 2, MAX_RULES = 24 };
enum { COUNTS_ONLY, OTHER_RULES, FEES, FILL, KINDS };

typedef struct example {
    cs_program program;
    cs_cost costs[MAX_VARIABLES];
    cs_linear_rule rules[MAX_RULES];
    uint32_t variables[MAX_RULES][MAX_VARIABLES];
    int64_t factors[MAX_RULES][MAX_VARIABLES];
    cs_indicator indicators[2];
    uint32_t members[2][MAX_OPTIONS];
} example;

typedef struct listed_set {
    cs_cost distance, cost; /* without a target, the distance and size are 0 */
    int size;
    uint32_t mask; /* bit i is variable i */
} listed_set;

static int64_t between(uint64_t *seed, int64_t low, int64_t high) {
    return low + (int64_t)random_below(seed, (uint64_t)(high - low) + 1);
}

static void start(example *e, size_t count) {
    e->program = (cs_program){count, count, e->indicators, 0, e->costs, e->rules, 0, true, 0};
}

static void add_rule(example *e, const int64_t *factors, int64_t low, int64_t high) {
    size_t r = e->program.rule_count++;
    e->rules[r] = (cs_linear_rule){e->variables[r], e->factors[r], 0, low, high};
    for (size_t i = 0; i < e->program.option_count + e->program.indicator_count; i++) {
        if (factors[i] == 0) continue;
        e->variables[r][e->rules[r].length] = (uint32_t)i;
        e->factors[r][e->rules[r].length++] = factors[i];
    }
}

static void add_count(example *e, size_t begin, size_t end, int64_t low, int64_t high) {
    int64_t factors[MAX_VARIABLES] = {0};
    for (size_t i = begin; i < end; i++) factors[i] = 1;
    add_rule(e, factors, low, high);
}

static void draw_count(example *e, uint64_t *seed, size_t begin, size_t end) {
    int64_t low = between(seed, 0, (int64_t)(end - begin + 1) / 2);
    int64_t highs[] = {low, low + 1, low + 3, INT64_MAX};
    add_count(e, begin, end, random_below(seed, 4) ? low : INT64_MIN, highs[random_below(seed, 4)]);
}

static int64_t draw_amount(uint64_t *seed, uint64_t style, size_t option) {
    switch (style) {
    case 0:
        return between(seed, 0, 3);
    case 1:
        return between(seed, -20, 40);
    case 2:
        return between(seed, 1, 3000);
    case 3:
        return 100 * between(seed, -2, 9) + (random_below(seed, 5) ? 0 : between(seed, 1, 99));
    case 4:
        return 1000 * between(seed, 1, 2) + between(seed, -4, 4);
    case 5:
        return option == 0 ? 1000000 : (int64_t)1 << (16 - option);
    default:
        return between(seed, -((int64_t)1 << 54), (int64_t)1 << 55);
    }
}

static int compare_costs(const void *a, const void *b) {
    return (*(const cs_cost *)a > *(const cs_cost *)b) -
           (*(const cs_cost *)a < *(const cs_cost *)b);
}

static void draw_groups(example *e, uint64_t *seed) {
    size_t count = e->program.option_count;
    bool is_sorted = random_below(seed, 4) != 0;
    bool is_one_group = random_below(seed, 2) != 0;
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        end = is_one_group ? count : (size_t)between(seed, (int64_t)begin + 1, (int64_t)count);
        if (is_sorted) qsort(e->costs + begin, end - begin, sizeof *e->costs, compare_costs);
        if (random_below(seed, 3) >= (is_one_group ? 2 : 1)) draw_count(e, seed, begin, end);
    }
    if (random_below(seed, 4) == 0) draw_count(e, seed, 0, count);
    if (random_below(seed, 8) == 0) draw_count(e, seed, count / 3, count - count / 4);
}

static void draw_other_rules(example *e, uint64_t *seed, bool has_fees) {
    size_t count = e->program.option_count;
    e->program.indicator_count = (size_t)between(seed, has_fees, 2);
    for (size_t j = 0; j < e->program.indicator_count; j++) {
        e->indicators[j] = (cs_indicator){e->members[j], 0};
        for (uint32_t i = 0; i < count; i++)
            if (random_below(seed, 3) == 0) e->members[j][e->indicators[j].length++] = i;
        e->costs[count + j] = has_fees ? between(seed, -5, 50) : 0;
    }
    for (int64_t left = between(seed, 1, 2); left > 0; left--) {
        int64_t factors[MAX_VARIABLES] = {0};
        uint64_t sparsity = 1 + 3 * random_below(seed, 2); /* a short rule may lock or ban */
        for (size_t i = 0; i < count + 2; i++)
            factors[i] = random_below(seed, sparsity) ? 0 : between(seed, -2, 3);
        int64_t low = between(seed, -3, 3);
        add_rule(e, factors, low, low + between(seed, 0, 8));
    }
}

/* Turns the target into a budget on a multiple of the costs, which are then scaled as well. */
static void draw_budget(example *e, uint64_t *seed) {
    int64_t ratio = between(seed, 2, 3) * (random_below(seed, 2) ? 1 : -1);
    cs_cost unit = random_below(seed, 2) ? 7 : (cs_cost)5 << 58;
    int64_t factors[MAX_VARIABLES] = {0};
    for (size_t i = 0; i < e->program.option_count; i++) {
        factors[i] = ratio * (int64_t)e->costs[i];
        e->costs[i] *= unit;
    }
    int64_t end = ratio * e->program.target + between(seed, -1, 1) * between(seed, 0, 1);
    int64_t slack = between(seed, 0, 1) * between(seed, 0, 500);
    add_rule(e, factors, random_below(seed, 3) ? end - slack : INT64_MIN,
             random_below(seed, 3) ? end : INT64_MAX);
    e->program.has_target = false;
}

static void draw(example *e, uint64_t *seed, int kind, size_t count) {
    start(e, count);
    uint64_t style = random_below(seed, 7);
    int64_t sign = random_below(seed, 3) ? 1 : -1;
    int64_t target = random_below(seed, 2) ? 0 : sign * draw_amount(seed, style, 0) / 2;
    for (size_t i = 0; i < count; i++) {
        e->costs[i] =
            (cs_cost)sign * (draw_amount(seed, style, i) + (kind == FILL && i == 0) * 9999);
        if (random_below(seed, 3) == 0) target += (int64_t)e->costs[i];
    }
    e->program.target = target;
    draw_groups(e, seed);
    if (kind == OTHER_RULES || kind == FEES) draw_other_rules(e, seed, kind == FEES);
    if (kind == FILL) draw_budget(e, seed);
}

static int compare_sets(const void *left, const void *right) {
    const listed_set *a = left;
    const listed_set *b = right;
    if (a->distance != b->distance) return a->distance < b->distance ? -1 : 1;
    if (a->size != b->size) return a->size - b->size;
    if (a->cost != b->cost) return a->cost < b->cost ? -1 : 1;
    return a->mask == b->mask ? 0 : a->mask >> __builtin_ctz(a->mask ^ b->mask) & 1 ? -1 : 1;
}

static bool obeys(const cs_program *program, uint32_t mask) {
    for (const cs_linear_rule *r = program->rules; r < program->rules + program->rule_count; r++) {
        int64_t sum = 0;
        for (size_t i = 0; i < r->length; i++) sum += (mask >> r->variables[i] & 1) * r->factors[i];
        if (sum < r->low || sum > r->high) return false;
    }
    return true;
}

/* Lists every set in order, and narrows the width to the largest. */
static size_t list_sets(cs_program *program, listed_set *sets) {
    size_t count = 0;
    program->width = 0;
    for (uint32_t options = 0; options >> program->option_count == 0; options++) {
        listed_set set = {.mask = options};
        for (size_t j = 0; j < program->indicator_count; j++)
            for (size_t i = 0; i < program->indicators[j].length; i++)
                set.mask |= (options >> program->indicators[j].options[i] & 1)
                            << (program->option_count + j);
        if (!obeys(program, set.mask)) continue;
        for (uint32_t rest = set.mask; rest != 0; rest &= rest - 1)
            set.cost += program->costs[__builtin_ctz(rest)];
        int size = __builtin_popcount(options);
        program->width = cs_max(program->width, (size_t)size);
        if (program->has_target) set.distance = cs_cost_magnitude(set.cost - program->target);
        if (program->has_target) set.size = size;
        sets[count++] = set;
    }
    qsort(sets, count, sizeof *sets, compare_sets);
    return count;
}

static void check_ranking(cs_ranking_opener *open, const cs_program *program, uint64_t *seed,
                          const listed_set *sets, size_t count) {
    cs_context context;
    CHECK(cs_context_open(&context, NULL));
    cs_set_ranking *ranking = open(&context, program);
    CHECK(ranking != NULL);
    size_t enough = random_below(seed, 8) ? (size_t)between(seed, 1, 60) : 700;
    while (!ranking->is_complete && ranking->count < enough) {
        size_t before = ranking->count;
        size_t wanted[] = {before + 1, before + 3, enough, SIZE_MAX};
        CHECK(ranking->prove_more(ranking, wanted[random_below(seed, 4)]));
        CHECK(ranking->count > before || ranking->is_complete);
    }
    CHECK(ranking->is_complete ? ranking->count == count : ranking->count <= count);
    for (size_t rank = 0; rank < ranking->count; rank++) {
        CHECK(ranking->costs[rank] == sets[rank].cost);
        uint32_t rest = sets[rank].mask & ((1U << program->option_count) - 1);
        for (size_t i = 0; i < program->width; i++, rest &= rest - 1)
            CHECK(ranking->options[rank * program->width + i] ==
                  (rest ? (uint32_t)__builtin_ctz(rest) : CARTSUM_NO_OPTION));
    }
    ranking->close(ranking);
    CHECK(context.used_bytes == 0);
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
}

/* A grant at every move makes the lists and the bitset early, even for a small program. */
static cs_set_ranking *rank_with_tables(cs_context *context, const cs_program *program) {
    int64_t amounts[MAX_OPTIONS];
    for (size_t i = 0; i < program->option_count; i++) amounts[i] = (int64_t)program->costs[i];
    cs_subset_query query = {program, amounts, program->target, {INT64_MIN, INT64_MAX}, 1};
    return cs_rank_subsets(context, &query);
}

static void test_against_every_set(uint64_t seeds) {
    static example e;
    static listed_set sets[1 << 15];
    for (uint64_t number = 0; number < seeds; number++) {
        uint64_t seed = number;
        int kind = (int)(number % KINDS);
        check_case("seed %llu", (unsigned long long)number);
        bool is_large = number % 101 < 4 && kind != FEES;
        draw(&e, &seed, kind, (size_t)(is_large ? 15 : between(&seed, kind == FILL, 10)));
        size_t count = list_sets(&e.program, sets);
        check_ranking(kind == FILL ? cs_rank_budget_fill : cs_rank_by_target, &e.program, &seed,
                      sets, count);
        if (kind == FILL || kind == FEES) continue;
        check_ranking(rank_with_tables, &e.program, &seed, sets, count);
        if (number % 3 == 0 && !is_large)
            check_ranking(cs_rank_by_sides, &e.program, &seed, sets, count);
    }
}

typedef struct job {
    cs_ranking_opener *open;
    const cs_program *program;
    size_t wanted;
    cs_cost first_cost;
    uint64_t steps;
} job;

static cartsum_status run_job(const cartsum_options *options, void *data, cartsum_error *error) {
    job *j = data;
    cs_context context;
    CHECK(cs_context_open(&context, options));
    if (j->steps) cs_set_deadline(&context, j->steps);
    cs_set_ranking *ranking = j->open(&context, j->program);
    bool is_well = ranking != NULL;
    while (is_well && !ranking->is_complete && ranking->count < j->wanted)
        is_well = ranking->prove_more(ranking, j->wanted);
    if (is_well) j->first_cost = ranking->count > 0 ? ranking->costs[0] : CS_NO_COST;
    if (is_well) ranking->close(ranking);
    return cs_context_close(&context, error);
}

/* The first cost, which must be found in about a tenth of a second of counted work. */
static cs_cost first_cost(cs_ranking_opener *open, const example *e) {
    job j = {open, &e->program, 1, 0, 30000000};
    CHECK(run_job(NULL, &j, NULL) == CARTSUM_OK);
    return j.first_cost;
}

static void draw_invoices(example *e, size_t count, int64_t low, int64_t high, int64_t unit) {
    uint64_t seed = count;
    start(e, count);
    for (size_t i = 0; i < count; i++) e->costs[i] = (cs_cost)unit * between(&seed, low, high);
    qsort(e->costs, count, sizeof *e->costs, compare_costs);
}

static void add_budget(example *e, int64_t low) {
    int64_t factors[MAX_VARIABLES] = {0};
    for (size_t i = 0; i < e->program.option_count; i++) factors[i] = (int64_t)e->costs[i];
    add_rule(e, factors, low, INT64_MAX);
    e->program.has_target = false;
}

/* Each of these takes far too long without the table or the method that its case names. */
static void test_hard_programs(void) {
    static example e;
    check_case("remainders: whole dollars, and one amount with cents");
    draw_invoices(&e, 200, 10, 50000, 100);
    e.costs[120] += 7;
    e.program.target = 150000005;
    CHECK(first_cost(cs_rank_by_target, &e) == 150000007);

    check_case("bans: every other option");
    draw_invoices(&e, 200, 1000, 500000, 1);
    int64_t bans[MAX_VARIABLES] = {0};
    for (size_t i = 0; i < 200; i += 2) bans[i] = 1;
    add_rule(&e, bans, 0, 0);
    e.program.target = 15000000;
    CHECK(first_cost(cs_rank_by_target, &e) == 15000000);

    check_case("lists: few options with many digits");
    draw_invoices(&e, 34, 1, INT64_C(1) << 50, 1);
    for (size_t i = 0; i < 34; i += 2) e.program.target += (int64_t)e.costs[i];
    CHECK(first_cost(cs_rank_by_target, &e) == e.program.target);

    check_case("bitset: ten amounts are too few, and eleven too many");
    draw_invoices(&e, 200, 9900, 10100, 1);
    add_budget(&e, 105000);
    cs_cost least_eleven = 0;
    for (size_t i = 0; i < 11; i++) least_eleven += e.costs[i];
    CHECK(first_cost(cs_rank_budget_fill, &e) == least_eleven);

    check_case("sides: a rule keeps every set far from the target");
    draw_invoices(&e, 60, 1000, 9000, 1);
    int64_t factors[MAX_VARIABLES] = {0};
    for (size_t i = 0; i < 60; i++) factors[i] = 2;
    add_rule(&e, factors, 0, 40);
    cs_cost top_twenty = 0;
    for (size_t i = 40; i < 60; i++) top_twenty += e.costs[i];
    e.program.target = (int64_t)top_twenty + 20000;
    CHECK(first_cost(cs_rank_by_target, &e) == top_twenty);
}

static void test_which_programs_are_fills(void) {
    static example e;
    check_case("fills");
    draw_invoices(&e, 100, -500000, -1000, 1);
    add_budget(&e, -914407);
    CHECK(cs_is_budget_fill(&e.program));
    e.rules[0].low = INT64_MIN; /* the budget holds nothing back */
    CHECK(!cs_is_budget_fill(&e.program));
    e.rules[0].low = -914407;
    add_count(&e, 0, 50, 0, 3);
    add_count(&e, 50, 100, 0, 3);
    CHECK(cs_is_budget_fill(&e.program));
    e.rules[0].low = -3000000; /* nor does it here, where the counts do */
    CHECK(!cs_is_budget_fill(&e.program));
    e.rules[0].low = -914407;
    e.costs[50]++;
    CHECK(!cs_is_budget_fill(&e.program));
    draw_invoices(&e, 100, -20, -1, 1000); /* there are few totals */
    add_budget(&e, -90000);
    CHECK(!cs_is_budget_fill(&e.program));
}

static void test_faults(void) {
    static example e;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    check_case("faults");
    draw_invoices(&e, 24, 10, 300, 100);
    e.costs[9] += 7;
    e.program.target = 120003;
    job j = {rank_with_tables, &e.program, 3000, 0, 0};
    fault_counts counts = check_faults(options, run_job, &j);
    CHECK(counts.allocations > 10 && counts.callbacks > 0);
    add_budget(&e, 120003);
    j = (job){cs_rank_budget_fill, &e.program, 300, 0, 0};
    check_faults(options, run_job, &j);
    for (int fee = 0; fee <= 50; fee += 50) {
        draw_invoices(&e, 9, 10, 300, 1);
        e.program.target = 500;
        e.program.indicator_count = 1;
        e.indicators[0] = (cs_indicator){(const uint32_t[]){1, 4, 7}, 3};
        e.costs[9] = fee;
        add_rule(&e, (const int64_t[]){0, 0, 1, 0, 0, 0, 0, 0, 0, 1}, 0, 1);
        j = (job){cs_rank_by_target, &e.program, 20, 0, 0};
        check_faults(options, run_job, &j);
        CHECK(j.first_cost != CS_NO_COST);
    }
}

int main(int argc, char **argv) {
    test_against_every_set(2400 * (argc > 1 ? strtoull(argv[1], NULL, 10) : 1));
    test_hard_programs();
    test_which_programs_are_fills();
    test_faults();
    return 0;
}
