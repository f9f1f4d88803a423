/* A workbook stores a date or an amount of money as a bare number. Only the cell's number format,
 * such as yyyy-mm-dd or "$"0.00, tells what it is. */
#include <math.h>
#include <stdio.h>

#include "core/name_index.h"
#include "read/numeral.h"
#include "read/value_checks.h"
#include "read/workbook.h"

/* ---- Currencies ---- */

/* A currency's name is kept with each of its cells, so a longer one could fill the memory. */
enum { MAX_CURRENCY_BYTES = 32 };

/* The currency that a shared sign stands for in a locale, or blank. A locale is a tag such as
 * en-CA, or Windows' number for it in hexadecimal, perhaps after more digits that choose a
 * calendar. */
static text local_currency(text sign, text locale) {
    static const struct {
        const char *signs, *locales, *code;
    } known[] = {{"$", "US|PR|EC|SV|409|540A|500A|300A|440A|45C|475", "USD"},
                 {"$", "CA|1009|C0C|45D|85D|47C", "CAD"},
                 {"$", "AU|C09", "AUD"},
                 {"$", "NZ|1409|481", "NZD"},
                 {"$", "SG|1004|4809", "SGD"},
                 {"$", "MX|80A", "MXN"},
                 {YEN_SIGNS, "JP|411", "JPY"},
                 {YEN_SIGNS, "CN|804|450|451|478|480|850", "CNY"},
                 {CROWN_SIGNS, "SE|41D|83B|143B|1C3B", "SEK"},
                 {CROWN_SIGNS, "NO|414|814|43B|103B|183B", "NOK"},
                 {CROWN_SIGNS, "DK|FO|GL|406|438|46F", "DKK"}};
    size_t length = min_size(locale.length, has_any(locale, "-") ? 2 : 4);
    text region = {text_end(locale) - length, length};
    take_prefix(&region, "0");
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (is_one_of(sign, known[i].signs) && is_one_of(region, known[i].locales))
            return text_of(known[i].code);
    }
    return text_of("");
}

/* A later name may say which dollar an earlier sign is, as in "$"0.00" CAD". */
static void note_currency(cell_style *style, text sign, text name) {
    if (!style->sign.length) style->sign = text_of(string_of(sign));
    if (!style->currency.length || is_shared_sign(style->currency))
        style->currency = text_of(string_of(name));
}

/* A sign counts even inside a longer word, as in k$. */
static void note_word(cell_style *style, text word) {
    if (is_currency(word) || (take_suffix(&word, ".") && is_currency(word))) {
        note_currency(style, word, word);
        return;
    }
    for (text rest = word; rest.length;) {
        const char *begin = rest.bytes;
        cs_take_character(&rest);
        text sign = text_between(begin, rest.bytes);
        if (is_currency(sign)) note_currency(style, sign, sign);
    }
}

/* ---- Format codes ---- */

static text take_until(text *code, const char *closing) {
    text inside = {code->bytes, 0};
    while (inside.length < code->length && !strchr(closing, code->bytes[inside.length]))
        inside.length++;
    *code = text_between(text_end(inside) + (inside.length < code->length), text_end(*code));
    return inside;
}

/* Brackets hold a colour, a condition, elapsed time as in [h], or a currency and a locale as in
 * [$EUR-407]. Whatever stands in that place is a currency, even if it is none that text can name.
 */
static void note_bracketed(cell_style *style, text inside) {
    if (is_one_of(inside, "h|hh|m|mm|s|ss")) style->date = style->duration = true;
    if (!take_prefix(&inside, "$") || inside.length > MAX_CURRENCY_BYTES) return;
    text locale = inside;
    text sign = trimmed(take_until(&locale, "-"));
    if (!sign.length) return;
    text name = local_currency(sign, locale);
    if (!name.length) name = is_shared_sign(sign) ? inside : sign;
    note_currency(style, is_currency(sign) ? sign : text_of(OTHER_CURRENCY), name);
}

/* Takes the next piece of a code, and returns the text that it shows, or a space. */
static text take_piece(text *code, cell_style *style, bool *digits_shown) {
    const char *begin = code->bytes;
    if (take_prefix(code, "General")) return text_of(" ");
    uint32_t c = cs_take_character(code);
    if (c == '"') return take_until(code, "\"");
    if (c == '[') {
        note_bracketed(style, take_until(code, "]"));
        return text_of(" ");
    }
    if (code->length && (c == '\\' || c == '_' || c == '*')) {
        cs_take_character(code); /* shown as it is, or as a gap, or repeated */
        return c == '\\' ? text_between(begin + 1, code->bytes) : text_of(" ");
    }
    *digits_shown |= c == '0' || c == '#';
    style->date |= !*digits_shown && has_any((text){begin, 1}, "ymdhsYMDHS");
    return text_between(begin, code->bytes);
}

/* Only the part before a semicolon, which is for positive numbers, is looked at. Its pieces are
 * joined before a currency is looked for, since R$ may be spelled \R\$ or "R"$. */
static cell_style style_of_code(text code) {
    cell_style style = {0};
    bool digits_shown = false; /* letters after them are a unit, as in 0.0 mm */
    byte_buffer shown = {0};
    append_text(&shown, text_of(""));
    while (code.length && *code.bytes != ';')
        append_text(&shown, take_piece(&code, &style, &digits_shown));
    for (text rest = {shown.bytes, shown.length}; rest.length;)
        note_word(&style, trimmed(take_until(&rest, " 0#?,:/()+-")));
    release(shown.bytes);
    if (style.sign.length && digits_shown) style.date = false; /* the letters of CHF 0.00 */
    return style;
}

/* These formats have no code in the file. Those from 27 to 36 and from 50 to 58 are East Asia's,
 * and those from 71 Thailand's. Money is in the reader's own currency, which we take to be $, as
 * openpyxl and XlsxWriter do. */
static cell_style built_in_style(size_t id) {
    if ((id >= 5 && id <= 8) || id == 42 || id == 44) return style_of_code(text_of("$0"));
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
    return (cell_style){.date = date, .duration = id == 46 || id == 79};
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
        r->formats[place] = built_in_style((size_t)plain_count(id));
    }
    return &r->formats[place];
}

static void start_style_element(void *context, xml_element element) {
    style_reader *r = context;
    workbook *book = r->book;
    r->in_formats |= is_named(element.name, "numFmts");
    r->in_cell_styles |= is_named(element.name, "cellXfs");
    if (r->in_formats && is_named(element.name, "numFmt"))
        *format_of(r, element) = style_of_code(unescaped(attribute_of(element, "formatCode")));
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
