/* The arrays of a problem, with their names and labels, from files in any of the three layouts. */
#ifndef CLI_READ_ARRAYS_H
#define CLI_READ_ARRAYS_H

#include "read/series.h"

typedef struct array_origin {
    text name;            /* blank if the file gives none */
    size_t labels;        /* the column of labels, or NO_COLUMN; along a row, the header has them */
    size_t weights;       /* the column that options->weight names, or NO_COLUMN */
    size_t probabilities; /* likewise for options->probability */
    size_t groups;        /* the column that its name is in, or NO_COLUMN outside the long layout */
} array_origin;

static inline array_origin named_origin(text name, size_t labels) {
    return (array_origin){name, labels, NO_COLUMN, NO_COLUMN, NO_COLUMN};
}

typedef struct array_set {
    number_arrays values; /* input_of(&set.values) is what the library takes */
    series *cells;        /* for each array */
    array_origin *origins;
    size_t count, capacity;
} array_set;

/* The cells of the arrays of all the files, in order. No file at all is bad usage. */
array_set gather_arrays(char **paths, size_t path_count, const read_options *options);

/* Reads their values. Decimals whose sums could leave int64 become doubles, or with TYPE_ROUNDED
 * fail; whole numbers stay, for the library to refuse. `extra`, unless it is NULL, is one more term
 * of each sum: it gets the same type, and its values follow the arrays', at values.arrays[count].
 */
void read_array_values(array_set *set, const series *extra, const read_options *options);

/* What gather_arrays does with each file. */
void add_arrays(array_set *set, const table *t, const read_options *options);
void append_array(array_set *set, series cells, array_origin origin);

/* On a terminal or with --verbose, says how many arrays and options were read, by those or other
 * words, and from which columns. gather_arrays does so itself. */
void describe_arrays(const array_set *set, const char *array_word, const char *option_word);

/* Gives a notice if two groups have names like RB and rb, or one name in two files. gather_arrays
 * does this too. */
void notice_look_alike_groups(const array_set *arrays);

/* The array's name, or x1, x2... */
text array_name(const array_set *set, size_t array);

static inline size_t array_length(const array_set *set, size_t array) {
    return set->cells[array].length;
}
static inline const char *array_file(const array_set *set, size_t array) {
    return table_name(set->cells[array].table);
}

/* A cell as the name of something. Unlike table_cell, this spells out a NumPy file's numbers. */
text cell_as_name(const table *t, size_t row, size_t column);

/* Whether the file has a place for the array's labels. One option's may still be blank. */
bool has_labels(const array_set *set, size_t array);
text option_label(const array_set *set, size_t array, size_t position);

/* The cs_place_namer for an array_set. */
const char *name_place(const void *arrays, size_t array, size_t position);

/* As fail_library, but with arrays and positions turned into files, lines and names. */
_Noreturn void fail_in_arrays(const array_set *set, const cartsum_error *error);

#endif
