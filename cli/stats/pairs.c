/* Which value of one sample goes with which of the other, for --paired. */
#include "stats/samples.h"

#include "core/name_index.h"
#include "read/column_patterns.h"

typedef struct sample {
    series cells;
    text name;
    size_t labels;
} sample;

/* The cells of another column, in the sample's rows. */
static series beside(const sample *s, size_t column) {
    series cells = s->cells;
    cells.fixed = column;
    return cells;
}

static text name_at(const series *s, size_t i) {
    return cell_as_name(s->table, series_row(s, i), s->fixed);
}

static bool have_same_names(const series *x, const series *y) {
    size_t i = 0;
    while (i < min_size(x->length, y->length) && same_text(name_at(x, i), name_at(y, i))) i++;
    return i == max_size(x->length, y->length);
}

/* ---- By label ---- */

#define NO_ROW UINT32_MAX

/* The sample's row for each subject, or NO_ROW. New subjects are added to the index. */
static uint32_t *rows_by_subject(const sample *s, name_index *subjects, size_t max_subjects) {
    series labels = beside(s, s->labels);
    uint32_t *rows = resize(NULL, max_subjects, sizeof *rows);
    for (size_t i = 0; i < max_subjects; i++) rows[i] = NO_ROW;
    for (size_t i = 0; i < labels.length; i++) {
        size_t row = series_row(&labels, i);
        text label = name_at(&labels, i);
        if (!label.length)
            fail_at(labels.table, row, labels.fixed, "the --label to pair by is blank");
        size_t subject = index_name(subjects, label);
        if (rows[subject] != NO_ROW) {
            fail_at(labels.table, row, labels.fixed,
                    "%s already has a value in %s, so --label can't pair them; leave it out to "
                    "pair in order",
                    quoted(label), quoted(s->name));
        }
        rows[subject] = (uint32_t)row;
    }
    return rows;
}

static void pair_by_label(sample *x, sample *y, const read_options *options) {
    name_index subjects = {0};
    size_t max_subjects = x->cells.length + y->cells.length;
    uint32_t *x_rows = rows_by_subject(x, &subjects, max_subjects);
    uint32_t *y_rows = rows_by_subject(y, &subjects, max_subjects);
    size_t count = 0;
    for (size_t i = 0; i < subjects.count; i++) {
        bool in_x = x_rows[i] != NO_ROW;
        if (in_x && y_rows[i] != NO_ROW) {
            x_rows[count] = x_rows[i];
            y_rows[count++] = y_rows[i];
        } else if (!options->drop_missing) {
            fail_at((in_x ? x : y)->cells.table, (in_x ? x_rows : y_rows)[i], NO_COLUMN,
                    "%s has no value in %s; add one, or add --drop-missing to leave it out",
                    quoted(subjects.names[i]), quoted((in_x ? y : x)->name));
        }
    }
    x->cells.picks = x_rows;
    y->cells.picks = y_rows;
    x->cells.length = y->cells.length = count;
    release_index(&subjects);
}

/* ---- In order ---- */

/* Whether the cells tell x's rows apart, and most of them come again in y, but not in step. */
static bool pairs_otherwise(const series *x, const series *y) {
    if (have_same_names(x, y)) return false;
    name_index names = {0};
    size_t shared = 0;
    bool distinct = true;
    for (size_t i = 0; i < x->length && distinct; i++)
        distinct = index_name(&names, name_at(x, i)) == i;
    for (size_t i = 0; i < y->length && distinct; i++)
        shared += index_name(&names, name_at(y, i)) < x->length;
    release_index(&names);
    return 2 * shared > min_size(x->length, y->length);
}

/* The column of `other` with the same heading, or if that is blank the same number. */
static size_t matching_column(const table *t, size_t column, const table *other) {
    text heading = table_heading(t, column);
    if (t == other || !heading.length) return column;
    for (size_t each = 0; each < inspected_columns(other); each++) {
        if (cs_same_letters(table_heading(other, each), heading)) return each;
    }
    return NO_COLUMN;
}

static void notice_other_pairing(const sample *x, const sample *y, const char *label_flags) {
    const table *t = x->cells.table;
    for (size_t column = 0; column < inspected_columns(t); column++) {
        series a = beside(x, column);
        series b = beside(y, matching_column(t, column, y->cells.table));
        if (column == x->cells.fixed || b.fixed == y->cells.fixed ||
            b.fixed >= table_columns(b.table) || !pairs_otherwise(&a, &b))
            continue;
        notice("%s: the values are paired in order, but %s would pair them otherwise; to pair by "
               "it add --label %s%s",
               table_name(t), column_title(t, column), column_argument(t, column), label_flags);
        return;
    }
}

/* Within a table, the shorter of two columns has blank cells where its partners have values. */
static void align_pairs(sample *x, sample *y) {
    series *a = &x->cells;
    series *b = &y->cells;
    if (a->table == b->table && !a->picks && !b->picks) {
        a->length = b->length = max_size(a->length, b->length);
    }
    if (a->length == b->length) return;
    fail("paired samples need one length, but %s has %zu values and %s has %zu", quoted(x->name),
         a->length, quoted(y->name), b->length);
}

/* A lone column's empty cell is saved as a blank line, which would shift all later pairs. */
static void refuse_uneven_gaps(const series *x, const series *y) {
    for (size_t i = 1; i < min_size(x->length, y->length); i++) {
        if (lines_skipped(x, i) == lines_skipped(y, i)) continue;
        const series *s = lines_skipped(x, i) > lines_skipped(y, i) ? x : y;
        fail_at(s->table, series_row(s, i), NO_COLUMN,
                "a line before this has no value, so the pairs may have slipped; write NA there "
                "and add --drop-missing, or remove it");
    }
}

void pair_up(array_set *two, const char *label_flags, const read_options *options) {
    sample *x = &(sample){two->cells[0], two->origins[0].name, two->origins[0].labels};
    sample *y = &(sample){two->cells[1], two->origins[1].name, two->origins[1].labels};
    /* Two columns of one table are paired by their rows. */
    bool share_rows = x->cells.table == y->cells.table && !x->cells.picks;
    if (options->label && !share_rows) {
        series labels[] = {beside(x, x->labels), beside(y, y->labels)};
        if (!have_same_names(&labels[0], &labels[1])) pair_by_label(x, y, options);
    } else {
        if (!share_rows && !x->cells.across && !y->cells.across)
            notice_other_pairing(x, y, label_flags);
        refuse_uneven_gaps(&x->cells, &y->cells);
        align_pairs(x, y);
    }
    two->cells[0] = x->cells;
    two->cells[1] = y->cells;
    if (options->drop_missing) drop_missing(two->cells, 2);
}
