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

static bool take_escape(text *rest, uint32_t *unit) {
    enum { ESCAPE_BYTES = sizeof "_x000D_" - 1 };
    const char *at = rest->bytes;
    if (rest->length < ESCAPE_BYTES || at[0] != '_' || at[1] != 'x' ||
        at[ESCAPE_BYTES - 1] != '_' || !read_hex_digits(at + 2, 4, unit)) {
        return false;
    }
    *rest = text_between(at + ESCAPE_BYTES, text_end(*rest));
    return true;
}

/* A character that XML can't hold is spelled as _x000D_ is. It is never longer than its escape. */
static text unescape_in_place(char *bytes, size_t length) {
    char *out = bytes;
    for (text rest = {bytes, length}; rest.length;) {
        uint32_t c = 0;
        uint32_t next = 0;
        if (take_escape(&rest, &c)) {
            text after_pair = rest;
            if (take_escape(&after_pair, &next) && join_surrogates(&c, next)) rest = after_pair;
            out = put_character(out, c);
        } else {
            *out++ = *rest.bytes++;
            rest.length--;
        }
    }
    return text_between(bytes, out);
}

text unescaped(const char *attribute) {
    return unescape_in_place(string_of(text_of(attribute)), strlen(attribute));
}

cell_span keep_string(string_reader *r) {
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
