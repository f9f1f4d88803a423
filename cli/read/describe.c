/* The one line that says what was read, so that a person can see a wrong guess at a glance. */
#include "read/arrays.h"
#include "read/table_inside.h"

static const char *column_role(const table *t, const char *role, size_t column) {
    return column == NO_COLUMN ? "" : formatted(", %s from %s", role, column_title(t, column));
}

static const char *describe_groups(const series *cells, const array_origin *origin) {
    const table *t = cells->table;
    return formatted("values from %s%s%s%s%s", column_title(t, cells->fixed),
                     column_role(t, "groups", origin->groups),
                     column_role(t, "labels", origin->labels),
                     column_role(t, "weights", origin->weights),
                     column_role(t, "probabilities", origin->probabilities));
}

static const char *describe_rows(const series *cells, size_t count) {
    const table *t = cells->table;
    if (t->npy) return "one for each row";
    size_t last = cells->first;
    for (const series *s = cells; s < cells + count; s++)
        last = max_size(last, series_column(s, s->length - 1));
    const char *values = column_title(t, cells->first);
    if (last > cells->first) values = formatted("%s to %s", values, column_title(t, last));
    return formatted("one for each %s, values from %s%s", line_word(t), values,
                     column_role(t, "names", cells->first ? cells->first - 1 : NO_COLUMN));
}

static const char *describe_columns(const series *cells, size_t count, size_t labels) {
    const table *t = cells->table;
    const char *list = "";
    for (size_t i = 0; i < min_size(count, LISTED_COLUMNS); i++) {
        bool skips = i + 1 == LISTED_COLUMNS && count > LISTED_COLUMNS;
        const char *joint = skips ? " ... " : ", ";
        list = formatted("%s%s%s", list, i ? joint : "",
                         column_title(t, cells[skips ? count - 1 : i].fixed));
    }
    return formatted("values from %s%s", list, column_role(t, "labels", labels));
}

static const char *describe_file(const series *cells, const array_origin *origins, size_t count) {
    if (origins->groups != NO_COLUMN || origins->weights != NO_COLUMN ||
        origins->probabilities != NO_COLUMN)
        return describe_groups(cells, origins);
    return cells->across ? describe_rows(cells, count)
                         : describe_columns(cells, count, origins->labels);
}

void describe_series(const series *cells, const array_origin *origins, size_t count,
                     const char *array_word, const char *option_word) {
    if (!is_verbose()) return;
    const char *files = "";
    size_t file_count = 0;
    size_t options = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const table *t = cells[first].table;
        while (end < count && cells[end].table == t) options += cells[end++].length;
        if (file_count++ >= LISTED_FILES) continue;
        files = formatted("%s%s%s (%s)", files, first ? ", " : "", t->file.name,
                          describe_file(cells + first, origins + first, end - first));
    }
    notice("read %zu %s%s and %zu %s%s from %s%s", count, array_word, count == 1 ? "" : "s",
           options, option_word, options == 1 ? "" : "s", files,
           file_count > LISTED_FILES ? formatted(" and %zu more", file_count - LISTED_FILES) : "");
}
