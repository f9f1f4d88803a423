/* --sheet picks one of the tables that a workbook, an .npz or a JSON object holds. */
#include "core/memory.h"
#include "read/numeral.h"
#include "read/readers.h"

enum { LISTED_SHEETS = 12 }; /* a message lists no more, to stay readable */

const char *list_sheets(const text *names, size_t count) {
    const char *list = "";
    for (size_t i = 0; i < min_size(count, LISTED_SHEETS); i++)
        list = formatted("%s%s%s", list, i ? ", " : "", quoted(names[i]));
    return count > LISTED_SHEETS ? formatted("%s...", list) : list;
}

size_t find_sheet(const char *file_name, const char *wanted, const text *names, size_t count,
                  const char *word) {
    text name = text_of(wanted);
    for (size_t i = 0; i < count; i++) {
        if (same_text(names[i], name)) return i;
    }
    for (size_t i = 0; i < count; i++) {
        if (cs_same_letters(trimmed(names[i]), trimmed(name))) return i;
    }
    plain_numeral n;
    if (scan_plain(name, '\0', &n) && n.length <= MAX_SCALE && n.digits > 0 &&
        (uint64_t)n.digits <= count) {
        return (size_t)n.digits - 1;
    }
    fail("%s has no %s %s for --sheet; it has %s", file_name, word, quoted(name),
         count ? list_sheets(names, count) : "none");
}
