/* Errors and notices, worded once, with each argument, group and cell as the front end names it. */
#ifndef CS_TABLE_REPORT_H
#define CS_TABLE_REPORT_H

#include "table/rows.h"

/* What is at fault. */
typedef struct cs_fault {
    cartsum_cause cause;
    const char *argument;
    size_t index, column, row, position;
} cs_fault;

static inline cs_fault cs_fault_in(cartsum_cause cause, const char *argument) {
    return (cs_fault){cause,           argument,        CARTSUM_NOWHERE,
                      CARTSUM_NOWHERE, CARTSUM_NOWHERE, CARTSUM_NOWHERE};
}

/* These return false. A bad request is CARTSUM_BAD_ARGUMENT, and the rest CARTSUM_BAD_INPUT. */
bool cs_reject(cartsum_rows *rows, cs_fault fault, const char *format, ...) CS_PRINTF(3, 4);
bool cs_reject_request(cartsum_rows *rows, const char *argument, const char *format, ...)
    CS_PRINTF(3, 4);
bool cs_reject_together(cartsum_rows *rows, const char *argument, const char *other);
bool cs_reject_cell(cartsum_rows *rows, cs_fault fault, const cartsum_column *column, size_t row,
                    const char *problem);
bool cs_reject_missing(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                       size_t row);
/* The rule is the one at fault.index, and `position` the byte of it to point at. */
bool cs_reject_rule(cartsum_rows *rows, cs_fault fault, size_t position, const char *problem);

void cs_notify(cartsum_rows *rows, cs_fault fault, const char *format, ...) CS_PRINTF(3, 4);

/* Words a failure that a solver has recorded in the context, unless that is done already. Its
 * positions are in this column, which the argument names. Returns false. */
bool cs_word_failure(cartsum_rows *rows, const char *argument, size_t column);

const char *cs_name_argument(cartsum_rows *rows, const char *argument);
const char *cs_quote_rule(cartsum_rows *rows, size_t rule);

/* The end of a message that offers the nearest name, if there is one. */
const char *cs_offer(cartsum_rows *rows, text nearest);

#endif
