/* The same tree, best first, in one block of memory. A leaf picks its least remaining key, and any
 * other node keeps a heap of its rows' next cells. Every key is a finite double, so an infinite one
 * marks the end of a list and no step checks a length. */
#include "engine/small_job.h"

#include "base/memory.h"
#include "kernels/kernels.h"

enum {
    /* A heap costs more for each sum than bands do, but nothing to set up. So bands take over later
     * the more nodes they have to set up. */
    PAIR_RANKS = 128,
    RANKS_AN_ARRAY = 48,
    /* Every node gets room for all the ranks, and a leaf reads its whole array for each key. */
    MOST_ARRAYS = 256,
    MOST_LENGTH = 512,
    MOST_BYTES = 4 << 20,
    /* The smallest jobs spare themselves an allocation. */
    STACK_BYTES = 8192
};

/* No sum of such values overflows, and no sum of such integers rounds. */
#define MOST_REAL 1e300
#define MOST_INTEGER (INT64_C(1) << 44)

/* A sum, with its position in a leaf, and in any other node its row and column. */
typedef struct entry {
    double sum;
    uint32_t tag;
} entry;

/* Adding this to a tag moves it down a row. */
enum { NEXT_ROW = 1 << 16 };

typedef struct small_node {
    entry *listed; /* in order */
    union {
        cs_key *keys; /* a leaf's, padded, with those listed made infinite */
        entry *heap;  /* its top is the last cell listed */
    };
    struct small_node *children[2];
    uint32_t listed_count, size;
} small_node;

typedef struct small_job {
    const cs_problem *problem;
    const cs_kernels *kernels;
    size_t ranks; /* the most that any node lists */
    char *free;
} small_job;

static size_t padded(size_t length) { return (length + CS_PADDING - 1) / CS_PADDING * CS_PADDING; }

static void list_in_pair(const cs_kernels *kernels, small_node *at);

static void list_in_leaf(const cs_kernels *kernels, small_node *at) {
    size_t position = kernels->find_least(at->keys, at->size);
    at->listed[at->listed_count++] = (entry){at->keys[position].real, (uint32_t)position};
    at->keys[position].real = INFINITY;
}

static inline double sum_at(const cs_kernels *kernels, small_node *at, uint32_t rank) {
    if (rank < at->listed_count) return at->listed[rank].sum;
    if (at->children[0]) {
        list_in_pair(kernels, at);
    } else {
        list_in_leaf(kernels, at);
    }
    return at->listed[rank].sum;
}

typedef entry heap_item;
typedef entry *heap_array;

/* Field by field: one wide load would wait for the two narrow stores before it. */
static inline entry heap_get(const entry *heap, size_t at) {
    return (entry){heap[at].sum, heap[at].tag};
}

static inline void heap_set(entry *heap, size_t at, entry cell) {
    heap[at].sum = cell.sum;
    heap[at].tag = cell.tag;
}

static inline bool heap_precedes(const entry *heap, entry a, entry b) {
    (void)heap;
    return a.sum <= b.sum && (a.sum < b.sum || a.tag < b.tag);
}

#include "structures/heap_moves.h"

static void list_in_pair(const cs_kernels *kernels, small_node *at) {
    small_node *left = at->children[0];
    small_node *right = at->children[1];
    uint32_t tag = at->heap[0].tag;
    double across = left->listed[tag / NEXT_ROW].sum + sum_at(kernels, right, tag % NEXT_ROW + 1);
    sift_down(at->heap, at->size, 0, (entry){across, tag + 1});
    if (tag % NEXT_ROW == 0) {
        double down = sum_at(kernels, left, tag / NEXT_ROW + 1) + right->listed[0].sum;
        sift_up(at->heap, at->size++, (entry){down, tag + NEXT_ROW});
    }
    heap_set(at->listed, at->listed_count++, heap_get(at->heap, 0));
}

static bool load_keys(const small_job *build, const cartsum_array *array, cs_key *keys) {
    const cs_key *values = array->values;
    cs_arithmetic arithmetic = build->problem->arithmetic;
    if (arithmetic.kind == CS_REAL_SUM)
        return build->kernels->convert_within(arithmetic.largest, values, array->length, MOST_REAL,
                                              keys);
    bool plain = true;
    for (size_t i = 0; i < padded(array->length); i++) {
        int64_t value = i < array->length ? values[i].integer : 0;
        plain &= value > -MOST_INTEGER && value < MOST_INTEGER;
        keys[i].real = i >= array->length   ? INFINITY
                       : arithmetic.largest ? -(double)value
                                            : (double)value;
    }
    return plain;
}

static size_t node_bytes(size_t listed, size_t words) {
    return sizeof(small_node) + listed * sizeof(entry) + words * sizeof(cs_key);
}

/* A leaf lists its keys and then one infinity. */
static size_t leaf_ranks(size_t ranks, size_t length) { return cs_min(ranks, length + 1); }

static small_node *new_node(small_job *build, size_t listed, size_t words) {
    small_node *at = (small_node *)build->free;
    build->free += node_bytes(listed, words);
    cs_key *keys = (cs_key *)(at + 1);
    *at = (small_node){.keys = keys, .listed = (entry *)(keys + words)};
    return at;
}

/* NULL when a value is out of the bounds. */
static small_node *build_node(small_job *build, size_t begin, size_t end) {
    if (end - begin == 1) {
        const cartsum_array *array = &build->problem->arrays[begin];
        small_node *leaf =
            new_node(build, leaf_ranks(build->ranks, array->length), padded(array->length));
        leaf->size = (uint32_t)padded(array->length);
        if (!load_keys(build, array, leaf->keys)) return NULL;
        list_in_leaf(build->kernels, leaf);
        return leaf;
    }
    small_node *left = build_node(build, begin, cs_middle(begin, end));
    small_node *right = left ? build_node(build, cs_middle(begin, end), end) : NULL;
    if (!right) return NULL;
    small_node *at = new_node(build, build->ranks, 2 * build->ranks);
    at->children[0] = left;
    at->children[1] = right;
    at->listed[0] = at->heap[0] = (entry){left->listed[0].sum + right->listed[0].sum, 0};
    at->listed_count = at->size = 1;
    return at;
}

static uint32_t *write_tuple(const small_node *at, uint32_t rank, uint32_t *out) {
    for (; at->children[0]; at = at->children[1]) {
        out = write_tuple(at->children[0], at->listed[rank].tag / NEXT_ROW, out);
        rank = at->listed[rank].tag % NEXT_ROW;
    }
    *out = at->listed[rank].tag;
    return out + 1;
}

static void write_results(const small_job *build, small_node *root, const cs_page *page) {
    cs_arithmetic arithmetic = build->problem->arithmetic;
    while (root->listed_count < build->ranks) sum_at(build->kernels, root, root->listed_count);
    for (size_t i = 0; i < page->count; i++) {
        double sum = root->listed[page->skip + i].sum;
        cs_key value =
            cs_to_value((cs_arithmetic){CS_REAL_SUM, arithmetic.largest}, (cs_key){.real = sum});
        if (arithmetic.kind == CS_INTEGER_SUM) value.integer = (int64_t)value.real;
        page->values[i] = value;
        if (page->indices)
            write_tuple(root, (uint32_t)(page->skip + i),
                        page->indices + i * build->problem->array_count);
    }
}

/* The block's size, or 0 for a job that is not small. */
static size_t bytes_needed(const cs_problem *problem, uint64_t ranks) {
    size_t arrays = problem->array_count;
    if (ranks > cs_min(CS_SMALL_JOB_RANKS, PAIR_RANKS + RANKS_AN_ARRAY * arrays) ||
        arrays > MOST_ARRAYS || problem->arithmetic.kind == CS_REAL_PRODUCT)
        return 0;
    size_t bytes = (arrays - 1) * node_bytes(ranks, 2 * ranks);
    for (size_t i = 0; i < arrays; i++) {
        size_t length = problem->arrays[i].length;
        if (length > MOST_LENGTH) return 0;
        bytes += node_bytes(leaf_ranks(ranks, length), padded(length));
    }
    return bytes <= MOST_BYTES ? bytes : 0;
}

bool cs_write_small_job(cs_context *context, const cs_problem *problem, const cs_page *page,
                        bool *written) {
    _Alignas(16) char stack[STACK_BYTES];
    uint64_t ranks = page->skip + page->count;
    size_t bytes = bytes_needed(problem, ranks);
    size_t limit = context->options.memory_limit;
    *written = false;
    if (bytes == 0 || (limit != 0 && bytes > limit / 2)) return true;
    char *block = bytes <= sizeof stack ? stack : cs_alloc(context, bytes, 1);
    if (!block) return false;
    small_job build = {problem, cs_light_kernels(), ranks, block};
    small_node *root = build_node(&build, 0, problem->array_count);
    if (root) write_results(&build, root, page);
    if (block != stack) cs_free(context, block);
    *written = root;
    return true;
}
