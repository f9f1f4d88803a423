/* The kernels' tuning constants. Other folders see them too, hence the prefix. */
#ifndef CS_KERNELS_TUNING_H
#define CS_KERNELS_TUNING_H

enum {
    /* CPUs stop prefetching at each page. Farther hides more latency, and evicts more data. */
    CS_PREFETCH_KEYS = 512,
    CS_PREFETCH_FLOATS = 2048,
    CS_SHORT_SORT = 64,      /* the limit of sort_short, which has no branches but is quadratic */
    CS_NETWORK_KEYS = 1024,  /* the limit of sort_few, whose cost per key rises with the count */
    CS_FEW_KEYS = 256,       /* keys kept on the stack: more widen the short paths that use them */
    CS_SETTLE_BLOCK = 1024,  /* longer blocks have less overhead, but leave the L1 cache */
    CS_VALUE_BLOCK = 32,     /* values per minimum: more save memory, but filters skip less */
    CS_BIN_TILE = 32,        /* bins that `spread` takes at a time: more need more registers */
    CS_FLOAT_BISECTIONS = 5, /* more tighten pick_floats' bound, at a pass over the minima each */
    CS_TALLY_VECTORS = 8,    /* more sums at once hide an addition's latency, but need registers */
    /* Larger groups make fewer passes over the results, but read from more places than the CPU
     * prefetches. This one also sets the order of additions, and so the rounding. */
    CS_SHIFTS_PER_GROUP = 16
};

#endif
