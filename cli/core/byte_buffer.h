/* Bytes that are collected piece by piece, in a block that grows as needed. Start from {0}. */
#ifndef CLI_CORE_BYTE_BUFFER_H
#define CLI_CORE_BYTE_BUFFER_H

#include "core/memory.h"
#include "core/text.h"

typedef struct byte_buffer {
    char *bytes;
    size_t length, capacity;
} byte_buffer;

static inline void append_text(byte_buffer *held, text t) {
    held->bytes = reserve(held->bytes, &held->capacity, held->length + t.length + 1, 1);
    if (t.length) memcpy(held->bytes + held->length, t.bytes, t.length);
    held->length += t.length;
}

#endif
