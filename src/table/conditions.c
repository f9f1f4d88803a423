#include "table/conditions.h"

#include "base/nearest.h"
#include "table/cells.h"
#include "table/report.h"
#include "table/request.h"

/* ---- Columns ---- */

static bool reject_word(cartsum_rows *rows, cartsum_cause cause, size_t rule, const cs_word *word,
                        size_t column, const char *problem) {
    cs_fault fault = cs_fault_in(cause, "rule");
    fault.index = rule;
    fault.column = column;
    return cs_reject_rule(rows, fault, word->position, problem);
}

static size_t first_named(const cartsum_table *table, text name, bool (*matches)(text, text)) {
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].name.length && matches(table->columns[i].name, name)) return i;
    }
    return CARTSUM_NOWHERE;
}

/* A name that is spelled just so comes before one in other letters. */
static bool find_column(cartsum_rows *rows, size_t rule, cs_word *name) {
    const cartsum_table *table = &rows->table;
    cs_context *context = &rows->context;
    name->column = first_named(table, name->spelling, same_text);
    if (name->column == CARTSUM_NOWHERE)
        name->column = first_named(table, name->spelling, cs_same_letters);
    if (name->column == CARTSUM_NOWHERE) {
        cs_nearest found = {.typed = name->spelling};
        for (size_t i = 0; i < table->column_count; i++) {
            if (table->columns[i].name.length) cs_consider_word(&found, table->columns[i].name);
        }
        return reject_word(rows, CARTSUM_CAUSE_UNKNOWN_NAME, rule, name, CARTSUM_NOWHERE,
                           cs_format(context, "the table has no column %s%s",
                                     cs_quoted(context, name->spelling),
                                     cs_offer(rows, found.best)));
    }
    const cartsum_column *column = &table->columns[name->column];
    if (column->numbers && !cs_check_numbers(rows, "rule", name->column)) return false;
    return column->texts || column->numbers || table->row_count == 0 ||
           reject_word(rows, CARTSUM_CAUSE_COLUMN_NEEDED, rule, name, name->column,
                       "this column has no cells");
}

bool cs_parse_rules(cartsum_rows *rows) {
    cs_context *context = &rows->context;
    rows->rules = cs_alloc(context, rows->request.rule_count, sizeof *rows->rules);
    for (size_t i = 0; rows->rules && i < rows->request.rule_count && cs_tick(context, 256); i++) {
        if (!cs_parse_rule(context, rows->request.rules[i], &rows->rules[i])) {
            if (context->error.status != CARTSUM_BAD_INPUT) return false;
            context->error.status = CARTSUM_OK;
            cs_word place = {.position = context->error.position};
            return reject_word(rows, CARTSUM_CAUSE_BAD_REQUEST, i, &place, CARTSUM_NOWHERE,
                               cs_format(context, "%s", context->error.message));
        }

        for (cs_word *name = rows->rules[i].columns; name; name = name->next) {
            if (!find_column(rows, i, name)) return false;
        }
    }
    return context->error.status == CARTSUM_OK;
}

bool cs_require_numbers(cartsum_rows *rows, size_t rule, const cs_word *column) {
    return rows->table.columns[column->column].numbers ||
           reject_word(rows, CARTSUM_CAUSE_NOT_NUMBERS, rule, column, column->column,
                       "this column holds text, and numbers are needed");
}

/* ---- One comparison. Each function sets meets[option] where it holds, and clears none. ---- */

typedef struct comparison {
    cartsum_rows *rows;
    size_t rule;
    const cs_word *column, *value;
    unsigned relation; /* CS_EQUAL, or one that orders */
    bool *meets;
} comparison;

static unsigned outcome(int order) {
    return order < 0 ? CS_LESS : order > 0 ? CS_GREATER : CS_EQUAL;
}

static bool reject_absent(const comparison *c, text nearest) {
    cs_context *context = &c->rows->context;
    return reject_word(c->rows, CARTSUM_CAUSE_UNKNOWN_NAME, c->rule, c->value, c->column->column,
                       cs_format(context, "no option has %s in the column %s%s",
                                 cs_quoted(context, c->value->spelling),
                                 cs_quoted(context, c->column->spelling),
                                 cs_offer(c->rows, nearest)));
}

/* A missing cell equals nothing, but is neither less nor greater. */
static bool compare_numbers(const comparison *c, cs_decimal value) {
    cartsum_rows *rows = c->rows;
    const cartsum_column *column = &rows->table.columns[c->column->column];
    cs_numbers numbers =
        cs_numbers_of(column, 0, rows->table.row_count, rows->layout.row_of_option);
    bool found = c->relation != CS_EQUAL;
    for (size_t option = 0; option < numbers.length; option++) {
        cs_decimal cell;
        bool is_present = cs_number_at(&numbers, option, &cell);
        if (!is_present && c->relation != CS_EQUAL)
            return cs_reject_missing(rows, "rule", column, cs_row_of(rows, option));
        if (is_present && (c->relation & outcome(cs_compare_decimals(cell, value))))
            found = c->meets[option] = true;
    }
    const cs_categories *cells = found ? NULL : cs_categories_of(rows, c->column->column);
    if (!cells) return found;
    text nearest = {0};
    double least = INFINITY;
    for (size_t option = 0; option < numbers.length && cs_tick(&rows->context, 64); option++) {
        cs_decimal cell;
        if (!cs_number_at(&numbers, option, &cell)) continue;
        double distance = fabs(cs_double_of_decimal(cell) - cs_double_of_decimal(value));
        if (distance < least) nearest = cells->texts.names[cells->number_of[option]];
        least = fmin(least, distance);
    }
    return reject_absent(c, nearest);
}

static bool match_text(const comparison *c, const cs_categories *cells) {
    size_t wanted = cs_find_name(&cells->texts, c->value->spelling);
    if (wanted == CARTSUM_NOWHERE) {
        cs_nearest found = {.typed = c->value->spelling};
        for (size_t i = 0; i < cells->texts.count && cs_tick(&c->rows->context, 256); i++)
            cs_consider_word(&found, cells->texts.names[i]);
        return reject_absent(c, found.best);
    }
    for (size_t option = 0; option < c->rows->table.row_count; option++)
        c->meets[option] |= cells->number_of[option] == wanted;
    return true;
}

enum { DATE_BYTES = sizeof "2026-05-31" - 1 };

static bool starts_with_date(text t) {
    bool is_date = t.length >= DATE_BYTES;
    for (size_t i = 0; is_date && i < DATE_BYTES; i++)
        is_date = i == 4 || i == 7 ? t.bytes[i] == '-' : is_digit(t.bytes[i]);
    return is_date;
}

/* Dates that start with the year are in order as text. A time of day after one is ignored. */
static bool compare_dates(const comparison *c, const cs_categories *cells) {
    cartsum_rows *rows = c->rows;
    text date = c->value->spelling;
    if (date.length != DATE_BYTES || !starts_with_date(date))
        return reject_word(rows, CARTSUM_CAUSE_BAD_REQUEST, c->rule, c->value, CARTSUM_NOWHERE,
                           "only numbers, and dates such as 2026-05-31, have an order");
    for (size_t option = 0; option < rows->table.row_count; option++) {
        text cell = cells->texts.names[cells->number_of[option]];
        if (!starts_with_date(cell)) {
            return cs_reject_cell(rows, cs_fault_in(CARTSUM_CAUSE_INEXACT, "rule"),
                                  &rows->table.columns[c->column->column], cs_row_of(rows, option),
                                  cs_format(&rows->context, "%s is not a date such as 2026-05-31",
                                            cs_quoted(&rows->context, cell)));
        }
        c->meets[option] |=
            (c->relation & outcome(memcmp(cell.bytes, date.bytes, DATE_BYTES))) != 0;
    }
    return true;
}

/* Quotes ask for the text, so that "007" is not 7. */
static bool compare(const comparison *c) {
    const cartsum_column *column = &c->rows->table.columns[c->column->column];
    cs_decimal number;
    bool as_text =
        c->relation == CS_EQUAL && (!column->numbers || (c->value->is_quoted && column->texts));
    if (!cs_tick(&c->rows->context, 8 * c->rows->table.row_count)) return false;
    if (!as_text && cs_read_decimal(c->value->spelling, &number))
        return cs_require_numbers(c->rows, c->rule, c->column) && compare_numbers(c, number);
    const cs_categories *cells = cs_categories_of(c->rows, c->column->column);
    return cells && (c->relation == CS_EQUAL ? match_text(c, cells) : compare_dates(c, cells));
}

/* ---- Conditions ---- */

static bool *options_passing(cartsum_rows *rows, size_t rule, const cs_test *test) {
    bool is_negated = test->relation == (CS_LESS | CS_GREATER);
    comparison c = {rows,
                    rule,
                    test->column,
                    NULL,
                    is_negated ? CS_EQUAL : test->relation,
                    cs_alloc_zeroed(&rows->context, rows->table.row_count, sizeof(bool))};
    for (c.value = test->values; c.value; c.value = c.value->next) {
        if (!c.meets || !compare(&c)) return NULL;
    }
    for (size_t option = 0; is_negated && option < rows->table.row_count; option++)
        c.meets[option] = !c.meets[option];
    return c.meets;
}

bool *cs_options_meeting(cartsum_rows *rows, size_t rule, const cs_test *condition) {
    size_t count = rows->table.row_count;
    bool *any = cs_alloc_zeroed(&rows->context, 2 * count, sizeof *any);
    if (!any) return NULL;
    bool *all = memset(any + count, true, count); /* of the tests since the last `or` */
    for (const cs_test *test = condition; test; test = test->next) {
        bool *passes = test->inner ? cs_options_meeting(rows, rule, test->inner)
                                   : options_passing(rows, rule, test);
        if (!passes) return NULL;
        for (size_t option = 0; option < count; option++) {
            any[option] |= test->follows_or && all[option];
            all[option] = passes[option] && (test->follows_or || all[option]);
        }
        cs_free(&rows->context, passes);
    }
    for (size_t option = 0; option < count; option++) any[option] |= all[option];
    return any;
}
