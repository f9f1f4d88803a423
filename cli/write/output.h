/* Buffered output that is whole or absent.
 *
 * A file is written under a temporary name, and takes its own only when the command has succeeded,
 * so a failure or a signal leaves the earlier file as it was. A write error fails the command; a
 * closed pipe ends it quietly. */
#ifndef CLI_WRITE_OUTPUT_H
#define CLI_WRITE_OUTPUT_H

#include "core/text.h"

typedef struct output {
    char *next, *end; /* the free part of the buffer; the rest is private */
    char *buffer;
    int descriptor;
    bool terminal;
    const char *name;
    const char *temporary, *target; /* NULL unless this is a regular file */
    struct output *earlier;
} output;

/* NULL or "-" is standard output. There is nothing to close: see commit_outputs. */
output *open_output(const char *path);

bool is_terminal(const output *out);

void put_text(output *out, text t);
void put_string(output *out, const char *string);
void put_format(output *out, const char *format, ...) PRINTF_LIKE(2);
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

/* Ends the command quietly if nobody reads standard output any more. */
void stop_if_pipe_closed(void);

#endif
