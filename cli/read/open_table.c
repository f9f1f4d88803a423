/* From a file's bytes to a table, by the reader of its format. The contents decide which that is,
 * so a pipe is read as well as a file. */
#include "containers/json.h"
#include "core/memory.h"
#include "read/readers.h"

bool is_text_source(const source *file) { return !is_npy(file) && !is_zip(source_text(file)); }

void read_npy_table(table *t) {
    t->npy = parse_npy(&t->file);
    t->row_count = t->npy->rows;
    t->column_count = t->npy->columns;
}

static void read_archive(table *t, const read_options *options) {
    zip_archive archive = open_zip(t->file.name, source_text(&t->file));
    if (is_npz(&archive)) {
        read_npz(t, &archive, options);
    } else {
        read_workbook(t, &archive, options);
    }
}

static void read_text(table *t, const read_options *options) {
    decode_source(&t->file, options->encoding);
    if (looks_like_json(t->file.bytes)) {
        read_json(t, options);
    } else if (is_boxed_table(&t->file, options)) {
        read_boxed_table(t, options);
    } else {
        split_rows(t, options);
        find_table_edges(t, options);
    }
}

table *parse_table(source file, const read_options *options) {
    table *t = allocate(1, sizeof *t);
    t->file = file;
    if (is_text_source(&file)) {
        read_text(t, options);
    } else if (is_npy(&file)) {
        read_npy_table(t);
    } else {
        read_archive(t, options);
    }
    return t;
}

table *read_table(const char *path, const read_options *options) {
    return parse_table(load_source(path), options);
}
