/* The long flags that each command had when it was released.
 *
 * Scripts may abbreviate those, so an abbreviation that fits just one of them keeps meaning it,
 * whatever flags come later. A new flag needs no entry here, but its whole name must not be such an
 * abbreviation. */
#ifndef CLI_FLAGS_RELEASED_FLAGS_H
#define CLI_FLAGS_RELEASED_FLAGS_H

#include <stdbool.h>

bool was_released(const char *command_name, const char *flag_name);

#endif
