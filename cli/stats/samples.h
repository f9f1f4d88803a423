/* The samples that `cartsum stats` finds in its files. A sample is the cells of one column or
 * group, and a name to print beside its result. */
#ifndef CLI_STATS_SAMPLES_H
#define CLI_STATS_SAMPLES_H

#include "read/arrays.h"

typedef struct sample_request {
    const char **columns; /* what --column named; with none, every column of numbers is a sample */
    size_t column_count;
    const char *needs_two; /* NULL, or the job that takes exactly two samples */
    bool paired;           /* the two belong together, value by value */
} sample_request;

typedef struct sample {
    series cells; /* at least one */
    text name;    /* its heading or group, or else its file */
    array_origin origin;
} sample;

typedef struct sample_list {
    sample *items;
    size_t count, capacity;
    bool by_layout; /* some were found as the other commands find arrays */
} sample_list;

sample_list find_samples(char **paths, size_t path_count, sample_request request,
                         const read_options *options);

/* For --paired: gives the samples one length, with partners at one position: those that share a
 * label if there is a --label, and otherwise in order. `label_flags` is what --label would need
 * beside it. */
void pair_up(sample *x, sample *y, const char *label_flags, const read_options *options);

#endif
