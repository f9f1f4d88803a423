/* Counts and times to three digits, in the unit that a person would say. */
#ifndef CLI_CORE_AMOUNT_H
#define CLI_CORE_AMOUNT_H

/* Returned by value, so that redrawing the progress bar allocates nothing. */
typedef struct amount {
    char words[32];
} amount;

amount spell_count(double count);     /* 2.78 million */
amount spell_seconds(double seconds); /* 17.5 min */

#endif
