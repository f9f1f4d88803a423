/* FastSoftTree: a balanced tree of layer-ordered heaps, in O(k m^(2 log2 alpha)) time.
 *
 * Every node generates its values a layer at a time, when its parent asks. A leaf layer-orders its
 * array at the start, and only uncovers layers. Any other node grows its children, A and B, by
 * concatenation selection, then runs Soft-Select on A + B from where the last layer stopped. */
#include "base/memory.h"
#include "paper/concatenation.h"
#include "paper/soft_select.h"
#include "paper/trim.h"
#include "paper/tuning.h"
#include "structures/layer_heap.h"

/* A set of a node's children. */
enum { SIDE_A = 1, SIDE_B = 2, BOTH_SIDES = SIDE_A | SIDE_B };

typedef struct fast_soft_tree {
    const cs_selection *selection;
    cs_layers layers;   /* every node's; none needs more than k values */
    uint32_t *layer_of; /* each position's layer */
    cs_soft_heap heap;  /* used by one node at a time */
} fast_soft_tree;

typedef struct node {
    cs_generator generator; /* first, so that next_layer can find its node */
    fast_soft_tree *tree;
    struct node *a, *b; /* NULL in a leaf */
    unsigned depth;
    size_t array;     /* a leaf's */
    cs_items *layers; /* stored apart, so that growing moves none */
    size_t layer_count, layer_capacity;
    cs_items ready; /* the next layers, if they are in order already, as all of a leaf's are */

    cs_item_list hull;      /* cells proposed but not expanded: the soft heap between layers */
    cs_item_list leftovers; /* cells expanded but in no layer yet */
    /* Cells whose values don't exist yet, by the sides that they wait for (less 1). */
    cs_item_list purgatory[BOTH_SIDES];
    size_t a_count, b_count; /* the children's counts when purgatory was last visited */
} node;

/* ---- Reading a child's heap ---- */

static cs_item item_at(const node *child, size_t position) {
    size_t layer = child->tree->layer_of[position];
    return cs_items_get(child->layers[layer], position - child->tree->layers.starts[layer]);
}

typedef struct position_range {
    size_t begin, end;
} position_range;

/* A position's children, whether or not their layer has been generated. */
static position_range children_of(const node *child, size_t position) {
    size_t layer = child->tree->layer_of[position];
    const size_t *start = &child->tree->layers.starts[layer];
    if (start[1] >= child->generator.length) return (position_range){0, 0};
    cs_children children =
        cs_layer_children(start[1] - start[0], start[2] - start[1], position - start[0]);
    size_t first = start[1] + children.first;
    return (position_range){first, cs_min(first + children.count, child->generator.length)};
}

/* ---- Soft-Select on A + B ---- */

static bool propose(node *pair, size_t i, size_t j) {
    fast_soft_tree *tree = pair->tree;
    cs_item cell = {0, cs_origin(i, j)};
    unsigned missing =
        (i >= pair->a->generator.count ? SIDE_A : 0) | (j >= pair->b->generator.count ? SIDE_B : 0);
    if (missing) {
        return cs_item_list_push(tree->selection->context, &pair->purgatory[missing - 1], cell);
    }
    cell.key = cs_add_keys(tree->selection, item_at(pair->a, i).key, item_at(pair->b, j).key);
    return cs_soft_heap_insert(&tree->heap, cell);
}

/* A cell's children are its children in B and, from the first column only, those in A. */
static bool expand(void *tree, uint64_t cell) {
    node *pair = tree;
    size_t i = cs_origin_rank(cell, 0);
    size_t j = cs_origin_rank(cell, 1);
    position_range rows = j == 0 ? children_of(pair->a, i) : (position_range){0, 0};
    for (size_t row = rows.begin; row < rows.end; row++) {
        if (!propose(pair, row, 0)) return false;
    }
    position_range columns = children_of(pair->b, j);
    for (size_t column = columns.begin; column < columns.end; column++) {
        if (!propose(pair, i, column)) return false;
    }
    return true;
}

/* Proposes again each cell that waited for a side that has grown. It was at most one layer out. */
static bool visit_purgatory(node *pair) {
    unsigned grown = (pair->a->generator.count > pair->a_count ? SIDE_A : 0) |
                     (pair->b->generator.count > pair->b_count ? SIDE_B : 0);
    pair->a_count = pair->a->generator.count;
    pair->b_count = pair->b->generator.count;
    for (unsigned sides = SIDE_A; sides <= BOTH_SIDES; sides++) {
        cs_item_list *waiting = &pair->purgatory[sides - 1];
        while ((sides & grown) && waiting->items.count > 0) {
            uint64_t cell = cs_item_list_pop(waiting).tag;
            if (!propose(pair, cs_origin_rank(cell, 0), cs_origin_rank(cell, 1))) return false;
        }
    }
    return true;
}

/* A fresh soft heap keeps corruption in proportion to the hull, not to all earlier layers. */
static bool rebuild_heap(node *pair) {
    while (pair->hull.items.count > 0) {
        if (!cs_soft_heap_insert(&pair->tree->heap, cs_item_list_pop(&pair->hull))) return false;
    }
    return pair->layer_count > 0 || propose(pair, 0, 0);
}

/* Moves the first leftovers into a block of their own, as the next layers. */
static bool take_ready(node *pair, size_t count) {
    cs_context *context = pair->tree->selection->context;
    int64_t *keys = cs_arena_grow(context, NULL, 0, count * sizeof(cs_item));
    if (!keys) return false;
    pair->ready = (cs_items){keys, (uint64_t *)keys + count, count};
    cs_items *leftovers = &pair->leftovers.items;
    for (size_t at = count; at-- > 0;) {
        cs_items_set(pair->ready, at, cs_items_get(*leftovers, at));
        cs_items_set(*leftovers, at, cs_item_list_pop(&pair->leftovers));
    }
    return cs_lohify(context, &pair->tree->layers, pair->layer_count, pair->ready);
}

/* Where this selection ends: normally with the next layer. An alpha very near 1 makes layers far
 * smaller than the heap to rebuild, which would take quadratic time, so those share a selection. */
static size_t selection_end(const node *pair) {
    size_t carried = pair->hull.items.count + pair->leftovers.items.count;
    size_t last =
        cs_min(pair->generator.count + carried / MAX_CARRIED_PER_VALUE, pair->generator.length - 1);
    return cs_min(pair->tree->layers.starts[pair->tree->layer_of[last] + 1],
                  pair->generator.length);
}

static bool select_ready(node *pair) {
    fast_soft_tree *tree = pair->tree;
    size_t end = selection_end(pair);
    size_t count = end - pair->generator.count;
    return cs_concatenation_select(tree->selection, &pair->a->generator, &pair->b->generator,
                                   end) &&
           rebuild_heap(pair) && visit_purgatory(pair) &&
           cs_soft_select(&tree->heap, count, expand, pair, &pair->leftovers) &&
           cs_soft_heap_clear(&tree->heap, &pair->hull) && take_ready(pair, count);
}

/* ---- Generating layers ---- */

static bool append_layer(node *self, cs_items layer) {
    const cs_selection *selection = self->tree->selection;
    if (self->layer_count == self->layer_capacity) {
        size_t bytes = self->layer_capacity * sizeof layer;
        self->layer_capacity = 2 * self->layer_capacity + 1;
        self->layers = cs_arena_grow(selection->context, self->layers, bytes,
                                     self->layer_capacity * sizeof layer);
        if (!self->layers) return false;
    }
    self->layers[self->layer_count++] = layer;
    cs_generator *generator = &self->generator;
    if (generator->count == 0) generator->least = generator->greatest = layer.keys[0];
    for (size_t at = 0; at < layer.count; at++) {
        if (layer.keys[at] > generator->greatest) generator->greatest = layer.keys[at];
    }
    generator->count += layer.count;
    generator->last_layer_size = layer.count;
    selection->counts->generated[self->depth] += layer.count;
    return cs_tick(selection->context, layer.count);
}

static bool next_layer(cs_generator *generator) {
    node *self = (node *)generator;
    if (self->ready.count == 0 && !select_ready(self)) return false;
    const size_t *start = &self->tree->layers.starts[self->layer_count];
    cs_items layer = cs_items_slice(self->ready, 0, cs_min(start[1] - start[0], self->ready.count));
    self->ready = cs_items_slice(self->ready, layer.count, self->ready.count);
    return append_layer(self, layer);
}

/* ---- The tree ---- */

/* Builds the subtree of some arrays, each node with its first layer. */
static node *build(fast_soft_tree *tree, const cs_items *arrays, size_t begin, size_t end,
                   unsigned depth) {
    cs_context *context = tree->selection->context;
    node *self = cs_arena_grow(context, NULL, 0, sizeof *self);
    if (!self) return NULL;
    *self = (node){.generator.next_layer = next_layer, .tree = tree, .depth = depth};
    if (end - begin == 1) {
        self->array = begin;
        self->ready = arrays[begin];
        self->generator.length = self->ready.count;
        if (!cs_lohify(context, &tree->layers, 0, self->ready)) return NULL;
    } else {
        size_t middle = cs_middle(begin, end);
        self->a = build(tree, arrays, begin, middle, depth + 1);
        self->b = self->a ? build(tree, arrays, middle, end, depth + 1) : NULL;
        if (!self->b) return NULL;
        uint64_t cells = (uint64_t)self->a->generator.length * self->b->generator.length;
        self->generator.length = cs_min(cells, tree->selection->k);
    }
    return next_layer(&self->generator) ? self : NULL;
}

static bool plan_layers(fast_soft_tree *tree) {
    cs_context *context = tree->selection->context;
    double alpha = context->options.alpha != 0 ? context->options.alpha : DEFAULT_ALPHA;
    size_t k = tree->selection->k;
    tree->layer_of = cs_alloc(context, k, sizeof *tree->layer_of);
    if (!tree->layer_of || !cs_layers_plan(context, k, alpha, &tree->layers)) return false;
    for (size_t position = 0, layer = 0; position < k; position++) {
        layer += position == tree->layers.starts[layer + 1];
        tree->layer_of[position] = (uint32_t)layer;
    }
    return cs_tick(context, k);
}

static void trace(const void *source, uint64_t tag, uint32_t *positions) {
    const node *self = source;
    if (!self->a) {
        positions[self->array] = (uint32_t)tag;
        return;
    }
    trace(self->a, item_at(self->a, cs_origin_rank(tag, 0)).tag, positions);
    trace(self->b, item_at(self->b, cs_origin_rank(tag, 1)).tag, positions);
}

bool cs_fast_soft_tree(const cs_selection *selection) {
    fast_soft_tree tree = {.selection = selection};
    cs_soft_heap_init(&tree.heap, selection->context, PAIR_EPSILON);
    cs_item_list least = {0};
    if (!cs_item_list_reserve(selection->context, &least, selection->k)) return false;
    const cs_items *arrays = plan_layers(&tree) ? cs_trim(selection) : NULL;
    node *root = arrays ? build(&tree, arrays, 0, selection->problem->array_count, 0) : NULL;
    if (!root) return false;
    /* The root's last layer is cut short at k, so its heap is the answer. */
    for (size_t at = 0; at < selection->k; at++) {
        if (at == root->generator.count && !next_layer(&root->generator)) return false;
        cs_items_set(least.items, least.items.count++, item_at(root, at));
    }
    selection->counts->insertions += tree.heap.insertions;
    return cs_deliver(selection, (cs_answer){least.items, false, trace, root});
}
