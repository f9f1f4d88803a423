#include "table/cells.h"

#include "table/report.h"

bool cs_is_missing(const cartsum_column *column, size_t row) {
    if (column->form == CARTSUM_DOUBLES) return isnan(((const double *)column->numbers)[row]);
    if (column->form == CARTSUM_FLOATS) return isnan(((const float *)column->numbers)[row]);
    return column->form == CARTSUM_NUMERALS && !((const text *)column->numbers)[row].bytes;
}

bool cs_check_present(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                      size_t count) {
    for (size_t row = 0; row < count && column->form != CARTSUM_UNITS; row++) {
        if (cs_is_missing(column, row)) return cs_reject_missing(rows, argument, column, row);
    }
    return true;
}

/* ---- Amounts ---- */

static bool reject_number(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                          size_t row, bool whole) {
    cs_numbers numbers = cs_numbers_of(column, row, 1, NULL);
    cs_decimal number = {0};
    bool is_number = cs_number_at(&numbers, 0, &number);
    const char *shown = is_number ? cs_format(&rows->context, "%.17g", cs_double_of_decimal(number))
                                  : cs_quoted(&rows->context, ((const text *)column->numbers)[row]);
    const char *wanted =
        whole ? "a whole number that fits int64; rescale the weights to whole units, such as grams "
                "for kilograms"
              : "exact in 64 bits beside the rest of its column; round or rescale them";
    return cs_reject_cell(
        rows, cs_fault_in(CARTSUM_CAUSE_INEXACT, argument), column, row,
        cs_format(&rows->context, "%s is not %s", shown, is_number ? wanted : "a number"));
}

bool cs_read_exactly(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                     cs_numbers numbers, bool whole, cs_amounts *amounts) {
    *amounts = (cs_amounts){column->numbers, 0};
    if (numbers.form == CARTSUM_UNITS && numbers.scale == 0 && !numbers.rows && !numbers.factors)
        return true;
    cartsum_array array = {cs_alloc(&rows->context, numbers.length, sizeof(int64_t)), 0};
    cs_unit_builder built = {&array, 1, {CARTSUM_I64, 0}};
    for (size_t i = 0; array.values && i < numbers.length && cs_tick(&rows->context, 8); i++) {
        size_t row = numbers.rows ? numbers.rows[i] : i;
        cs_decimal number = {0};
        bool is_number = cs_is_missing(column, row) || cs_number_at(&numbers, i, &number);
        int places =
            whole || cs_decimal_places(number) == 0 ? 0 : cs_shown_places(&numbers, number);
        if (!is_number || !cs_add_exactly(&built, &array, number, places))
            return reject_number(rows, argument, column, row, whole);
    }
    *amounts = (cs_amounts){array.values, built.type.scale};
    return rows->context.error.status == CARTSUM_OK;
}

static bool read_amounts(cartsum_rows *rows, const char *argument, size_t index,
                         const cs_amounts *times, cs_amounts *amounts) {
    const cartsum_column *column = &rows->table.columns[index];
    cs_numbers numbers =
        cs_numbers_of(column, 0, rows->table.row_count, rows->layout.row_of_option);
    numbers.factors = times ? times->units : NULL;
    numbers.factor_scale = times ? times->scale : 0;
    return cs_read_exactly(rows, argument, column, numbers, false, amounts);
}

const cs_amounts *cs_amounts_of(cartsum_rows *rows, const char *argument, size_t column) {
    const cartsum_column *columns = rows->table.columns;
    cs_amounts *amounts = &rows->cache[column].amounts;
    text values = columns[rows->request.value].name;
    bool holds_values =
        column == rows->request.value || (values.length && same_text(columns[column].name, values));
    const cs_amounts *times = holds_values && rows->quantities.units ? &rows->quantities : NULL;
    return amounts->units || read_amounts(rows, argument, column, times, amounts) ? amounts : NULL;
}

bool cs_add_total(cartsum_rows *rows, const char *argument, size_t column) {
    const cs_amounts *amounts = cs_amounts_of(rows, argument, column);
    text name = rows->table.columns[column].name;
    bool is_new = !rows->cache[column].has_total && rows->request.detail == CARTSUM_SHOW_OPTIONS;
    for (size_t i = 0; is_new && name.length && i < rows->table.column_count; i++)
        is_new = !(rows->cache[i].has_total && same_text(rows->table.columns[i].name, name));
    rows->cache[column].has_total = true;
    if (amounts && is_new) rows->totals[rows->total_count++] = (cs_total){name, *amounts, NULL};
    return amounts != NULL;
}

/* ---- Categories ---- */

/* Equal numbers get equal texts. */
static text spell_number(cs_context *context, const cartsum_column *column, size_t row) {
    cs_numbers numbers = cs_numbers_of(column, row, 1, NULL);
    cs_decimal number;
    int64_t whole = 0;
    if (!cs_number_at(&numbers, 0, &number)) return text_of("");
    return text_of(cs_round_decimal(number, 0, CS_NO_ROUNDING, &whole)
                       ? cs_format(context, "%lld", (long long)whole)
                       : cs_format(context, "%.17g", cs_double_of_decimal(number)));
}

bool cs_add_if_unlike(cartsum_rows *rows, cs_name_index *seen, text name, size_t column) {
    cs_context *context = &rows->context;
    size_t count = seen->count, first = cs_index_name(context, seen, name);
    if (first == count || first == CARTSUM_NOWHERE) return first == count;
    bool is_group = column == CARTSUM_NOWHERE;
    cs_fault fault = cs_fault_in(CARTSUM_CAUSE_SIMILAR_GROUPS, is_group ? "group" : NULL);
    fault.column = column;
    const char *other = cs_quoted(context, seen->names[first]);
    cs_notify(rows, fault,
              "%s looks like %s, but is read as another; to join them, spell them alike",
              cs_quoted(context, name),
              is_group ? cs_format(context, "the group %s", other)
                       : cs_format(context, "%s in the column %s", other,
                                   cs_quoted(context, rows->table.columns[column].name)));
    return false;
}

/* A supplier that is spelled in two ways would escape a rule, or charge its fee twice. */
static void notice_similar_texts(cartsum_rows *rows, size_t column, const cs_name_index *texts) {
    cs_name_index seen = {.loose = true};
    for (size_t i = 0; i < texts->count && cs_tick(&rows->context, 8); i++) {
        if (!cs_add_if_unlike(rows, &seen, texts->names[i], column)) break;
    }
    cs_free_index(&rows->context, &seen);
}

const cs_categories *cs_categories_of(cartsum_rows *rows, size_t column) {
    cs_context *context = &rows->context;
    const cartsum_column *cells = &rows->table.columns[column];
    cs_categories *found = &rows->cache[column].categories;
    if (found->number_of) return found;
    found->number_of = cs_alloc(context, rows->table.row_count, sizeof *found->number_of);
    for (size_t option = 0; option < rows->table.row_count && context->error.status == CARTSUM_OK &&
                            cs_tick(context, 8);
         option++) {
        size_t row = cs_row_of(rows, option);
        text cell = cells->texts ? cells->texts[row] : spell_number(context, cells, row);
        found->number_of[option] =
            (uint32_t)cs_index_name(context, &found->texts, cell.bytes ? cell : text_of(""));
    }
    if (!cells->numbers) notice_similar_texts(rows, column, &found->texts);
    return context->error.status == CARTSUM_OK ? found : NULL;
}

const cs_categories *cs_full_categories_of(cartsum_rows *rows, const char *argument,
                                           size_t column) {
    const cs_categories *found = cs_categories_of(rows, column);
    size_t blank = found ? cs_find_name(&found->texts, text_of("")) : CARTSUM_NOWHERE;
    if (blank == CARTSUM_NOWHERE) return found;
    size_t option = 0;
    while (found->number_of[option] != blank) option++;
    cs_reject_missing(rows, argument, &rows->table.columns[column], cs_row_of(rows, option));
    return NULL;
}
