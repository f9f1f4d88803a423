/* From a file's bytes to a table, by the reader of its format. */
#include "core/memory.h"
#include "read/table_inside.h"

table *parse_table(source file, const read_options *options) {
    table *t = allocate(1, sizeof *t);
    t->file = file;
    if (is_npy(&file)) {
        t->npy = parse_npy(&file);
        t->row_count = t->npy->rows;
        t->column_count = t->npy->columns;
        return t;
    }
    decode_source(&t->file, options->encoding);
    split_rows(t, options);
    find_table_edges(t, options);
    return t;
}

table *read_table(const char *path, const read_options *options) {
    return parse_table(load_source(path), options);
}
