#include "table/report.h"

#include <stdio.h>

/* ---- The front end's words. It runs in its own floating-point mode. ---- */

static const char *keep_name(cartsum_rows *rows, const char *name) {
    cs_use_default_float_mode();
    return name ? cs_format(&rows->context, "%s", name) : NULL;
}

static const cartsum_front_end *front_end(cartsum_rows *rows) {
    cs_restore_float_mode(rows->context.callers_mode);
    return &rows->request.front_end;
}

const char *cs_name_argument(cartsum_rows *rows, const char *argument) {
    const cartsum_front_end *f = front_end(rows);
    const char *name =
        keep_name(rows, f->name_argument ? f->name_argument(f->context, argument) : NULL);
    return name ? name : argument;
}

static const char *name_group(cartsum_rows *rows, size_t group) {
    const cartsum_front_end *f = front_end(rows);
    const char *name = keep_name(rows, f->name_group ? f->name_group(f->context, group) : NULL);
    return name ? name
                : cs_format(&rows->context, "group %s",
                            cs_quoted(&rows->context, rows->groups[group].name));
}

static const char *name_cell(cartsum_rows *rows, const cartsum_column *column, size_t row) {
    const cartsum_front_end *f = front_end(rows);
    const char *name = keep_name(rows, f->name_cell ? f->name_cell(f->context, column, row) : NULL);
    return name ? name : cs_format(&rows->context, "row %zu", row);
}

/* ---- Reports ---- */

CS_PRINTF(4, 0)
static void fill_report(cartsum_report *report, cartsum_status status, cs_fault fault,
                        const char *format, va_list arguments) {
    *report = (cartsum_report){.status = status,
                               .cause = fault.cause,
                               .argument = fault.argument,
                               .index = fault.index,
                               .column = fault.column,
                               .row = fault.row,
                               .position = fault.position};
    vsnprintf(report->message, sizeof report->message, format, arguments);
}

/* After a failure to allocate a name, that failure is the one to report. */
CS_PRINTF(3, 0)
static void reject(cartsum_rows *rows, cs_fault fault, const char *format, va_list arguments) {
    bool is_request = fault.cause == CARTSUM_CAUSE_BAD_REQUEST;
    if (rows->context.error.status != CARTSUM_OK) return;
    fill_report(&rows->report, is_request ? CARTSUM_BAD_ARGUMENT : CARTSUM_BAD_INPUT, fault, format,
                arguments);
    rows->context.error.status = rows->report.status;
}

bool cs_reject(cartsum_rows *rows, cs_fault fault, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    reject(rows, fault, format, arguments);
    va_end(arguments);
    return false;
}

bool cs_reject_request(cartsum_rows *rows, const char *argument, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *problem = cs_format_list(&rows->context, format, arguments);
    va_end(arguments);
    return problem && cs_reject(rows, cs_fault_in(CARTSUM_CAUSE_BAD_REQUEST, argument), "%s %s",
                                cs_name_argument(rows, argument), problem);
}

bool cs_reject_together(cartsum_rows *rows, const char *argument, const char *other) {
    return cs_reject_request(rows, argument, "and %s can't be used together",
                             cs_name_argument(rows, other));
}

bool cs_reject_cell(cartsum_rows *rows, cs_fault fault, const cartsum_column *column, size_t row,
                    const char *problem) {
    for (size_t i = 0; i < rows->table.column_count; i++) {
        if (column == &rows->table.columns[i]) fault.column = i;
    }
    fault.row = row;
    return cs_reject(rows, fault, "%s: %s", name_cell(rows, column, row), problem);
}

bool cs_reject_missing(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                       size_t row) {
    const char *name = column->name.length ? cs_quoted(&rows->context, column->name)
                                           : cs_format(&rows->context, "the %s", argument);
    return cs_reject_cell(rows, cs_fault_in(CARTSUM_CAUSE_MISSING_CELL, argument), column, row,
                          cs_format(&rows->context, "%s is missing", name));
}

const char *cs_quote_rule(cartsum_rows *rows, size_t rule) {
    enum { SHOWN_CHARACTERS = 100 };
    text whole = cs_trimmed(text_of(rows->request.rules[rule]));
    text rest = whole;
    for (int i = 0; i < SHOWN_CHARACTERS && rest.length; i++) cs_take_character(&rest);
    return cs_format(&rows->context, "'%.*s%s'", (int)(whole.length - rest.length), whole.bytes,
                     rest.length ? "..." : "");
}

const char *cs_offer(cartsum_rows *rows, text nearest) {
    return nearest.bytes ? cs_format(&rows->context, "; the nearest is %s",
                                     cs_quoted(&rows->context, nearest))
                         : "";
}

bool cs_reject_rule(cartsum_rows *rows, cs_fault fault, size_t position, const char *problem) {
    const char *source = rows->request.rules[fault.index];
    size_t character = 1;
    for (text before = {source, position}; before.length > 0; character++)
        cs_take_character(&before);
    text rest = cs_trimmed(text_of(source + position));
    const char *place = !position      ? ""
                        : !rest.length ? ", at its end"
                                       : cs_format(&rows->context, ", at character %zu, %s",
                                                   character, cs_quoted(&rows->context, rest));
    fault.position = position;
    return cs_reject(rows, fault, "the rule %s%s: %s", cs_quote_rule(rows, fault.index), place,
                     problem);
}

void cs_notify(cartsum_rows *rows, cs_fault fault, const char *format, ...) {
    if (!rows->request.front_end.notify || rows->context.error.status != CARTSUM_OK) return;
    cartsum_report notice;
    va_list arguments;
    va_start(arguments, format);
    fill_report(&notice, CARTSUM_OK, fault, format, arguments);
    va_end(arguments);
    const cartsum_front_end *f = front_end(rows);
    f->notify(f->context, &notice);
    cs_use_default_float_mode();
}

/* ---- The solvers' failures ---- */

typedef struct column_places {
    cartsum_rows *rows;
    size_t column;
} column_places;

/* The array after the groups is the extra one. */
static const char *name_place(const void *names, size_t array, size_t position) {
    cartsum_rows *rows = ((const column_places *)names)->rows;
    const cartsum_column *column = &rows->table.columns[((const column_places *)names)->column];
    if (array == rows->group_count)
        return rows->payee_of ? "a fee" : name_cell(rows, &rows->prior.columns[1], position);
    if (position == CARTSUM_NOWHERE) return name_group(rows, array);
    return name_cell(rows, column, cs_row_of(rows, rows->starts[array] + position));
}

bool cs_word_failure(cartsum_rows *rows, const char *argument, size_t column) {
    const cartsum_error *error = &rows->context.error;
    cartsum_report *report = &rows->report;
    if (report->status != CARTSUM_OK) return false;
    column_places places = {rows, column};
    bool in_group = error->array < rows->group_count;
    bool in_cell = in_group && error->position != CARTSUM_NOWHERE;
    bool in_prior = !in_group && error->position < rows->prior.row_count;
    const char *message = error->message;
    if (error->array != CARTSUM_NOWHERE) {
        message = cs_rename_places(&rows->context, message, name_place, &places);
    } else if (in_prior) {
        message = cs_format(&rows->context, "%s: %s",
                            name_place(&places, rows->group_count, error->position), message);
    }
    *report = (cartsum_report){.status = error->status,
                               .argument = in_prior  ? "prior"
                                           : in_cell ? argument
                                                     : NULL,
                               .index = CARTSUM_NOWHERE,
                               .position = CARTSUM_NOWHERE,
                               .column = in_cell ? column : CARTSUM_NOWHERE,
                               .row = in_prior ? error->position : CARTSUM_NOWHERE};
    if (in_cell) report->row = cs_row_of(rows, rows->starts[error->array] + error->position);
    snprintf(report->message, sizeof report->message, "%s", *message ? message : error->message);
    return false;
}
