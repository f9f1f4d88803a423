/* What the files that read an Excel workbook (.xlsx) share. A workbook is a ZIP archive of XML
 * files, as ECMA-376 describes. workbook.c finds the sheet, workbook_strings.c reads the text,
 * workbook_styles.c learns which numbers are dates or money, and worksheet.c reads the cells. */
#ifndef CLI_READ_WORKBOOK_H
#define CLI_READ_WORKBOOK_H

#include "containers/xml.h"
#include "read/grid.h"

/* What a cell's number format says that its number is. */
typedef struct cell_style {
    bool date;     /* or a time of day */
    bool duration; /* hours that go on past 24 */
    text sign;     /* of its currency, as it is put after the number: $ */
    text currency; /* as exactly as the format names it: CAD */
} cell_style;

typedef struct workbook {
    const zip_archive *archive;
    grid grid;
    cell_span *strings; /* those that cells share, by number */
    size_t string_count, string_capacity;
    cell_style *styles;
    size_t style_count, style_capacity;
    bool dates_from_1904;
    bool uncalculated; /* the program that wrote it asks for its formulas to be worked out */
} workbook;

void read_styles(workbook *book, const zip_member *member);

/* Prints a day's number as 2026-03-01, 2026-03-01 09:30:00 or 09:30:00 into NUMBER_BYTES of room,
 * and returns the end. */
char *print_date(char *out, double days, cell_style style, bool from_1904);

/* A string comes in runs, one for each font, and perhaps with a guide to its pronunciation. */
typedef struct string_reader {
    workbook *book;
    byte_buffer runs;
    bool in_guide;
} string_reader;

/* For the elements inside a string. keep_string then takes what they gave, and empties the runs. */
void start_in_string(void *reader, xml_element element);
void end_in_string(string_reader *r, const char *name, text content);
cell_span keep_string(string_reader *r);

/* A copy of an attribute that holds a person's text, with escapes such as _x0020_ undone. */
text unescaped(const char *attribute);

void read_shared_strings(workbook *book, const zip_member *member);

bool has_values(const workbook *book, const zip_member *sheet);

/* Fills in the grid's table. */
void read_worksheet(workbook *book, const zip_member *sheet);

/* The number that the text is, or SIZE_MAX. */
static inline size_t whole_number_in(text digits) {
    size_t value = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (!is_digit(digits.bytes[i]) || value > UINT32_MAX) return SIZE_MAX;
        value = 10 * value + (size_t)(digits.bytes[i] - '0');
    }
    return digits.length ? value : SIZE_MAX;
}

static inline bool is_true(const char *attribute) {
    return is_named(attribute, "1") || is_named(attribute, "true");
}

#endif
