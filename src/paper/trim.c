/* The paper selects once, on every array shifted by its least value. Shifting rounds, so this
 * selects up the tree instead: at each node an element's key is the node's sum with that element
 * and the least of every other array, and the k - 1 best go on. A tuple that uses a dropped element
 * is then no better than k tuples that remain, exactly. For k up to n it is still O(m n). */
#include "paper/trim.h"

#include "base/memory.h"
#include "structures/select.h"

typedef struct trimmer {
    const cs_selection *selection;
    cs_item_list others;       /* a stack of the elements that are not their array's least */
    uint32_t *least_positions; /* of each array */
} trimmer;

/* Pushes an array's elements, tagged with an origin of (array, position), all but its least. */
static bool push_array(trimmer *trim, size_t array, int64_t *least) {
    size_t first = trim->others.items.count;
    if (!cs_load_array(trim->selection, array, &trim->others)) return false;
    cs_items items = trim->others.items;
    size_t best = first;
    for (size_t at = first; at < items.count; at++) {
        items.tags[at] = cs_origin(array, items.tags[at]);
        if (items.keys[at] < items.keys[best]) best = at;
    }
    *least = items.keys[best];
    trim->least_positions[array] = cs_origin_rank(items.tags[best], 1);
    cs_items_swap(items, best, --trim->others.items.count);
    return true;
}

static void add_to_all(const trimmer *trim, size_t begin, size_t end, int64_t key) {
    int64_t *keys = trim->others.items.keys;
    for (size_t at = begin; at < end; at++) keys[at] = cs_add_keys(trim->selection, keys[at], key);
}

/* Pushes the k - 1 best other elements of some arrays, and gives the least sum of those arrays. */
static bool push_best(trimmer *trim, size_t begin, size_t end, int64_t *least) {
    cs_items *others = &trim->others.items;
    size_t first = others->count;
    if (end - begin == 1) {
        if (!push_array(trim, begin, least)) return false;
    } else {
        size_t middle = cs_middle(begin, end);
        int64_t left = 0;
        int64_t right = 0;
        if (!push_best(trim, begin, middle, &left)) return false;
        size_t second = others->count;
        if (!push_best(trim, middle, end, &right)) return false;
        add_to_all(trim, first, second, right);
        add_to_all(trim, second, others->count, left);
        *least = cs_add_keys(trim->selection, left, right);
    }
    cs_context *context = trim->selection->context;
    cs_items pushed = cs_items_slice(*others, first, others->count);
    size_t wanted = trim->selection->k - 1;
    if (pushed.count <= wanted) return cs_tick(context, pushed.count);
    others->count = first + wanted;
    return cs_items_select(context, pushed, wanted);
}

static void keep(const cs_problem *problem, cs_items *views, size_t array, size_t position) {
    int64_t key = cs_ordinal(problem->arithmetic, cs_problem_key(problem, array, position));
    cs_items_set(views[array], views[array].count++, (cs_item){key, position});
}

/* Returns the chosen elements back to their arrays, with their own keys. */
static cs_items *split_by_array(const trimmer *trim) {
    cs_context *context = trim->selection->context;
    const cs_problem *problem = trim->selection->problem;
    size_t m = problem->array_count;
    cs_items others = trim->others.items;
    cs_item_list kept = {0};
    cs_items *views = cs_alloc(context, m, sizeof *views);
    if (!views || !cs_item_list_reserve(context, &kept, m + others.count)) return NULL;
    for (size_t array = 0; array < m; array++) views[array].count = 1;
    for (size_t at = 0; at < others.count; at++) views[cs_origin_rank(others.tags[at], 0)].count++;
    for (size_t array = 0, start = 0; array < m; array++) {
        size_t length = views[array].count;
        views[array] = cs_items_slice(kept.items, start, start);
        start += length;
        keep(problem, views, array, trim->least_positions[array]);
    }
    for (size_t at = 0; at < others.count; at++) {
        keep(problem, views, cs_origin_rank(others.tags[at], 0),
             cs_origin_rank(others.tags[at], 1));
    }
    return views;
}

cs_items *cs_trim(const cs_selection *selection) {
    cs_context *context = selection->context;
    size_t m = selection->problem->array_count;
    trimmer trim = {.selection = selection};
    trim.least_positions = cs_alloc(context, m, sizeof *trim.least_positions);
    int64_t least = 0;
    if (!trim.least_positions || !push_best(&trim, 0, m, &least)) return NULL;
    cs_items *views = split_by_array(&trim);
    cs_item_list_free(context, &trim.others);
    cs_free(context, trim.least_positions);
    return views;
}
