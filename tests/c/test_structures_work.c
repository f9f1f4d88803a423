/* The cost of selection, sorting and layer-ordering, counted in the steps that they report to their
 * context (one for each item that a pass reads), on inputs that include one built to beat them. */
#include <math.h>
#include <string.h>

#include "base/key.h"
#include "structures/layer_heap.h"
#include "structures/select.h"
#include "support/check.h"

enum { LENGTH = 1 << 17, KILLER_ROUNDS = 200 };

static int64_t input[LENGTH];
static int64_t keys[LENGTH];
static const cs_items items = {keys, NULL, LENGTH};

typedef struct meter {
    cs_context context;
    uint64_t polls;
} meter;

static int count_poll(void *context, uint64_t done, uint64_t total) {
    (void)done;
    (void)total;
    ((meter *)context)->polls++;
    return 0;
}

static void start(meter *work) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.progress = count_poll;
    options.progress_context = work;
    work->polls = 0;
    CHECK(cs_context_open(&work->context, &options));
    memcpy(keys, input, sizeof keys);
}

/* The steps for each item. A context polls every 2^18 steps. */
static double stop(meter *work) {
    double steps = ldexp((double)work->polls, 18) + (double)work->context.work;
    CHECK(cs_context_close(&work->context, NULL) == CARTSUM_OK);
    return steps / LENGTH;
}

/* Plays selection's rounds with undecided values, and makes the three that each round samples the
 * least of those left. Unguarded quickselect would read the array over KILLER_ROUNDS times. */
static void make_killer(void) {
    static uint64_t origins[LENGTH];
    uint64_t seed = 1;
    for (size_t i = 0; i < LENGTH; i++) {
        input[i] = LENGTH + (int64_t)random_below(&seed, 1000000000);
        origins[i] = i;
    }
    meter work;
    start(&work);
    cs_items rest = {keys, origins, LENGTH};
    for (int64_t least = 0; least < 3 * KILLER_ROUNDS; least += 3) {
        size_t samples[] = {rest.count / 4, rest.count / 2, rest.count - 1 - rest.count / 4};
        for (int i = 0; i < 3; i++)
            input[rest.tags[samples[i]]] = rest.keys[samples[i]] = least + i;
        cs_pivot_run run;
        CHECK(cs_items_partition(&work.context, rest, rest.keys[samples[1]], &run));
        rest = cs_items_slice(rest, run.end, rest.count);
    }
    CHECK(rest.count >= LENGTH - 3 * KILLER_ROUNDS);
    stop(&work);
}

static void make_pattern(int pattern) {
    uint64_t seed = 2;
    for (int64_t i = 0; i < LENGTH; i++) {
        int64_t random = (int64_t)random_below(&seed, 1000000000);
        int64_t pipe = i < LENGTH / 2 ? i : LENGTH - i;
        int64_t choices[] = {random, i, -i, 7, random % 2, i % 4096, pipe};
        input[i] = choices[pattern];
    }
}

static double median_cost(void) {
    meter work;
    start(&work);
    CHECK(cs_items_select(&work.context, items, LENGTH / 2));
    int64_t median = keys[LENGTH / 2 - 1];
    for (size_t i = 0; i < LENGTH; i++)
        CHECK(i < LENGTH / 2 ? keys[i] <= median : keys[i] >= median);
    return stop(&work);
}

static double sort_cost(void) {
    meter work;
    start(&work);
    CHECK(cs_items_sort(&work.context, items));
    for (size_t i = 1; i < LENGTH; i++) CHECK(keys[i - 1] <= keys[i]);
    return stop(&work);
}

/* With k = 0 it only layer-orders. */
static double layer_cost(double alpha, size_t k) {
    meter work;
    cs_layers layers;
    start(&work);
    CHECK(cs_layers_plan(&work.context, LENGTH, alpha, &layers));
    CHECK(k ? cs_layer_select(&work.context, &layers, items, k)
            : cs_lohify(&work.context, &layers, 0, items));
    return stop(&work);
}

static void check_costs(void) {
    CHECK(median_cost() < 25);
    CHECK(sort_cost() < 8 * log2(LENGTH));
    CHECK(layer_cost(1.5, LENGTH - 1) < 50);
    static const double alphas[] = {2, 1.1, 1.01};
    for (size_t i = 0; i < 3; i++) CHECK(layer_cost(alphas[i], 0) < 30 - 5 * log2(alphas[i] - 1));
}

int main(void) {
    for (int pattern = 0; pattern < 7; pattern++) {
        check_case("pattern %d", pattern);
        make_pattern(pattern);
        check_costs();
    }
    check_case("the killer");
    make_killer();
    check_costs();
    CHECK(median_cost() > 10); /* or it no longer beats the cheap pivots, and tests nothing */
    return 0;
}
