/* Charts as SVG, one panel under another.
 *
 *     output *svg = begin_charts(path, "Totals", 1);
 *     chart_frame frame = {.title = "dice.csv", .x_label = "Sum", .y_label = "Probability"};
 *     frame_points(&frame, points);
 *     chart *c = begin_chart(svg, 0, &frame);
 *     draw_sticks(c, points);
 *     end_chart(c);
 *     end_charts(svg);
 *
 * Of the points that fall on one narrow strip only those that show are drawn, so a million of them
 * make the same picture as drawing them all would, in a small file. */
#ifndef CLI_WRITE_CHART_H
#define CLI_WRITE_CHART_H

#include "write/output.h"

enum { MAX_PANELS = 100 }; /* a taller picture is more than viewers show well */

/* No y is negative. A point whose x is not finite, or is outside the frame, is left out. */
typedef struct chart_points {
    const double *x, *y;
    size_t count;
} chart_points;

/* Zero-initialise it, give it its texts, and let frame_points set the rest. */
typedef struct chart_frame {
    const char *title, *note; /* above the panel, left and right; the note may be NULL */
    const char *x_label, *y_label;
    bool italic_x_label;
    bool whole_x;   /* puts ticks only at whole numbers */
    bool percent_y; /* marks heights as percentages of the tallest */
    bool framed;
    double min_x, max_x, max_y;
} chart_frame;

typedef struct chart chart;

/* Widens the frame to hold these points. */
void frame_points(chart_frame *frame, chart_points points);

output *begin_charts(const char *path, const char *title, size_t panels);
void end_charts(output *svg);

/* Draws the texts and axes of a panel, from 0. */
chart *begin_chart(output *svg, size_t panel, const chart_frame *frame);
void end_chart(chart *c);

/* The points may come in any order. */
void draw_sticks(chart *c, chart_points points);

/* The points come by rising x. */
void draw_line(chart *c, chart_points points);

/* Writes the x of the tallest few points, with so many decimals, wherever that covers nothing that
 * was drawn before. */
void draw_captions(chart *c, chart_points points, int decimals);

#endif
