/* What the writer shares with the code of each format. Writing a cell has two steps: the writer
 * renders it as bytes, and the format places those among its commas, spaces or headers. */
#ifndef CLI_WRITE_WRITER_INSIDE_H
#define CLI_WRITE_WRITER_INSIDE_H

#include "core/byte_buffer.h"
#include "write/tuning.h"
#include "write/writer.h"

enum { ROW_END_BYTES = 4 }; /* no format ends a row with more */

typedef struct format_steps {
    void (*begin)(writer *w);
    void (*place)(writer *w, text cell);      /* in column w->at */
    void (*place_rows)(writer *w, text rows); /* whole, with their punctuation; may be NULL */
    void (*flush)(writer *w, bool last);      /* may be NULL */
} format_steps;

struct writer {
    output *out;
    output_format format;
    const format_steps *steps;
    void *state; /* the format's own */
    bool bare, is_hurried;
    size_t threads;
    output_column *columns;
    size_t column_count;
    /* The punctuation of every row but the very first, as padded text. It may be blank. */
    text *before_cell;
    text row_end;
    size_t at;
    uint64_t rows, rows_written;
    byte_buffer cell; /* the last one rendered */
};

/* These render a cell and return its end. They are safe on any thread, and are not for npy's
 * columns of text. The first two need NUMBER_BYTES of room, and the last printed_bytes. */
char *print_cell(char *out, output_format format, const output_column *c, number value);
char *print_blank(char *out, output_format format, const output_column *c);
char *print_text(char *out, output_format format, text t);

static inline size_t printed_bytes(output_format format, text t) {
    return (format == FORMAT_MARKDOWN ? 2 : 1) * escaped_bytes(t);
}

static inline bool is_json(output_format format) {
    return format == FORMAT_JSON || format == FORMAT_JSONL;
}

extern const format_steps delimited_steps, json_list_steps, aligned_steps, npy_steps;

/* The bytes of a text cell in npy, which holds UTF-32 padded with zeros. */
static inline size_t npy_text_bytes(const output_column *c) {
    return 4 * (c->longest + !c->longest);
}

/* ---- Padded text ---- */

/* Padded text has PADDED_BYTES that may be read from its start, however short it is. Copying that
 * fixed size takes a few instructions, where copying its own length would take a call. */
enum { CHUNK_BYTES = 16, PADDED_BYTES = 4 * CHUNK_BYTES };

/* A padded copy, which lives until the command ends. */
static inline text padded(text t) {
    char *bytes = allocate(t.length + PADDED_BYTES, 1);
    return text_between(bytes, copy_text(bytes, t));
}

/* Copies `width` bytes, a constant multiple of CHUNK_BYTES that is at least the text's length, and
 * returns the end of the text's copy. The text may end just where the copy starts. */
static inline char *copy_wide(char *out, text t, size_t width) {
    for (size_t at = 0; at < width; at += CHUNK_BYTES) memmove(out + at, t.bytes + at, CHUNK_BYTES);
    return out + t.length;
}

/* As copy_text, but it needs room for at least PADDED_BYTES, and may leave anything there after
 * the copy. */
static inline char *copy_padded(char *out, text t) {
    if (t.length <= PADDED_BYTES / 2) return copy_wide(out, t, PADDED_BYTES / 2);
    return t.length <= PADDED_BYTES ? copy_wide(out, t, PADDED_BYTES) : copy_text(out, t);
}

#endif
