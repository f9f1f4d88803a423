/* The lazy k-best lists of the prior's tree, after Huang and Chiang, "Better k-best parsing".
 *
 * A node's total splits between its children in many ways, and each split is a staircase of two
 * lists. The frontier holds the corners of the splits opened so far. Splits are opened best first,
 * in growing batches, so a list's memory follows its length and not the range of totals. */
#include "inference/prior.h"

/* One list, with what is needed to extend it. */
typedef struct site {
    cs_context *context;
    cs_prior_tree *tree;
    const cs_prior_node *node;
    size_t place;
} site;

static size_t diagonal_of(const cs_prior_node *node, size_t place) {
    return (size_t)(node->profile.first + place - node->children[0]->profile.first -
                    node->children[1]->profile.first);
}

static site child_site(site at, int side, uint32_t split) {
    size_t place = side == 0 ? split : diagonal_of(at.node, at.place) - split;
    return (site){at.context, at.tree, at.node->children[side], place};
}

/* Sets an entry's key to the sum of two. */
static inline void combine(const cs_prior_tree *tree, cs_wide a, cs_wide b, cs_entry *entry) {
    cs_wide sum = tree->is_wide ? cs_multiply_wide(tree->arithmetic, a, b)
                                : (cs_wide){cs_combine(tree->arithmetic, a.key, b.key), 0};
    entry->key = sum.key;
    entry->exponent = sum.exponent;
}

/* ---- The frontier ---- */

static bool precedes(cs_arithmetic arithmetic, const cs_entry *a, const cs_entry *b) {
    if (a->exponent != b->exponent) return a->exponent < b->exponent;
    if (!cs_equal(a->key, b->key)) return cs_less(arithmetic, a->key, b->key);
    if (a->split != b->split) return a->split < b->split;
    return a->ranks[0] != b->ranks[0] ? a->ranks[0] < b->ranks[0] : a->ranks[1] < b->ranks[1];
}

static bool append(cs_context *context, cs_entries *entries, cs_entry entry) {
    if (entries->count == entries->capacity) {
        if (entries->count > CARTSUM_MAX_LENGTH) {
            return cs_fail(context, CARTSUM_OVERFLOW, "a prior gives at most 2^31 results");
        }
        size_t capacity = cs_max(FIRST_BATCH, 2 * (size_t)entries->capacity);
        cs_entry *items = cs_arena_grow(context, entries->items, entries->capacity * sizeof entry,
                                        capacity * sizeof entry);
        if (!items) return false;
        entries->items = items;
        entries->capacity = (uint32_t)capacity;
    }
    entries->items[entries->count++] = entry;
    return true;
}

typedef cs_entry heap_item;

typedef struct heap_array {
    cs_arithmetic arithmetic;
    cs_entry *entries;
} heap_array;

static inline cs_entry heap_get(heap_array heap, size_t at) { return heap.entries[at]; }
static inline void heap_set(heap_array heap, size_t at, cs_entry entry) {
    heap.entries[at] = entry;
}

static inline bool heap_precedes(heap_array heap, cs_entry a, cs_entry b) {
    return precedes(heap.arithmetic, &a, &b);
}

#include "structures/heap_moves.h"

static bool push(site at, cs_entries *heap, cs_entry entry) {
    if (!append(at.context, heap, entry)) return false;
    sift_up((heap_array){at.tree->arithmetic, heap->items}, heap->count - 1, entry);
    return true;
}

static cs_entry pop(cs_arithmetic arithmetic, cs_entries *heap) {
    cs_entry first = heap->items[0];
    heap->count--;
    sift_down((heap_array){arithmetic, heap->items}, heap->count, 0, heap->items[heap->count]);
    return first;
}

/* ---- Opening splits ---- */

/* Keeps the `wanted` best of the splits offered, by sorting whenever its room runs out. */
typedef struct scan {
    site at;
    size_t wanted, room, count;
    cs_key *keys;
    uint64_t *splits;
    const cs_entry *after; /* NULL, or a split that all must follow */
    bool full;             /* `wanted` splits are known that come no later than `threshold` */
    cs_entry threshold;
} scan;

/* The best sum of a split that has been offered. */
static inline cs_entry scanned(const scan *s, size_t i) {
    cs_entry best = {.split = (uint32_t)s->splits[i]};
    size_t right = diagonal_of(s->at.node, s->at.place) - best.split;
    combine(s->at.tree, cs_wide_at(&s->at.node->children[0]->profile, best.split),
            cs_wide_at(&s->at.node->children[1]->profile, right), &best);
    return best;
}

static bool sort_splits(const scan *s, cs_arithmetic arithmetic) {
    return cs_sort(s->at.context, &s->at.tree->sorter, arithmetic, s->keys, s->splits, s->count);
}

/* For splits that are sorted by key. Their ranks go above them in the tags, to settle ties. */
static bool sort_by_exponent(const scan *s) {
    for (size_t i = 0; i < s->count; i++) {
        s->keys[i].integer = scanned(s, i).exponent;
        s->splits[i] |= (uint64_t)i << 32;
    }
    if (!sort_splits(s, (cs_arithmetic){CS_INTEGER_SUM, false})) return false;
    for (size_t i = 0; i < s->count; i++) {
        s->keys[i] = scanned(s, i).key;
        s->splits[i] &= UINT32_MAX;
    }
    return true;
}

static bool trim(scan *s) {
    const cs_prior_tree *tree = s->at.tree;
    if (s->count == 0) return true;
    if (!sort_splits(s, tree->arithmetic) || (tree->is_wide && !sort_by_exponent(s))) return false;
    s->count = cs_min(s->count, s->wanted);
    s->full = s->count == s->wanted;
    s->threshold = scanned(s, s->count - 1);
    return true;
}

/* Inlined, so that plain keys get a loop of their own. */
CS_INLINE bool offer_splits(scan *s, cs_span splits, bool is_wide) {
    cs_prior_tree *tree = s->at.tree;
    cs_arithmetic arithmetic = tree->arithmetic;
    cs_key_profile left = s->at.node->children[0]->profile;
    cs_key_profile right = s->at.node->children[1]->profile;
    size_t diagonal = diagonal_of(s->at.node, s->at.place);
    for (size_t i = splits.begin; i < splits.end; i++) {
        if (!cs_has_key(&left, i) || !cs_has_key(&right, diagonal - i)) continue;
        cs_entry best = {.split = (uint32_t)i};
        best.key = cs_combine(arithmetic, left.keys[i], right.keys[diagonal - i]);
        if (is_wide) combine(tree, cs_wide_at(&left, i), cs_wide_at(&right, diagonal - i), &best);
        if (s->full && !precedes(arithmetic, &best, &s->threshold)) continue;
        if (s->after && !precedes(arithmetic, s->after, &best)) continue;
        s->keys[s->count] = best.key;
        s->splits[s->count++] = i;
        if (s->count == s->room && !trim(s)) return false;
    }
    return true;
}

/* Profiles tend to be convex, so in order most splits would beat the one before. So the
 * blocks are taken in a scattered order: a prime stride above their count visits each once. */
static bool offer_all_splits(scan *s) {
    const uint64_t stride = 2654435761;
    const cs_prior_node *node = s->at.node;
    size_t diagonal = diagonal_of(node, s->at.place);
    cs_span splits = cs_places_reaching(&node->children[0]->profile, &node->children[1]->profile,
                                        (cs_span){diagonal, diagonal + 1});
    size_t blocks = (splits.end - splits.begin + SCAN_BLOCK - 1) / SCAN_BLOCK;
    s->wanted = cs_min(s->wanted, splits.end - splits.begin);
    s->room = 2 * s->wanted + SCAN_SLACK;
    cs_buffer *space = &s->at.tree->scan_space;
    if (!cs_buffer_reserve(s->at.context, space, 2 * s->room * sizeof(cs_key))) return false;
    s->keys = space->data;
    s->splits = (uint64_t *)space->data + s->room;
    for (size_t i = 0; i < blocks; i++) {
        size_t begin = splits.begin + (blocks / 2 + i * stride) % blocks * SCAN_BLOCK;
        cs_span block = {begin, cs_min(begin + SCAN_BLOCK, splits.end)};
        if (!(s->at.tree->is_wide ? offer_splits(s, block, true) : offer_splits(s, block, false)) ||
            !cs_tick(s->at.context, SCAN_BLOCK)) {
            return false;
        }
    }
    return trim(s);
}

static bool open_splits(site at, cs_sum_list *list) {
    scan s = {.at = at,
              .wanted = cs_max(FIRST_BATCH, BATCH_GROWTH * (size_t)list->opened),
              .after = list->opened > 0 ? &list->last_opened : NULL};
    if (!offer_all_splits(&s)) return false;
    for (size_t i = 0; i < s.count; i++) {
        if (!push(at, &list->frontier, scanned(&s, i))) return false;
    }
    list->opened += (uint32_t)s.count;
    list->last_opened = s.threshold;
    list->all_opened = !s.full;
    return true;
}

/* ---- Extending a list ---- */

static bool find(site at, uint32_t rank, const cs_entry **entry);

/* A best sum is in the profile, so its list need not be made. */
static bool find_key(site at, uint32_t rank, bool *exists, cs_wide *key) {
    const cs_entry *entry = NULL;
    if (rank > 0 && at.node->lists && !find(at, rank, &entry)) return false;
    *exists = rank == 0 || entry;
    *key = entry ? (cs_wide){entry->key, entry->exponent} : cs_wide_at(&at.node->profile, at.place);
    return true;
}

static bool push_if_exists(site at, cs_sum_list *list, cs_entry entry) {
    cs_wide keys[2];
    for (int side = 0; side < 2; side++) {
        bool exists = false;
        if (!find_key(child_site(at, side, entry.split), entry.ranks[side], &exists, &keys[side])) {
            return false;
        }
        if (!exists) return true;
    }
    combine(at.tree, keys[0], keys[1], &entry);
    return push(at, &list->frontier, entry);
}

/* Each sum has one predecessor: the one before it in its row, or for a row's first, in column 0. */
static bool follow(site at, cs_sum_list *list, cs_entry last) {
    cs_entry across = {.split = last.split, .ranks = {last.ranks[0], last.ranks[1] + 1}};
    cs_entry down = {.split = last.split, .ranks = {last.ranks[0] + 1, 0}};
    bool batch_used = last.split == list->last_opened.split && !last.ranks[0] && !last.ranks[1];
    return push_if_exists(at, list, across) &&
           (last.ranks[1] > 0 || push_if_exists(at, list, down)) &&
           (!batch_used || list->all_opened || open_splits(at, list));
}

static cs_sum_list *new_list(site at) {
    cs_sum_list *list = cs_zeros(at.context, 1, sizeof *list);
    if (!list) return NULL;
    at.node->lists[at.place] = list;
    return open_splits(at, list) ? list : NULL;
}

/* Sets *entry to NULL when the list ends first. It is valid until the list is next extended. */
static bool find(site at, uint32_t rank, const cs_entry **entry) {
    cs_sum_list *list = at.node->lists[at.place] ? at.node->lists[at.place] : new_list(at);
    if (!list) return false;
    cs_entries *found = &list->found;
    while (at.node->children[0] && found->count <= rank) {
        if (list->followed < found->count && !follow(at, list, found->items[list->followed++])) {
            return false;
        }
        if (list->frontier.count == 0) break;
        if (!append(at.context, found, pop(at.tree->arithmetic, &list->frontier)) ||
            !cs_tick(at.context, TICKS_PER_RESULT)) {
            return false;
        }
    }
    *entry = rank < found->count ? &found->items[rank] : NULL;
    return true;
}

static bool trace(site at, uint32_t rank, uint32_t *row) {
    const cs_entry *entry = NULL;
    if (!at.node->lists) return true; /* the prior has no position */
    if (!find(at, rank, &entry) || !entry) return false;
    if (!at.node->children[0]) {
        row[at.node->array] = entry->split;
        return cs_tick(at.context, 2);
    }
    return trace(child_site(at, 0, entry->split), entry->ranks[0], row) &&
           trace(child_site(at, 1, entry->split), entry->ranks[1], row);
}

bool cs_prior_tree_get(cs_context *context, cs_prior_tree *tree, uint32_t rank, bool *found,
                       cs_key *key, uint32_t *row) {
    site root = {context, tree, tree->root, 0};
    const cs_entry *entry = NULL;
    if (tree->root && !find(root, rank, &entry)) return false;
    *found = entry != NULL;
    if (!entry) return true;
    cs_wide sum = {entry->key, entry->exponent};
    *key = tree->is_wide ? cs_to_plain(tree->arithmetic, sum, tree->wide_scale) : sum.key;
    return !row || trace(root, rank, row);
}
