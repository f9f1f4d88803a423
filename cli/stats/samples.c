/* Under a header, samples are columns. Other files, and any that a layout flag describes, are read
 * as the other commands read them. Missing cells are dropped last, so that pairs stay aligned. */
#include "stats/samples.h"

#include "core/memory.h"
#include "read/column_patterns.h"
#include "read/layout.h"

static void add_column(array_set *list, const table *t, size_t column,
                       const read_options *options) {
    text name = table_heading(t, column);
    if (!name.length) {
        name = text_of(table_columns(t) == 1 ? table_name(t) : formatted("x%zu", column + 1));
    }
    size_t labels = options->label ? require_column(t, options->label, "--label") : NO_COLUMN;
    append_array(list, column_series(t, column, options), named_origin(name, labels));
}

static void add_by_layout(array_set *list, const table *t, const read_options *options) {
    array_set set = {0};
    add_arrays(&set, t, options);
    notice_look_alike_groups(&set);
    for (size_t i = 0; i < set.count; i++) {
        bool nameless = set.count == 1 && !set.origins[i].name.length;
        set.origins[i].name = nameless ? text_of(table_name(t)) : array_name(&set, i);
        append_array(list, set.cells[i], set.origins[i]);
    }
}

static bool has_layout_flag(const read_options *options) {
    return options->layout != LAYOUT_AUTO || options->group || options->no_groups ||
           options->label || options->value;
}

/* A column that is mostly NA or mistyped is still a sample, and must fail rather than vanish. The
 * names of rows are none, even if they are years. */
static bool is_sample_column(const table *t, size_t column) {
    if (column < table_index_columns(t) || (column == 0 && has_row_names(t))) return false;
    return first_row_of_kind(t, column, CELL_NUMBER) < table_rows(t);
}

static bool has_groups(const table *t, const bool *is_sample) {
    for (size_t column = table_index_columns(t); column < table_columns(t); column++) {
        if (!is_sample[column] && has_repeats(t, column)) return true;
    }
    return false;
}

/* One column of numbers can give two samples only if another column names their groups. */
static bool add_headed_columns(array_set *list, const table *t, bool two_wanted,
                               const read_options *options) {
    check_columns(t);
    bool *is_sample = allocate(table_columns(t), sizeof *is_sample);
    size_t count = 0;
    for (size_t column = 0; column < table_columns(t); column++)
        count += is_sample[column] = is_sample_column(t, column);
    if (count == 0 || (count == 1 && two_wanted && has_groups(t, is_sample))) return false;
    notice_doubtful_samples(t, is_sample);
    for (size_t column = 0; column < table_columns(t); column++) {
        if (is_sample[column]) add_column(list, t, column, options);
    }
    return true;
}

/* Names go one to a file if there are as many as files, and otherwise all apply to each file. */
static void add_named(array_set *list, const table *t, size_t file, size_t file_count,
                      sample_request request, const read_options *options) {
    if (options->layout || options->group || options->no_groups || options->value ||
        (options->label && !request.paired))
        fail_usage("--column can't be used with --layout, --group, --no-groups or --value, and "
                   "with --label only if --paired");
    check_columns(t);
    notice_numeric_header(t, options, "");
    for (size_t i = 0; i < request.column_count; i++) {
        if (request.column_count == file_count && i != file) continue;
        add_column(list, t, require_column(t, request.columns[i], "--column"), options);
    }
}

/* Tells apart the columns of several files that have one heading. */
static void name_files(array_set *list) {
    for (size_t i = 0; i < list->count; i++) {
        text *name = &list->origins[i].name;
        if (same_text(*name, text_of(array_file(list, i)))) continue;
        *name = text_of(formatted("%s:%s", array_file(list, i), string_of(*name)));
    }
}

static _Noreturn void fail_count(const array_set *list, const char *job) {
    text *each = allocate(list->count, sizeof *each);
    for (size_t i = 0; i < list->count; i++) each[i] = array_name(list, i);
    const char *names = list_names(each, list->count);
    if (list->count < 2) {
        fail("%s needs two samples, but found one sample, %s; give a second file, or split one "
             "column in two with --group and --value",
             job, names);
    }
    bool are_columns = list->origins->groups == NO_COLUMN && !list->cells->across;
    fail("%s needs two samples, but found %zu: %s; %s", job, list->count, names,

         are_columns ? "name two with --column"
                     : "keep only two in the file, or if the samples are columns name two with "
                       "--column and no other flag about the layout");
}

/* --label alone would mean the long layout, so samples that are columns must then be named. */
static const char *flags_beside_label(const array_set *list, sample_request request,
                                      const read_options *options) {
    const series *x = list->cells;
    if (request.column_count || has_layout_flag(options) || list->origins->groups != NO_COLUMN)
        return "";
    return formatted(" --column %s --column %s", column_argument(x->table, x->fixed),
                     column_argument(x[1].table, x[1].fixed));
}

array_set find_samples(char **paths, size_t path_count, sample_request request,
                       const read_options *options) {
    if (path_count == 0) fail_usage("name a file, or - for standard input");
    read_options keeping = *options;
    keeping.drop_missing = options->drop_missing && !request.paired;
    /* A header that is a comment counts once a flag names one of its columns. */
    read_options naming = *options;
    if (request.column_count > 0) naming.value = request.columns[0];
    array_set list = {0};
    bool by_layout = false;
    for (size_t file = 0; file < path_count; file++) {
        const table *t = read_table(paths[file], &naming);
        if (request.column_count > 0) {
            add_named(&list, t, file, path_count, request, &keeping);
        } else if (!table_has_header(t) || has_layout_flag(options) ||
                   !add_headed_columns(&list, t, request.needs_two && path_count == 1, &keeping)) {
            add_by_layout(&list, t, &keeping);
            by_layout = true;
        }
    }
    if (options->fill_down && !by_layout) notice("--fill-down has no effect without --group");
    if (path_count > 1 && !options->no_groups) name_files(&list);
    if (request.needs_two) {
        if (list.count != 2) fail_count(&list, request.needs_two);
        if (request.paired) pair_up(&list, flags_beside_label(&list, request, options), options);
    }
    for (size_t i = 0; i < list.count; i++) {
        if (array_length(&list, i) > 0) continue;
        fail("%s: the sample %s has no values", array_file(&list, i), quoted(array_name(&list, i)));
    }
    describe_arrays(&list, "sample", "value");
    return list;
}
