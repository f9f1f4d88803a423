/* Gathers each array's cells according to the table's layout, then reads all values together. */
#include "read/arrays.h"

#include "core/name_index.h"
#include "read/layout.h"
#include "read/table_inside.h"

void append_array(array_set *set, series cells, array_origin origin) {
    size_t capacity = set->capacity;
    set->cells = reserve(set->cells, &capacity, set->count + 2, sizeof *set->cells);
    set->origins = reserve(set->origins, &set->capacity, set->count + 2, sizeof *set->origins);
    set->cells[set->count] = cells;
    set->origins[set->count++] = origin;
}

static void add_array(array_set *set, series cells, array_origin origin) {
    const char *file = table_name(cells.table);
    if (set->count == CARTSUM_MAX_ARRAYS)
        fail("%s: there are more arrays than the limit of %d", file, CARTSUM_MAX_ARRAYS);
    if (cells.length == 0 && cells.across)
        fail_at(cells.table, cells.fixed, NO_COLUMN, "the array %s has no values",
                quoted(origin.name));
    if (cells.length == 0) fail("%s: the array %s has no values", file, quoted(origin.name));
    append_array(set, cells, origin);
}

static void add_rows(array_set *set, const table *t, const column_roles *p,
                     const read_options *options) {
    for (size_t row = 0; row < t->row_count; row++) {
        size_t name = p->group == NO_COLUMN && table_kind(t, row, 0) == CELL_TEXT ? 0 : p->group;
        series cells = row_series(t, row, name == NO_COLUMN ? 0 : name + 1, options);
        add_array(set, cells, named_origin(table_cell(t, row, name), NO_COLUMN));
    }
}

static void add_columns(array_set *set, const table *t, const column_roles *p,
                        const read_options *options) {
    size_t before = set->count;
    for (size_t column = 0; column < t->column_count; column++) {
        if (!is_array_column(p, column)) continue;
        add_array(set, column_series(t, column, options),
                  named_origin(table_heading(t, column), p->label));
    }
    if (set->count == before) fail("%s has no column of values", t->file.name);
}

/* ---- The long layout ---- */

text cell_as_name(const table *t, size_t row, size_t column) {
    if (!t->npy) return text_table_cell(t, row, column);
    number value;
    number_type type = {npy_element(t->npy, row, column, &value), 0};
    char digits[NUMBER_BYTES];
    return text_of(string_of(text_between(digits, print_number(digits, value, type))));
}

/* same_text for cells, which may be read past their ends, a word at a time and with no call. */
static inline bool is_same_cell(text a, text b) {
    if (a.length != b.length) return false;
    size_t at = 0;
    for (; at + sizeof(uint64_t) < a.length; at += sizeof(uint64_t)) {
        if (word_at(a.bytes + at) != word_at(b.bytes + at)) return false;
    }
    return !first_bytes(word_at(a.bytes + at) ^ word_at(b.bytes + at), a.length - at);
}

/* The first row below `row` that names another group, or none. Most rows repeat the one above. */
static size_t end_of_run(const table *t, size_t row, size_t column) {
    if (t->npy) return row + 1;
    text name = text_table_cell(t, row++, column);
    while (row < t->row_count && is_same_cell(text_table_cell(t, row, column), name)) row++;
    return row;
}

static uint32_t number_group(const table *t, size_t row, size_t column, name_index *groups) {
    text name = cell_as_name(t, row, column);
    if (!name.length) {
        fail_at(t, row, column, "the group is blank%s",
                row ? "; if that means the one above, add --fill-down" : "");
    }
    size_t group = index_name(groups, name);
    if (same_text(groups->names[group], name)) return (uint32_t)group;
    fail_at(t, row, column,
            "%s and %s look like one group, but are spelled differently; make them equal, or "
            "add --group %s to keep them apart",
            quoted(name), quoted(groups->names[group]), column_argument(t, column));
}

/* Returns each row's group, numbered in order of appearance. */
static uint32_t *number_groups(const table *t, size_t column, name_index *groups,
                               const read_options *options) {
    uint32_t *group_of = allocate(t->row_count, sizeof *group_of);
    for (size_t row = 0; row < t->row_count;) {
        bool filled = options->fill_down && row && !t->npy && !table_cell(t, row, column).length;
        uint32_t group = filled ? group_of[row - 1] : number_group(t, row, column, groups);
        for (size_t end = end_of_run(t, row, column); row < end; row++) group_of[row] = group;
    }
    return group_of;
}

/* The cells of values, less the rows in which one of them or another needed cell is missing. */
static series complete_rows(series values, const column_roles *p) {
    series *together = allocate(p->other_count + 3, sizeof *together);
    for (size_t i = 0; i < p->other_count + 3; i++) together[i] = values;
    size_t count = 1;
    if (p->weight != NO_COLUMN) together[count++].fixed = p->weight;
    if (p->probability != NO_COLUMN) together[count++].fixed = p->probability;
    for (size_t i = 0; i < p->other_count; i++) together[count++].fixed = p->others[i];
    drop_missing(together, count);
    values = together[0];
    release(together);
    return values;
}

static void add_group(array_set *set, series cells, text name, const column_roles *p,
                      const read_options *options) {
    add_array(set, options->drop_missing ? complete_rows(cells, p) : cells,
              (array_origin){name, p->label, p->weight, p->probability, p->group});
}

/* A counting sort of the rows by group, which keeps each group's options in file order. */
static void add_groups(array_set *set, const table *t, const column_roles *p,
                       const read_options *options) {
    bool check_names = !options->group && !options->loose_groups_ok;
    name_index groups = {.loose = check_names};
    uint32_t *group_of = number_groups(t, p->group, &groups, options);
    if (check_names && groups.count > 1) notice_guessed_groups(t, p, groups.count, options);
    size_t *ends = allocate(groups.count + 1, sizeof *ends);
    for (size_t row = 0; row < t->row_count; row++) ends[group_of[row] + 1]++;
    for (size_t group = 1; group < groups.count; group++) ends[group] += ends[group - 1];
    uint32_t *rows = allocate(t->row_count, sizeof *rows);
    for (size_t row = 0; row < t->row_count; row++) rows[ends[group_of[row]]++] = (uint32_t)row;
    release(group_of);
    for (size_t group = 0, begin = 0; group < groups.count; begin = ends[group++]) {
        series cells = {
            .table = t, .fixed = p->value, .length = ends[group] - begin, .picks = rows + begin};
        add_group(set, cells, groups.names[group], p, options);
    }
    release(ends);
    release_index(&groups);
}

/* The file's name without its folders, a last .gz and its extension. Blank for standard input. */
static text file_stem(const table *t) {
    const char *start = t->path ? t->path : "";
    while (strpbrk(start, "/\\")) start = strpbrk(start, "/\\") + 1;
    text stem = text_of(start);
    take_suffix(&stem, ".gz");
    stem.length -= extension_of(string_of(stem)).length;
    return stem;
}

void add_arrays(array_set *set, const table *t, const read_options *options) {
    column_roles p = choose_roles(t, options);
    if (p.value != NO_COLUMN) notice_unused_quantities(t, &p, options);
    if (options->fill_down && (p.layout != LAYOUT_LONG || p.group == NO_COLUMN))
        notice("%s: --fill-down has no effect outside the long layout's groups", t->file.name);
    if (p.layout == LAYOUT_ROWS) add_rows(set, t, &p, options);
    if (p.layout == LAYOUT_COLUMNS) add_columns(set, t, &p, options);
    if (p.layout == LAYOUT_LONG && p.group != NO_COLUMN) add_groups(set, t, &p, options);
    if (p.layout == LAYOUT_LONG && p.group == NO_COLUMN)
        add_group(set, whole_column(t, p.value),
                  options->no_groups ? file_stem(t) : table_heading(t, p.label), &p, options);
}

/* ---- The line that says what was read, in which a wrong guess shows at a glance ---- */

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

void describe_arrays(const array_set *set, const char *array_word, const char *option_word) {
    if (!is_verbose()) return;
    const series *cells = set->cells;
    size_t count = set->count;
    const char *files = "";
    size_t file_count = 0;
    size_t options = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const table *t = cells[first].table;
        while (end < count && cells[end].table == t) options += cells[end++].length;
        if (file_count++ >= LISTED_FILES) continue;
        files = formatted("%s%s%s (%s)", files, first ? ", " : "", t->file.name,
                          describe_file(cells + first, set->origins + first, end - first));
    }
    notice("read %zu %s%s and %zu %s%s from %s%s", count, array_word, count == 1 ? "" : "s",
           options, option_word, options == 1 ? "" : "s", files,
           file_count > LISTED_FILES ? formatted(" and %zu more", file_count - LISTED_FILES) : "");
}

/* ---- Values ---- */

static bool sums_fit(const number_arrays *values) {
    return cs_sums_fit(values->arrays, values->count, INT64_MAX, false);
}

static bool fits_when_rounded(const series *list, size_t count, read_options options, int places) {
    options.places = places;
    number_arrays values = read_numbers(list, count, &options);
    bool fits = !values.overflowed && sums_fit(&values);
    release_numbers(&values);
    return fits;
}

/* The advice is found by reading again, and so is sure to work. */
static _Noreturn void fail_too_many_places(const series *list, size_t count,
                                           const read_options *options) {
    int fitting = -1;
    for (int too_many = options->places; too_many - fitting > 1;) {
        int places = (fitting + too_many) / 2;
        *(fits_when_rounded(list, count, *options, places) ? &fitting : &too_many) = places;
    }
    fail("with --decimals %d, the values or their sums would overflow 64-bit integers; %s",
         options->places,
         fitting < 0 ? "they are too large for any --decimals, so use --type f64 instead"
                     : formatted("the most that fits is --decimals %d", fitting));
}

void read_array_values(array_set *set, const series *extra, const read_options *options) {
    if (extra) set->cells[set->count] = *extra; /* append_array leaves room for it */
    size_t count = set->count + (extra != NULL);
    set->values = read_numbers(set->cells, count, options);
    if (options->type == TYPE_ROUNDED) {
        if (set->values.overflowed || !sums_fit(&set->values)) {
            release_numbers(&set->values);
            fail_too_many_places(set->cells, count, options);
        }
    } else if (set->values.type.scale && !sums_fit(&set->values)) {
        convert_to_reals(&set->values);
    }
    set->values.count = set->count;
}

void notice_look_alike_groups(const array_set *arrays) {
    name_index names = {.loose = true};
    size_t *first_with = allocate(arrays->count, sizeof *first_with); /* by name */
    for (size_t array = 0; array < arrays->count; array++) {
        if (arrays->origins[array].groups == NO_COLUMN) continue;
        size_t known = names.count;
        size_t name = index_name(&names, array_name(arrays, array));
        if (name == known) first_with[name] = array;
        size_t first = first_with[name];
        bool same_name = same_text(array_name(arrays, first), array_name(arrays, array));
        bool same_file = strcmp(array_file(arrays, first), array_file(arrays, array)) == 0;
        if (same_name && same_file) continue; /* itself, or its file was given twice on purpose */
        notice("%s: %s looks like the group %s%s, but is read as another; to join them, %s",
               array_file(arrays, array), quoted(array_name(arrays, array)),
               quoted(array_name(arrays, first)),
               same_file ? "" : formatted(" of %s", array_file(arrays, first)),
               same_file ? "spell them alike in the column of --group" : "put them in one file");
        break;
    }
    release(first_with);
    release_index(&names);
}

array_set gather_arrays(char **paths, size_t path_count, const read_options *options) {
    if (path_count == 0) fail_usage("name a file, or - for standard input");
    array_set set = {0};
    read_options each = *options;
    each.several_files = path_count > 1;
    for (size_t i = 0; i < path_count; i++) add_arrays(&set, read_table(paths[i], &each), &each);
    describe_arrays(&set, "array", "option");
    if (!options->loose_groups_ok) notice_look_alike_groups(&set);
    return set;
}

/* ---- Names and places ---- */

text array_name(const array_set *set, size_t array) {
    text name = set->origins[array].name;
    return name.length ? name : text_of(formatted("x%zu", array + 1));
}

bool has_labels(const array_set *set, size_t array) {
    const series *cells = &set->cells[array];
    return cells->across ? cells->table->has_header : set->origins[array].labels != NO_COLUMN;
}

text option_label(const array_set *set, size_t array, size_t position) {
    const series *cells = &set->cells[array];
    size_t step = series_step(cells, position);
    return cells->across ? table_heading(cells->table, step)
                         : table_cell(cells->table, step, set->origins[array].labels);
}

const char *name_place(const void *arrays, size_t array, size_t position) {
    const array_set *set = arrays;
    const series *cells = &set->cells[array];
    const char *name = quoted(array_name(set, array));
    if (position >= cells->length)
        return formatted("array %s of %s", name, table_name(cells->table));
    return formatted(
        "%s (array %s)",
        cell_place(cells->table, series_row(cells, position), series_column(cells, position)),
        name);
}

void fail_in_arrays(const array_set *set, const cartsum_error *error) {
    if (error->array == CARTSUM_NOWHERE) fail_library(error);
    bool too_wide = error->status == CARTSUM_OVERFLOW && set->values.type.type == CARTSUM_I64;
    fail("%s%s", cs_rename_places(command_context(), error->message, name_place, set),
         too_wide ? " (--type f64 reads doubles)" : "");
}
