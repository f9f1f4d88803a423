/* A small job's leaf sorts the least keys of its array again whenever it runs out. */
#include "engine/small_tree.h"
#include "engine/tuning.h"

/* There is a whole number of cache lines of them, and a few more than the keys wanted. */
static size_t group_count(size_t wanted) {
    return (wanted + wanted / 2 + CS_LINE_KEYS - 1) / CS_LINE_KEYS * CS_LINE_KEYS;
}

/* At least `wanted` keys are within the wanted-th least of the group minima. Only the keys under
 * that bound are collected, since any number may equal it. Returns 0 if they don't fit. */
static size_t filter_least(const cs_small_job *job, const cartsum_array *array, size_t wanted,
                           cs_key *keys) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    const cs_kernels *kernels = job->kernels;
    size_t groups = group_count(wanted);
    if (groups > CS_NETWORK_KEYS) return 0;
    kernels->group_minima(arithmetic, array->values, array->length, 1, keys, groups);
    kernels->sort_few(arithmetic.kind, keys, groups, keys);
    cs_key bound = keys[wanted - 1];
    if (cs_equal(bound, cs_best_key(arithmetic))) return 0;
    cs_filter_state state = {cs_best_key(arithmetic), cs_key_before(arithmetic, bound),
                             .kept = {keys, NULL}, .capacity = CS_NETWORK_KEYS};
    kernels->filter(arithmetic, array->values, array->length, &state);
    if (state.position < array->length || state.count >= array->length) return 0;
    kernels->sort_few(arithmetic.kind, keys, state.count, keys);
    do keys[state.count++] = bound;
    while (state.count < wanted);
    return state.count;
}

static size_t sort_least(const cs_small_job *job, const cartsum_array *array, size_t wanted,
                         cs_key *keys) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    if (array->length >
        cs_max(MAX_UNFILTERED_LENGTH, cs_min(2 * group_count(wanted), CS_NETWORK_KEYS)))
        return filter_least(job, array, wanted, keys);
    job->kernels->convert(arithmetic, array->values, array->length, keys);
    job->kernels->sort_few(arithmetic.kind, keys, array->length, keys);
    return array->length;
}

/* These list keys in a new block with room for an end mark. They return how many, or 0 to fail. */

static inline cs_small_entry *new_list(const cs_small_job *job, size_t count) {
    return cs_arena_take(job->context, (count + 1) * sizeof(cs_small_entry));
}

CS_INLINE size_t list_few(cs_arithmetic arithmetic, const cs_small_job *job,
                          const cartsum_array *array, cs_small_entry **list) {
    const cs_key *values = array->values;
    size_t length = array->length;
    cs_small_entry *listed = *list = new_list(job, length);
    if (!listed) return 0;
    for (size_t count = 0; count < length; count++) {
        double key = cs_small_key(arithmetic, cs_to_key(arithmetic, values[count]));
        if (isnan(key)) return 0;
        size_t at = count;
        for (; at > 0 && key < listed[at - 1].sum; at--) listed[at].sum = listed[at - 1].sum;
        listed[at].sum = key;
    }
    return length;
}

/* The keys that equal the second, and the one after them, need no sort. */
static size_t list_next(const cs_small_job *job, const cs_small_node *leaf, cs_small_entry **list) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    const cartsum_array *array = &job->problem->arrays[leaf->begin];
    cs_key keys[CS_FEW_KEYS];
    cs_filter_state state = {
        cs_best_key(arithmetic), cs_from_small_key(arithmetic, leaf->first[1].sum),
        .kept = {keys, NULL}, .capacity = CS_FEW_KEYS, .next = cs_worst_key(arithmetic)};
    job->kernels->filter(arithmetic, array->values, array->length, &state);
    size_t count = cs_min(state.count, job->ranks);
    cs_small_entry *listed = *list = new_list(job, count + 1);
    if (!listed || count < 2) return 0;
    listed[0].sum = leaf->first[0].sum;
    for (size_t i = 1; i < count; i++) listed[i].sum = leaf->first[1].sum;
    if (count < job->ranks && count < array->length && state.position == array->length)
        listed[count++].sum = cs_small_key(arithmetic, state.next);
    return count;
}

static size_t list_least(const cs_small_job *job, const cs_small_node *leaf,
                         cs_small_entry **list) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    cs_key keys[CS_NETWORK_KEYS + 1];
    size_t wanted = cs_min(cs_max(SMALL_MIN_KEYS, SMALL_GROWTH * (size_t)leaf->count), job->ranks);
    size_t count =
        cs_min(sort_least(job, &job->problem->arrays[leaf->begin], wanted, keys), job->ranks);
    cs_small_entry *listed = *list = new_list(job, count);
    if (!listed) return 0;
    bool in_order = true; /* which a NaN is not */
    double last = -INFINITY;
    for (size_t i = 0; i < count; last = listed[i++].sum) {
        listed[i].sum = cs_small_key(arithmetic, keys[i]);
        in_order &= last <= listed[i].sum;
    }
    return in_order ? count : 0;
}

/* Sorting a short array with its positions costs less than searching for them later. */
static size_t list_with_positions(const cs_small_job *job, cs_small_node *leaf,
                                  cs_small_entry **list) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    const cartsum_array *array = &job->problem->arrays[leaf->begin];
    cs_key keys[2][CS_SHORT_SORT + CS_PADDING];
    uint64_t positions[2][CS_SHORT_SORT];
    job->kernels->convert(arithmetic, array->values, array->length, keys[0]);
    if (job->kernels->scan(arithmetic, keys[0], array->length).has_nan) return 0;
    for (size_t i = 0; i < array->length; i++) positions[0][i] = i;
    job->kernels->sort_short(arithmetic.kind, (cs_tagged){keys[0], positions[0]}, array->length,
                             (cs_tagged){keys[1], positions[1]});
    size_t count = cs_min(array->length, job->ranks);
    cs_small_entry *listed = *list = new_list(job, count);
    if (!listed) return 0;
    for (size_t i = 0; i < count; i++)
        listed[i] = (cs_small_entry){cs_small_key(arithmetic, keys[1][i]), positions[1][i]};
    leaf->tag_count = (uint32_t)count;
    return count;
}

static size_t list_more(const cs_small_job *job, cs_small_node *leaf, cs_small_entry **list) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    const cartsum_array *array = &job->problem->arrays[leaf->begin];
    if (array->length <= MAX_INSERTION_LENGTH) {
        return arithmetic.kind == CS_REAL_SUM && !arithmetic.largest
                   ? list_few((cs_arithmetic){CS_REAL_SUM, false}, job, array, list)
                   : list_few(arithmetic, job, array, list);
    }
    /* Among many arrays a third key is often the last that is needed. */
    bool needs_few = job->ranks <= 2 * job->problem->array_count;
    if (!needs_few && job->exact_ties && array->length <= CS_SHORT_SORT)
        return list_with_positions(job, leaf, list);
    return leaf->count == 2 && (needs_few || leaf->first[0].sum == leaf->first[1].sum)
               ? list_next(job, leaf, list)
               : list_least(job, leaf, list);
}

bool cs_small_leaf_grow(const cs_small_job *job, cs_small_node *leaf) {
    cs_small_entry *listed = NULL;
    size_t count = list_more(job, leaf, &listed);
    /* Another thread may have changed the array, and the list must go on from what it was. */
    if (count <= leaf->count || listed[0].sum != leaf->first[0].sum ||
        listed[leaf->count - 1].sum != leaf->listed[leaf->count - 1].sum ||
        !(listed[count - 1].sum < cs_small_bound(job->problem->arithmetic.kind)))
        return false;
    for (size_t i = 1; i + 1 < leaf->count; i++) listed[i].sum = leaf->listed[i].sum;
    listed[count].sum = INFINITY;
    leaf->listed = listed;
    leaf->count = (uint32_t)(count + (count == job->problem->arrays[leaf->begin].length));
    return true;
}

bool cs_small_leaf_tag(const cs_small_job *job, cs_small_node *leaf, uint32_t rank) {
    cs_arithmetic arithmetic = job->problem->arithmetic;
    const cartsum_array *array = &job->problem->arrays[leaf->begin];
    for (uint32_t at = leaf->tag_count; at <= rank; at = ++leaf->tag_count) {
        size_t from = at > 0 && leaf->listed[at].sum == leaf->listed[at - 1].sum
                          ? leaf->listed[at - 1].tag + 1
                          : 0;
        size_t position =
            from + job->kernels->find_key(arithmetic, (const cs_key *)array->values + from,
                                          array->length - from,
                                          cs_from_small_key(arithmetic, leaf->listed[at].sum));
        if (position == array->length) return false;
        leaf->listed[at].tag = position;
    }
    return true;
}
