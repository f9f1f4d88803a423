/* What a column seems to hold, from its heading and its cells together. */
#ifndef CLI_READ_COLUMN_MEANING_H
#define CLI_READ_COLUMN_MEANING_H

#include "read/table.h"

/* What a column of numbers may be, if not values. Those up to DATES can name groups. */
typedef enum doubt { NO_DOUBT, IDS, ROW_NUMBERS, YEARS, DATES, QUANTITIES, SUMMARIES } doubt;

/* To follow "looks like". */
extern const char *const doubt_names[];

doubt doubt_about(const table *t, size_t column);

/* Whether it is meant to hold prices, even if its cells are not numbers. */
bool suggests_prices(const table *t, size_t column);

#endif
