/* A workbook stores a date or an amount of money as a bare number. Only the cell's number format,
 * such as yyyy-mm-dd or "$"0.00, tells what it is. */
#include <math.h>
#include <stdio.h>

#include "core/name_index.h"
#include "read/numeral.h"
#include "read/workbook.h"

/* ---- Format codes ---- */

static text take_until(text *code, const char *closing) {
    text inside = {code->bytes, 0};
    while (inside.length < code->length && !strchr(closing, code->bytes[inside.length]))
        inside.length++;
    *code = text_between(text_end(inside) + (inside.length < code->length), text_end(*code));
    return inside;
}

static void note_literal(cell_style *style, text literal) {
    literal = trimmed(literal);
    if (!style->currency.length && is_currency(literal))
        style->currency = text_of(string_of(literal));
}

/* Brackets hold a colour, a condition, elapsed time as in [h], or a currency and a language as in
 * [$EUR-407]. */
static void note_bracketed(cell_style *style, text inside) {
    if (take_prefix(&inside, "$")) {
        note_literal(style, take_until(&inside, "-"));
    } else if (is_one_of(inside, "h|hh|m|mm|s|ss")) {
        style->date = style->duration = true;
    }
}

/* Only the part before a semicolon, which is for positive numbers, is looked at. */
static cell_style style_of_code(text code) {
    cell_style style = {0};
    bool digits_shown = false; /* letters after them are a unit, as in 0.0 mm */
    while (code.length && *code.bytes != ';') {
        const char *begin = code.bytes;
        uint32_t c = take_character(&code);
        if (c == '"') {
            note_literal(&style, take_until(&code, "\""));
        } else if (c == '[') {
            note_bracketed(&style, take_until(&code, "]"));
        } else if (code.length && (c == '\\' || c == '_' || c == '*')) {
            take_character(&code); /* shown as it is, or as a gap, or repeated */
            if (c == '\\') note_literal(&style, text_between(begin + 1, code.bytes));
        } else {
            digits_shown |= c == '0' || c == '#';
            style.date |= !digits_shown && has_any((text){begin, 1}, "ymdhsYMDHS");
            note_literal(&style, text_between(begin, code.bytes));
        }
    }
    return style;
}

/* These formats have no code in the file. Those from 27 to 36 and from 50 to 58 are East Asia's. */
static cell_style built_in_style(size_t id) {
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                (id >= 50 && id <= 58);
    return (cell_style){.date = date, .duration = id == 46};
}

/* ---- The file of styles ---- */

typedef struct style_reader {
    workbook *book;
    name_index format_ids;
    cell_style *formats; /* for each id */
    size_t format_capacity;
    bool in_formats, in_cell_styles; /* other lists have elements of the same names */
} style_reader;

/* Returns the id's style, which for a new id is the built-in one. */
static cell_style *format_of(style_reader *r, xml_element element) {
    text id = text_of(string_of(text_of(attribute_of(element, "numFmtId"))));
    size_t known = r->format_ids.count;
    size_t place = index_name(&r->format_ids, id);
    if (place == known) {
        r->formats = reserve(r->formats, &r->format_capacity, known + 1, sizeof *r->formats);
        r->formats[place] = built_in_style(whole_number_in(id));
    }
    return &r->formats[place];
}

static void start_style_element(void *context, xml_element element) {
    style_reader *r = context;
    workbook *book = r->book;
    r->in_formats |= is_named(element.name, "numFmts");
    r->in_cell_styles |= is_named(element.name, "cellXfs");
    if (r->in_formats && is_named(element.name, "numFmt"))
        *format_of(r, element) = style_of_code(text_of(attribute_of(element, "formatCode")));
    if (r->in_cell_styles && is_named(element.name, "xf")) {
        book->styles = reserve(book->styles, &book->style_capacity, book->style_count + 1,
                               sizeof *book->styles);
        book->styles[book->style_count++] = *format_of(r, element);
    }
}

static void end_style_element(void *context, const char *name, text content) {
    (void)content;
    style_reader *r = context;
    r->in_formats &= !is_named(name, "numFmts");
    r->in_cell_styles &= !is_named(name, "cellXfs");
}

void read_styles(workbook *book, const zip_member *member) {
    style_reader r = {.book = book};
    read_xml(book->archive, member, (xml_handlers){start_style_element, end_style_element}, &r);
}

/* ---- Dates ---- */

enum { DAY_SECONDS = 86400, LAST_DAY = 2958465 /* 31 December 9999 */ };

static int days_in_month(int year, int month) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    /* Spreadsheets take 1900 for a leap year. */
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0 || year == 1900);
    return lengths[month] + (month == 1 && leap);
}

/* `day` counts from 0 at the start of `year`. */
static char *print_day(char *out, int year, int day) {
    for (int length = 0; day >= (length = 337 + days_in_month(year, 1)); year++) day -= length;
    int month = 0;
    for (; day >= days_in_month(year, month); month++) day -= days_in_month(year, month);
    return out + snprintf(out, NUMBER_BYTES / 2, "%04u-%02u-%02u", (uint16_t)year,
                          (uint8_t)(month + 1), (uint8_t)(day + 1));
}

static char *print_time(char *out, int64_t seconds) {
    return out + snprintf(out, NUMBER_BYTES / 2, "%02u:%02u:%02u", (unsigned)(seconds / 3600),
                          (uint8_t)(seconds / 60 % 60), (uint8_t)(seconds % 60));
}

char *print_date(char *out, double days, cell_style style, bool from_1904) {
    if (!(days >= 0 && days <= LAST_DAY)) return copy_text(out, text_of("date out of range"));
    int64_t seconds = llround(days * DAY_SECONDS);
    if (style.duration || seconds < DAY_SECONDS) return print_time(out, seconds);
    int day = (int)(seconds / DAY_SECONDS);
    out = from_1904 ? print_day(out, 1904, day) : print_day(out, 1900, day - 1);
    if (seconds % DAY_SECONDS == 0) return out;
    *out = ' ';
    return print_time(out + 1, seconds % DAY_SECONDS);
}
