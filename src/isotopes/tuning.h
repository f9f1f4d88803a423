/* The tuning constants of the isotope peaks. Those marked "digits" decide the last digits of a
 * result, and those marked "order" that of equal or unsorted peaks. Releases must keep both. */
#ifndef CS_ISOTOPES_TUNING_H
#define CS_ISOTOPES_TUNING_H

enum {
    /* Small jobs. Higher limits take more stack, and the staircases are then about as quick. */
    MAX_SMALL_JOB_PEAKS = 3072, /* order */
    MAX_SMALL_JOB_ELEMENTS = 10,
    MAX_SIDE_PEAKS = 256,
    MAX_CUTOFF_TRIES = 6, /* more would delay the jobs that turn out not to be small */

    /* Fine structure. */
    MAX_UNSPLIT_SIZE = 8,    /* of an element: splitting shortens lists, but adds slices; digits */
    MAX_PLAIN_MODE = 32,     /* atoms: past it Stirling's series is quicker and exact; digits */
    MIN_LEAP = 4,            /* over listed ways: a shorter one costs more to test than to walk */
    MAX_INSERTED_PEAKS = 24, /* for fewer, the general sort takes longer to set up than to run */

    /* Ordering by mass. */
    MASS_RANGES = 256, /* more take fewer rounds, but a cache line of each column apiece; order */
    MAX_CACHED_PEAKS = 1 << 15, /* more would not stay in the cache while they are sorted; order */
    SORTED_PEAKS_PER_WORKER = 1 << 18, /* fewer are not worth starting a thread */

    /* Aggregated peaks; digits. Past the first two, doubling is quicker and avoids underflow. */
    MAX_MIXTURE_BINS = 1024,
    MAX_MEAN_BIN = 300,
    MIN_STRIDE = 16,       /* in a convolution: a shorter one saves less than vectors do */
    BINS_PER_CHUNK = 4096, /* of its sums: more would not stay in the cache */

    /* Profiles and centroids; digits. Higher values are slower and more accurate. */
    CELLS_PER_SIGMA = 8,  /* of the grid on which peaks are merged into lumps */
    SLOPES_PER_SIGMA = 8, /* of the grid on which valleys are found */
    VALLEY_BISECTIONS = 20,
    POINTS_PER_PEAK = 10, /* across its full width: the top is then missed by under 1% */
    MARGIN_SIGMAS = 6,    /* past the outer peaks, where 2e-8 of their height is left */
    /* A mixture within either of these is listed whole, in thousands of peaks, and not halved. */
    MAX_LISTED_WAYS = 1024,
    MAX_LISTED_SIZE = 6,

    /* Lists of molecules. Longer runs cost less to hand out, and more of them end more evenly. */
    MAX_RUN_LENGTH = 64,
    RUNS_PER_WORKER = 32,
    COPIED_PEAKS_PER_WORKER = 1 << 17, /* fewer are not worth starting a thread */
    MIXTURE_BUCKET_BITS = 12,  /* peptides have about 1,000 mixtures; more take longer to clear */
    MAX_TOOL_BYTES = 16 << 20, /* a worker's caches restart past it; peptides need a tenth */
    /* Slabs double between these: small ones waste little, and large ones seldom take the lock. */
    MIN_SLAB_BYTES = 4096,
    MAX_SLAB_BYTES = 1 << 20,
    /* About what a small molecule and each of its peaks cost, for the progress callback. */
    STEPS_PER_MOLECULE = 128,
    STEPS_PER_PEAK = 4
};

/* A small job is tried only above these: lower ones make long lists of one element or one side. */
#define MIN_SMALL_JOB_TALLEST 1e-3
#define MIN_SMALL_JOB_CUTOFF 1e-13

/* The head of the aggregated peaks; digits. A lower end lengthens every mixture's bins, and a
 * higher one sends more queries on to the far tails, which take ten times as long. Trimming so far
 * under that end leaves it exact to the last few digits. */
#define HEAD_END 1e-20
#define HEAD_TRIM 1e-33

/* Fractions of the tallest; digits. Keeping lower lumps costs time and gains digits. Lower
 * centroids have lost too much with the lumps that were dropped. */
#define MIN_LUMP 1e-12
#define MIN_CENTROID 1e-9

#endif
