/* Buffered output that is whole or absent.
 *
 * A file is written under a temporary name, and takes its own only when the command has succeeded,
 * so a failure or a signal leaves the earlier file as it was. A write error fails the command; a
 * closed pipe ends it quietly. */
#ifndef CLI_WRITE_OUTPUT_H
#define CLI_WRITE_OUTPUT_H

#include "core/escape.h"
#include "os/command/replacement.h"

typedef struct output {
    char *next, *end; /* the free part of the buffer */
    char *buffer;
    cs_file file;
    bool terminal, regular;
    const char *name;
    cs_replacement *replacement; /* NULL unless this is a regular file that is ours to name */
    struct output *earlier;
} output;

/* NULL or "-" is standard output. There is nothing to close: see commit_outputs. */
output *open_output(const char *path);

void put_text(output *out, text t);
void put_string(output *out, const char *string);
void put_format(output *out, const char *format, ...) PRINTF_LIKE(2);
void put_escaped(output *out, text t, escape_style style);
void flush_output(output *out);

/* Returns out->next with at least `bytes` of room. Write there, then move out->next. */
char *widen_output(output *out, size_t bytes);
static inline char *output_room(output *out, size_t bytes) {
    return (size_t)(out->end - out->next) >= bytes ? out->next : widen_output(out, bytes);
}

/* For main: flushes every output, then gives the files their names. */
void commit_outputs(void);

/* For main: makes exits and fatal signals remove the temporary files. */
void guard_outputs(void);

#endif
