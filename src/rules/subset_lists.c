#include "rules/subset_lists.h"

#include "base/divisor.h"
#include "rules/tuning.h"

enum { ENTRY_BYTES = 3 * sizeof(int64_t) }; /* with a modulus */

static uint64_t gap_after(const cs_subset_graph *graph, size_t option) {
    return (uint64_t)cs_cost_magnitude(graph->options[option + 1].cost -
                                       graph->options[option].cost);
}

/* Tries the common divisors of a few unequal neighbours, and keeps the one that accounts for the
 * most bits of all the gaps. */
int64_t cs_find_modulus(const cs_subset_graph *graph) {
    size_t gaps = graph->option_count - (graph->option_count > 0);
    uint64_t best = 0;
    uint64_t best_bits = 0;
    for (size_t trial = 0; trial < CS_MODULUS_TRIALS; trial++) {
        uint64_t modulus = 0;
        for (size_t i = gaps * trial / CS_MODULUS_TRIALS, seen = 0; i < gaps && seen < 4; i++) {
            modulus = cs_common_divisor(modulus, gap_after(graph, i));
            seen += gap_after(graph, i) != 0;
        }
        if (modulus < 2 || modulus == best) continue;
        uint64_t bits = 0;
        for (size_t i = 0; i < gaps; i++)
            bits += gap_after(graph, i) != 0 && gap_after(graph, i) % modulus == 0;
        bits *= (uint64_t)cs_bit_length(modulus / 2);
        if (bits > best_bits) best = modulus;
        if (bits > best_bits) best_bits = bits;
    }
    return (int64_t)best;
}

static size_t stride_of(const cs_total_lists *lists) { return lists->modulus ? 3 : 1; }

static int64_t remainder_of(int64_t total, int64_t modulus) {
    int64_t rest = total % modulus;
    return rest < 0 ? rest + modulus : rest;
}

/* How many entries come before the key. */
static size_t count_below(const int64_t *entries, size_t stride, size_t length, int64_t key) {
    size_t below = 0;
    for (; length > 1; length -= length / 2)
        below += entries[(below + length / 2 - 1) * stride] < key ? length / 2 : 0;
    return below + (length == 1 && entries[below * stride] < key);
}

bool cs_list_meets(const cs_total_lists *lists, size_t node, cs_cost_span window) {
    const int64_t *entries = lists->entries + lists->lists[node].start * stride_of(lists);
    size_t length = lists->lists[node].length;
    if (lists->modulus == 0) {
        size_t at = count_below(entries, 1, length, window.low);
        return at < length && entries[at] <= window.high;
    }
    if (window.high - window.low >= lists->modulus) return true;
    int64_t first = remainder_of(window.low, lists->modulus);
    size_t start = count_below(entries, 3, length, first);
    for (size_t at = start; at < start + length; at++) {
        const int64_t *entry = entries + 3 * (at < length ? at : at - length);
        int64_t total = window.low + (entry[0] - first + (at < length ? 0 : lists->modulus));
        if (total > window.high) break;
        if (entry[1] <= total && total <= entry[2]) return true;
    }
    return false;
}

/* Both merges write the list of `skip` joined with that of `take` plus a cost, and return its
 * length. */
static size_t merge_totals(cs_total_lists *lists, cs_total_list skip, cs_total_list take,
                           int64_t cost) {
    const int64_t *a = lists->entries + skip.start;
    const int64_t *b = lists->entries + take.start;
    int64_t *out = lists->entries + lists->entry_count;
    size_t i = 0;
    size_t j = 0;
    size_t length = 0;
    while (i < skip.length && j < take.length) {
        int64_t x = a[i];
        int64_t y = b[j] + cost;
        out[length++] = x < y ? x : y;
        i += x <= y;
        j += y <= x;
    }
    while (i < skip.length) out[length++] = a[i++];
    while (j < take.length) out[length++] = b[j++] + cost;
    return length;
}

static size_t merge_remainders(cs_total_lists *lists, cs_total_list skip, cs_total_list take,
                               int64_t cost, cs_cost_span needed) {
    const int64_t *a = lists->entries + 3 * (size_t)skip.start;
    const int64_t *b = lists->entries + 3 * (size_t)take.start;
    int64_t *out = lists->entries + 3 * lists->entry_count;
    int64_t shift = remainder_of(cost, lists->modulus);
    /* The remainders that the shift wraps around come first. */
    size_t start = count_below(b, 3, take.length, lists->modulus - shift);
    size_t i = 0;
    size_t length = 0;
    for (size_t j = start; j < start + take.length; j++) {
        bool wraps = j < take.length;
        const int64_t *entry = b + 3 * (wraps ? j : j - take.length);
        int64_t key = entry[0] + shift - (wraps ? lists->modulus : 0);
        int64_t moved[3] = {key, entry[1] + cost, entry[2] + cost};
        while (i < skip.length && a[3 * i] < key)
            memcpy(out + 3 * length++, a + 3 * i++, ENTRY_BYTES);
        if (i < skip.length && a[3 * i] == key) {
            if (a[3 * i + 1] < moved[1]) moved[1] = a[3 * i + 1];
            if (a[3 * i + 2] > moved[2]) moved[2] = a[3 * i + 2];
            i++;
        }
        memcpy(out + 3 * length++, moved, sizeof moved);
    }
    memcpy(out + 3 * length, a + 3 * i, (skip.length - i) * ENTRY_BYTES);
    length += skip.length - i;
    size_t kept = 0;
    for (const int64_t *entry = out; entry < out + 3 * length; entry += 3)
        if (entry[1] <= needed.high && entry[2] >= needed.low)
            memmove(out + 3 * kept++, entry, ENTRY_BYTES);
    return kept;
}

/* Makes room for more entries, or sets is_full. Entry 0 is unused, and entry 1 is the total 0. */
static bool reserve_entries(cs_context *context, cs_total_lists *lists, size_t more) {
    if (lists->entry_count + more <= lists->entry_capacity) return true;
    size_t entry_bytes = stride_of(lists) * sizeof(int64_t);
    size_t capacity =
        cs_min(cs_grown_capacity(lists->entry_count + more), CS_MAX_LIST_BYTES / entry_bytes);
    lists->is_full =
        capacity < lists->entry_count + more || !cs_fits_easily(context, capacity * entry_bytes);
    if (lists->is_full) return true;
    int64_t *entries = cs_resize(context, lists->entries, capacity, entry_bytes);
    if (!entries) return false;
    if (!lists->entries) {
        memset(entries, 0, 2 * entry_bytes);
        lists->entry_count = 2;
    }
    lists->entries = entries;
    lists->entry_capacity = capacity;
    return true;
}

/* Lists a node if its children have lists, and they are short enough for this pass. */
static bool list_node(cs_context *context, cs_total_lists *lists, const cs_subset_graph *graph,
                      size_t node) {
    size_t column = node % graph->column_count;
    cs_cost_span needed = (lists->modulus ? lists->needs : graph->bounds)[node];
    if (column == CS_END_COLUMN || cs_is_empty(needed)) {
        lists->lists[node] = (cs_total_list){1, !cs_is_empty(needed)};
        return true;
    }
    cs_total_list skip = lists->lists[node - column + graph->columns[column].skip];
    cs_total_list take = lists->lists[cs_take_node(graph, node / graph->column_count, column)];
    size_t length = (size_t)skip.length + take.length;
    if (skip.start == 0 || take.start == 0 || length > lists->max_length) {
        lists->has_gaps = true;
        return true;
    }
    if (!reserve_entries(context, lists, length)) return false;
    if (lists->is_full) return true;
    int64_t cost = graph->options[graph->columns[column].option].cost;
    size_t merged = lists->modulus ? merge_remainders(lists, skip, take, cost, needed)
                                   : merge_totals(lists, skip, take, cost);
    lists->lists[node] = (cs_total_list){(uint32_t)lists->entry_count, (uint32_t)merged};
    lists->entry_count += merged;
    lists->credit -= (int64_t)length;
    return cs_tick(context, length);
}

static void add_need(cs_cost_span *needs, const cs_subset_graph *graph, size_t node,
                     cs_cost_span totals) {
    totals = cs_overlap(totals, graph->bounds[node]);
    if (!cs_is_empty(totals)) needs[node] = cs_hull(needs[node], totals);
}

static bool find_needs(cs_context *context, cs_total_lists *lists, const cs_subset_graph *graph) {
    cs_cost_span *needs = cs_resize(context, lists->needs, lists->node_count, sizeof *needs);
    if (!needs) return false;
    lists->needs = needs;
    for (size_t node = 0; node < lists->node_count; node++) needs[node] = CS_NO_TOTALS;
    add_need(needs, graph, lists->root, lists->window);
    add_need(needs, graph, cs_root_node(graph, CS_ANY_SIZE_LAYER), lists->window);
    for (size_t node = lists->node_count; node-- > 0;) {
        if (cs_is_empty(needs[node])) continue;
        size_t column = node % graph->column_count;
        if (column == CS_END_COLUMN) continue;
        int64_t cost = graph->options[graph->columns[column].option].cost;
        add_need(needs, graph, node - column + graph->columns[column].skip, needs[node]);
        add_need(needs, graph, cs_take_node(graph, node / graph->column_count, column),
                 (cs_cost_span){needs[node].low - cost, needs[node].high - cost});
        if (!cs_tick(context, 2)) return false;
    }
    return true;
}

/* Takes in the layers that the graph has gained, once the credit pays for them. */
static bool add_nodes(cs_context *context, cs_total_lists *lists, const cs_subset_graph *graph) {
    size_t count = graph->layer_count * graph->column_count;
    if (count == lists->node_count || lists->credit < (int64_t)(count - lists->node_count))
        return true;
    lists->credit -= (int64_t)(count - lists->node_count) / 2;
    lists->is_full =
        !cs_fits_easily(context, count * (sizeof(cs_total_list) + sizeof(cs_cost_span)));
    if (lists->is_full) return true;
    cs_total_list *grown = cs_resize(context, lists->lists, count, sizeof *grown);
    if (!grown) return false;
    memset(grown + lists->node_count, 0, (count - lists->node_count) * sizeof *grown);
    lists->lists = grown;
    lists->node_count = count;
    return reserve_entries(context, lists, 2) &&
           (lists->modulus == 0 || find_needs(context, lists, graph));
}

static void start_pass(cs_total_lists *lists) {
    if (lists->has_gaps) lists->max_length = cs_min(2 * lists->max_length + 16, CS_MAX_LIST_BYTES);
    lists->next_node = 0;
    lists->has_gaps = false;
}

void cs_restart_lists(cs_total_lists *lists, size_t root, cs_cost_span window) {
    lists->root = root;
    lists->window = window;
    lists->node_count = 0;
    lists->entry_count = cs_min(lists->entry_count, 2);
    lists->is_full = false;
    start_pass(lists);
}

bool cs_grow_lists(cs_context *context, cs_total_lists *lists, const cs_subset_graph *graph,
                   int64_t steps) {
    if (lists->is_full) return true;
    lists->credit += steps;
    if (!add_nodes(context, lists, graph)) return false;
    for (; lists->credit > 0 && !lists->is_full; lists->credit--) {
        if (lists->next_node == lists->node_count) {
            if (!lists->has_gaps) break; /* the credit is kept for the next layer */
            start_pass(lists);
        }
        size_t node = lists->next_node++;
        if (lists->lists[node].start == 0 && !list_node(context, lists, graph, node)) return false;
        if (!cs_tick(context, 1)) return false;
    }
    return true;
}

void cs_close_lists(cs_context *context, cs_total_lists *lists) {
    cs_free(context, lists->lists);
    cs_free(context, lists->entries);
    cs_free(context, lists->needs);
}
