/* The reader's tuning constants, each with what it trades. */
#ifndef CLI_READ_TUNING_H
#define CLI_READ_TUNING_H

enum {
    /* How much of a file a guess looks at. More makes the guess surer, and reading slower. */
    ENCODING_SAMPLE_BYTES = 4096, /* for UTF-16 with no byte-order mark */
    BOX_SEARCH_LINES = 100,       /* for the first rule of a boxed table */
    BOX_SEARCH_BYTES = 1 << 20,
    EXCERPT_LINES = 500, /* for the delimiter, in all and in each line */
    EXCERPT_BYTES = 1 << 18,
    EXCERPT_LINE_CELLS = 200,
    EXCERPT_LINE_BYTES = 1 << 14,
    EDGE_ROWS = 100,        /* from each end, for titles, notes and typing errors */
    INSPECTED_CELLS = 1000, /* in each of those rows */
    PATTERN_ROWS = 1000,    /* for what a column holds */
    PATTERN_COLUMNS = 200,
    PATTERN_CELLS = 1000000, /* in all the columns of a wide table */
    MAX_INDEX_COLUMNS = 4,
    NAME_COLUMNS = 4,       /* for the names of summary rows */
    SUMMED_COLUMNS = 8,     /* for their numbers; more would also agree by chance */
    MAX_SUMMING_PASSES = 4, /* over the table, which a name on many rows could cause for each */

    /* How much evidence a guess needs. Less raises false alarms, and more misses real cases. */
    MIN_OTHER_SCRIPT_RUN = 4, /* accented bytes in a row, which Western words seldom have */
    MAX_PREAMBLE_ROWS = 30,   /* below this, a row of text is a mistake and not the header */
    MAX_YEAR_STEP = 10,       /* headings further apart are prices, such as 1999 and 2049 */
    MIN_COUNTED_ROWS = 3,     /* for 1, 2, 3... to be row numbers and not values */
    MIN_COUNTED_ROWS_UNDER_HEADER = 5, /* where row numbers would have a heading that says so */
    MIN_ORDINARY_USES = 4,             /* for a name such as Average not to mean a summary */
    MIN_UNNAMED_ROWS = 3,              /* for a last row with no name to be their total */
    MIN_UNNAMED_TOTAL = 30,            /* in units: small numbers add up by chance, as 1 and 2 do */

    /* Speed and memory. None of these changes a result. */
    FIRST_READ_BYTES = 1 << 16,  /* more spares a pipe some copying, and wastes memory */
    MAX_READ_BYTES = 1 << 24,    /* larger reads save little, and stall the progress bar */
    LINES_PER_UPDATE = 1 << 16,  /* of progress: fewer would read the clock too often */
    VALUES_PER_UPDATE = 1 << 18, /* likewise */
    ASCII_STEP = 32, /* more bytes skip plain text faster, and accented text less often */
    VALUES_PER_ROUND = 1 << 14, /* over the columns: the text of more would not stay in the cache */
    MIN_ROWS_PER_ROUND = 16,    /* fewer would spend that gain on switching columns */
    NAME_END_BYTES = 5,         /* hashed by the summary filter: fewer let more names through */
    SUMMARY_HASH_BITS = 16,     /* so does a smaller table, though it fits the cache better */
    MAX_PLACES_PER_CELL = 4,    /* a sparse table skips blanks, but each of its cells costs more */
    SMALL_TABLE_PLACES = 1 << 16,    /* below this, the blanks cost too little to matter */
    MAX_EMPTY_SHEET_BYTES = 1 << 16, /* a larger sheet is taken to have values, and not unpacked */

    /* Limits on unusual files, which with larger ones could take very long. */
    MAX_AMOUNT_BYTES = 64, /* the text of a cell that is scanned twice */
    MAX_SHEETS = 10000,    /* each is looked for among all the archive's files */

    /* How many things a message lists. More tell more, and are harder to read. */
    LISTED_NAMES = 12,
    LISTED_COLUMNS = 6,
    LISTED_LINES = 5,
    LISTED_DOUBTS = 4,
    LISTED_FILES = 3
};

#endif
