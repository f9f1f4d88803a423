/* Signs that a request, though valid, is not what its author meant. */
#ifndef CLI_SELECT_REQUEST_CHECKS_H
#define CLI_SELECT_REQUEST_CHECKS_H

#include "read/arrays.h"

/* Gives a notice if two groups have names like RB and rb, or one name in two files. */
void notice_look_alike_groups(const array_set *arrays);

/* For maxconv: gives a notice if an array's labels are counts that skip or go back. */
void notice_unordered_labels(const array_set *arrays);

#endif
