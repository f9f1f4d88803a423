/* From a file's bytes to a table, by the reader of its format. The contents decide which that is,
 * so a pipe is read as well as a file. */
#include "containers/json.h"
#include "read/layout.h"
#include "read/table_inside.h"

/* As far as the flags that apply differ. An archive is a workbook or an .npz. */
typedef enum file_format {
    TEXT_FILE,
    JSON_OBJECT_FILE,
    JSON_LIST_FILE,
    NPY_FILE,
    ARCHIVE_FILE
} file_format;

bool is_text_source(const source *file) { return !is_npy(file) && !is_zip(source_text(file)); }

/* Within one document, two objects have a comma between them. JSON Lines is a list. */
static bool is_one_object(const char *document) {
    return document[strcspn(document, "[{")] == '{' && !strstr(document, "}\n{");
}

static file_format read_text(table *t, const read_options *options) {
    decode_source(&t->file, options->encoding);
    if (looks_like_json(t->file.bytes)) {
        file_format format = is_one_object(t->file.bytes) ? JSON_OBJECT_FILE : JSON_LIST_FILE;
        read_json(t, options);
        return format;
    }
    if (is_boxed_table(&t->file, options)) {
        read_boxed_table(t, options);
    } else {
        split_rows(t, options);
        find_table_edges(t, options);
    }
    return TEXT_FILE;
}

static file_format fill_table(table *t, const read_options *options) {
    if (is_text_source(&t->file)) return read_text(t, options);
    if (is_npy(&t->file)) {
        read_npy_table(t);
        return NPY_FILE;
    }
    zip_archive archive = open_zip(t->file.name, source_text(&t->file));
    (is_npz(&archive) ? read_npz : read_workbook)(t, &archive, options);
    return ARCHIVE_FILE;
}

table *parse_table(source file, const read_options *options) {
    table *t = allocate(1, sizeof *t);
    t->file = file;
    fill_table(t, options);
    return t;
}

/* A wrong idea of a file's format would otherwise leave a flag unused in silence. */
static void notice_unused_flags(const table *t, file_format format, const read_options *options) {
    bool is_binary = format == ARCHIVE_FILE || format == NPY_FILE;
    const struct {
        const char *name;
        bool is_unused;
    } flags[] = {
        {"sheet", options->sheet && format != ARCHIVE_FILE && format != JSON_OBJECT_FILE},
        {"encoding", options->encoding && is_binary},
        {"delimiter", options->delimiter && format != TEXT_FILE},
        {"comments", options->comments && format != TEXT_FILE},
        {"header", options->header == YES && t->npy},
        {"skip-lines", options->skip_lines && t->npy},
        {"skip-footer", options->skip_footer && t->npy},
        {"summary-rows", options->summary_rows == SUMMARY_SKIP && t->npy},
    };
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        if (flags[i].is_unused)
            notice("%s: --%s has no effect on a file of this kind", t->file.name, flags[i].name);
    }
    if (t->npy && options->skipped_column_count)
        fail_usage("--skip-column doesn't apply to a NumPy file");
}

table *read_table(const char *path, const read_options *options) {
    table *t = allocate(1, sizeof *t);
    t->file = load_source(path);
    if (strcmp(path, "-") != 0) t->path = path;
    file_format format = fill_table(t, options);
    if (!options->side_file) notice_unused_flags(t, format, options);
    check_blank_row_ends(t);
    return t;
}
