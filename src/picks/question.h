/* Checking a caller's groups and rules, and restating them as a pool. */
#ifndef CS_PICKS_QUESTION_H
#define CS_PICKS_QUESTION_H

#include "picks/relaxation.h"
#include "picks/scale.h"

typedef struct cs_question {
    cs_pool pool;
    cs_scale scale;
    size_t width;        /* of a row */
    cartsum_picks rules; /* for messages; its arrays are not read again */
} cs_question;

size_t cs_row_width(const cartsum_input *input, const cartsum_picks *picks);

/* It also opens the relaxation, with which it finds the extreme sets. Both must start as zeros. */
bool cs_read_question(cs_context *context, const cartsum_input *input, const cartsum_picks *picks,
                      cs_question *question, cs_relaxation *relaxation);

/* Fails because no set's total is allowed, although some are lighter and some heavier. */
bool cs_fail_between_totals(cs_context *context, const cs_question *question);

#endif
