/* Escaping the user's own text, such as labels, so that a terminal, a spreadsheet or a parser shows
 * it and never acts on it. */
#ifndef CLI_CORE_ESCAPE_H
#define CLI_CORE_ESCAPE_H

#include "core/text.h"

typedef enum escape_style {
    ESCAPE_TERMINAL, /* control characters are spelled out, as in \x1b */
    ESCAPE_CSV,      /* quoted where needed, with a ' before what a spreadsheet would run */
    ESCAPE_TSV,      /* the same, with tabs and line breaks spelled out */
    ESCAPE_JSON,     /* a string, with its quotes */
    ESCAPE_XML       /* for SVG, in an element or an attribute */
} escape_style;

/* The most bytes that escape_text writes. */
static inline size_t escaped_bytes(text t) { return 6 * t.length + 3; }

/* Returns the end of what it wrote. Bytes that aren't UTF-8 become U+FFFD. */
char *escape_text(char *out, text t, escape_style style);

/* The same for a Markdown table, in twice the room. A backslash goes before whatever could end the
 * cell or start emphasis, code, a link, a formula or HTML. */
char *escape_markdown(char *out, text t);

#endif
