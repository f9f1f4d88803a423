/* Any archive, or up to three members of any bytes: the reader gives arrays or a message. */
#include "archive_fuzz.h"

static const member_frame frames[] = {
    {"group.npy", "", "", false}, {"value.npy", "", "", false}, {"x.npy", "", "", false}, {0}};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_archive(data, size, frames);
}
