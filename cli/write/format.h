/* What the writer shares with the formats behind it. A cell is first rendered, then placed. */
#ifndef CLI_WRITE_FORMAT_H
#define CLI_WRITE_FORMAT_H

#include "write/escape.h"
#include "write/writer.h"

/* Bytes that grow at their end. */
typedef struct backlog {
    char *bytes;
    size_t length, capacity;
} backlog;

void add_to_backlog(backlog *held, text t);

typedef struct format_steps {
    void (*begin)(writer *w);
    void (*place)(writer *w, text cell); /* in column w->at */
    void (*flush)(writer *w, bool last); /* may be NULL */
} format_steps;

struct writer {
    output *out;
    output_format format;
    const format_steps *steps;
    void *state; /* the format's own */
    bool bare;
    column *columns;
    size_t column_count;
    size_t at;
    uint64_t rows, rows_written;
    backlog cell; /* the last one rendered */
};

extern const format_steps delimited_steps, aligned_steps, record_steps;

/* The bytes of a text cell in npy, which holds UTF-32 padded with zeros. */
static inline size_t record_text_bytes(const column *c) { return 4 * (c->longest + !c->longest); }

#endif
