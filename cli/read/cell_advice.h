/* Text where a number should be is often no typing error, but a sign that its row or column is not
 * data. Advice is given only where that is plausible, since following it leaves something out. */
#ifndef CLI_READ_CELL_ADVICE_H
#define CLI_READ_CELL_ADVICE_H

#include "read/guess_decimal_mark.h"

/* "; if ..., add FLAGS", to follow "is not a number"; or "". */
const char *advice_for_text(cell_address at);

#endif
