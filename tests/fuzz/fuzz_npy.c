/* Any bytes after the .npy magic: the reader gives arrays or a message. */
#include "reader_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text magic = text_of("\x93NUMPY");
    if (size < magic.length) return 0;
    /* The magic is supplied, so its first byte is free to choose the flags. */
    unsigned choice = data[0] ^ 0x93U;
    read_options options = {.layout = (layout)(choice & 3),
                            .drop_missing = choice & 4,
                            .type = choice & 8 ? TYPE_F64 : TYPE_AUTO};
    if (choice & 16) options.type = TYPE_ROUNDED;
    options.places = 2 * (int)(choice >> 5);
    fuzz_reader(magic, (text){(const char *)data + magic.length, size - magic.length}, &options);
    return 0;
}
