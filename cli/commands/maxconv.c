/* cartsum maxconv: for each index, the largest sum whose positions add up to it. */
#include <cartsum/inference.h>
#include <inttypes.h>
#include <math.h>

#include "core/memory.h"
#include "flags/command.h"
#include "read/arrays.h"
#include "read/numeral.h"
#include "write/batch_writer.h"

static bool product;
static bool values_only;

static const flag flags[] = {
    {"product", 0, NULL, parse_switch, &product,
     "multiply values of zero or more, such as probabilities"},
    {"values-only", 0, NULL, parse_switch, &values_only, "print bare maxima, one a line"},
    {0},
};

static output_column value_column(const array_set *set) {
    return (output_column){.name = text_of(product ? "product" : "sum"), .type = set->values.type};
}

static void write_values(const array_set *set, const number *values, size_t length) {
    write_options bare = writing;
    bare.bare = true;
    output_column only = value_column(set);
    writer *w = open_writer(&only, 1, length, &bare);
    batch_writer *b = open_batch_writer(w, (option_columns){0}, library_options().memory_limit);
    write_batch(b, &(row_batch){.count = length, .sums = values});
    close_writer(w);
}

/* An impossible index has no positions to show. */
static void write_rows(const array_set *set, const number *values, const uint32_t *indices,
                       size_t length) {
    output_column *columns = allocate(set->count + 2, sizeof *columns);
    columns[0] = (output_column){.name = text_of("index"), .type = INTEGER_TYPE};
    columns[1] = value_column(set);
    for (size_t i = 0; i < set->count; i++) {
        columns[i + 2] = (output_column){.name = array_name(set, i), .type = INTEGER_TYPE};
    }
    writer *w = open_writer(columns, set->count + 2, length, &writing);
    for (size_t t = 0; t < length; t++) {
        bool impossible = set->values.type.type == CARTSUM_F64 && values[t].real == -INFINITY;
        write_integer(w, (int64_t)t);
        write_number(w, values[t]);
        for (size_t i = 0; i < set->count; i++) {
            if (impossible) {
                write_blank(w);
            } else {
                write_integer(w, indices[t * set->count + i]);
            }
        }
    }
    close_writer(w);
}

/* The reader's own advice would be to drop them. */
static void refuse_missing(const series *s) {
    for (size_t i = 0; i < s->length; i++) {
        if (series_kind(s, i) > CELL_MISSING) continue;
        fail_at(s->table, series_row(s, i), series_column(s, i),
                "the value is missing; write -inf for an impossible position");
    }
}

/* A spreadsheet saves the empty cell of a lone column as a blank line. */
static void notice_blank_line(const series *s) {
    for (size_t i = 1; i < s->length; i++) {
        if (!lines_skipped(s, i)) continue;
        notice("%s: the line above has no value, and takes no position; if it should, write -inf "
               "there",
               cell_place(s->table, series_row(s, i), NO_COLUMN));
        return;
    }
}

/* Labels that count, but skip or go back, were probably meant as positions. */
static void notice_unordered_labels(const array_set *arrays) {
    for (size_t array = 0; array < arrays->count; array++) {
        for (size_t i = 1; has_labels(arrays, array) && i < array_length(arrays, array); i++) {
            int64_t before = plain_count(option_label(arrays, array, i - 1));
            int64_t label = plain_count(option_label(arrays, array, i));
            if (before < 0 || label < 0) break;
            if (label == before + 1) continue;
            notice("%s: in %s the label %" PRId64 " follows %" PRId64 ", but positions follow the "
                   "file's order and not --label; sort the options, and write -inf in any gap",
                   array_file(arrays, array), quoted(array_name(arrays, array)), label, before);
            return;
        }
    }
}

static void run(char **operands, size_t operand_count) {
    if (reading.drop_missing) {
        fail_usage("--drop-missing would move the later positions; write -inf for an impossible "
                   "position");
    }
    choose_number_type(product);
    reading.positions_matter = true;
    array_set set = gather_arrays(operands, operand_count, &reading);
    notice_unordered_labels(&set);
    for (size_t i = 0; i < set.count; i++) {
        refuse_missing(&set.cells[i]);
        notice_blank_line(&set.cells[i]);
    }
    read_array_values(&set, NULL, &reading);
    cartsum_input input = input_of(&set.values);
    cartsum_options options = library_options();
    options.operation = product ? CARTSUM_PRODUCT : CARTSUM_SUM;
    size_t length = cartsum_maxconv_length(&input);
    number *values = resize(NULL, length, sizeof *values);
    uint32_t *indices = values_only ? NULL : resize(NULL, length, set.count * sizeof *indices);
    cartsum_error error;
    if (cartsum_maxconv(&input, &options, values, indices, &error) != CARTSUM_OK) {
        fail_in_arrays(&set, &error);
    }
    if (indices) {
        write_rows(&set, values, indices, length);
    } else {
        write_values(&set, values, length);
    }
}

const command maxconv_command = {
    .name = "maxconv",
    .summary = "the exact max-convolution of the arrays",
    .usage = "cartsum maxconv FILE...\n",
    .description =
        "For each index from 0, prints the largest sum whose positions add up to it, and\n"
        "the position, from 0, that it takes in each array. -inf marks what is impossible.\n",
    .examples = "cartsum maxconv returns.csv\n"
                "cartsum maxconv a.npy b.npy --values-only -o best.npy\n"
                "cartsum maxconv dice.csv --product\n",
    .flags = {flags, rounding_flags, layout_flags, number_flags, file_flags},
    .run = run,
};
