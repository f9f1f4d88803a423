/* A count and a k-th sum are one question, asked from opposite ends: each method answers both. */
#ifndef CS_COUNTING_QUESTION_H
#define CS_COUNTING_QUESTION_H

#include "counting/lattice.h"

/* With `finds_reach`, `count` is a rank that exists, and `reach` is at least its sum until the
 * answer lowers it to that. Otherwise the answer sets `count` to the number of sums within `reach`.
 */
typedef struct cs_question {
    bool finds_reach;
    uint64_t reach;
    cs_big count;
} cs_question;

#endif
