/* The library's allocator does the work, in one context that lasts as long as the command. */
#include "core/memory.h"

#include "base/memory.h"
#include "core/text.h"

static cs_context context;
static bool is_open;

cs_context *command_context(void) {
    if (!is_open) is_open = cs_context_open(&context, NULL);
    return &context;
}

static void *or_fail(void *block) {
    if (!block) fail_library(&context.error);
    return block;
}

void limit_memory(size_t bytes) { command_context()->options.memory_limit = bytes; }

void *allocate(size_t count, size_t item_bytes) {
    return or_fail(cs_alloc_zeroed(command_context(), count, item_bytes));
}

void *try_resize(void *block, size_t count, size_t item_bytes) {
    return cs_resize(command_context(), block, count, item_bytes);
}

void *resize(void *block, size_t count, size_t item_bytes) {
    return or_fail(try_resize(block, count, item_bytes));
}

void *reserve(void *block, size_t *capacity, size_t count, size_t item_bytes) {
    if (count <= *capacity) return block;
    *capacity = max_size(count, 2 * *capacity);
    return resize(block, *capacity, item_bytes);
}

void release(void *block) { cs_free(&context, block); }

void release_all(void) {
    if (is_open) cs_context_close(&context, NULL);
    is_open = false;
}

void run_quietly(void (*work)(void *context), void *argument) {
    catch_failure(work, argument);
    release_all();
}

/* ---- Strings, for core/text.h ---- */

char *string_of(text t) {
    char *string = allocate(t.length + 1, 1);
    if (t.length) memcpy(string, t.bytes, t.length);
    return string;
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = formatted_list(format, arguments);
    va_end(arguments);
    return string;
}

char *formatted_list(const char *format, va_list arguments) {
    char *string = cs_format_list(command_context(), format, arguments);
    if (!string) fail_library(&command_context()->error);
    return string;
}

const char *quoted(text t) { return formatted("%s", cs_quoted(command_context(), t)); }
