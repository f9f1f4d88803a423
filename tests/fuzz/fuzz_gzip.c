/* Any bytes after gzip's magic: the reader gives arrays or a message. */
#include "containers/inflate.h"
#include "reader_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_format(data, size, is_gzip);
}
