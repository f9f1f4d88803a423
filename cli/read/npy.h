/* NumPy's .npy files of one or two dimensions, read in place. */
#ifndef CLI_READ_NPY_H
#define CLI_READ_NPY_H

#include "core/number.h"
#include "read/source.h"

typedef struct npy_array {
    const char *data;
    size_t rows, columns;
    size_t row_stride, column_stride; /* in bytes */
    bool flat;                        /* 1-D, and so one column */
    char kind;                        /* b, i, u or f; or U for strings */
    size_t item_bytes;
    bool swapped;
} npy_array;

bool is_npy(const source *file);

/* Fails unless the file is whole, and holds at least one plain integer or float, or if that is
 * allowed, strings in one dimension. */
const npy_array *parse_npy(const source *file, bool strings_allowed);

/* Writes such a string as UTF-8 into item_bytes of room, and returns the end. */
char *print_npy_string(char *out, const npy_array *array, size_t row);

/* Returns the type in which *value is set: a uint64 past int64 is a double. */
cartsum_type npy_element(const npy_array *array, size_t row, size_t column, number *value);

/* Prints such an element as print_number does, but a float of 16 or 32 bits with the fewest digits
 * that tell it from the others of its own type, as NumPy does: 0.1, and not 0.10000000149011612. */
char *print_npy_element(char *out, const npy_array *array, number value, cartsum_type type);

#endif
