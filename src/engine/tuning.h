/* The engine's tuning constants. They trade time and memory, and none changes a sum. Those
 * marked "order" help to decide the order of an unsorted page, which releases must keep. */
#ifndef CS_ENGINE_TUNING_H
#define CS_ENGINE_TUNING_H

#include "kernels/kernels.h"

enum {
    /* Reading arrays. Longer stretches between progress reports cost less, but delay a cancel. */
    VALUES_PER_TICK = 1 << 18,
    POSITIONS_PER_TICK = 1 << 20,
    MIN_PIECES_PER_WORKER = 8,  /* of VALUES_PER_TICK: less work is not worth a thread */
    MIN_VECTOR_SCAN_LENGTH = 4, /* a shorter array is scanned faster without vectors */
    MAX_TWIN_LENGTH = 1 << 18,  /* comparing longer arrays would need ticks and threads */
    /* Block minima take memory, and a shorter array is cheap to read again. */
    MIN_SUMMARISED_LENGTH = CS_PADDING * CS_VALUE_BLOCK,

    /* Estimating a rank's distance. A finer grid is slower, but high ranks need its accuracy. */
    COARSE_GRID_BINS = CS_BIN_TILE,
    FINE_GRID_BINS = 4 * CS_BIN_TILE,
    MIN_FINE_GRID_RANK = 1 << 14,
    TERMS_PER_E_FOLD = 8,        /* of a leaf's key count: more are slower and more accurate */
    MAX_SHARED_TERMS = 16,       /* that leaves pool in one convolution: more use more stack */
    MIN_KEYS_TO_EXTRAPOLATE = 8, /* fewer keys predict the rest of their array badly */
    LEAF_GROWTH_CAP = 16,        /* on a short leaf's growth: higher sorts more, in fewer rounds */
    MAX_GRID_ZOOMS = 8,          /* more refine the distance, at a convolution each */
    MAX_ESTIMATE_ROUNDS = 16,    /* more do too, and each may read the arrays again */

    /* Prefilling is faster than growth on demand, but is less careful with memory. */
    MAX_PREFILL_RANK = 1 << 26,  /* above it, memory could fill before the forecast runs */
    MAX_PREFILL_TIE_RANK = 8192, /* above it, a run-length tree counts a long tie faster */
    MAX_PREFILL_CELLS = 8192,    /* a node with more cells lists them faster by bands */

    /* Growing nodes. Large increments need fewer cuts, but list sums that may never be used. */
    MAX_GROWTH = 4,              /* a child grows to at most this multiple of its size */
    MIN_GROWTH_DIVISOR = 32,     /* and by at least its size divided by this */
    MAX_TUPLE_GROWTH = 64,       /* the multiple for a run-length child's tuples, which are cheap */
    MIN_WEIGHTED_CELLS = 32,     /* a smaller run-length band is not worth its cuts */
    MAX_STEPPED_SUMS = 64,       /* up to here, adding one sum at a time is faster than cuts */
    MAX_LISTED_ROOT_RANK = 1024, /* up to here, listing the root is faster than a cut; order */
    MAX_DOUBLED_CAPACITY = 1024, /* doubling saves copies, but wastes memory on longer lists */

    /* Growing leaves. */
    MIN_LEAF_KEYS = 16,    /* sorting this many costs little beside the pass that finds them */
    SAMPLE_RANK = 96,      /* a bound's rank in its sample: higher is more accurate, and slower */
    MAX_TIGHTENINGS = 1,   /* of a bound that overfills the filter, before a costlier one is used */
    NEAR_LIMIT_FACTOR = 2, /* within this multiple of a leaf's range, filtering beats a full sort */

    /* The forecast. */
    MIN_FORECAST_SUMS = 1 << 22, /* a smaller node grows too quickly to be worth a forecast */
    FORECAST_BINS = 512,         /* more tighten the bounds, and a convolution costs their square */
    MAX_FORECAST_DOUBLINGS = 12, /* of the distance: more tighten the bounds, at a pass each */

    /* Skew; order. */
    MIN_CELLS_FOR_PATHS = 1 << 12, /* with fewer, finding paths costs more than listing sums */
    MAX_PATHS = 1 << 12,           /* more avoid more listing, but take much memory */

    /* The cost of building a run-length tree, in sums listed. Higher costs make the switch later,
     * which helps input with few ties and slows input with many. */
    TREE_BASE_COST = 1024,
    COST_PER_ARRAY = 8,
    COST_PER_GROWN_ARRAY = 64,
    VALUES_PER_COST = 128,
    LONG_PAGE_FACTOR = 256, /* a page of this many times that cost may switch right after prefill */
    MIN_TIE_LINES = 32,     /* the same for a leaf, which must list this many keys first */
    TIE_PROBES = 32,        /* samples that test a node for runs: more are slower and surer */

    /* Heavy ties at the end of an unsorted page, which is then sorted instead; order. */
    LONG_TIE = 8192,        /* shorter ties would cost a short page more in cuts than they save */
    DEEP_RANK = 1 << 28,    /* from here memory matters more than speed, */
    DEEP_TIE = 64,          /* so a tie of this length counts as heavy */
    MAX_TIES_CHECKED = 12,  /* each costs a cut; missing a heavy one costs only speed */
    SHORT_TIE_DIVISOR = 32, /* the check stops early if ties are this many times too short */

    /* Writing tuples. */
    MAX_BLOCK_ROWS = 256,        /* longer blocks walk the tree less often, and use more stack */
    MIN_USES_PER_TABLE_ROW = 4,  /* with fewer, making a table costs more than it saves */
    SMALL_TABLE_BYTES = 4 << 20, /* allowed without looking up the memory limit, which is slow */
    MAX_WALKED_KEYS = 128,       /* up to here, walking a run-length node beats listing tuples */
    MAX_LISTED_TUPLES = 1 << 21, /* listing more would take too much memory for the time saved */

    /* Streams. Reading farther ahead spreads the cost of a page's cuts over more results, but takes
     * memory, and is wasted if the stream is dropped. */
    MIN_READ_AHEAD = 64,
    FULL_READ_AHEAD = 1 << 18,
    READ_AHEAD_PER_LINE = 128,
    MAX_READ_AHEAD_BYTES = 40 << 20,
    MIN_DIRECT_BANDS = 16, /* for a batch this long, an exact cut costs less than buffering */

    /* Small jobs. */
    SMALL_MAX_ARRAYS = 1024,      /* more would need progress reports; order */
    SMALL_MAX_MEAN_LENGTH = 2048, /* longer arrays gain from the engine's block minima */
    SMALL_IGNORED_TWINS = 4,      /* each equal array past this many raises the largest k */
    SMALL_RANKS_PER_TWIN = 48,    /* for which steps beat bands by this much */
    SMALL_MIN_KEYS = 10,          /* a leaf lists at least this many keys, */
    SMALL_GROWTH = 4,             /* and grows by this factor: more need fewer, longer sorts */
    MAX_INSERTION_LENGTH = 12,    /* insertion sort wins up to here; at least CS_PADDING */
    MAX_UNFILTERED_LENGTH = 64    /* up to here, sorting an array is as fast as filtering it */
};

/* An estimate that falls short costs far more than one that overshoots. So it is made for a higher
 * rank, plus a part of a bin for the grid's error. A retry multiplies the distance. */
static const double RANK_MARGIN = 1.04, BIN_MARGIN = 0.4, RETRY_MARGIN = 1.04;

#endif
