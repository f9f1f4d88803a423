/* The shapes of JSON that are tables. Each becomes the grid that the same data would be in CSV, and
 * is then read by the same rules. JSON Lines are the items of a list. */
#include "containers/json.h"
#include "core/name_index.h"
#include "read/grid.h"

typedef struct json_table {
    grid grid;
    const char *name;
    name_index keys;   /* the columns, by heading */
    size_t *last_rows; /* for each column, the last record that had its key */
    size_t key_capacity;
    bool nesting_noticed;
} json_table;

/* ---- What a list or an object holds ---- */

#define KIND(kind) (1U << (kind))

enum { NESTED_KINDS = KIND(JSON_LIST) | KIND(JSON_OBJECT) };

/* A set of KINDs: those of a list's items, or of an object's values. */
static unsigned kinds_in(const json *nested) {
    unsigned kinds = 0;
    for (const json *each = first_in(nested); each < after(nested); each = after(each)) {
        if (nested->kind == JSON_OBJECT) each = value_of_key(each);
        kinds |= KIND(each->kind);
    }
    return kinds;
}

static bool has_text(const json *nested) {
    for (const json *each = first_in(nested); each < after(nested); each++) {
        if (each->kind == JSON_STRING && cell_kind_of(json_text(each)) != CELL_NUMBER) return true;
    }
    return false;
}

static const json *find_key(const json *object, const char *name) {
    for (const json *key = first_in(object); key < after(object); key = next_key(key)) {
        if (same_text(json_text(key), text_of(name))) return value_of_key(key);
    }
    return NULL;
}

/* As pandas writes its index. */
static bool has_numbers_for_keys(const json *object) {
    for (const json *key = first_in(object); key < after(object); key = next_key(key)) {
        if (cell_kind_of(json_text(key)) != CELL_NUMBER) return false;
    }
    return true;
}

static bool have_same_keys(const json *a, const json *b) {
    const json *x = first_in(a);
    const json *y = first_in(b);
    for (; x < after(a) && y < after(b); x = next_key(x), y = next_key(y)) {
        if (!same_text(json_text(x), json_text(y))) return false;
    }
    return x == after(a) && y == after(b);
}

/* ---- Cells ---- */

static _Noreturn void fail_in_row(const json_table *j, size_t row, const char *cause) {
    fail("%s, %s %zu: %s", j->name, j->grid.table->line_word, row, cause);
}

static void put_value(json_table *j, size_t row, size_t column, const json *value) {
    if (is_nested(value)) fail_in_row(j, row, "a list or an object stands where a value should");
    grid *g = &j->grid;
    text spelled = json_text(value);
    put_cell(g, row, column,
             value->kind == JSON_NUMBER ? keep_number(g, spelled) : keep_text(g, spelled));
}

/* In a record or a data frame, null is what a blank cell is in CSV. */
static void put_unless_null(json_table *j, size_t row, size_t column, const json *value) {
    if (value->kind != JSON_NULL) put_value(j, row, column, value);
}

static size_t column_of(json_table *j, text key) {
    size_t count = j->keys.count;
    size_t column = index_name(&j->keys, key);
    if (column < count) return column;
    j->last_rows = reserve(j->last_rows, &j->key_capacity, count + 1, sizeof *j->last_rows);
    j->last_rows[column] = HEADING_ROW;
    put_cell(&j->grid, HEADING_ROW, column, keep_text(&j->grid, key));
    return column;
}

static size_t new_column(json_table *j, const json *key) {
    size_t count = j->keys.count;
    if (column_of(j, json_text(key)) == count) return count;
    fail("%s has the key %s twice; rename one", j->name, quoted(json_text(key)));
}

/* A blank row would be left out in silence. */
static void keep_row(json_table *j, size_t row) {
    if (is_blank_row(&j->grid, row))
        put_cell(&j->grid, row, 0, keep_text(&j->grid, text_of("null")));
}

/* ---- Records: [{"part": "Frame", "price": 10}, ...] ---- */

static void put_record(json_table *j, size_t row, const json *record) {
    if (record->kind != JSON_OBJECT) fail_in_row(j, row, "this is not an object, as others are");
    for (const json *key = first_in(record); key < after(record); key = next_key(key)) {
        if (is_nested(value_of_key(key))) {
            if (!j->nesting_noticed) {
                notice("%s, record %zu: %s is left out, since it holds a list or an object",
                       j->name, row, quoted(json_text(key)));
            }
            j->nesting_noticed = true;
            continue;
        }
        size_t column = column_of(j, json_text(key));
        if (j->last_rows[column] == row)
            fail_in_row(j, row, formatted("the key %s comes twice", quoted(json_text(key))));
        j->last_rows[column] = row;
        put_unless_null(j, row, column, value_of_key(key));
    }
    keep_row(j, row);
}

/* The items of a list, or the values of an object. */
static void put_records(json_table *j, const json *nested) {
    j->grid.table->line_word = "record";
    size_t row = 0;
    for (const json *each = first_in(nested); each < after(nested); each = after(each)) {
        if (nested->kind == JSON_OBJECT) each = value_of_key(each);
        put_record(j, ++row, each);
    }
}

/* ---- Lists: [1, 2] and [[1, 2], [3]] ---- */

static void put_column(json_table *j, size_t column, const json *list) {
    size_t row = 0;
    for (const json *item = first_in(list); item < after(list); item = after(item))
        put_value(j, ++row, column, item);
}

/* With headings, the lists are the rows of a data frame. */
static void put_rows(json_table *j, const json *lists, bool headed) {
    j->grid.table->line_word = "list";
    size_t row = 0;
    for (const json *list = first_in(lists); list < after(lists); list = after(list)) {
        row++;
        if (list->kind != JSON_LIST) fail_in_row(j, row, "this is not a list, as others are");
        if (!list->length) fail_in_row(j, row, "the list is empty");
        size_t column = 0;
        for (const json *item = first_in(list); item < after(list); item = after(item))
            (headed ? put_unless_null : put_value)(j, row, column++, item);
        keep_row(j, row);
    }
    j->grid.headless = !headed && !has_text(lists);
    if (j->grid.headless && j->grid.options->header != YES)
        j->grid.table->known_layout = LAYOUT_ROWS;
}

static void put_list(json_table *j, const json *list) {
    if (!(kinds_in(list) & NESTED_KINDS)) {
        put_column(j, 0, list);
        j->grid.headless = !has_text(list);
    } else if (first_in(list)->kind == JSON_OBJECT) {
        put_records(j, list);
    } else {
        put_rows(j, list, false);
    }
}

/* ---- Objects of lists: {"Frame": [10, 12], "Motor": [7]} ---- */

static void put_named_lists(json_table *j, const json *object) {
    for (const json *key = first_in(object); key < after(object); key = next_key(key)) {
        const json *list = value_of_key(key);
        if (list->kind == JSON_LIST && list->length) {
            put_column(j, new_column(j, key), list);
        } else if (list->kind == JSON_STRING) {
            notice("%s: %s is left out, since it holds text and not a list", j->name,
                   quoted(json_text(key)));
        } else {
            fail("%s: %s holds no list of values, as other keys do; make it one, or remove it",
                 j->name, quoted(json_text(key)));
        }
    }
}

/* ---- Objects of objects ---- */

/* pandas' to_json: {"part": {"0": "Frame", "1": "Motor"}, "price": {"0": 10, "1": 7}} */
static void put_indexed_column(json_table *j, size_t column, const json *object) {
    size_t row = 0;
    for (const json *key = first_in(object); key < after(object); key = next_key(key))
        put_unless_null(j, ++row, column, value_of_key(key));
}

/* {"Frame": {"A": 10, "B": 12}, "Motor": {"C": 7}} is in the long layout. */
static void put_labelled_options(json_table *j, const json *object) {
    static const char *const headings[] = {"group", "label", "value"};
    for (size_t i = 0; i < 3; i++) column_of(j, text_of(headings[i]));
    size_t row = 0;
    for (const json *group = first_in(object); group < after(object); group = next_key(group)) {
        const json *options = value_of_key(group);
        if (!options->length) fail("%s: %s has no values", j->name, quoted(json_text(group)));
        cell_span name = keep_text(&j->grid, json_text(group));
        for (const json *key = first_in(options); key < after(options); key = next_key(key)) {
            put_cell(&j->grid, ++row, 0, name);
            put_value(j, row, 1, key);
            put_value(j, row, 2, value_of_key(key));
        }
    }
}

/* Objects with the same keys have names both across and down, so --layout must say which are the
 * arrays. Each object is a row. */
static void put_named_records(json_table *j, const json *object) {
    column_of(j, text_of(""));
    put_records(j, object);
    size_t row = 0;
    for (const json *key = first_in(object); key < after(object); key = next_key(key))
        put_value(j, ++row, 0, key);
}

static void put_objects(json_table *j, const json *object) {
    const json *first = value_of_key(first_in(object));
    bool alike = true;
    for (const json *key = first_in(object); key < after(object); key = next_key(key))
        alike = alike && have_same_keys(first, value_of_key(key));
    if (!alike) {
        put_labelled_options(j, object);
    } else if (has_numbers_for_keys(first)) {
        for (const json *key = first_in(object); key < after(object); key = next_key(key))
            put_indexed_column(j, new_column(j, key), value_of_key(key));
    } else if (has_numbers_for_keys(object)) {
        put_records(j, object);
    } else {
        put_named_records(j, object);
    }
}

/* ---- The whole document ---- */

static void put_object(json_table *j, const json *object) {
    unsigned kinds = kinds_in(object);
    if (kinds == KIND(JSON_OBJECT)) {
        put_objects(j, object);
    } else if (kinds & NESTED_KINDS) {
        put_named_lists(j, object);
    } else if (has_numbers_for_keys(object)) {
        put_indexed_column(j, 0, object); /* a pandas Series */
        j->grid.headless = true;
    } else {
        j->grid.table->line_word = "record";
        put_record(j, 1, object);
    }
}

static bool is_table(const json *value) {
    return value->kind == JSON_LIST && (kinds_in(value) & NESTED_KINDS);
}

/* The value that --sheet names, or else the only list of lists or of records, or else NULL. */
static const json *inner_table(const json_table *j, const json *object) {
    const char *wanted = j->grid.options->sheet;
    text *names = NULL;
    size_t count = 0;
    size_t capacity = 0;
    size_t others = 0;
    for (const json *key = first_in(object); key < after(object); key = next_key(key)) {
        if (!wanted && !is_table(value_of_key(key))) {
            others++;
            continue;
        }
        names = reserve(names, &capacity, count + 1, sizeof *names);
        names[count++] = json_text(key);
    }
    if (wanted)
        return find_key(object, string_of(names[find_sheet(j->name, wanted, names, count, "key")]));
    if (count == 0) return NULL;
    if (count > 1)
        fail("%s has several tables; choose one of %s with --sheet", j->name,
             list_names(names, count));
    if (others && !find_key(object, "columns") && !find_key(object, "schema")) {
        notice("%s: only the key %s is read; --sheet %s confirms that", j->name, quoted(*names),
               quoted(*names));
    }
    return find_key(object, string_of(*names));
}

/* pandas' orient="split" and many services: {"columns": ["part", "price"], "data": [[...]]} */
static bool put_headings(json_table *j, const json *object, const json *rows) {
    const json *headings = find_key(object, "columns");
    if (!headings || headings->kind != JSON_LIST || (kinds_in(headings) & NESTED_KINDS) ||
        rows->kind != JSON_LIST || kinds_in(rows) != KIND(JSON_LIST)) {
        return false;
    }
    size_t column = 0;
    for (const json *each = first_in(headings); each < after(headings); each = after(each))
        put_value(j, HEADING_ROW, column++, each);
    const json *index = find_key(object, "index");
    if (index && index->kind == JSON_LIST && has_text(index)) {
        notice("%s: the names under 'index' are left out; to read them, save them as a column, as "
               "pandas' reset_index() does",
               j->name);
    }
    return true;
}

static void put_document(json_table *j, const json *root) {
    const json *inner = root->kind == JSON_OBJECT && root->length ? inner_table(j, root) : NULL;
    const json *data = inner ? inner : root;
    if (!is_nested(data)) fail("%s: the key of --sheet holds no list or object", j->name);
    if (inner && put_headings(j, root, inner)) {
        put_rows(j, inner, true);
    } else if (data->kind == JSON_LIST) {
        put_list(j, data);
    } else {
        put_object(j, data);
    }
}

void read_json(table *t, const read_options *options) {
    json *documents = parse_json(t->file.name, t->file.bytes);
    json_table j = {.grid = {.table = t, .options = options}, .name = t->file.name};
    t->line_word = "item";
    bool single = after(first_in(documents)) == after(documents);
    put_document(&j, single ? first_in(documents) : documents);
    release(documents);
    release_index(&j.keys);
    finish_grid(&j.grid);
}
