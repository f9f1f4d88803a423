/* The tree of a small job: small_job.c grows its pairs, and small_leaf.c its leaves.
 *
 * Every key is held as a finite double, so an infinite one marks the end of a list and no step
 * checks a length. A function returns false after a failure, and also to leave the job to the
 * engine, which handles any input and reports its errors. */
#ifndef CS_ENGINE_SMALL_TREE_H
#define CS_ENGINE_SMALL_TREE_H

#include "base/memory.h"
#include "base/problem.h"
#include "kernels/kernels.h"

/* The tag is a position in a leaf, and an origin in a pair. */
typedef struct cs_small_entry {
    double sum;
    uint64_t tag;
} cs_small_entry;

typedef struct cs_small_node {
    cs_small_entry *listed; /* in order */
    uint32_t count;
    uint32_t capacity;                  /* of a pair; 0 while it lists only its first two */
    struct cs_small_node *left, *right; /* `right` is NULL in a leaf */
    uint32_t tag_count;                 /* this many entries have their tags */
    uint32_t begin;                     /* its first array */
    cs_small_entry first[3];
} cs_small_node;

typedef struct cs_small_job {
    cs_context *context;
    const cs_problem *problem;
    const cs_kernels *kernels;
    uint32_t ranks;  /* the most that any node is asked for */
    bool exact_ties; /* equal sums must come in the order of their tuples */
} cs_small_job;

/* Lists at least one more key, or the end mark. */
bool cs_small_leaf_grow(const cs_small_job *job, cs_small_node *leaf);

/* Finds the positions of a leaf's keys up to a rank. */
bool cs_small_leaf_tag(const cs_small_job *job, cs_small_node *leaf, uint32_t rank);

/* No sum of such values overflows, and no sum of such integers rounds. */
static inline double cs_small_bound(cs_kind kind) { return kind == CS_REAL_SUM ? 1e300 : 0x1p42; }

/* A key as a double. Inverting an integer's bits took 1 from its negative. */
static inline double cs_small_key(cs_arithmetic arithmetic, cs_key key) {
    return arithmetic.kind == CS_REAL_SUM ? key.real : (double)key.integer + arithmetic.largest;
}

static inline cs_key cs_from_small_key(cs_arithmetic arithmetic, double key) {
    if (arithmetic.kind == CS_REAL_SUM) return (cs_key){.real = key};
    return (cs_key){.integer = (int64_t)key - arithmetic.largest};
}

/* Reads an array for its two least keys, and checks it. */
CS_INLINE bool cs_small_leaf_start(cs_arithmetic arithmetic, const cs_small_job *job,
                                   cs_small_node *leaf) {
    const cartsum_array *array = &job->problem->arrays[leaf->begin];
    cs_extremes found = array->length < CS_LINE_KEYS
                            ? cs_scan_scalar(arithmetic, array->values, array->length)
                            : job->kernels->scan(arithmetic, array->values, array->length);
    leaf->first[0].sum = cs_small_key(arithmetic, found.least);
    leaf->first[1].sum = array->length > 1 ? cs_small_key(arithmetic, found.second) : INFINITY;
    leaf->first[2].sum = INFINITY;
    leaf->count += array->length == 2;
    return !found.has_nan && leaf->first[0].sum > -cs_small_bound(arithmetic.kind) &&
           cs_small_key(arithmetic, found.greatest) < cs_small_bound(arithmetic.kind);
}

#endif
