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

/* Each sample has at least one cell, and is named by its heading or group, or else its file. */
array_set find_samples(char **paths, size_t path_count, sample_request request,
                       const read_options *options);

/* For --paired: gives the samples one length, with partners at one position: those that share a
 * label if there is a --label, and otherwise in order. `label_flags` is what --label would need
 * beside it. */
void pair_up(array_set *two, const char *label_flags, const read_options *options);

#endif
