/* Queries on a tree: growing it just past what is asked, then counting or writing the peaks. */
#ifndef CS_ISOTOPES_QUERY_H
#define CS_ISOTOPES_QUERY_H

#include "isotopes/seek.h"

/* One worker's scratch space for writing. */
typedef struct cs_scribe {
    cs_seeker seeker;
    cs_front fronts[2];
} cs_scribe;

/* Zero-initialise it, and plant the tree. */
typedef struct cs_queries {
    cs_tree tree;
    cs_front reached;    /* at the tree's floor */
    cs_sample before;    /* the same, one step of growth ago */
    double depth;        /* of the floor */
    cs_front start, end; /* of the latest page; `end` also of the latest count */
    cs_seeker seeker;

    cs_front *stops; /* between the tasks of a page */
    cs_scribe *scribes;
    cs_peak_sorter *sorters;
    size_t worker_capacity;
} cs_queries;

/* ---- query.c ---- */

/* The value is in range for its query. */
bool cs_count_peaks(cs_queries *queries, cartsum_peak_query query, double value, size_t *count);

/* Sets `start` and `end` around ranks skip + 1 to skip + count, which exist. */
bool cs_find_peaks(cs_queries *queries, uint64_t skip, size_t count);

/* ---- page.c ---- */

/* Writes the peaks from `start` to `end`, with probabilities for heights. */
bool cs_write_peaks(cs_queries *queries, cartsum_peak_order order, cs_peaks peaks);

#endif
