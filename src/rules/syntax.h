/* The language of rules (docs/rules.md), from text to a tree. Names are looked up later. */
#ifndef CS_RULES_SYNTAX_H
#define CS_RULES_SYNTAX_H

#include "decimal/decimal.h"

/* A column's name or a value, without its quotes. */
typedef struct cs_word {
    text spelling;
    size_t position; /* of its first byte in the rule */
    bool is_quoted;
    size_t column;        /* what a name stands for, once it is looked up */
    struct cs_word *next; /* in a list of values, or among all the names of a rule */
} cs_word;

/* Each bit admits one outcome of a comparison. */
typedef enum cs_relation { CS_LESS = 1, CS_EQUAL = 2, CS_GREATER = 4 } cs_relation;

/* A condition is a list of tests, in which `and` binds more tightly than `or`. */
typedef struct cs_test {
    bool follows_or;
    struct cs_test *inner; /* a condition in brackets, or else NULL and the next three */
    cs_word *column;
    unsigned relation;
    cs_word *values; /* it holds if it does for any */
    struct cs_test *next;
} cs_test;

typedef enum cs_term_kind { CS_CONSTANT, CS_COUNT, CS_ANY, CS_SUM, CS_DISTINCT } cs_term_kind;

typedef struct cs_rule_term {
    cs_term_kind kind;
    cs_decimal factor;  /* negated on the right side */
    cs_word *column;    /* of CS_SUM and CS_DISTINCT */
    cs_test *condition; /* or NULL */
    struct cs_rule_term *next;
} cs_rule_term;

/* The sum of the terms stands in this relation to 0. A blank line or a comment has no terms. */
typedef struct cs_parsed_rule {
    cs_rule_term *terms;
    unsigned relation;
    cs_word *per;     /* or NULL */
    cs_word *columns; /* every name of a column in it, in order */
} cs_parsed_rule;

/* A mistake is CARTSUM_BAD_INPUT, and the error's position is its byte in the text. The tree points
 * into the text and the context's memory. */
bool cs_parse_rule(cs_context *context, const char *source, cs_parsed_rule *rule);

#endif
