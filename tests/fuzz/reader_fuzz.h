/* What the fuzzers of each format share: reading a file, and checking all that comes of it. */
#ifndef TESTS_FUZZ_READER_FUZZ_H
#define TESTS_FUZZ_READER_FUZZ_H

#include <math.h>
#include <stdlib.h>

#include "core/escape.h"
#include "core/memory.h"
#include "read/arrays.h"
#include "read/numeral.h"

/* A small file may unpack to any size. This keeps each run short, and tries the limit too. */
enum { FUZZING_MEMORY = 32 << 20 };

typedef struct fuzzed_file {
    text head, tail;
    const read_options *options;
} fuzzed_file;

/* Escaped text fits the room promised, is UTF-8, and can't drive a terminal. */
static void check_escapes(text t) {
    char *room = allocate(escaped_bytes(t), 1);
    for (escape_style style = ESCAPE_TERMINAL; style <= ESCAPE_XML; style++) {
        for (text rest = text_between(room, escape_text(room, t, style)); rest.length;) {
            uint32_t c = cs_take_character(&rest);
            bool allowed = c >= ' ' || (style == ESCAPE_CSV && (c == '\n' || c == '\t'));
            if (!allowed || c == NOT_A_CHARACTER) abort();
        }
    }
    release(room);
}

/* A value is a number, and reads back from its printed form. */
static void check_value(number value, number_type type) {
    char digits[NUMBER_BYTES];
    numeral n;
    number again;
    if (!scan_numeral(text_between(digits, print_number(digits, value, type)), DECIMAL_POINT, &n))
        abort();
    if (!numeral_real(&n, &again.real) || again.real != cs_double_of_units(value, type)) abort();
    if (type.type == CARTSUM_F64) return;
    if (!numeral_at_scale(&n, type.scale, &again.integer) || again.integer != value.integer)
        abort();
}

static bool has_value(const numeral *n, number value, number_type type, bool rounded) {
    number again;
    if (!rounded)
        return numeral_real(n, &again.real) && again.real == cs_double_of_units(value, type);
    return cs_round_decimal(numeral_value(n), type.scale, CS_HALF_EVEN, &again.integer) &&
           again.integer == value.integer;
}

/* Whichever shortcut read a cell, the general scanner agrees under one of the marks. */
static void check_reading(const array_set *set, size_t array, size_t position, bool rounded) {
    const series *cells = &set->cells[array];
    text cell =
        table_cell(cells->table, series_row(cells, position), series_column(cells, position));
    if (!cell.length) return; /* a .npy file */
    number value = number_at(&set->values, array, position);
    for (decimal_mark mark = DECIMAL_POINT; mark <= DECIMAL_COMMA; mark++) {
        numeral n;
        if (scan_numeral(cell, mark, &n) && has_value(&n, value, set->values.type, rounded)) return;
    }
    abort();
}

static void read_and_check(void *context) {
    const fuzzed_file *input = context;
    size_t length = input->head.length + input->tail.length;
    source file = {"input", allocate(length + SOURCE_PADDING, 1), length};
    memcpy(file.bytes, input->head.bytes, input->head.length);
    memcpy(file.bytes + input->head.length, input->tail.bytes, input->tail.length);
    limit_memory(FUZZING_MEMORY);
    unpack_source(&file);

    array_set set = {0};
    add_arrays(&set, parse_table(file, input->options), input->options);
    read_array_values(&set, NULL, input->options);
    if (set.count == 0) abort();
    for (size_t array = 0; array < set.count; array++) {
        if (set.values.arrays[array].length == 0) abort();
        check_escapes(array_name(&set, array));
        for (size_t i = 0; i < set.values.arrays[array].length; i++) {
            check_escapes(option_label(&set, array, i));
            number value = number_at(&set.values, array, i);
            check_value(value, set.values.type);
            check_reading(&set, array, i, input->options->type == TYPE_ROUNDED);
        }
    }
}

/* The file is `head`, then `tail`. */
static void fuzz_reader(text head, text tail, const read_options *options) {
    run_quietly(read_and_check, &(fuzzed_file){head, tail, options});
}

/* The flags that bear on every format. The last byte of a seed is a line end, which chooses none.
 */
static inline read_options options_from(uint8_t last_byte) {
    unsigned choice = last_byte ^ '\n';
    static const type_choice types[] = {TYPE_AUTO, TYPE_AUTO, TYPE_F64, TYPE_ROUNDED};
    return (read_options){.layout = (layout)(choice & 3),
                          .drop_missing = choice & 4,
                          .sheet = choice & 8 ? "2" : NULL,
                          .type = types[choice >> 4 & 3],
                          .places = 2,
                          .header = choice & 64 ? NO : YES_OR_NO_AUTO,
                          .decimal = (choice & 0xF0) == 0x10 ? DECIMAL_COMMA : DECIMAL_AUTO,
                          .skip_lines = choice >> 7};
}

/* A file and then a byte of flags. Only files that pass `is_of_format` are worth the time. */
static inline int fuzz_format(const uint8_t *data, size_t size, bool (*is_of_format)(text file)) {
    if (size == 0) return 0;
    text file = {(const char *)data, size - 1};
    read_options options = options_from(data[size - 1]);
    if (is_of_format(file)) fuzz_reader(file, text_of(""), &options);
    return 0;
}

#endif
