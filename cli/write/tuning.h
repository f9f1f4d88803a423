/* The writer's tuning constants, each with what it trades. */
#ifndef CLI_WRITE_TUNING_H
#define CLI_WRITE_TUNING_H

enum {
    BUFFER_BYTES = 1 << 16,  /* what a pipe holds; less would mean more calls to the system */
    USUAL_ROW_BYTES = 4096,  /* more keeps longer rows whole, and leaves more buffer unused */
    HELD_ROWS = 10000,       /* more line a table's columns up better, and delay its first row */
    HELD_BYTES = 4 << 20,    /* likewise */
    SLICE_BYTES = 256 << 10, /* a larger slice leaves the CPU's cache before it is written */
    SLOT_PADDING = 20,       /* unused slots per column, so that columns use different cache sets */

    /* Printers, which are the threads that turn rows into bytes. */
    MAX_PRINTERS = 8,          /* one thread writes everything out, so more would mostly wait */
    SLICES_PER_PRINTER = 2,    /* it prints one while its last is written; more only take memory */
    MIN_SLICES_PER_THREAD = 2, /* fewer would not repay starting it */
    MAX_PRINTER_BYTES = 7 << 20, /* more memory would cache more cells */
    MIN_PRINTER_BYTES = 1 << 20, /* with less, another thread gains nothing */
    MEMORY_LIMIT_DIVISOR = 16    /* their share of a memory limit, which the search then lacks */
};

#endif
