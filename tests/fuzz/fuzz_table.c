/* Any bytes as a text table, under any flags: the reader gives arrays or a message, and every
 * name, label and value that it gives can be written out.
 *
 * The last byte and the length choose the flags, so that a seed is an ordinary file. */
#include "reader_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) return 0;
    unsigned choice = data[size - 1] ^ '\n';
    read_options options = {.layout = (layout)(choice & 3), .drop_missing = choice & 4};
    if (choice & 8) {
        options.delimiter = (delimiter)(choice >> 4 & 7);
        options.decimal = choice & 128 ? DECIMAL_COMMA : DECIMAL_AUTO;
    } else {
        options.header = (yes_or_no)((choice >> 4 & 3) % 3);
        options.fill_down = choice & 64;
        options.value = choice & 128 ? "2" : NULL;
        if ((choice >> 4 & 3) == 3) options.type = TYPE_ROUNDED;
        options.places = (int)(size % (MAX_SCALE + 1));
    }
    static const char *skipped[] = {"1"};
    options.summary_rows = (summary_choice)(size % 3);
    options.skipped_columns = skipped;
    options.skipped_column_count = size % 7 == 0;
    options.one_list_ok = size % 11 == 0;
    options.side_file = size % 13 == 0;
    fuzz_reader((text){(const char *)data, size - 1}, (text){"", 0}, &options);
    return 0;
}
