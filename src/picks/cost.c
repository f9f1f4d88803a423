/* The library's sort takes 64-bit keys. So costs are sorted by their leading bits, and the runs
 * that agree in those are sorted again by the rest. */
#include "picks/cost.h"

static const cs_arithmetic whole_numbers = {CS_INTEGER_SUM, false};

typedef struct cost_range {
    cs_cost least;
    int shift;       /* drops enough low bits for the distances from `least` to fit a key */
    bool drops_some; /* some of those bits differ */
} cost_range;

static cost_range measure(cs_cost_pairs pairs, const uint64_t *tags, size_t count) {
    cs_cost first = cs_pair_cost(pairs, tags[0]);
    cs_cost least = first;
    cs_cost greatest = first;
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++) {
        cs_cost cost = cs_pair_cost(pairs, tags[i]);
        least = cs_lesser_cost(least, cost);
        greatest = cs_greater_cost(greatest, cost);
        differing |= (uint64_t)(cost ^ first);
    }
    int shift = cs_bit_length((greatest - least) >> 63);
    return (cost_range){least, shift, (differing & ((UINT64_C(1) << shift) - 1)) != 0};
}

static bool sort_with_keys(cs_context *context, cs_sorter *sorter, cs_cost_pairs pairs,
                           cs_tagged items, size_t count) {
    cost_range range = measure(pairs, items.tags, count);
    cs_tagged space = cs_sort_space(context, sorter, count, true);
    if (!space.keys || !cs_tick(context, 4 * count)) return false;
    for (size_t i = 0; i < count; i++) {
        cs_cost distance = cs_pair_cost(pairs, items.tags[i]) - range.least;
        space.keys[i].integer = (int64_t)(distance >> range.shift);
        space.tags[i] = items.tags[i];
    }
    cs_sort_out(sorter, whole_numbers, count, items);
    for (size_t begin = 0, end = 1; range.drops_some && begin < count; begin = end++) {
        while (end < count && cs_equal(items.keys[end], items.keys[begin])) end++;
        cs_tagged run = {items.keys + begin, items.tags + begin};
        if (end - begin > 1 && !sort_with_keys(context, sorter, pairs, run, end - begin)) {
            return false;
        }
    }
    return true;
}

bool cs_sort_pairs(cs_context *context, cs_cost_sorter *sorter, cs_cost_pairs pairs, uint64_t *tags,
                   size_t count) {
    return count < 2 || (cs_buffer_reserve(context, &sorter->keys, count * sizeof(cs_key)) &&
                         sort_with_keys(context, &sorter->sorter, pairs,
                                        (cs_tagged){sorter->keys.data, tags}, count));
}

bool cs_order_by_cost(cs_context *context, cs_cost_sorter *sorter, const cs_cost *costs,
                      size_t count, uint64_t *order) {
    static const cs_cost nothing = 0;
    for (size_t i = 0; i < count; i++) order[i] = i;
    return cs_sort_pairs(context, sorter, (cs_cost_pairs){&nothing, costs}, order, count);
}
