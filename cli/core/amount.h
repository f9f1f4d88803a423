/* Sizes, counts and times to three digits, in the unit that a person would say. */
#ifndef CLI_CORE_AMOUNT_H
#define CLI_CORE_AMOUNT_H

/* Returned by value, so that reporting a lack of memory needs none. */
typedef struct amount {
    char words[32];
} amount;

amount spell_bytes(double bytes);     /* 1.43 GB */
amount spell_count(double count);     /* 2.78 million */
amount spell_seconds(double seconds); /* 17.5 min */

#endif
