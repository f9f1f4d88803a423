#include "picks/search.h"

#include "budget/rounds.h"
#include "picks/tuning.h"

typedef struct searcher {
    cs_context *context;
    cs_set_search *search;
    size_t k;
    cs_cost unit;      /* every set's cost is a multiple of this */
    cs_cost unlisted;  /* a bound on the sets that the graph leaves out */
    cs_cost best;      /* the least cost of a set, once one has been found */
    cs_cost next;      /* a bound on the sets past the latest round's limit */
    cs_cost limit;     /* of the latest round */
    size_t sets_below; /* in the latest listing that had fewer than k */
    uint32_t middle;
} searcher;

static cs_cost round_down(const searcher *s, cs_cost cost) { return cost & -s->unit; }
static cs_cost round_up(const searcher *s, cs_cost cost) { return -round_down(s, -cost); }

/* ---- One round ---- */

/* Heads and tails are fewest when they vary alike. The further an option's bound lies under the
 * limit, the more sets differ in it. */
static double variety(const cs_set_search *search, size_t option, cs_cost limit) {
    double share = (double)(limit - search->relaxation.flip_bounds[option] + 1) /
                   (double)(limit - search->relaxation.bound + 1);
    return pow(share, VARIETY_POWER);
}

static uint32_t choose_middle(const cs_set_search *search, cs_cost limit) {
    if (search->finishes.weighted) return search->graph.last;
    const uint8_t *verdicts = search->verdicts.data;
    double half = 0;
    for (size_t i = 0; i < search->contenders.option_count; i++) {
        if (verdicts[i] == CS_OPEN) half += variety(search, i, limit) / 2;
    }
    size_t option = 0;
    for (size_t i = 0; i < search->contenders.option_count && half > 0; i++) {
        if (verdicts[i] != CS_OPEN) continue;
        half -= variety(search, i, limit);
        option++;
    }
    uint32_t node = 0;
    while (search->graph.nodes[node].option < option) node++;
    return node;
}

static bool make_graph(searcher *s, cs_cost limit) {
    cs_set_search *search = s->search;
    uint8_t *verdicts = search->verdicts.data;
    s->unlisted = cs_judge_by_bounds(&search->contenders, &search->relaxation, limit, verdicts);
    return cs_settle(s->context, &search->contenders, verdicts, &search->core) &&
           cs_build_graph(s->context, &search->core, &search->graph);
}

static bool try_diving(searcher *s, bool *found) {
    cs_set_search *search = s->search;
    cs_weight_range totals = search->contenders.totals;
    if (!(totals.binds_low || totals.binds_high) || totals.step > 1) return true;
    return make_graph(s, s->next) && cs_dive(s->context, &search->graph, search->relaxation.price,
                                             s->next, s->k, &search->paths, found);
}

static size_t max_sets(const searcher *s) { return 2 * s->k + SPARE_SETS; }

static bool list_sets(searcher *s, cs_cost limit) {
    cs_set_search *search = s->search;
    cs_path_request request = {limit, SIZE_MAX, max_sets(s), s->middle};
    if (!cs_list_sets(s->context, &search->graph, &search->finishes, request, &search->paths)) {
        return false;
    }
    if (search->paths.set_count >= s->k) return true;
    s->next = round_up(s, cs_lesser_cost(s->unlisted, search->paths.beyond));
    s->sets_below = search->paths.set_count;
    return true;
}

static bool run_round(void *solver, double increase, cs_round *round) {
    searcher *s = solver;
    cs_set_search *search = s->search;
    cs_cost bound = search->relaxation.bound;
    double room = ldexp(1, CS_COST_BITS + 2) - (double)(s->limit - bound); /* before an overflow */
    s->limit = cs_greater_cost(round_down(s, s->limit + (cs_cost)fmin(increase, room)), s->next);
    if (!make_graph(s, s->limit) ||
        !cs_find_finishes(s->context, &search->graph, &search->relaxation, s->limit,
                          &search->finishes))
        return false;
    s->unlisted = cs_lesser_cost(s->unlisted, search->finishes.dropped);
    s->best = cs_finished_cost(&search->finishes, 0, search->core.settled_cost, 0);
    s->middle = choose_middle(search, s->limit);
    if (!list_sets(s, s->limit)) return false;
    size_t sets = search->paths.set_count;
    *round = (cs_round){(double)(s->limit - bound), (double)(s->limit - s->best), (double)sets,
                        search->finishes.weighted ? (double)search->finishes.work : 0,
                        sets >= s->k || s->next == CS_NO_COST};
    return true;
}

/* ---- Lowering the limit ---- */

/* Listing a tie's heads and tails, if they are few enough, is quicker than a walk to each set. */
static bool list_first_of_tie(searcher *s, cs_cost tie) {
    cs_set_search *search = s->search;
    size_t wanted = s->k - s->sets_below;
    if (s->middle != search->graph.last) {
        if (!list_sets(s, tie)) return false;
        if (cs_cut_tie_short(&search->paths, wanted)) return true;
    }
    cs_path_request request = {tie, wanted, s->k, search->graph.last};
    return cs_list_sets(s->context, &search->graph, &search->finishes, request, &search->paths);
}

/* The last round found too many sets. Its graph serves any lower limit, so this bisects down to one
 * that has few enough, or to a tie that is too long, of which it lists only the first sets. */
static bool lower_limit(searcher *s) {
    cs_set_search *search = s->search;
    cs_cost too_high = search->paths.greatest;
    s->next = cs_greater_cost(s->next, s->best);
    for (bool first = true; s->next < too_high; first = false) {
        /* Ties are the usual cause, so the first guess is that the next cost is one. */
        cs_cost limit = first ? s->next : round_down(s, s->next + (too_high - s->next) / 2);
        if (!list_sets(s, limit)) return false;
        if (search->paths.set_count < s->k) continue;
        if (search->paths.set_count <= max_sets(s)) return true;
        too_high = search->paths.greatest;
    }
    return list_first_of_tie(s, too_high);
}

/* With no rule on weight, a set that is d exchanges from the best one comes after the 2^d - 1 sets
 * that make only some of them. That keeps the graph narrow even when many groups tie. */
static void limit_count_deviation(cs_set_search *search, size_t k) {
    cs_pool *pool = &search->contenders;
    if (pool->totals.binds_low || pool->totals.binds_high || pool->totals.step > 1) return;
    pool->deviation_limit = (size_t)cs_bit_length(k);
    for (size_t g = 0; g < pool->group_count; g++) {
        pool->groups[g].in_best = search->relaxation.counts[g];
    }
}

static bool find_contenders(cs_context *context, cs_set_search *search, size_t k) {
    const cs_pool *all = &search->question.pool;
    if (!cs_buffer_reserve(context, &search->verdicts, all->option_count) ||
        !cs_judge_by_dominance(context, all, k, search->verdicts.data) ||
        !cs_settle(context, all, search->verdicts.data, &search->contenders) ||
        !cs_relax(context, &search->contenders, &search->relaxation)) {
        return false;
    }
    limit_count_deviation(search, k);
    return true;
}

bool cs_find_sets(cs_context *context, cs_set_search *search, size_t k) {
    if (!find_contenders(context, search, k)) return false;
    searcher s = {context, search, k, .unit = (cs_cost)1 << search->question.scale.spare_bits};
    s.next = round_up(&s, search->relaxation.bound);
    s.limit = search->relaxation.bound;
    cs_round start = {0};
    if (!try_diving(&s, &start.is_last) || !cs_run_rounds(run_round, &s, start, k, MAX_GAP_GROWTH))
        return false;
    if (search->paths.set_count > max_sets(&s)) return lower_limit(&s);
    return search->paths.set_count > 0 || cs_fail_between_totals(context, &search->question);
}
