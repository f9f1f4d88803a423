/* NumPy's .npy format: a header that gives the type and the number of rows, then the rows. */
#include <inttypes.h>
#include <stdio.h>

#include "core/memory.h"
#include "write/format.h"

#define BYTE_ORDER_MARK (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<')

static void add_string(backlog *header, const char *string) {
    add_to_backlog(header, text_of(string));
}

static void add_type(backlog *header, const column *c) {
    char type[NUMBER_BYTES];
    if (c->kind == COLUMN_TEXT) {
        snprintf(type, sizeof type, "'%cU%zu'", BYTE_ORDER_MARK, record_text_bytes(c) / 4);
    } else {
        snprintf(type, sizeof type, "'%c%c8'", BYTE_ORDER_MARK, is_whole(c->type) ? 'i' : 'f');
    }
    add_string(header, type);
}

/* The header is a Python literal in ASCII. */
static void add_name(backlog *header, text name) {
    add_string(header, "'");
    while (name.length) {
        uint32_t c = take_character(&name);
        char spelled[16];
        bool plain = c >= ' ' && c <= '~' && c != '\'' && c != '\\';
        snprintf(spelled, sizeof spelled, plain ? "%c" : "\\U%08x",
                 c == NOT_A_CHARACTER ? 0xFFFD : c);
        add_string(header, spelled);
    }
    add_string(header, "'");
}

static void add_fields(backlog *header, const writer *w) {
    add_string(header, "[");
    for (size_t at = 0; at < w->column_count; at++) {
        add_string(header, at ? ", (" : "(");
        add_name(header, w->columns[at].name);
        add_string(header, ", ");
        add_type(header, &w->columns[at]);
        add_string(header, ")");
    }
    add_string(header, "]");
}

static void put_header(writer *w, uint64_t rows) {
    enum { ALIGNMENT = 64, MAGIC_BYTES = 8 };
    backlog header = {0};
    add_string(&header, "{'descr': ");
    if (w->column_count == 1) {
        add_type(&header, w->columns);
    } else {
        add_fields(&header, w);
    }
    add_string(&header, formatted(", 'fortran_order': False, 'shape': (%" PRIu64 ",), }", rows));
    size_t size_bytes = header.length + ALIGNMENT > UINT16_MAX ? 4 : 2;
    while ((MAGIC_BYTES + size_bytes + header.length + 1) % ALIGNMENT) add_string(&header, " ");
    add_string(&header, "\n");

    char start[MAGIC_BYTES + 4] = "\x93NUMPY";
    start[6] = (char)(size_bytes / 2); /* version 2 differs only in its longer size */
    for (size_t i = 0; i < size_bytes; i++) start[MAGIC_BYTES + i] = (char)(header.length >> 8 * i);
    put_text(w->out, (text){start, MAGIC_BYTES + size_bytes});
    put_text(w->out, (text){header.bytes, header.length});
}

static void begin(writer *w) {
    if (is_terminal(w->out)) fail_usage("npy is binary: add -o FILE.npy, or redirect the output");
    if (w->rows == UNKNOWN_ROWS) {
        w->state = allocate(1, sizeof(backlog));
    } else {
        put_header(w, w->rows);
    }
}

static void place(writer *w, text cell) {
    if (w->state) {
        add_to_backlog(w->state, cell);
    } else {
        put_text(w->out, cell);
    }
}

static void flush(writer *w, bool last) {
    const backlog *held = w->state;
    if (!last || !held) return;
    put_header(w, w->rows_written);
    put_text(w->out, (text){held->bytes, held->length});
}

const format_steps record_steps = {begin, place, flush};
