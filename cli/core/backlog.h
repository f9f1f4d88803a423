/* Bytes that grow at their end. Start from {0}. */
#ifndef CLI_CORE_BACKLOG_H
#define CLI_CORE_BACKLOG_H

#include "core/memory.h"
#include "core/text.h"

typedef struct backlog {
    char *bytes;
    size_t length, capacity;
} backlog;

static inline void add_to_backlog(backlog *held, text t) {
    held->bytes = reserve(held->bytes, &held->capacity, held->length + t.length + 1, 1);
    if (t.length) memcpy(held->bytes + held->length, t.bytes, t.length);
    held->length += t.length;
}

#endif
