/* The sets that a search has found, in order, with their values and rows. */
#include "picks/search.h"
#include "picks/tuning.h"

enum { MAX_SETS = 1 << 30 }; /* a search numbers up to twice as many paths in 32 bits */

static cs_cost_pairs pairs_of(const cs_set_paths *paths) {
    return (cs_cost_pairs){paths->heads.costs, paths->tails.costs};
}

/* ---- Sorting ----
 *
 * A set is sorted as one word: the leading bits of its cost, then its head's number, then its
 * tail's. Those numbers are in the order of the walk, so they break the ties. */

typedef struct packing {
    cs_cost least;
    int dropped_bits; /* of the cost, above `least` */
    int tail_bits, number_bits;
    bool exact; /* all the costs agree in the dropped bits */
} packing;

static cs_cost differing_bits(const cs_path_list *list) {
    cs_cost bits = 0;
    for (size_t i = 1; i < list->count; i++) bits |= list->costs[i] ^ list->costs[0];
    return bits;
}

static packing choose_packing(const cs_set_paths *paths) {
    packing p = {.least = paths->least, .tail_bits = cs_bit_length(paths->tails.count - 1)};
    p.number_bits = p.tail_bits + cs_bit_length(paths->heads.count - 1);
    p.dropped_bits = cs_bit_length((paths->greatest - p.least) >> (63 - p.number_bits));
    cs_cost differing = differing_bits(&paths->heads) | differing_bits(&paths->tails);
    p.exact = (differing & (((cs_cost)1 << p.dropped_bits) - 1)) == 0;
    return p;
}

static void pack(const cs_set_paths *paths, packing p, cs_key *words) {
    const cs_cost *tail_costs = paths->tails.costs;
    for (uint64_t i = 0; i < paths->heads.count; i++) {
        cs_set_path head = paths->heads.paths[i];
        cs_cost own = paths->heads.costs[i] - p.least;
        const uint64_t *tails = paths->tail_order + head.first_tail;
        for (size_t j = 0; j < head.tail_count; j++) {
            uint64_t leading = (uint64_t)((own + tail_costs[tails[j]]) >> p.dropped_bits);
            words++->integer = (int64_t)(leading << p.number_bits | i << p.tail_bits | tails[j]);
        }
    }
}

/* Turns sorted words into sets, and sorts each run that the leading bits left undecided. */
static bool unpack(cs_context *context, cs_set_paths *paths, packing p, uint64_t *words) {
    uint64_t numbers = (UINT64_C(1) << p.number_bits) - 1;
    uint64_t tails = (UINT64_C(1) << p.tail_bits) - 1;
    size_t count = paths->set_count;
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        uint64_t run = words[begin] | numbers;
        for (; end < count && words[end] <= run; end++) {
            words[end] = (words[end] & numbers) >> p.tail_bits << 32 | (words[end] & tails);
        }
        if (end - begin > 1 && !p.exact &&
            !cs_sort_pairs(context, &paths->sorter, pairs_of(paths), words + begin, end - begin)) {
            return false;
        }
    }
    return cs_tick(context, count);
}

static bool sort_sets(cs_context *context, cs_ranking *ranking) {
    cs_set_paths *paths = &ranking->search.paths;
    cs_sorter *sorter = &paths->sorter.sorter;
    size_t count = paths->set_count;
    cs_key *words = cs_sort_space(context, sorter, count, false).keys;
    if (!words || !cs_buffer_reserve(context, &ranking->sets, count * sizeof *words)) return false;
    packing p = choose_packing(paths);
    pack(paths, p, words);
    if (!cs_tick(context, count)) return false;
    cs_sort_out(sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, count,
                (cs_tagged){ranking->sets.data, NULL});
    return unpack(context, paths, p, ranking->sets.data);
}

/* ---- Results ---- */

bool cs_rank_sets(cs_context *context, cs_ranking *ranking, uint64_t count) {
    if (count <= ranking->count || ranking->complete) return true;
    size_t k = cs_min(cs_max(count, LOOK_AHEAD_FACTOR * ranking->count), MAX_SETS);
    if (!cs_find_sets(context, &ranking->search, k)) return false;
    size_t found = ranking->search.paths.set_count;
    if (count > k && found >= k) {
        return cs_fail(context, CARTSUM_OVERFLOW, "picks give at most 2^30 results");
    }
    cs_drop_spare_sets(&ranking->search.paths, k);
    ranking->count = cs_min(found, k);
    ranking->complete = found < k;
    ranking->rows_prepared = false;
    return sort_sets(context, ranking);
}

static bool write_values(cs_context *context, const cs_set_search *search, const uint64_t *sets,
                         size_t count, cs_key *values) {
    cs_scale scale = search->question.scale;
    cs_cost_pairs pairs = pairs_of(&search->paths);
    for (size_t i = 0; i < count; i++) {
        uint64_t ahead = sets[cs_min(i + PREFETCH_DISTANCE, count - 1)];
        __builtin_prefetch(&pairs.firsts[ahead >> 32]);
        __builtin_prefetch(&pairs.seconds[(uint32_t)ahead]);
        cs_cost cost = cs_pair_cost(pairs, sets[i]);
        if (scale.trusted != 0 && !cs_check_trusted(context, &search->question.scale, cost)) {
            return false;
        }
        values[i] = cs_value_of_cost(&scale, cost);
    }
    return cs_tick(context, count);
}

bool cs_write_sets(cs_context *context, cs_ranking *ranking, size_t first, size_t count,
                   cs_key *values, uint32_t *rows) {
    const cs_set_search *search = &ranking->search;
    context->total = count;
    for (context->done = 0; context->done < count;) {
        size_t done = context->done;
        size_t some = cs_min(count - done, SETS_PER_BATCH);
        const uint64_t *sets = (const uint64_t *)ranking->sets.data + first + done;
        if (!write_values(context, search, sets, some, values + done)) return false;
        size_t width = search->question.width;
        if (rows && !cs_write_set_rows(context, ranking, sets, some, rows + done * width))
            return false;
        context->done += some;
    }
    return true;
}
