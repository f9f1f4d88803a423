/* Rounds under a rising limit. One bound on the whole program says which variables could move
 * within the limit, and each round searches only that core. */
#include "rules/by_cost.h"

#include <math.h>
#include <string.h>

#include "rules/branch.h"
#include "rules/tuning.h"

#define MAX_COST ((cs_cost)1 << CS_COST_BITS)

typedef struct ranking {
    cs_set_ranking public;
    cs_context *context;
    cs_model whole;
    cs_bound bound;
    cs_search_history history;
    cs_cost limit;           /* of the next round */
    double step, max_growth; /* how far the limit last rose, or 0, and how much faster it may */
    double node_count;       /* of the last round */
    size_t filled_count;     /* of the last round that found as many sets as it could keep */
} ranking;

/* A step that frees a few variables. Their penalties are all that tells the scale of the costs. */
static double first_step(const ranking *r, size_t count) {
    size_t by_bits[128] = {0}, left = CS_FIRST_CORE + (size_t)log2(2 * (double)count);
    for (size_t j = 0; j < r->whole.variable_count; j++) {
        if (r->whole.values[j] != CS_FREE) continue;
        by_bits[cs_bit_length(cs_cost_magnitude(r->bound.reduced[j]) >> r->bound.shift)]++;
    }
    int bits = 1;
    while (bits < 127 && by_bits[bits] == 0) bits++;
    if (bits == 127) bits = 1;
    for (; by_bits[bits] < left && bits < 126 && by_bits[bits + 1] > 0; bits++)
        left -= by_bits[bits];
    return ldexp((double)r->whole.unit, bits - 1);
}

/* Takes both the nodes and the sets to grow exponentially with the limit. */
static double next_step(ranking *r, const cs_core_round *round, size_t old_count, size_t count) {
    double ratio = (round->node_count + 20) / (r->node_count + 20);
    double growth = log(CS_WORK_PER_ROUND) / log(fmax(ratio, 1.0001));
    double found = (double)r->public.count;
    if (old_count > 0 && r->public.count > old_count) {
        double enough = log(CS_SPARE_SETS * (double)count / found) / log(found / (double)old_count);
        if (enough < 2 * growth) growth = enough;
    }
    /* Steps that change nothing grow ever faster, to cross the gap to an infinite cost. */
    r->max_growth = ratio < 1.02 ? 1.5 * r->max_growth : CS_MAX_STEP_GROWTH;
    return r->step * fmax(fmin(growth, r->max_growth), 0.25);
}

static void raise_limit(ranking *r, const cs_core_round *round, size_t old_count, size_t count) {
    r->step = r->step == 0 ? first_step(r, count) : next_step(r, round, old_count, count);
    cs_cost limit = r->limit + (cs_cost)fmin(r->step, (double)MAX_COST);
    limit = cs_lesser_cost(cs_greater_cost(limit, round->least_excluded), MAX_COST);
    r->step = (double)(limit - r->limit);
    r->limit = limit;
    r->node_count = round->node_count;
}

/* Writes the options that the whole model has fixed at 1, and returns how many there are. */
static size_t list_held(const cs_model *whole, uint32_t *held) {
    size_t count = 0;
    for (uint32_t j = 0; j < whole->option_count; j++) {
        if (whole->values[j] == 1) held[count++] = j;
    }
    held[count] = CARTSUM_NO_OPTION;
    return count;
}

/* Puts a core's sets in the ranking from rank `first` on, each merged with the options held. */
static bool publish(ranking *r, const cs_model *core, cs_best_sets *sets, const uint32_t *held,
                    size_t first) {
    size_t width = core->program->width;
    if (sets->count == 0) return true;
    if (!cs_best_sets_sort(sets)) return false;
    if (!cs_resize_ranking(r->context, &r->public, first + sets->count, width)) return false;
    for (size_t i = 0; i < sets->count; i++) {
        const uint32_t *own = cs_slot_options(sets, sets->slots[i]), *end = own + sets->width;
        const uint32_t *other = held;
        uint32_t *options = r->public.options + (first + i) * width;
        for (size_t at = 0; at < width; at++) {
            uint32_t name =
                own < end && *own != CARTSUM_NO_OPTION ? core->names[*own] : CARTSUM_NO_OPTION;
            options[at] = name < *other ? name : *other;
            if (options[at] != CARTSUM_NO_OPTION) name < *other ? own++ : other++;
        }
        r->public.costs[first + i] = cs_program_cost(core, sets->costs[sets->slots[i]]);
        if (!cs_tick(r->context, 32 + width)) return false;
    }
    r->public.count = first + sets->count;
    return true;
}

/* Searches what the whole model leaves free, until the ranking has `count` sets. The last tie that
 * was proved may be unfinished, so it is found again. */
static bool search_core(ranking *r, cs_core_round *round, size_t count) {
    size_t first = r->public.count, width = r->whole.program->width;
    round->min_cost = first > 0 ? r->public.costs[first - 1] : -MAX_COST;
    while (first > 0 && r->public.costs[first - 1] == round->min_cost) first--;
    uint32_t *held = cs_alloc(r->context, r->whole.option_count + 1, sizeof(uint32_t));
    if (!held) return false;
    size_t held_count = list_held(&r->whole, held);
    if (held_count <= width) {
        cs_model core;
        if (!cs_model_open_core(&r->whole, &core)) return false;
        width = width - held_count < core.option_count ? width - held_count : core.option_count;
        cs_best_sets sets = {.context = r->context, .width = width, .max_count = count - first};
        if (!cs_search_core(&core, &r->history, round, &sets)) return false;
        if (!publish(r, &core, &sets, held, first)) return false;
        cs_best_sets_free(&sets);
        cs_free_blocks(&core.blocks);
    }
    cs_free(r->context, held);
    return true;
}

static bool run_round(ranking *r, size_t wanted) {
    size_t count = CS_BATCH_GROWTH * r->public.count + CS_MIN_BATCH;
    if (count > wanted) count = wanted;
    cs_bound bound = r->bound; /* a copy, so that the next round starts from the same value */
    cs_core_round round = {.limit = r->limit, .least_excluded = CS_NO_COST};
    size_t fixed_count = r->whole.fixed_count, old_count = r->public.count;
    cs_cost least = cs_bound_tighten(&bound, cs_model_cost(&r->whole, r->limit), NULL, NULL);
    if (bound.least_excluded != CS_NO_COST) {
        round.least_excluded = cs_program_cost(&r->whole, bound.least_excluded);
    }
    round.node_count = (double)cs_free_count(&r->whole);
    if (!cs_model_tick(&r->whole)) return false;
    if (least != CS_NO_COST && !search_core(r, &round, count)) return false;
    cs_undo(&r->whole, fixed_count);
    if (r->public.count == count) {
        /* The limit was never reached, so the next one follows the spacing of the sets. */
        cs_cost last = r->public.costs[count - 1], step = last - r->public.costs[count / 4];
        r->limit = cs_lesser_cost(last + step, MAX_COST);
        r->step = (double)step;
        r->filled_count = count < wanted ? 0 : count;
        r->node_count = round.node_count;
    } else if (round.least_excluded >= MAX_COST || r->limit == MAX_COST) {
        r->public.is_complete = true;
    } else {
        raise_limit(r, &round, old_count, count);
    }
    return true;
}

static bool prove_more(cs_set_ranking *self, size_t wanted) {
    ranking *r = (ranking *)self;
    size_t proved = self->count;
    if (wanted <= proved) wanted = proved + 1;
    /* A caller who keeps asking for a few more must not pay for a whole search each time. */
    if (wanted < 2 * r->filled_count) wanted = 2 * r->filled_count;
    while (self->count == proved && !self->is_complete) {
        if (!run_round(r, wanted)) return false;
    }
    return true;
}

static void close_ranking(cs_set_ranking *self) {
    ranking *r = (ranking *)self;
    cs_bound_close(&r->bound);
    cs_free_blocks(&r->whole.blocks);
    cs_free(r->context, r->history.pseudocosts);
    cs_free(r->context, self->costs);
    cs_free(r->context, self->options);
    cs_free(r->context, r);
}

cs_set_ranking *cs_rank_by_cost(cs_context *context, const cs_program *program) {
    ranking *r = cs_alloc_zeroed(context, 1, sizeof *r);
    if (!r || !cs_model_open(context, program, &r->whole) || !cs_bound_open(&r->whole, &r->bound)) {
        return NULL;
    }
    r->public = (cs_set_ranking){.prove_more = prove_more, .close = close_ranking};
    r->context = context;
    r->max_growth = CS_MAX_STEP_GROWTH;
    r->history.enumeration_size = CS_FIRST_ENUMERATION_SIZE;
    r->history.pseudocosts =
        cs_alloc_zeroed(context, r->whole.variable_count, sizeof(cs_pseudocost));
    if (!r->history.pseudocosts) return NULL;
    cs_cost least = CS_NO_COST;
    if (cs_propagate(&r->whole)) {
        if (!cs_bound_solve(&r->bound, r->bound.max_cost)) return NULL;
        least = cs_bound_tighten(&r->bound, r->bound.max_cost, NULL, NULL);
    }
    r->public.is_complete = least == CS_NO_COST;
    if (least != CS_NO_COST) r->limit = cs_program_cost(&r->whole, least);
    return &r->public;
}
