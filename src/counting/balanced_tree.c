/* Answering a question with the engine, on a tree that suits the addends.
 *
 * The engine lists the sums of each half of its arrays, so two long arrays in one half can cost a
 * million times more than one in each. Exact sums may be added in any order, so the addends are
 * dealt out to give the halves about the same number of tuples. */
#include "counting/methods.h"
#include "engine/forecast.h"

/* The tree splits its arrays by their number, so a half with few addends is filled up with this. */
static const int64_t zero = 0;
static const cartsum_array filler = {&zero, 1};

/* Writes out each option as an integer. Sums of steps go up to 2^64 - 1, so half of their range is
 * put under zero. Returns that half in *offset. */
static bool list_options(cs_context *context, const cs_lattice *lattice, cartsum_array *arrays,
                         uint64_t *offset) {
    size_t total = 0;
    for (size_t i = 0; i < lattice->count; i++) total += lattice->arrays[i].options;
    uint64_t *values = cs_alloc(context, total, sizeof *values);
    if (!values) return false;
    uint64_t unshared = *offset = lattice->range - lattice->range / 2;
    for (size_t i = 0; i < lattice->count; i++) {
        const cs_addend *addend = &lattice->arrays[i];
        uint64_t share = cs_min(unshared, addend->range);
        unshared -= share;
        arrays[i] = (cartsum_array){values, addend->options};
        for (size_t j = 0; j < addend->length; j++) {
            for (size_t copies = (size_t)addend->weights[j]; copies > 0; copies--)
                *values++ = addend->steps[j] - share;
        }
    }
    return cs_tick(context, total / 4);
}

/* Gives each array in turn to the side with fewer tuples that still has room. */
static void deal(const cartsum_array *arrays, size_t count, cartsum_array *const sides[2],
                 const size_t room[2], size_t taken[2]) {
    double surplus = 1; /* the first side's tuples over the second's */
    taken[0] = taken[1] = 0;
    for (size_t i = 0; i < count; i++) {
        int side = taken[0] == room[0] || (surplus > 1 && taken[1] < room[1]);
        double length = (double)arrays[i].length;
        surplus = side ? surplus / length : surplus * length;
        sides[side][taken[side]++] = arrays[i];
    }
}

/* Orders a node's arrays, which are longest first, to balance it and every node under it. */
static void balance(cartsum_array *arrays, size_t count, cartsum_array *scratch) {
    if (count <= 2) return;
    size_t middle = cs_middle(0, count);
    size_t taken[2];
    memcpy(scratch, arrays, count * sizeof *arrays);
    deal(scratch, count, (cartsum_array *[]){arrays, arrays + middle},
         (size_t[]){middle, count - middle}, taken);
    balance(arrays, middle, scratch);
    balance(arrays + middle, count - middle, scratch);
}

static bool state_problem(cs_context *context, const cs_lattice *lattice, cs_problem *problem,
                          uint64_t *offset) {
    size_t count = lattice->count;
    cs_lattice sorted = *lattice;
    sorted.arrays = cs_alloc(context, count, sizeof *sorted.arrays);
    cartsum_array *arrays = cs_alloc(context, 3 * count, sizeof *arrays);
    if (!sorted.arrays || !arrays) return false;
    memcpy(sorted.arrays, lattice->arrays, count * sizeof *sorted.arrays);
    cartsum_array *scratch = arrays + 2 * count;
    if (!cs_sort_addends(context, &sorted, true) ||
        !list_options(context, &sorted, scratch, offset))
        return false;
    while (count > 1 && scratch[count - 1].length == 1) count--; /* they only add 0 */
    size_t taken[2];
    deal(scratch, count, (cartsum_array *[]){arrays, arrays + count}, (size_t[]){count, count},
         taken);
    size_t half = cs_max(taken[0], taken[1]);
    memmove(arrays + half, arrays + count, taken[1] * sizeof *arrays);
    *problem = (cs_problem){{CS_INTEGER_SUM, false}, arrays, 2 * half, .tuple_count = 1};
    for (int side = 0; side < 2; side++) {
        for (size_t i = taken[side]; i < half; i++) arrays[side * half + i] = filler;
        balance(arrays + side * half, half, scratch);
    }
    for (size_t i = 0; i < problem->array_count; i++) {
        problem->value_count += arrays[i].length;
        problem->tuple_count = cs_count_multiply(problem->tuple_count, arrays[i].length);
    }
    return problem->array_count <= CARTSUM_MAX_ARRAYS ||
           cs_fail(context, CARTSUM_MEMORY_LIMIT, "the balanced tree is too deep");
}

bool cs_ask_engine(cs_engine *engine, bool finds_key, cs_key *key, cs_big count) {
    cs_context *context = engine->plain.tree.context;
    uint64_t small = cs_big_saturate(count);
    if (finds_key)
        return small < CS_TOO_MANY ? cs_engine_kth(engine, small, key) : cs_fail_rank(context);
    if (!cs_engine_count(engine, *key, &small)) return false;
    cs_big_set(count, small);
    return small < CS_TOO_MANY || cs_fail_count(context);
}

bool cs_ask_balanced_tree(cs_context *context, const cs_lattice *lattice,
                          cs_count_query *question) {
    if (question->finds_reach && cs_big_saturate(question->count) == CS_TOO_MANY)
        return cs_fail_count(context);
    cs_problem problem;
    cs_engine engine;
    uint64_t offset = 0;
    if (!state_problem(context, lattice, &problem, &offset) ||
        !cs_engine_open(&engine, context, &problem, false))
        return false;
    cs_key key = {.integer = (int64_t)(cs_min(question->reach, lattice->range) - offset)};
    if (!cs_ask_engine(&engine, question->finds_reach, &key, question->count)) return false;
    if (question->finds_reach) question->reach = (uint64_t)key.integer + offset;
    return true;
}
