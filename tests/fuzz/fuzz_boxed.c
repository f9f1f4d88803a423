/* Any text with a bar, or with the first byte of a box-drawing character: the reader of Markdown
 * and boxed tables gives arrays or a message. */
#include "reader_fuzz.h"

static bool may_be_boxed(text file) { return has_any(file, "|\xE2"); }

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_format(data, size, may_be_boxed);
}
