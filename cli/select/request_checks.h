/* Signs that a request, though valid, is not what its author meant. These checks need only the
 * groups' names, the options' labels and the request, and know nothing of cells or columns. */
#ifndef CLI_SELECT_REQUEST_CHECKS_H
#define CLI_SELECT_REQUEST_CHECKS_H

#include "read/arrays.h"

/* Gives a notice if two groups have names like RB and rb, or one name in two files. */
void notice_look_alike_groups(const array_set *arrays);

/* For maxconv: gives a notice if an array's labels are counts that skip or go back. */
void notice_unordered_labels(const array_set *arrays);

typedef struct label_check label_check;

/* NULL if the options have no labels, so that no set needs checking. */
label_check *open_label_check(const array_set *arrays);

/* Gives a notice, and returns true, at the first set that holds one label twice. The sets are
 * `count` rows of `width` positions, as cartsum_choose writes them. */
bool notice_repeated_label(label_check *check, const uint32_t *rows, size_t count, size_t width);

/* The end of a message that no total is from `low` to `high`: blank, unless they are equal. */
const char *exact_total_advice(int64_t low, int64_t high);

#endif
