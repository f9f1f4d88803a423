/* Rows of typed cells, written as they come, in any --format.
 *
 *     output_column columns[] = {{text_of("mass"), COLUMN_NUMBER, REAL_TYPE}, ...};
 *     writer *w = open_writer(columns, 2, peak_count, &writing);
 *     for (...) { write_real(w, mass); write_real(w, probability); }
 *     close_writer(w);
 *
 * A row ends with its last cell. In npy, one column is a 1-D array and several are an array of
 * records; decimals become doubles. */
#ifndef CLI_WRITE_WRITER_H
#define CLI_WRITE_WRITER_H

#include "core/number.h"
#include "write/output.h"

#define UNKNOWN_ROWS UINT64_MAX

typedef enum output_format {
    FORMAT_AUTO, /* by the extension of -o; else a table on a terminal, and CSV elsewhere */
    FORMAT_TABLE,
    FORMAT_CSV,
    FORMAT_TSV,
    FORMAT_JSONL,
    FORMAT_NPY,
    FORMAT_JSON,
    FORMAT_MARKDOWN
} output_format;

typedef struct write_options {
    output_format format;
    const char *path; /* NULL for standard output */
    bool bare;        /* for a single column: no header but in Markdown, and in JSON no objects */
    uint64_t threads; /* that may print at once; 0 means as many as the process may use */
} write_options;

typedef enum column_kind { COLUMN_NUMBER, COLUMN_TEXT } column_kind;

typedef struct output_column {
    text name; /* a repeated name gets a suffix, as in price_2 */
    column_kind kind;
    number_type type; /* of its numbers; a text column may hold some too */
    int digits;       /* the significant digits of doubles in a table; 0 means all */
    size_t longest; /* the bytes of its longest cell: npy needs it for text, long tables like it */
} output_column;

typedef struct writer writer;

/* The format that open_writer will use. */
output_format chosen_format(const write_options *options);

/* `rows` is the exact number to come, or UNKNOWN_ROWS, with which npy is held in memory. */
writer *open_writer(const output_column *columns, size_t column_count, uint64_t rows,
                    const write_options *options);

/* The next cell. A number must be of its column's type. */
void write_number(writer *w, number value);
void write_text(writer *w, text t);
void write_blank(writer *w); /* null in JSON; in npy NaN, or -1 among integers */

/* A whole number of any length, as its decimal digits, in a column of numbers. Only npy looks at
 * the column's type, which type_for_digits gives for the column's largest number: int64 if that
 * fits, and otherwise doubles, with a notice if the options say npy. */
void write_digits(writer *w, text digits);
number_type type_for_digits(text largest, const write_options *options);

static inline void write_real(writer *w, double value) { write_number(w, (number){.real = value}); }
static inline void write_integer(writer *w, int64_t value) {
    write_number(w, (number){.integer = value});
}

/* A cell that recurs can be rendered once for its column, and then written many times. The
 * result lasts until the writer is next used, so keep a copy. */
text render_number(writer *w, size_t column_number, number value);
text render_text(writer *w, size_t column_number, text t);
void write_rendered(writer *w, text cell);

/* Sends on the rows so far, for a reader who is waiting. */
void flush_writer(writer *w);

/* The same, even for the rows that a table holds back, since the next may be long in coming. */
void hurry_writer(writer *w);

void close_writer(writer *w);

/* The whole output of a command whose answer is one number. */
void write_answer(const char *name, number value, number_type type, const write_options *options);
void write_digits_answer(const char *name, text digits, const write_options *options);

#endif
