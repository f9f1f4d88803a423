/* Counts and times to three digits, in the unit that a person would say. */
#ifndef CLI_CORE_QUANTITY_H
#define CLI_CORE_QUANTITY_H

/* Returned by value, so that redrawing the progress bar allocates nothing. */
typedef struct quantity {
    char words[32];
} quantity;

quantity spell_count(double count);     /* 2.78 million */
quantity spell_seconds(double seconds); /* 17.5 min */

#endif
