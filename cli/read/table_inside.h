/* How a table is stored, for the code that builds one or loops over many cells.
 *
 * The file's text stays in one block, and a cell is only its offset and length there. split.c finds
 * the cells of every line. table_edges.c then finds the header, and drops what surrounds the data.
 */
#ifndef CLI_READ_TABLE_INSIDE_H
#define CLI_READ_TABLE_INSIDE_H

#include "containers/zip.h"
#include "core/memory.h"
#include "read/npy.h"
#include "read/series.h"
#include "read/tuning.h"

/* More bits would allow longer cells, and leave fewer for the size of the file. */
enum { CELL_LENGTH_BITS = 20, MAX_CELL_BYTES = (1 << CELL_LENGTH_BITS) - 1 };

/* A cell's offset in the text, above its length. */
typedef uint64_t cell_span;

/* A row's cells end where the next row's begin. */
typedef struct row_span {
    uint32_t first_cell, line;
} row_span;

typedef struct header_cells {
    const cell_span *cells;
    size_t width;
    uint32_t line;
} header_cells;

struct table {
    source file;
    const char *path;     /* NULL for standard input */
    const npy_array *npy; /* if set, there is no text, and only the counts below hold */
    delimiter delimiter;
    bool delimiter_guessed;
    bool side_file; /* as in read_options */

    /* What a format that marks its own cells, such as JSON, has settled, and so is not guessed. */
    const char *line_word;   /* what row_span.line counts, if not lines: "row" or "record" */
    bool header_known;       /* no titles or notes; row 0 is the header unless options say NO */
    layout known_layout;     /* holds unless a flag says otherwise */
    decimal_mark known_mark; /* of cells that were stored as numbers */
    bool holds_doubles;      /* its numbers were binary floats, and are not exact decimals */
    bool has_currency_formats;

    cell_span *cells;
    /* NULL if rows store their blank cells too. Otherwise each cell's place in its row, in rising
       order; of two cells in one place, the later counts. */
    uint32_t *places;
    row_span *rows; /* one more than row_count */
    size_t row_count;
    size_t widest_row;        /* its number of cells */
    size_t last_summary_line; /* no row below it is named as a summary; 0 if that isn't known */
    bool has_header;
    header_cells header;
    header_cells commented_header; /* the comment just above the first row, if it could be one */
    size_t rows_below;             /* left out at the end, as --skip-footer counts them */

    size_t column_count;
    size_t *file_columns;   /* each column's place in the file, or NULL if none was left out */
    size_t misaligned_row;  /* one more than a short row whose columns are unknown, or 0 */
    size_t index_columns;   /* how many of the first columns only number the rows */
    size_t currency_column; /* one more than its place in the file, or 0 */
    struct column_index *column_index; /* NULL unless the table is sparse */
};

static inline cell_span span_of(const char *start, text cell) {
    return (cell_span)(cell.bytes - start) << CELL_LENGTH_BITS | cell.length;
}

static inline text span_text(const table *t, cell_span span) {
    return (text){t->file.bytes + (span >> CELL_LENGTH_BITS), span & MAX_CELL_BYTES};
}

static inline size_t stored_count(const table *t, size_t row) {
    return t->rows[row + 1].first_cell - t->rows[row].first_cell;
}

static inline size_t row_width(const table *t, size_t row) {
    return t->places ? t->places[t->rows[row + 1].first_cell - 1] + 1 : stored_count(t, row);
}

/* Where in t->places the row's first cell past that place is, or else the row's end. */
static inline size_t stored_after(const table *t, size_t row, size_t place) {
    size_t low = t->rows[row].first_cell;
    for (size_t high = t->rows[row + 1].first_cell; low < high;) {
        size_t middle = (low + high) / 2;
        if (t->places[middle] <= place) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* For a loop over a row's places, up to its width, that passes those where nothing is stored. */
static inline size_t next_place(const table *t, size_t row, size_t place) {
    if (!t->places || place + 1 >= row_width(t, row)) return place + 1;
    return t->places[stored_after(t, row, place)];
}

static inline size_t file_column(const table *t, size_t column) {
    return t->file_columns ? t->file_columns[column] : column;
}

/* A cell by its place in the file, where blank and skipped columns count too. */
static inline text file_cell(const table *t, size_t row, size_t place) {
    if (t->places) {
        size_t after = stored_after(t, row, place);
        bool found = after > t->rows[row].first_cell && t->places[after - 1] == place;
        return span_text(t, found ? t->cells[after - 1] : 0);
    }
    return span_text(t,
                     place < stored_count(t, row) ? t->cells[t->rows[row].first_cell + place] : 0);
}

/* table_cell, for loops over text files. */
static inline text text_table_cell(const table *t, size_t row, size_t column) {
    return file_cell(t, row, file_column(t, column));
}

static inline bool was_quoted(const table *t, text cell) {
    return cell.bytes > t->file.bytes && cell.bytes[-1] == '"' && *text_end(cell) == '"';
}

/* The currency that a workbook's number format gives a cell, or blank. It follows the cell's text,
 * between a tab and a line end. */
static inline text formatted_currency(const table *t, text cell) {
    if (!t->has_currency_formats || *text_end(cell) != '\t') return text_of("");
    return (text){text_end(cell) + 1, strcspn(text_end(cell) + 1, "\n")};
}

static inline bool has_gap_above(const table *t, size_t row) {
    return row > 0 && t->rows[row].line > t->rows[row - 1].line + 1;
}

static inline const char *line_word(const table *t) { return t->line_word ? t->line_word : "line"; }

/* "quotes.csv, line 7", for a message. */
const char *line_place(const table *t, size_t line);

#define SPLIT_NUMBER_MESSAGE                                                                       \
    "%s could be one number or two; put quotes around it if it is one, or add --delimiter %s"

/* Advice that names a flag about rows or columns, or "" for a file that such flags pass by. */
const char *flag_advice(const table *t, const char *format, ...) PRINTF_LIKE(2);

/* Never DELIMITER_AUTO. Fails if the decoded text at `start` reads well in two ways. */
delimiter guess_delimiter(const char *name, const char *start, size_t first_line,
                          const read_options *options);

/* Fills in the delimiter, and the cells of every line that is neither blank nor a comment. */
void split_rows(table *t, const read_options *options);

/* Finds the header and the index, and leaves out titles, footers, summaries and blank columns. A
 * reader calls it once the cells and rows are in place. */
void find_table_edges(table *t, const read_options *options);

/* ---- Sparse tables ---- */

/* Tables that are mostly blank, such as one long column beside many short ones, or records with
 * many optional keys. Reading one should cost as much as its filled cells, and not rows times
 * columns. Their rows store only those cells (see table.places), and their columns get an index. */

/* Whether so many places have too few cells to be stored or visited one by one. A cell takes more
 * room and time in sparse form, and in a small table the blanks cost nothing worth saving. */
static inline bool is_sparse(double places, size_t cells) {
    return places > MAX_PLACES_PER_CELL * (double)cells + SMALL_TABLE_PLACES;
}

/* Sets t->column_index if the table is sparse. Its rows and columns must be final. */
void note_if_sparse(table *t);

/* Of a whole column, or a row from some column on: in a sparse table the cells that aren't blank,
 * and in any other all of them. */
series without_sparse_blanks(series s);

/* In a sparse table, which of the series' cells is the first blank one. Otherwise, or if there is
 * none, its length. */
size_t first_sparse_blank(const series *s);

/* ---- The steps of find_table_edges ---- */

typedef struct row_contents {
    size_t width, filled, numbers;
    bool is_text; /* words, and no number */
    text first;   /* its first cell that isn't blank */
} row_contents;

row_contents contents_of_row(const table *t, size_t row);
_Noreturn void fail_without_numbers(const table *t);

void find_header(table *t, const read_options *options);

/* Fails or gives a notice at rows such as Subtotal and Mean, or says that it has removed some. */
bool settle_summary_rows(table *t, const read_options *options);

void find_index_columns(table *t);

/* ---- The readers of other formats, which each fill in a table that has only its file ---- */

void read_npy_table(table *t);

bool is_npz(const zip_archive *archive);
void read_npz(table *t, const zip_archive *archive, const read_options *options);

/* Any other archive fails here, with what it is. */
void read_workbook(table *t, const zip_archive *archive, const read_options *options);

/* These two take decoded text. */
void read_json(table *t, const read_options *options);
void read_boxed_table(table *t, const read_options *options);

#endif
