/* Reads the cells of series into one block of values, in one pass.
 * The library finds their scale. With TYPE_ROUNDED that is fixed instead, and a value that doesn't
 * fit is reported to the caller. */
#include <math.h>

#include "core/progress.h"
#include "read/numeral.h"
#include "read/table_inside.h"
#include "read/value_checks.h"

typedef struct value_reader {
    const read_options *options;
    cs_unit_builder built;
    cartsum_array *open; /* the one being added to */
    size_t done, total;
    decimal_mark_guess decimal;
    currency_check currencies;
    bool has_amounts; /* numbers with a currency, which may have fallen into two cells */
    bool overflowed;
} value_reader;

static number *values_of(const cartsum_array *array) { return (number *)array->values; }

static void add_real(value_reader *c, double value) {
    if (c->built.type.type == CARTSUM_I64) cs_convert_to_doubles(&c->built);
    cs_append_value(c->open)->real = value;
}

static void add_rounded(value_reader *c, cell_address at, text spelled, const numeral *n) {
    if (n->infinite) {
        fail_at(at.table, at.row, at.column,
                "%s is infinite, and has no decimals to add exactly; remove it, or leave out "
                "--decimals",
                quoted(spelled));
    }
    int64_t *units = &cs_append_value(c->open)->integer;
    c->overflowed |= !cs_round_decimal(numeral_value(n), c->built.type.scale, CS_HALF_EVEN, units);
}

/* ---- Cells that need a closer look ---- */

static _Noreturn void fail_cell(const value_reader *c, cell_address at, text cell) {
    cell_kind kind = cell_kind_of(cell);
    const char *cause = NULL;
    if (is_spreadsheet_error(cell)) {
        cause = formatted("the cell holds the spreadsheet error %s; correct it, or add "
                          "--drop-missing to leave it out",
                          quoted(cell));
    } else if (kind <= CELL_MISSING) {
        cause = formatted("the value is %s; fill it in, or add --drop-missing to leave it out",
                          kind == CELL_BLANK ? "blank" : formatted("missing (%s)", quoted(cell)));
    } else if (kind != CELL_NUMBER) {
        cause = formatted("%s is not a number%s%s", quoted(cell),
                          is_date_or_time(cell) ? ", but a date or time" : "", advice_for_text(at));
    } else if (c->decimal.proof.table) {
        cause = formatted("%s has another decimal mark than %s; use one mark in a file",
                          quoted(cell), cell_at_place(c->decimal.proof));
    } else {
        cause = formatted("%s is not a number with --decimal %s", quoted(cell),
                          c->decimal.mark == DECIMAL_COMMA ? "comma" : "point");
    }
    fail_at(at.table, at.row, at.column, "%s", cause);
}

/* An unquoted 1,049.90 or $1,120.00 falls into two cells, and the second shows it. */
static void refuse_fragment(cell_address at, text cell) {
    const table *t = at.table;
    if (!t->delimiter_guessed || t->has_header || at.column == 0) return;
    if (t->delimiter != DELIMITER_COMMA && t->delimiter != DELIMITER_SPACE) return;
    text before = text_table_cell(t, at.row, at.column - 1);
    numeral head;
    if (text_end(before) + 1 != cell.bytes || !scan_numeral(before, DECIMAL_POINT, &head)) return;
    bool padded = cell.bytes[0] == '0' && is_digit(cell.bytes[1]) && *before.bytes != '0';
    text joined = text_between(before.bytes, text_end(cell));
    if ((!padded && !head.currency.length) || !is_numeral(joined)) return;
    fail_at(t, at.row, at.column, SPLIT_NUMBER_MESSAGE, quoted(joined),
            t->delimiter == DELIMITER_COMMA ? "comma" : "space");
}

static void add_numeral(value_reader *c, cell_address at, text cell) {
    numeral n;
    if (!scan_numeral(cell, c->decimal.mark, &n)) fail_cell(c, at, cell);
    c->has_amounts |= n.currency.length > 0;
    if (n.currency.length && !c->options->ignore_currency)
        check_amount(&c->currencies, at, n.currency);
    refuse_fragment(at, cell);
    if (c->options->type == TYPE_ROUNDED) {
        add_rounded(c, at, cell, &n);
    } else if (!cs_add_exactly(&c->built, c->open, numeral_value(&n), numeral_scale(&n)) &&
               !numeral_real(&n, &cs_append_value(c->open)->real)) {
        fail_at(at.table, at.row, at.column, "%s is beyond the range of doubles", quoted(cell));
    }
}

/* ---- The loops ---- */

static inline bool read_plain(text cell, char mark, number_type type, bool rounds, number *value) {
    if (cell.bytes[0] == '0' && is_digit(cell.bytes[1])) return false; /* for refuse_fragment */
    plain_numeral n;
    if (type.type == CARTSUM_I64) {
        if (scan_short(cell, mark, type.scale, &value->integer)) return true;
        if (!scan_plain(cell, mark, &n) || n.length > MAX_SCALE) return false;
        if (n.scale <= type.scale) {
            return !__builtin_mul_overflow(n.digits, cs_powers_of_ten[type.scale - n.scale],
                                           &value->integer);
        }
        if (rounds) value->integer = round_plain(n, type.scale);
        return rounds;
    }
    if (mark == '.') return read_real(cell.bytes, text_end(cell), &value->real);
    if (!scan_plain(cell, mark, &n) || n.length > MAX_SCALE) return false;
    value->real =
        cs_double_of_units((number){.integer = n.digits}, (number_type){CARTSUM_I64, n.scale});
    return true;
}

/* Adds cells up to `end`, or to the first that needs a closer look or another type. It works on
 * copies of its arguments, which the compiler then need not reload after each store. */
static void add_plain_run(value_reader *c, series s, size_t end) {
    if (c->has_amounts) return;
    const table t = *s.table;
    const char mark = c->decimal.mark == DECIMAL_COMMA ? ',' : '.';
    const number_type type = c->built.type;
    const bool rounds = c->options->type == TYPE_ROUNDED;
    number *values = values_of(c->open);
    size_t i = c->open->length;
    for (; i < end; i++) {
        text cell = text_table_cell(&t, series_row(&s, i), series_column(&s, i));
        if (!read_plain(cell, mark, type, rounds, &values[i])) break;
    }
    c->open->length = i;
}

/* The double nearest 2.675 is a little less than that, but its owner means 2.675. */
static void add_as_printed(value_reader *c, cell_address at, number value, cartsum_type type) {
    char digits[NUMBER_BYTES] = "";
    char *end = print_npy_element(digits, at.table->npy, value, type);
    *end = '\0'; /* read_plain looks at the byte after a 0 */
    text printed = text_between(digits, end);
    if (read_plain(printed, '.', c->built.type, true, &values_of(c->open)[c->open->length])) {
        c->open->length++;
        return;
    }
    numeral n;
    scan_numeral(printed, DECIMAL_POINT, &n);
    add_rounded(c, at, printed, &n);
}

static void add_element(value_reader *c, cell_address at) {
    const npy_array *array = at.table->npy;
    number value;
    cartsum_type type = npy_element(array, at.row, at.column, &value);
    if (type == CARTSUM_F64 && isnan(value.real)) fail_cell(c, at, text_of("NaN"));
    if (c->options->type == TYPE_ROUNDED) {
        add_as_printed(c, at, value, type);
    } else if (type == CARTSUM_I64 && is_whole(c->built.type)) {
        *cs_append_value(c->open) = value;
    } else if (type == CARTSUM_I64) {
        if (!cs_add_exactly(&c->built, c->open, cs_decimal_of_units(value.integer, 0), 0))
            add_real(c, (double)value.integer);
    } else if (array->kind != 'u' || c->options->type == TYPE_F64) {
        add_real(c, value.real);
    } else {
        fail_at(at.table, at.row, at.column, "%.0f is past int64; add --type f64 to read doubles",
                value.real);
    }
}

static void add_cells(value_reader *c, const series *s, size_t end) {
    while (c->open->length < end) {
        if (!s->table->npy) add_plain_run(c, *s, end);
        if (c->open->length == end) break;
        cell_address at = address_in(s, c->open->length);
        if (s->table->npy) {
            add_element(c, at);
        } else {
            add_numeral(c, at, text_table_cell(at.table, at.row, at.column));
        }
    }
}

/* Reads the series `first` to c->built.count - 1, which are of one table. Columns are read a few
 * rows at a time, so that the text passes through the cache once and not once for each. */
static void add_table(value_reader *c, const series *list, size_t first) {
    size_t *unfinished = allocate(c->built.count - first, sizeof *unfinished);
    size_t count = 0;
    for (size_t i = first; i < c->built.count; i++) unfinished[count++] = i;
    while (count) {
        bool by_rows = !list[first].across && !list[first].picks;
        size_t step =
            by_rows ? max_size(MIN_ROWS_PER_ROUND, VALUES_PER_ROUND / count) : VALUES_PER_ROUND;
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const series *s = &list[unfinished[i]];
            c->open = &c->built.arrays[unfinished[i]];
            size_t length = min_size(step, s->length - c->open->length);
            add_cells(c, s, c->open->length + length);
            if (c->open->length < s->length) unfinished[kept++] = unfinished[i];
            c->done += length;
            if (c->done % VALUES_PER_UPDATE < length) report_progress(NULL, c->done, c->total);
        }
        count = kept;
    }
    release(unfinished);
}

static number_type first_type(const read_options *options) {
    if (options->type == TYPE_ROUNDED) return (number_type){CARTSUM_I64, options->places};
    return options->type == TYPE_F64 ? REAL_TYPE : INTEGER_TYPE;
}

number_arrays read_numbers(const series *list, size_t count, const read_options *options) {
    value_reader c = {.options = options,
                      .built = {allocate(count, sizeof(cartsum_array)), 0, first_type(options)}};
    for (size_t i = 0; i < count; i++) {
        /* Room for all the blanks of a sparse table could be refused before they were. */
        size_t blank = first_sparse_blank(&list[i]);
        if (blank < list[i].length) fail_cell(&c, address_in(&list[i], blank), text_of(""));
        c.total += list[i].length;
    }
    number *room = resize(NULL, c.total, sizeof *room);
    for (size_t i = 0; i < count; room += list[i++].length) c.built.arrays[i].values = room;
    for (size_t first = 0; first < count; first = c.built.count) {
        const table *t = list[first].table;
        while (c.built.count < count && list[c.built.count].table == t) c.built.count++;
        if (!t->npy) c.decimal = guess_decimal_mark(list + first, c.built.count - first, options);
        if (!options->ignore_currency)
            check_named_currencies(&c.currencies, list + first, c.built.count - first);
        if (t->holds_doubles && options->type == TYPE_AUTO) cs_convert_to_doubles(&c.built);
        add_table(&c, list, first);
    }
    return (number_arrays){c.built.type, c.built.arrays, count, c.overflowed};
}

void release_numbers(number_arrays *values) {
    release(values_of(&values->arrays[0]));
    release(values->arrays);
}

void convert_to_reals(number_arrays *values) {
    cs_convert_to_doubles(&(cs_unit_builder){values->arrays, values->count, values->type});
    values->type = REAL_TYPE;
}

number_arrays read_reals(const series *list, size_t count, const read_options *options) {
    read_options as_reals = *options;
    as_reals.type = TYPE_F64;
    return read_numbers(list, count, &as_reals);
}

const int64_t *read_integers(const series *s, const read_options *options, const char *advice) {
    read_options exactly = *options;
    exactly.type = TYPE_AUTO;
    number_arrays values = read_numbers(s, 1, &exactly);
    int64_t *integers = allocate(s->length, sizeof *integers);
    for (size_t i = 0; i < s->length; i++) {
        number value = number_at(&values, 0, i);
        bool is_exact = values.type.type == CARTSUM_I64;
        cs_decimal decimal = is_exact ? cs_decimal_of_units(value.integer, values.type.scale)
                                      : cs_decimal_of_double(value.real);
        if ((is_exact || fabs(value.real) < 0x1p53) &&
            cs_round_decimal(decimal, 0, CS_NO_ROUNDING, &integers[i]))
            continue;
        char digits[NUMBER_BYTES];
        *print_number(digits, value, values.type) = '\0';
        fail_at(s->table, series_row(s, i), series_column(s, i),
                "%s is not a whole number within range; %s", digits, advice);
    }
    return integers;
}
