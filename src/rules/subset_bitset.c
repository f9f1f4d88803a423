#include "rules/subset_bitset.h"

#include "rules/tuning.h"

/* Sets the bits that lie `cost` above those that are set. It goes against the shift, so that it
 * reads no bit of its own. The words around the bitset are zeros. */
static bool add_option(cs_context *context, cs_total_bitset *bitset, int64_t words, size_t position,
                       int64_t cost) {
    int shift = (int)((uint64_t)-cost % 64);
    int64_t offset = (-cost - shift) / 64;
    cs_cost_span range =
        cs_overlap((cs_cost_span){0, words - 1}, (cs_cost_span){-1 - offset, words - 1 - offset});
    uint64_t *bits = bitset->bits + 1;
    for (int64_t i = 0; i <= range.high - range.low; i++) {
        int64_t word = cost > 0 ? range.high - i : range.low + i;
        if (i % 1024 == 0 && !cs_tick(context, 512)) return false;
        uint64_t moved = bits[word + offset] >> shift | bits[word + offset + 1] << 1
                                                                                << (63 - shift);
        uint64_t fresh = moved & ~bits[word];
        if (fresh == 0) continue;
        bits[word] |= fresh;
        for (; fresh != 0; fresh &= fresh - 1, context->work++)
            bitset->last[64 * word + __builtin_ctzll(fresh)] = (uint16_t)position;
    }
    return true;
}

bool cs_fund_bitset(cs_context *context, cs_total_bitset *bitset, const cs_subset_graph *graph,
                    cs_cost_span goals, int64_t steps) {
    size_t count = graph->option_count;
    if (bitset->bits || count > UINT16_MAX) return true;
    bitset->credit += steps;
    cs_cost_span all = graph->extremes;
    goals = cs_overlap(goals, all);
    cs_cost_span totals =
        cs_overlap(all, (cs_cost_span){goals.low - all.high, goals.high - all.low});
    int64_t words = (totals.high - totals.low) / 64 + 1;
    if (words > CS_MAX_BITSET_TOTALS / 64 || bitset->credit < words * (int64_t)(count / 4 + 16) ||
        !cs_fits_easily(context, (uint64_t)words * (64 * sizeof(uint16_t) + sizeof(uint64_t))))
        return true;
    *bitset = (cs_total_bitset){goals, totals, NULL, NULL, 0};
    bitset->bits = cs_alloc_zeroed(context, (size_t)words + 2, sizeof(uint64_t));
    bitset->last = cs_alloc(context, (size_t)words, 64 * sizeof(uint16_t));
    if (!bitset->bits || !bitset->last) return false;
    bitset->bits[1 + -totals.low / 64] = UINT64_C(1) << -totals.low % 64;
    bitset->last[-totals.low] = (uint16_t)count;
    for (size_t i = count; i-- > 0;)
        if (!add_option(context, bitset, words, i, graph->options[i].cost)) return false;
    return true;
}

bool cs_bitset_meets(cs_context *context, const cs_total_bitset *bitset, size_t position,
                     cs_cost_span window) {
    window = cs_overlap(window, bitset->totals);
    int64_t end = window.high - bitset->totals.low;
    for (int64_t at = window.low - bitset->totals.low; at <= end; at++, context->work++) {
        uint64_t word = bitset->bits[1 + at / 64] >> at % 64;
        at = word == 0 ? at | 63 : at + __builtin_ctzll(word);
        if (word != 0 && at <= end && bitset->last[at] >= position) return true;
    }
    return false;
}

void cs_close_bitset(cs_context *context, cs_total_bitset *bitset) {
    cs_free(context, bitset->bits);
    cs_free(context, bitset->last);
    bitset->bits = NULL;
    bitset->last = NULL;
}
