/* Threads that print the slices of a batch a little ahead of the main thread, which takes them in
 * order. Only the main thread writes, so a failure or a signal is handled as without them. */
#ifndef CLI_WRITE_PRINT_TEAM_H
#define CLI_WRITE_PRINT_TEAM_H

#include "write/row_printer.h"

enum {
    /* One thread writes all the slices out, so more would mostly wait for it. */
    MAX_PRINTERS = 8,
    /* A thread prints one slice while its last is being written. */
    SLICES_A_PRINTER = 2
};

typedef struct team_job {
    const row_batch *rows;
    size_t first_row, slice_rows;
    size_t printers;    /* threads, counting the main one */
    cell_cache *caches; /* one a printer; the first is the main thread's */
    slice *slices;      /* SLICES_A_PRINTER a printer, each with its buffer */
    /* Called on the main thread for each slice in turn. Some of its rows may be left to print. */
    void (*finish)(void *context, const row_batch *rows, slice *s);
    void *context;
} team_job;

/* Prints and finishes the rows from first_row on. A thread that can't start only costs time. */
void print_together(const team_job *job);

#endif
