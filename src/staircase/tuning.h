/* The tuning constants of cuts, searches, sorts and pages. None changes a result. */
#ifndef CS_STAIRCASE_TUNING_H
#define CS_STAIRCASE_TUNING_H

#include "staircase/sort.h"

enum {
    /* Bands. Larger ones visit the lines less often, and fit the cache less well. */
    CACHED_BAND = 16384,    /* this many cells, their sorted copy and the scratch fit in 512 kB */
    MIN_CELLS_PER_LINE = 8, /* a band outgrows the cache to keep this many cells per line */
    MAX_LINES_FOR_ONE_ROUND = 2 * CS_ONE_ROUND_SORT, /* up to here, sparse bands beat two rounds */

    /* Taking a tie as a band costs a cut and saves a sort. Costs are in cells sorted. */
    TIE_COST = 24,                    /* of the cut, besides one for each line */
    KEYS_PER_CELL_COST = 4,           /* repeated keys with no origins sort this much faster */
    MAX_TIE_CREDIT = CACHED_BAND / 4, /* what short ties may waste before the walk sorts again */

    /* The search for a rank. */
    MAX_HINTED_PROBES = 8, /* a hint that needs more is slower than interpolation */
    MAX_STALLS = 3,        /* poor probes before bisection, which is slow but has no bad case */
    PROBE_COST = 64,       /* in cells sorted, besides one per line: smaller bands are sorted */
    SEARCH_SAMPLES = PROBE_COST, /* more place a probe better, but cost as much as another */

    /* Threads. Starting one pays once it gets about half a millisecond of work. */
    SORTED_SUMS_PER_WORKER = 1 << 17,
    UNSORTED_SUMS_PER_WORKER = 1 << 20,
    LINES_PER_TASK = 1 << 15,
    SEARCH_COST_PER_LINE =
        8,                   /* in sums, of finding a sorted task's start: more means fewer tasks */
    MIN_CLAIM = CACHED_BAND, /* larger claims lock less often, and balance threads less well */

    /* Blocks. Longer ones have less overhead, but all but the first must stay in the L1 cache. */
    VALUE_BLOCK = 1 << 18, /* values between progress reports: more delay a cancel */
    ORIGIN_BLOCK = 2048,   /* origins that wait for their rows to be written */
    LIFTED_BLOCK = 1024,   /* cells that wait to be lifted */
    BUCKET_BLOCK = 256,    /* bucket numbers computed at a time */

    /* Sampling before a sort. Larger samples choose its method better, and cost more. */
    SMALL_SAMPLE = 16,
    LARGE_SAMPLE = 128,
    BUCKET_SAMPLES = 32,
    MIN_KEYS_TO_SAMPLE = 512,
    MIN_KEYS_FOR_LARGE_SAMPLE = 8192,
    RUN_PROBES = 8,
    MAX_FAILED_RUN_PROBES = 2, /* with more, the runs are too short for merging to win */

    /* Scattering into buckets. */
    COARSE_BUCKET_KEYS = 2048, /* smaller buckets are sorted in a faster cache, */
    MAX_COARSE_BUCKETS = 2048, /* but filling more of them at once misses the cache more */
    EXCHANGE_PASSES = 6,       /* each costs every key, and finishes buckets one key larger */
    LOW_BUCKET_THRESHOLD = 8,  /* if buckets this large are common, sorting each one is faster */
    REPEAT_THRESHOLD = 12,     /* from this many keys per bucket, counting repeats is worth a try */
    MAX_SPLITS = 4,            /* splitting off a cluster is fast, but may remove only a few keys */

    /* Columns. Keys that overflow one are inserted singly, which is slow. */
    MEAN_COLUMN_KEYS = 8,                 /* fuller columns waste less work, and overflow more */
    MIN_KEYS_PER_OVERFLOW = 16,           /* with more overflows, another method is faster */
    MAX_BUCKET_KEYS = 3 * CS_COLUMN_KEYS, /* as it is with a longer bucket */
    COLUMN_BACKOFF = 12, /* sorts that skip columns after a failure, which wastes 3 sorts' gain */

    /* Merging and counting repeats. */
    NETWORK_RUN = 256,          /* longer runs save merge passes, but networks cost more per key */
    MAX_MERGED_RUNS = 48,       /* more runs take more passes than scattering costs */
    MAX_SLOT_BITS = 13,         /* a larger hash table would leave the faster caches */
    MAX_COLLISIONS_PER_KEY = 1, /* with more, sorting is faster than hashing */
    REPEAT_GROUP = 16           /* copies stored at once: more branch less, and overwrite more */
};

#endif
