/* Finding the word that someone meant to type.
 *
 *     suggestion s = {.typed = word};
 *     for (...) consider_word(&s, text_of(name));
 *     if (s.best.length) ...
 */
#ifndef CLI_FLAGS_SUGGESTION_H
#define CLI_FLAGS_SUGGESTION_H

#include "core/text.h"

typedef struct suggestion {
    text typed;
    text best; /* the first of the nearest words, or empty while none is near enough */
    size_t distance;
} suggestion;

void consider_word(suggestion *s, text word);

/* "; did you mean PREFIXBEST?", or nothing. */
const char *did_you_mean(const suggestion *s, const char *prefix);

#endif
