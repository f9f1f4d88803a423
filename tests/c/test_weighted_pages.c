/* Pages of a union whose cells stand for many tuples each, against a list of all its cells. */
#include <stdlib.h>

#include "staircase/pager.h"
#include "support/cases.h"
#include "support/check.h"

enum { MOST_KEYS = 200, MOST_PARTS = 3, LONGEST_PAGE = 200000 };

typedef struct weighted_case {
    cs_key keys[2][MOST_KEYS + CS_PADDING];
    uint64_t weights[2][MOST_KEYS], totals[2][MOST_KEYS + 1];
    cs_key lifts[MOST_PARTS];
    cs_part parts[MOST_PARTS];
    cs_union sums;
} weighted_case;

typedef struct run {
    int64_t sum;
    uint64_t weight;
} run;

/* Small gaps between keys make long ties. Heavy weights start late, so that they saturate the
 * totals in the middle of a band. */
static void draw_side(uint64_t *state, weighted_case *problem, int side, bool heavy) {
    uint32_t length = 1 + (uint32_t)random_below(state, MOST_KEYS);
    uint64_t gap = UINT64_C(1) << random_below(state, 7);
    for (uint32_t i = 0; i < length; i++) {
        uint64_t weight = heavy && i > length / 8 ? UINT64_C(1) << 62 : 1 + random_below(state, 3);
        int64_t before = i > 0 ? problem->keys[side][i - 1].integer : 0;
        problem->keys[side][i].integer = before + 1 + (int64_t)random_below(state, gap);
        problem->weights[side][i] = weight;
        problem->totals[side][i + 1] = cs_count_add(problem->totals[side][i], weight);
    }
    cs_stair *stair = &problem->parts[0].stair;
    stair->keys[side] = problem->keys[side];
    stair->weights[side] = problem->totals[side];
    stair->lengths[side] = length;
}

static void draw_case(uint64_t *state, weighted_case *problem, bool heavy) {
    *problem = (weighted_case){.parts[0].stair.arithmetic = {CS_INTEGER_SUM, false}};
    uint64_t copy = *state; /* equal sides make a tie of the first two heavy cells */
    draw_side(state, problem, 0, heavy);
    draw_side(heavy ? &copy : state, problem, 1, heavy);
    problem->sums = cs_union_of(problem->parts);
    problem->sums.weighted = true;
    problem->sums.part_count = 1 + random_below(state, MOST_PARTS);
    problem->sums.lift_count = problem->sums.part_count > 1;
    for (size_t i = 0; i < problem->sums.part_count; i++) {
        problem->lifts[i].integer = (int64_t)(i * random_below(state, 50));
        problem->parts[i] = (cs_part){problem->parts[0].stair, &problem->lifts[i],
                                      .weight = 1 + random_below(state, 4)};
    }
}

static int compare_runs(const void *a, const void *b) {
    int64_t difference = ((const run *)a)->sum - ((const run *)b)->sum;
    return (difference > 0) - (difference < 0);
}

/* Lists every cell in order, and returns the number of tuples. */
static uint64_t list_cells(const weighted_case *problem, run *cells) {
    const uint32_t *lengths = problem->parts[0].stair.lengths;
    size_t count = problem->sums.part_count * lengths[0] * lengths[1];
    uint64_t total = 0;
    for (size_t at = 0; at < count; at++) {
        size_t part = at / lengths[1] / lengths[0];
        size_t i = at / lengths[1] % lengths[0];
        size_t j = at % lengths[1];
        uint64_t weight = cs_count_multiply(problem->weights[0][i], problem->weights[1][j]);
        cells[at] = (run){problem->keys[0][i].integer + problem->keys[1][j].integer +
                              problem->lifts[part].integer,
                          cs_count_multiply(weight, problem->parts[part].weight)};
        total = cs_count_add(total, cells[at].weight);
    }
    qsort(cells, count, sizeof *cells, compare_runs);
    return total;
}

static void write_page(const cs_union *sums, uint64_t skip, size_t count, cs_key *values) {
    cs_context context;
    cs_cut all = {0};
    cs_pager pager = {0};
    cs_page_job job = {sums, &all, skip, count, .sorted = true, .values = values};
    CHECK(cs_context_open(&context, NULL));
    CHECK(cs_cut_at(&context, sums, cs_worst_key(sums->arithmetic), &all));
    CHECK(cs_write_page(&context, &pager, &job));
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
}

static void check_page(uint64_t seed) {
    static weighted_case problem;
    static run cells[MOST_PARTS * MOST_KEYS * MOST_KEYS];
    static cs_key values[LONGEST_PAGE];
    check_case("seed %llu", (unsigned long long)seed);
    uint64_t state = seed;
    draw_case(&state, &problem, seed % 3 == 0);
    uint64_t total = cs_min(list_cells(&problem, cells), CARTSUM_MAX_RANK);
    size_t count = 1 + random_below(&state, cs_min(total, LONGEST_PAGE));
    uint64_t skip = seed % 2 ? 0 : random_below(&state, total - count + 1);
    write_page(&problem.sums, skip, count, values);
    const run *cell = cells;
    uint64_t through = cell->weight;
    for (size_t i = 0; i < count; i++) {
        while (through <= skip + i) through = cs_count_add(through, (++cell)->weight);
        CHECK(values[i].integer == cell->sum);
    }
}

/* Saturated totals make a key's weight look like 0, but its sums must still be listed. */
static void check_sums_past_saturation(uint64_t seed) {
    enum { MOST_CELLS = MOST_KEYS * MOST_KEYS };
    static weighted_case problem;
    static run cells[MOST_CELLS];
    check_case("past saturation, seed %llu", (unsigned long long)seed);
    draw_case(&seed, &problem, true);
    problem.sums = cs_union_of(problem.parts);
    list_cells(&problem, cells);
    const cs_stair *stair = &problem.parts[0].stair;
    uint32_t columns = stair->lengths[1];
    size_t count = (size_t)stair->lengths[0] * columns;

    cs_context context;
    cs_cell_sorter sorter = {0};
    cs_buffer buffer = {0};
    cs_cells space;
    cs_cells out = {0};
    CHECK(cs_context_open(&context, NULL));
    CHECK(cs_cell_sort_space(&context, &problem.sums, &sorter, count, true, &space));
    CHECK(cs_cells_reserve(&context, &problem.sums, &buffer, count, &out));
    for (uint32_t at = 0; at < count; at++) {
        space.keys[at] = cs_cell_key(stair, at / columns, at % columns);
        space.origins[at] = cs_origin(at / columns, at % columns);
    }
    size_t runs = cs_cell_sort_as_runs(&problem.sums, &sorter, space, count, space.keys[0],
                                       space.keys[count - 1], out);
    size_t passed = 0;
    for (size_t i = 0; i < runs; i++) {
        CHECK(out.origins[i] > 0);
        while (passed < count && cells[passed].sum == out.keys[i].integer) passed++;
    }
    CHECK(passed == count);
    CHECK(cs_context_close(&context, NULL) == CARTSUM_OK);
}

int main(void) {
    for (uint64_t seed = 0; seed < 150; seed++) check_page(seed);
    for (uint64_t seed = 0; seed < 10; seed++) check_sums_past_saturation(seed);
    return 0;
}
