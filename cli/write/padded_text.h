/* Padded text has PADDED_BYTES that may be read from its start, however short it is. Copying that
 * fixed size takes a few instructions, where copying its own length would take a call. */
#ifndef CLI_WRITE_PADDED_TEXT_H
#define CLI_WRITE_PADDED_TEXT_H

#include "core/memory.h"
#include "core/text.h"

enum { PADDED_BYTES = 32 };

/* A padded copy, which lives until the command ends. */
static inline text padded(text t) {
    char *bytes = allocate(t.length + PADDED_BYTES, 1);
    return text_between(bytes, copy_text(bytes, t));
}

/* As copy_text, but it needs room for at least PADDED_BYTES, and may leave anything there after
 * the copy. The text may end just where the copy starts. */
static inline char *copy_padded(char *out, text t) {
    if (__builtin_expect(t.length > PADDED_BYTES, 0)) return copy_text(out, t);
    char held[PADDED_BYTES];
    memcpy(held, t.bytes, sizeof held);
    memcpy(out, held, sizeof held);
    return out + t.length;
}

#endif
