/* NumPy's .npy format: a header that gives the type and the number of rows, then the rows. */
#include <inttypes.h>
#include <stdio.h>

#include "write/writer_inside.h"

#define BYTE_ORDER_SIGN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<')

static void add_string(byte_buffer *header, const char *string) {
    append_text(header, text_of(string));
}

static const char *type_name(const output_column *c) {
    if (c->kind == COLUMN_TEXT)
        return formatted("'%cU%zu'", BYTE_ORDER_SIGN, npy_text_bytes(c) / 4);
    return formatted("'%c%c8'", BYTE_ORDER_SIGN, is_whole(c->type) ? 'i' : 'f');
}

/* The header is a Python literal in ASCII. */
static void add_field_name(byte_buffer *header, text name) {
    while (name.length) {
        uint32_t c = cs_take_character(&name);
        char spelled[16];
        bool plain = c >= ' ' && c <= '~' && c != '\'' && c != '\\';
        snprintf(spelled, sizeof spelled, plain ? "%c" : "\\U%08x",
                 c == NOT_A_CHARACTER ? 0xFFFD : c);
        add_string(header, spelled);
    }
}

static void add_fields(byte_buffer *header, const writer *w) {
    for (size_t at = 0; at < w->column_count; at++) {
        add_string(header, at ? ", ('" : "[('");
        add_field_name(header, w->columns[at].name);
        add_string(header, formatted("', %s)", type_name(&w->columns[at])));
    }
    add_string(header, "]");
}

static void put_header(writer *w, uint64_t rows) {
    /* The magic string and the version come before the header's size, and the data are aligned. */
    enum { ALIGNMENT = 64, SIZE_OFFSET = 8 };
    byte_buffer header = {0};
    add_string(&header, "{'descr': ");
    if (w->column_count == 1) {
        add_string(&header, type_name(w->columns));
    } else {
        add_fields(&header, w);
    }
    add_string(&header, formatted(", 'fortran_order': False, 'shape': (%" PRIu64 ",), }", rows));
    size_t size_bytes = header.length + ALIGNMENT > UINT16_MAX ? 4 : 2;
    while ((SIZE_OFFSET + size_bytes + header.length + 1) % ALIGNMENT) add_string(&header, " ");
    add_string(&header, "\n");

    char start[SIZE_OFFSET + 4] = "\x93NUMPY";
    start[6] = (char)(size_bytes / 2); /* version 2 differs only in its longer size */
    for (size_t i = 0; i < size_bytes; i++) start[SIZE_OFFSET + i] = (char)(header.length >> 8 * i);
    put_text(w->out, (text){start, SIZE_OFFSET + size_bytes});
    put_text(w->out, (text){header.bytes, header.length});
}

static void begin_npy(writer *w) {
    if (w->out->terminal) fail_usage("npy is binary: add -o FILE.npy, or redirect the output");
    if (w->rows == UNKNOWN_ROWS) {
        w->state = allocate(1, sizeof(byte_buffer));
    } else {
        put_header(w, w->rows);
    }
}

static void place_npy(writer *w, text cell) {
    if (w->state) {
        append_text(w->state, cell);
    } else {
        put_text(w->out, cell);
    }
}

static void flush_npy(writer *w, bool last) {
    const byte_buffer *held = w->state;
    if (!last || !held) return;
    put_header(w, w->rows_written);
    put_text(w->out, (text){held->bytes, held->length});
}

const format_steps npy_steps = {begin_npy, place_npy, place_npy, flush_npy};
