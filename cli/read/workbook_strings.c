/* The text of cells: in the list that the sheets share, or inside a cell. */
#include "containers/characters.h"
#include "read/workbook.h"

void start_in_string(void *reader, xml_element element) {
    ((string_reader *)reader)->in_guide |= is_named(element.name, "rPh");
}

void end_in_string(string_reader *r, const char *name, text content) {
    if (is_named(name, "t") && !r->in_guide) append_text(&r->runs, content);
    r->in_guide &= !is_named(name, "rPh");
}

/* A character that XML can't hold is spelled as _x000D_ is. */
cell_span keep_string(string_reader *r) {
    enum { ESCAPE_BYTES = sizeof "_x000D_" - 1 };
    if (!r->runs.length) return 0;
    char *out = r->runs.bytes;
    for (const char *at = out, *end = at + r->runs.length; at < end;) {
        uint32_t c = 0;
        bool escape = end - at >= ESCAPE_BYTES && at[0] == '_' && at[1] == 'x' &&
                      at[ESCAPE_BYTES - 1] == '_' && read_four_hex_digits(at + 2, &c);
        if (escape) {
            out = put_character(out, c);
            at += ESCAPE_BYTES;
        } else {
            *out++ = *at++;
        }
    }
    r->runs.length = 0;
    return keep_text(&r->book->grid, text_between(r->runs.bytes, out));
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
