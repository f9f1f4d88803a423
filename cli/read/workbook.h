/* What the files that read an Excel workbook (.xlsx) share. A workbook is a ZIP archive of XML
 * files, as ECMA-376 describes. workbook.c finds the sheet, workbook_styles.c learns which numbers
 * are dates or money, and worksheet.c reads the cells. */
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

void read_shared_strings(workbook *book, const zip_member *member);

bool has_values(const workbook *book, const zip_member *sheet);

/* Fills in the grid's table. */
void read_worksheet(workbook *book, const zip_member *sheet);

#endif
