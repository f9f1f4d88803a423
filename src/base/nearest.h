/* Finding the word that someone meant to type.
 *
 *     cs_nearest found = {.typed = word};
 *     for (...) cs_consider_word(&found, name);
 *     if (found.is_close) ...
 */
#ifndef CS_BASE_NEAREST_H
#define CS_BASE_NEAREST_H

#include "base/text.h"

typedef struct cs_nearest {
    text typed;
    text best; /* the first of the nearest words; its bytes are NULL until there is one */
    size_t distance;
    bool is_close; /* enough to be a slip of the fingers */
} cs_nearest;

void cs_consider_word(cs_nearest *found, text word);

#endif
