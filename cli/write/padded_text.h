/* Padded text has PADDED_BYTES that may be read from its start, however short it is. Copying that
 * fixed size takes a few instructions, where copying its own length would take a call. */
#ifndef CLI_WRITE_PADDED_TEXT_H
#define CLI_WRITE_PADDED_TEXT_H

#include "core/memory.h"
#include "core/text.h"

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
