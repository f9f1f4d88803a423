/* Whether a row's numbers are the total, the mean or the like of other rows, to the digits shown.
 */
#ifndef CLI_READ_SUMMARY_PROOF_H
#define CLI_READ_SUMMARY_PROOF_H

#include "read/table.h"

typedef struct row_range {
    size_t begin, end;
} row_range;

/* Whether any number in the row is what its name, such as Mean, promises of those rows. */
bool sums_up(const table *t, size_t row, text name, row_range rows);

/* Whether the last row has no name, and each number in it is the total of those above. */
bool ends_in_unnamed_total(const table *t);

#endif
