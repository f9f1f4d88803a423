/* Telling comments from rows. A line that starts with # or // is a comment, but so do names such as
 * "#4 nut" start. A line's shape, that is which of its cells are numbers, shows whether it would
 * fit among the rows around it. */
#ifndef CLI_READ_COMMENTS_H
#define CLI_READ_COMMENTS_H

#include "read/table_inside.h"

typedef struct line_shape {
    size_t width;            /* up to the last cell that isn't blank */
    uint64_t numbers, texts; /* a bit for each of the first cells */
    text first, last;
} line_shape;

/* Start with the first two set, and the rest zero. */
typedef struct comment_finder {
    table *t;
    const read_options *options;
    const char *next_row; /* the first line below the comments last seen, and its shape */
    line_shape below;
    bool kept_noticed, dropped_noticed;
} comment_finder;

/* A line being split: its text, its number, and how many cells the rows above it have. */
typedef struct current_line {
    const char *start;
    size_t number, cells_above;
} current_line;

/* Fails, or gives a notice, where the line could be either. */
bool is_comment(comment_finder *finder, current_line line);

/* numpy.savetxt writes its header as a comment. If this one is `width` words, they are kept in
 * t->commented_header. */
void note_commented_header(table *t, const char *comment, size_t line, size_t width);

#endif
