/* Any bytes that start with a bracket or a brace: the reader gives arrays or a message. */
#include "reader_fuzz.h"

static bool starts_as_json(text file) { return take_prefix(&file, "[") || take_prefix(&file, "{"); }

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_format(data, size, starts_as_json);
}
