/* The same tree, one sum at a time. A pair's staircase is split into lines as in geometry.h. The
 * next cell of each open line waits, in order, behind the pair's listed sums. */
#include "engine/small_job.h"

#include <float.h>

#include "engine/small_tree.h"
#include "engine/tuning.h"
#include "engine/twins.h"

/* ---- Building ---- */

typedef struct build_state {
    const cs_small_job *job;
    cs_small_node *spare; /* the next node to be used */
    cs_twins twins;
} build_state;

typedef bool builder(build_state *tree, cs_small_node *pair, uint32_t end);

/* These return NULL where other functions return false. */

CS_INLINE cs_small_node *build_own(cs_arithmetic arithmetic, builder *build_pair, build_state *tree,
                                   uint32_t begin, uint32_t end) {
    cs_small_node *node = tree->spare++;
    node->listed = node->first;
    node->count = 2;
    node->capacity = node->tag_count = 0;
    node->right = NULL;
    node->begin = begin;
    bool is_built = end - begin == 1 ? cs_small_leaf_start(arithmetic, tree->job, node)
                                     : build_pair(tree, node, end);
    return is_built ? node : NULL;
}

static cs_small_node *build_in_run(builder *build_pair, build_state *tree, uint32_t begin,
                                   uint32_t end) {
    const cs_small_job *job = tree->job;
    const cs_twin *twin = cs_find_twin(&tree->twins, end - begin);
    cs_small_node *node =
        twin ? twin->node : build_own(job->problem->arithmetic, build_pair, tree, begin, end);
    cs_twin passed = {end - begin, .node = node};
    return node && cs_record_twin(job->context, job->problem, end, passed, &tree->twins) ? node
                                                                                         : NULL;
}

CS_INLINE cs_small_node *build_node(cs_arithmetic arithmetic, builder *build_pair,
                                    build_state *tree, uint32_t begin, uint32_t end) {
    return cs_is_in_run(&tree->twins, begin, end)
               ? build_in_run(build_pair, tree, begin, end)
               : build_own(arithmetic, build_pair, tree, begin, end);
}

CS_INLINE bool build_pair_as(cs_arithmetic arithmetic, builder *self, build_state *tree,
                             cs_small_node *pair, uint32_t end) {
    uint32_t middle = (uint32_t)cs_middle(pair->begin, end);
    const cs_small_node *left = pair->left =
        build_node(arithmetic, self, tree, pair->begin, middle);
    if (!left) return false;
    const cs_small_node *right = pair->right = build_node(arithmetic, self, tree, middle, end);
    if (!right) return false;
    double down = left->first[1].sum + right->first[0].sum;
    double across = left->first[0].sum + right->first[1].sum;
    pair->first[0].sum = left->first[0].sum + right->first[0].sum;
    pair->first[1].sum = down < across ? down : across;
    return true;
}

static bool build_real_pair(build_state *tree, cs_small_node *pair, uint32_t end) {
    cs_arithmetic arithmetic = {CS_REAL_SUM, tree->job->problem->arithmetic.largest};
    return build_pair_as(arithmetic, build_real_pair, tree, pair, end);
}

static bool build_any_pair(build_state *tree, cs_small_node *pair, uint32_t end) {
    return build_pair_as(tree->job->problem->arithmetic, build_any_pair, tree, pair, end);
}

static cs_small_node *build_tree(build_state *tree) {
    const cs_small_job *job = tree->job;
    cs_arithmetic arithmetic = job->problem->arithmetic;
    size_t arrays = job->problem->array_count;
    tree->spare = cs_arena_take(job->context, (2 * arrays - 1) * sizeof *tree->spare);
    if (!tree->spare) return NULL;
    return build_node(arithmetic, arithmetic.kind == CS_REAL_SUM ? build_real_pair : build_any_pair,
                      tree, 0, (uint32_t)arrays);
}

/* ---- Growing ---- */

/* One wide store: a wide load would have to wait for two narrow ones. */
static inline void set_entry(cs_small_entry *to, double sum, uint64_t tag) {
    typedef uint64_t words __attribute__((vector_size(sizeof(cs_small_entry))));
    words both = {(uint64_t)(cs_key){.real = sum}.integer, tag};
    memcpy(to, &both, sizeof both);
}

/* A tie goes to the first row. */
static inline uint64_t second_origin(const cs_small_node *pair) {
    bool down = pair->first[1].sum < pair->left->first[0].sum + pair->right->first[1].sum;
    return cs_origin(down, !down);
}

static void open_pair(cs_small_node *pair) {
    uint64_t second = second_origin(pair);
    uint32_t down = cs_origin_rank(second, 0);
    pair->listed[0] = (cs_small_entry){pair->first[0].sum, 0};
    pair->listed[1] = (cs_small_entry){pair->first[1].sum, second};
    set_entry(&pair->listed[2], pair->left->first[!down].sum + pair->right->first[down].sum,
              cs_origin(!down, down));
    pair->tag_count = 3;
}

/* n cells open at most 2 sqrt(n) + 1 lines. */
static inline uint32_t capacity_with_heads(uint32_t count) { return count + count / 4 + 6; }

static bool widen(const cs_small_job *job, cs_small_node *pair, uint32_t count) {
    count = 16 * count >= job->ranks ? job->ranks : 4 * count;
    cs_small_entry *listed =
        cs_arena_take(job->context, capacity_with_heads(count) * sizeof *listed);
    if (!listed) return false;
    if (pair->capacity > 0) memcpy(listed, pair->listed, pair->tag_count * sizeof *listed);
    pair->listed = listed;
    if (pair->capacity == 0) open_pair(pair);
    pair->capacity = count;
    return true;
}

static bool grow_pair(const cs_small_job *job, cs_small_node *pair, uint32_t count);

static inline bool has_rank(const cs_small_job *job, cs_small_node *node, uint32_t rank) {
    return __builtin_expect(rank < node->count, 1) ||
           (node->right ? grow_pair(job, node, rank + 1) : cs_small_leaf_grow(job, node));
}

/* Adds a cell to the heads, which run from `heads` to `end`, and returns their new end. The search
 * for its place stops at the last listed cell, if not before. */
CS_INLINE cs_small_entry *add_head(const cs_small_job *job, const cs_small_entry *heads,
                                   cs_small_entry *end, double sum, uint64_t origin) {
    /* Keep at most one end mark, or every later insertion would have to move them all. */
    if (__builtin_expect(sum > DBL_MAX, 0) && end > heads) return end;
    cs_small_entry *at = end;
    for (; sum < at[-1].sum; at--) *at = at[-1];
    if (__builtin_expect(job->exact_ties, 0)) {
        for (; sum <= at[-1].sum && origin < at[-1].tag; at--) *at = at[-1];
    }
    set_entry(at, sum, origin);
    return end + 1;
}

/* The last listed cell's line goes on, and its first cell opens the next line. That waits until
 * the next sum is wanted, since it may make a child grow. */
static bool grow_pair(const cs_small_job *job, cs_small_node *pair, uint32_t count) {
    if (__builtin_expect(count > pair->capacity, 0) && !widen(job, pair, count)) return false;
    cs_small_node *left = pair->left;
    cs_small_entry *heads = pair->listed + pair->count;
    cs_small_entry *end = pair->listed + pair->tag_count;
    do {
        uint64_t origin = heads[-1].tag;
        size_t row = cs_origin_rank(origin, 0);
        size_t column = cs_origin_rank(origin, 1);
        if (row <= column + 1) {
            if (!has_rank(job, pair->right, (uint32_t)column + 1)) return false;
            end = add_head(job, heads, end,
                           left->listed[row].sum + pair->right->listed[column + 1].sum, origin + 1);
        }
        if (row >= column) {
            if (!has_rank(job, left, (uint32_t)row + 1)) return false;
            end = add_head(job, heads, end,
                           left->listed[row + 1].sum + pair->right->listed[column].sum,
                           origin + cs_origin(1, 0));
        }
        heads++;
    } while (++pair->count < count);
    pair->tag_count = (uint32_t)(end - pair->listed);
    return true;
}

/* ---- Results ---- */

/* A row of the page that takes a later sum of some node than its first. */
typedef struct change {
    uint16_t row, rank;
} change;

static bool change_leaf(const cs_small_job *job, cs_small_node *leaf, const change *changes,
                        size_t count, uint32_t *rows) {
    uint16_t highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = changes[i].rank > highest ? changes[i].rank : highest;
    if (highest >= leaf->tag_count && !cs_small_leaf_tag(job, leaf, highest)) return false;
    const cs_small_entry *listed = leaf->listed;
    size_t width = job->problem->array_count;
    for (size_t i = 0; i < count; i++)
        rows[changes[i].row * width] = (uint32_t)listed[changes[i].rank].tag;
    return true;
}

/* The node fills `width` columns from `rows` on. The left child's changes are put after the node's,
 * and the right child's take their place. */
static bool change_rows(const cs_small_job *job, cs_small_node *node, size_t width, change *changes,
                        size_t count, uint32_t *rows) {
    for (; node->right && count > 0; node = node->right) {
        if (node->capacity == 0) node->first[1].tag = second_origin(node);
        const cs_small_entry *listed = node->listed;
        change *left = changes + count;
        size_t counts[2] = {0, 0};
        for (size_t i = 0; i < count; i++) {
            change own = changes[i];
            uint16_t row = (uint16_t)cs_origin_rank(listed[own.rank].tag, 0);
            uint16_t column = (uint16_t)cs_origin_rank(listed[own.rank].tag, 1);
            left[counts[0]] = (change){own.row, row};
            changes[counts[1]] = (change){own.row, column};
            counts[0] += row > 0;
            counts[1] += column > 0;
        }
        size_t left_width = cs_middle(0, width);
        if (counts[0] > 0 && !change_rows(job, node->left, left_width, left, counts[0], rows))
            return false;
        rows += left_width;
        width -= left_width;
        count = counts[1];
    }
    return count == 0 || change_leaf(job, node, changes, count, rows);
}

static bool write_first_tuple(const cs_small_job *job, cs_small_node *node, size_t width,
                              uint32_t *row) {
    for (; node->right; node = node->right) {
        size_t left_width = cs_middle(0, width);
        if (!write_first_tuple(job, node->left, left_width, row)) return false;
        row += left_width;
        width -= left_width;
    }
    if (node->tag_count == 0 && !cs_small_leaf_tag(job, node, 0)) return false;
    *row = (uint32_t)node->listed[0].tag;
    return true;
}

/* Every row starts as the first tuple. */
static bool write_tuples(const cs_small_job *job, cs_small_node *root, const cs_page *page) {
    size_t width = job->problem->array_count;
    uint32_t *rows = page->indices;
    if (!write_first_tuple(job, root, width, rows)) return false;
    for (size_t done = 1; done < page->count; done *= 2)
        memcpy(rows + done * width, rows, cs_min(done, page->count - done) * width * sizeof *rows);

    size_t levels = (size_t)(65 - __builtin_clzll(width));
    change *changes = cs_arena_take(job->context, levels * page->count * sizeof *changes);
    if (!changes) return false;
    size_t count = 0;
    for (size_t row = page->skip == 0; row < page->count; row++)
        changes[count++] = (change){(uint16_t)row, (uint16_t)(page->skip + row)};
    return change_rows(job, root, width, changes, count, rows);
}

static void write_values(cs_arithmetic arithmetic, const cs_small_entry *listed,
                         const cs_page *page) {
    cs_key *values = page->values;
    for (size_t i = 0, count = page->count; i < count; i++)
        values[i] = cs_to_value(arithmetic, cs_from_small_key(arithmetic, listed[i].sum));
}

/* The rank from which bands are faster than steps. Steps cost more per sum, but bands have a setup
 * cost per node. The two lines fit measurements over varied problems; timing a single problem
 * repeatedly would favour steps, because the CPU learns its branches. */
static uint64_t break_even_rank(const cs_problem *problem) {
    size_t arrays = cs_min(problem->array_count, SMALL_MAX_ARRAYS);
    return cs_min(160 + 3 * arrays, 320 + 2 * arrays);
}

uint64_t cs_small_job_ranks(const cs_problem *problem) {
    return cs_max(MAX_LISTED_ROOT_RANK, break_even_rank(problem));
}

static bool may_be_small(const cs_problem *problem, uint64_t ranks) {
    return ranks <= cs_small_job_ranks(problem) && problem->array_count <= SMALL_MAX_ARRAYS &&
           problem->value_count <= problem->array_count * SMALL_MAX_MEAN_LENGTH &&
           problem->arithmetic.kind != CS_REAL_PRODUCT;
}

/* Equal arrays raise the largest k handled here. They share their steps, and their sums come in
 * long ties, which steps can stop inside but a prefill must list whole. */
static bool is_small(const cs_problem *problem, uint64_t ranks, const cs_twins *first_run) {
    size_t run = first_run->end - first_run->begin;
    size_t twins = run > SMALL_IGNORED_TWINS && 2 * run >= problem->array_count
                       ? run - SMALL_IGNORED_TWINS
                       : 0;
    return ranks <= break_even_rank(problem) + SMALL_RANKS_PER_TWIN * twins;
}

bool cs_write_small_job(cs_context *context, const cs_problem *problem, const cs_page *page,
                        bool *written) {
    *written = false;
    if (!may_be_small(problem, page->skip + page->count)) return true;
    cs_small_job job = {context, problem, cs_best_kernels(), (uint32_t)(page->skip + page->count),
                        page->indices};
    build_state tree;
    tree.job = &job;
    if (!cs_find_run(context, problem, 0, &tree.twins)) return false;
    if (!is_small(problem, job.ranks, &tree.twins)) return true;
    cs_small_node *root = build_tree(&tree);
    if (!root) return context->error.status == CARTSUM_OK;
    while (root->count < job.ranks) {
        if (!has_rank(&job, root, job.ranks - 1)) return context->error.status == CARTSUM_OK;
    }
    if (page->indices && !write_tuples(&job, root, page))
        return context->error.status == CARTSUM_OK;
    write_values(problem->arithmetic, root->listed + page->skip, page);
    *written = true;
    return true;
}
