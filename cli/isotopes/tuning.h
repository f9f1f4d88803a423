/* The tuning constants of the isotopes command. */
#ifndef CLI_ISOTOPES_TUNING_H
#define CLI_ISOTOPES_TUNING_H

enum {
    /* Reading a list. */
    MAX_TITLE_ROWS = 30,        /* above a header: a match further down is more likely data */
    MIN_GENE_LENGTH = 12,       /* a shorter sequence of A, C, G, T, U and N may be a peptide */
    POOL_BLOCK_BYTES = 1 << 16, /* of strings: larger blocks are fewer, and waste more */
    MAX_MASS_SAMPLES = 100,     /* rows that disagree: more make the cause surer, and take longer */

    /* Larger batches repeat less work from one to the next, and take more memory. */
    BATCH_MOLECULES = 1 << 14,
    BATCH_PEAKS = 1 << 18,
    /* What a batch assumes of uncounted peaks and of labels. Higher values make it smaller. */
    USUAL_MERGED_PEAKS = 32,
    USUAL_LABELS = 16,
    /* Pages grow: a small one gets the first rows out at once, and large ones cost less. */
    MIN_PAGE_PEAKS = 1 << 12,
    MAX_PAGE_PEAKS = 1 << 20,

    /* More digits in a table or a plot take more width. Other formats show all. */
    MASS_DIGITS = 12,
    PROBABILITY_DIGITS = 8,
    CAPTION_DECIMALS = 4,
    MAX_STICK_BYTES = 4 << 20 /* for a plot's fine structure: more sticks are too short to see */
};

#endif
