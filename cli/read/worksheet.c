/* The cells of one sheet, each spelled as a person would write it in CSV: a number as the decimal
 * that was typed, with its currency; a date as 2026-03-01; an error as #DIV/0!. */
#include "read/numeral.h"
#include "read/workbook.h"

enum {
    /* The size of a sheet in Excel and LibreOffice. */
    MAX_SHEET_ROWS = 1 << 20,
    MAX_SHEET_COLUMNS = 1 << 14,
    /* The digits that a spreadsheet shows of a formula's result; those after them are its noise. */
    SHOWN_DIGITS = 15
};

/* ---- Strings: in the list that the sheets share, or inside a cell ---- */

/* A string comes in runs, one for each font, and perhaps with a guide to its pronunciation. */
typedef struct string_reader {
    workbook *book;
    byte_buffer runs;
    bool in_guide;
} string_reader;

static void start_in_string(void *reader, xml_element element) {
    ((string_reader *)reader)->in_guide |= is_named(element.name, "rPh");
}

static void end_in_string(string_reader *r, const char *name, text content) {
    if (is_named(name, "t") && !r->in_guide) append_text(&r->runs, content);
    r->in_guide &= !is_named(name, "rPh");
}

static cell_span keep_string(string_reader *r) {
    if (!r->runs.length) return 0;
    text string = unescape_in_place(r->runs.bytes, r->runs.length);
    r->runs.length = 0;
    return keep_text(&r->book->grid, string);
}

static void end_in_shared_strings(void *context, const char *name, text content) {
    string_reader *r = context;
    workbook *book = r->book;
    end_in_string(r, name, content);
    if (!is_named(name, "si")) return;
    book->strings = reserve(book->strings, &book->string_capacity, book->string_count + 1,
                            sizeof *book->strings);
    book->strings[book->string_count++] = keep_string(r);
}

void read_shared_strings(workbook *book, const zip_member *member) {
    string_reader r = {.book = book};
    read_xml(book->archive, member, (xml_handlers){start_in_string, end_in_shared_strings}, &r);
    release(r.runs.bytes);
}

/* ---- Places ---- */

typedef struct sheet_place {
    size_t row, column; /* both from 1 */
} sheet_place;

typedef struct merged_range {
    sheet_place first, last;
} merged_range;

typedef enum stored_type {
    STORED_NUMBER,
    STORED_SHARED,
    STORED_BOOLEAN,
    STORED_TEXT,
    STORED_INLINE
} stored_type;

typedef struct sheet_reader {
    string_reader value, inline_string; /* of the open cell: its <v> and its <is> */
    const char *name;
    sheet_place at;
    stored_type type;
    size_t style;
    bool in_cell, has_formula, has_value, row_hidden;

    sheet_place uncalculated; /* the first formula with no result, outside the skipped rows */
    size_t first_hidden_row;
    bool filled_columns[MAX_SHEET_COLUMNS + 1];
    merged_range *merged;
    size_t merged_count, merged_capacity;
} sheet_reader;

static const char *place_name(sheet_place at) {
    char letters[8] = "";
    char *first = letters + sizeof letters - 1;
    for (size_t rest = at.column; rest; rest = (rest - 1) / 26)
        *--first = (char)('A' + (rest - 1) % 26);
    return formatted("%s%zu", first, at.row);
}

static sheet_place checked_place(const sheet_reader *r, sheet_place at) {
    if (at.row < 1 || at.row > MAX_SHEET_ROWS || at.column < 1 || at.column > MAX_SHEET_COLUMNS)
        fail("%s is damaged: it has a cell outside A1:XFD1048576", r->name);
    return at;
}

/* Reads a name such as B7. */
static sheet_place place_of(const sheet_reader *r, text name) {
    size_t column = 0;
    for (; name.length && is_letter(*name.bytes) && column <= MAX_SHEET_COLUMNS;
         name.bytes++, name.length--)
        column = 26 * column + (size_t)((*name.bytes | 0x20) - 'a' + 1);
    return checked_place(r, (sheet_place){(size_t)plain_count(name), column});
}

/* ---- Cells ---- */

static _Noreturn void fail_stored(const sheet_reader *r, text stored) {
    fail("%s is damaged: cell %s can't hold %s", r->name, place_name(r->at), quoted(stored));
}

/* Excel stores 0.1 as 0.10000000000000001, which the fewest digits that read back undo. */
static cell_span keep_stored_number(sheet_reader *r, text stored) {
    workbook *book = r->value.book;
    cell_style style = r->style < book->style_count ? book->styles[r->style] : (cell_style){0};
    double value = 0;
    take_prefix(&stored, "+");
    if (!read_real(stored.bytes, text_end(stored), &value)) fail_stored(r, stored);
    char digits[2 * NUMBER_BYTES] = "";
    char *end = NULL;
    if (style.date) {
        end = print_date(digits, value, style, book->dates_from_1904);
        return keep_text(&book->grid, text_between(digits, end));
    }
    plain_numeral whole;
    if (scan_plain(stored, '\0', &whole) && whole.length <= MAX_SCALE + 1) {
        end = copy_text(digits, stored);
    } else {
        end = r->has_formula ? print_rounded(digits, value, SHOWN_DIGITS)
                             : print_number(digits, (number){.real = value}, REAL_TYPE);
    }
    if (!style.sign.length) return keep_number(&book->grid, text_between(digits, end));
    end = copy_text(copy_text(end, text_of(" ")), style.sign);
    return keep_amount(&book->grid, text_between(digits, end), style.currency);
}

static text stored_value(const sheet_reader *r) {
    return r->has_value ? trimmed((text){r->value.runs.bytes, r->value.runs.length}) : text_of("");
}

static cell_span keep_cell(sheet_reader *r) {
    workbook *book = r->value.book;
    text stored = stored_value(r);
    /* Some programs write a cell in both forms. Its type then says which one counts. */
    if (!stored.length || (r->type == STORED_INLINE && r->inline_string.runs.length))
        return keep_string(&r->inline_string);
    if (r->type >= STORED_TEXT) return keep_string(&r->value);
    if (r->type == STORED_NUMBER) return keep_stored_number(r, stored);
    if (r->type == STORED_BOOLEAN)
        return keep_text(&book->grid, text_of(is_one_of(stored, "0|false") ? "FALSE" : "TRUE"));
    size_t index = (size_t)plain_count(stored);
    if (index >= book->string_count) fail_stored(r, stored);
    return book->strings[index];
}

/* Programs that write formulas but can't work them out leave the result empty, or 0. */
static bool lacks_result(const sheet_reader *r) {
    if (!r->has_formula || r->inline_string.runs.length) return false;
    if (r->type >= STORED_TEXT && r->has_value) return false;
    text stored = stored_value(r);
    return !stored.length || (r->value.book->uncalculated && same_text(stored, text_of("0")));
}

static void end_cell(sheet_reader *r) {
    grid *g = &r->value.book->grid;
    bool skipped = r->at.row <= g->options->skip_lines;
    bool uncalculated = lacks_result(r);
    if (uncalculated && !skipped && !r->uncalculated.row) r->uncalculated = r->at;
    cell_span cell =
        uncalculated ? keep_text(g, text_of("=(formula with no saved result)")) : keep_cell(r);
    put_cell(g, r->at.row, r->at.column - 1, cell);
    r->in_cell = false;
    if (is_blank_span(cell) || skipped) return;
    r->filled_columns[r->at.column] = true;
    if (r->row_hidden && !r->first_hidden_row) r->first_hidden_row = r->at.row;
}

static stored_type type_named(const char *name) {
    if (!*name || is_named(name, "n")) return STORED_NUMBER;
    if (is_named(name, "b")) return STORED_BOOLEAN;
    if (is_named(name, "inlineStr")) return STORED_INLINE;
    return is_named(name, "s") ? STORED_SHARED : STORED_TEXT;
}

/* A cell or a row that doesn't give its place follows the one before. */
static void start_cell(sheet_reader *r, xml_element element) {
    const char *place = attribute_of(element, "r");
    r->at = *place ? place_of(r, text_of(place))
                   : checked_place(r, (sheet_place){r->at.row, r->at.column + 1});
    r->type = type_named(attribute_of(element, "t"));
    const char *style = attribute_of(element, "s");
    r->style = *style ? (size_t)plain_count(text_of(style)) : 0;
    r->inline_string.runs.length = 0;
    r->has_formula = r->has_value = false;
    r->in_cell = true;
}

static void start_row(sheet_reader *r, xml_element element) {
    const char *place = attribute_of(element, "r");
    r->at = (sheet_place){*place ? (size_t)plain_count(text_of(place)) : r->at.row + 1, 0};
    r->row_hidden = is_true(attribute_of(element, "hidden"));
}

static void add_merged_range(sheet_reader *r, text range) {
    const char *colon = memchr(range.bytes, ':', range.length);
    if (!colon) return;
    r->merged = reserve(r->merged, &r->merged_capacity, r->merged_count + 1, sizeof *r->merged);
    r->merged[r->merged_count++] =
        (merged_range){place_of(r, text_between(range.bytes, colon)),
                       place_of(r, text_between(colon + 1, text_end(range)))};
}

static void start_in_sheet(void *context, xml_element element) {
    sheet_reader *r = context;
    if (r->in_cell) {
        r->has_formula |= is_named(element.name, "f");
        start_in_string(&r->inline_string, element);
    } else if (is_named(element.name, "c")) {
        start_cell(r, element);
    } else if (is_named(element.name, "row")) {
        start_row(r, element);
    } else if (is_named(element.name, "mergeCell")) {
        add_merged_range(r, text_of(attribute_of(element, "ref")));
    }
}

static void end_in_sheet(void *context, const char *name, text content) {
    sheet_reader *r = context;
    if (!r->in_cell) return;
    if (is_named(name, "c")) {
        end_cell(r);
    } else if (is_named(name, "v")) {
        r->value.runs.length = 0;
        append_text(&r->value.runs, content);
        r->has_value = true;
    } else {
        end_in_string(&r->inline_string, name, content);
    }
}

/* ---- Merged cells ---- */

/* A sheet stores its cells row by row. */
static cell_span find_cell(const placed_cell *cells, size_t count, sheet_place at) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        placed_cell c = cells[middle];
        if (c.row < at.row || (c.row == at.row && c.column + 1 < at.column)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < count && cells[low].row == at.row && cells[low].column + 1 == at.column
               ? cells[low].span
               : 0;
}

/* A merged cell's value holds for each row and column of the table that it covers. Text that runs
 * across columns is a title, and a row or column with nothing of its own is there for looks. */
static void spread_merged_cells(sheet_reader *r) {
    grid *g = &r->value.book->grid;
    size_t own_cells = g->cell_count;
    /* Ranges that don't overlap visit far fewer places, and others could take hours. */
    size_t visits_left = 16 * (own_cells + MAX_SHEET_ROWS);
    for (const merged_range *m = r->merged; m && m < r->merged + r->merged_count; m++) {
        cell_span value = find_cell(g->cells, own_cells, m->first);
        if (is_blank_span(value)) continue;
        bool across = cell_kind_of(kept_text(g, value)) == CELL_NUMBER;
        size_t last_column = across ? m->last.column : m->first.column;
        for (size_t row = m->first.row; row <= m->last.row && row < g->row_count; row++) {
            for (size_t column = m->first.column; column <= last_column; column++) {
                if (!visits_left--) fail("%s has too many merged cells; unmerge them", r->name);
                if (r->filled_columns[column] && !is_blank_row(g, row))
                    put_cell(g, row, column - 1, value);
            }
        }
    }
}

/* ---- The sheet ---- */

static void note_value(void *found, xml_element element) {
    *(bool *)found |= is_one_of(text_of(element.name), "v|is|f");
}

bool has_values(const workbook *book, const zip_member *sheet) {
    bool found = sheet->size > MAX_EMPTY_SHEET_BYTES;
    if (!found) read_xml(book->archive, sheet, (xml_handlers){note_value, NULL}, &found);
    return found;
}

/* Such a column would pass for labels, and another be taken for the values. If the values' column
 * is named, a formula in it fails as any text does. */
static void refuse_uncalculated(const sheet_reader *r, const grid *g) {
    size_t last_row = g->row_count;
    for (uint64_t kept = 0; last_row > 0 && kept <= g->options->skip_footer;)
        kept += !is_blank_row(g, --last_row);
    if (!r->uncalculated.row || r->uncalculated.row > last_row || g->options->value) return;
    fail(
        "%s, cell %s: the formula has no saved result; open the workbook in a spreadsheet program, "
        "recalculate it and save it",
        r->name, place_name(r->uncalculated));
}

void read_worksheet(workbook *book, const zip_member *sheet) {
    sheet_reader *r = allocate(1, sizeof *r);
    r->value.book = r->inline_string.book = book;
    r->name = book->grid.table->file.name;
    read_xml(book->archive, sheet, (xml_handlers){start_in_sheet, end_in_sheet}, r);
    refuse_uncalculated(r, &book->grid);
    if (r->first_hidden_row) {
        notice("%s, row %zu: hidden and filtered rows are read like the others; delete any that "
               "should be left out",
               r->name, r->first_hidden_row);
    }
    spread_merged_cells(r);
    finish_grid(&book->grid);
}
