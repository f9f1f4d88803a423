#include "write/chart.h"

#include <math.h>

#include "core/memory.h"

enum {
    /* One panel, and the edges of its plotting area, in pixels. */
    WIDTH = 800,
    HEIGHT = 360,
    LEFT = 84,
    RIGHT = WIDTH - 28,
    TOP = 58,
    BOTTOM = HEIGHT - 52,
    /* Strips of half a pixel: narrower ones would only make the file larger. */
    STRIPS = 2 * (RIGHT - LEFT),
    /* More captions would crowd the points. */
    MAX_CAPTIONS = 6,
    CAPTION_HEIGHT = 14,
    /* The characters that fit in a line of the title's size, and the most that a note takes. */
    TITLE_CHARACTERS = 68,
    NOTE_CHARACTERS = 60
};

typedef struct axis {
    double low, high, step;
} axis;

/* The tallest point of a strip, as given and on the page. */
typedef struct mark {
    double value, height;
    double x, y;
    bool present, captioned;
} mark;

struct chart {
    output *svg;
    axis across, up;
    double drawn_top[STRIPS]; /* how far up the page each strip is drawn on */
};

/* ---- Axes ---- */

void frame_points(chart_frame *frame, chart_points points) {
    for (size_t i = 0; i < points.count; i++) {
        double x = points.x[i];
        if (!isfinite(x)) continue;
        frame->min_x = frame->framed ? fmin(frame->min_x, x) : x;
        frame->max_x = frame->framed ? fmax(frame->max_x, x) : x;
        frame->max_y = fmax(frame->max_y, points.y[i]);
        frame->framed = true;
    }
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double rough) {
    double power = pow(10, floor(log10(rough)));
    double digit = rough / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static double max_magnitude(const axis *a) { return fmax(fabs(a->low), fabs(a->high)); }

static axis choose_across(const chart_frame *frame) {
    const double farthest = 1e307; /* leaves room for the margins and the span */
    axis a = {fmin(fmax(frame->min_x, -farthest), farthest),
              fmin(fmax(frame->max_x, -farthest), farthest), 0};
    double margin = a.high > a.low ? (a.high - a.low) * 0.08 : 1;
    margin = fmax(margin, fmax(1e-9 * max_magnitude(&a), 1e-300));
    a.low -= margin;
    a.high += margin;
    bool long_labels =
        max_magnitude(&a) >= 1e7 || a.high - a.low < 1e-6 * fmax(max_magnitude(&a), 1);
    a.step = round_step((a.high - a.low) / (long_labels ? 5 : 9));
    if (frame->whole_x) a.step = fmax(a.step, 1);
    return a;
}

static double share_across(const chart *c, double value) {
    return (value - c->across.low) / (c->across.high - c->across.low);
}

static double x_of(const chart *c, double value) {
    return LEFT + share_across(c, value) * (RIGHT - LEFT);
}

static double y_of(const chart *c, double height) {
    return BOTTOM - height / c->up.high * (BOTTOM - TOP);
}

static const char *tick_label(const axis *a, double value) {
    int decimals = (int)fmax(0, ceil(-log10(a->step) - 1e-9));
    if (max_magnitude(a) < 1e13 && decimals < 10) return formatted("%.*f", decimals, value);
    return formatted("%.*g", (int)ceil(log10(max_magnitude(a) / a->step)) + 1, value);
}

static void draw_axes(const chart *c, const chart_frame *frame) {
    output *svg = c->svg;
    double unit = frame->percent_y ? c->up.step / 20 : 1;
    for (int tick = 0; tick * c->up.step <= c->up.high; tick++) {
        double y = y_of(c, tick * c->up.step);
        put_format(svg, "<path d=\"M%d %.1fH%d\" stroke=\"#e6e8eb\"/>", LEFT, y, RIGHT);
        put_format(svg, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%.3g</text>\n", LEFT - 8,
                   y + 4, tick * c->up.step / unit);
    }
    const axis *a = &c->across;
    for (int64_t tick = (int64_t)ceil(a->low / a->step); (double)tick * a->step <= a->high;
         tick++) {
        double value = (double)tick * a->step;
        put_format(svg, "<path d=\"M%.1f %dv5\" stroke=\"#57606a\"/>", x_of(c, value), BOTTOM);
        put_format(svg, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>\n",
                   x_of(c, value), BOTTOM + 19, tick_label(a, value));
    }
    put_format(svg, "<path d=\"M%d %dH%d\" stroke=\"#57606a\"/>\n", LEFT, BOTTOM, RIGHT);
    put_format(svg, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\"%s>", (LEFT + RIGHT) / 2,
               BOTTOM + 40, frame->italic_x_label ? " font-style=\"italic\"" : "");
    put_escaped(svg, text_of(frame->x_label), ESCAPE_XML);
    put_format(svg,
               "</text>\n<text transform=\"translate(18 %d) rotate(-90)\" text-anchor=\"middle\">",
               (TOP + BOTTOM) / 2);
    put_escaped(svg, text_of(frame->y_label), ESCAPE_XML);
    put_string(svg, "</text>\n");
}

static void draw_title(output *svg, const chart_frame *frame) {
    text rest = text_of(frame->title);
    size_t note_width = frame->note ? min_size(strlen(frame->note), NOTE_CHARACTERS) : 0;
    for (size_t i = note_width * 3 / 4; i < TITLE_CHARACTERS && rest.length; i++)
        cs_take_character(&rest);
    put_format(svg, "<text x=\"%d\" y=\"30\" font-size=\"15\" fill=\"#1f2328\">", LEFT);
    put_escaped(svg, text_between(frame->title, rest.bytes), ESCAPE_XML);
    put_string(svg, rest.length ? "...</text>\n" : "</text>\n");
    if (!frame->note) return;
    put_format(svg, "<text x=\"%d\" y=\"30\" text-anchor=\"end\">", RIGHT);
    put_escaped(svg, text_of(frame->note), ESCAPE_XML);
    put_string(svg, "</text>\n");
}

/* ---- Points ---- */

/* STRIPS for a value outside the frame. */
static size_t strip_of(const chart *c, double value) {
    double share = share_across(c, value);
    return share >= 0 && share <= 1 ? (size_t)(share * (STRIPS - 1)) : STRIPS;
}

static mark *tallest_in_strips(const chart *c, chart_points points) {
    mark *marks = allocate(STRIPS, sizeof *marks);
    for (size_t i = 0; i < points.count; i++) {
        size_t strip = strip_of(c, points.x[i]);
        double height = points.y[i];
        if (strip == STRIPS || (marks[strip].present && marks[strip].height >= height)) continue;
        /* A point too low to see still shows as a dot. */
        double y = fmin(y_of(c, height), BOTTOM - 1.5);
        marks[strip] = (mark){points.x[i], height, x_of(c, points.x[i]), y, true, false};
    }
    return marks;
}

void draw_sticks(chart *c, chart_points points) {
    mark *marks = tallest_in_strips(c, points);
    put_string(c->svg, "<path class=\"peaks\" stroke=\"#1f5fbf\" stroke-width=\"1.4\" d=\"");
    for (size_t i = 0; i < STRIPS; i++) {
        if (!marks[i].present) continue;
        put_format(c->svg, "M%.1f %dV%.1f", marks[i].x, BOTTOM, marks[i].y);
        c->drawn_top[i] = fmin(c->drawn_top[i], marks[i].y);
    }
    put_string(c->svg, "\"/>\n");
    release(marks);
}

/* A line passes through the lowest and the tallest of a strip's points, in their order. Returns
 * the first point of the next strip. */
static size_t find_turns(const chart *c, chart_points points, size_t first, size_t turns[2]) {
    size_t strip = strip_of(c, points.x[first]);
    size_t lowest = first;
    size_t tallest = first;
    size_t end = first + 1;
    for (; end < points.count && strip_of(c, points.x[end]) == strip; end++) {
        if (points.y[end] < points.y[lowest]) lowest = end;
        if (points.y[end] > points.y[tallest]) tallest = end;
    }
    turns[0] = min_size(lowest, tallest);
    turns[1] = max_size(lowest, tallest);
    return end;
}

void draw_line(chart *c, chart_points points) {
    put_string(c->svg, "<polyline class=\"line\" fill=\"none\" stroke=\"#d1531a\" "
                       "stroke-linejoin=\"round\" points=\"");
    for (size_t first = 0; first < points.count;) {
        size_t strip = strip_of(c, points.x[first]);
        size_t turns[2];
        first = find_turns(c, points, first, turns);
        for (int i = turns[0] == turns[1]; strip < STRIPS && i < 2; i++) {
            double y = y_of(c, points.y[turns[i]]);
            put_format(c->svg, "%.1f,%.1f ", x_of(c, points.x[turns[i]]), y);
            c->drawn_top[strip] = fmin(c->drawn_top[strip], y);
        }
    }
    put_string(c->svg, "\"/>\n");
}

/* Whether a caption over this mark would touch nothing that is drawn, and no other caption. */
static bool has_room(const chart *c, const mark *marks, const mark *own, double half_width) {
    if (own->x - half_width < LEFT - 6 || own->x + half_width > WIDTH) return false;
    for (size_t i = 0; i < STRIPS; i++) {
        double gap = fabs(LEFT + (double)i / 2 - own->x);
        if (gap < half_width && c->drawn_top[i] < own->y - 2) return false;
        if (marks[i].captioned && gap < 2 * half_width &&
            fabs(marks[i].y - own->y) < CAPTION_HEIGHT)
            return false;
    }
    return true;
}

void draw_captions(chart *c, chart_points points, int decimals) {
    mark *marks = tallest_in_strips(c, points);
    const char *longest = formatted("%.*f", decimals, max_magnitude(&c->across));
    double half_width = 3.5 * (double)strlen(longest) + 2;
    double min_height = c->up.high / 50; /* a caption on the axis would name nothing to be seen */
    for (int captions = 0; captions < MAX_CAPTIONS; captions++) {
        mark *best = NULL;
        for (mark *m = marks; m < marks + STRIPS; m++) {
            if (m->captioned || m->height <= (best ? best->height : min_height)) continue;
            if (has_room(c, marks, m, half_width)) best = m;
        }
        if (!best) break;
        best->captioned = true;
        put_format(c->svg,
                   "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" font-size=\"11\" "
                   "fill=\"#1f2328\">%.*f</text>\n",
                   best->x, best->y - 5, decimals, best->value);
    }
    release(marks);
}

/* ---- Panels ---- */

chart *begin_chart(output *svg, size_t panel, const chart_frame *frame) {
    chart *c = allocate(1, sizeof *c);
    double tallest = fmax(frame->max_y, 1e-300);
    c->svg = svg;
    c->across = choose_across(frame);
    c->up = (axis){0, tallest * 1.08, frame->percent_y ? tallest / 5 : round_step(tallest / 5)};
    for (size_t i = 0; i < STRIPS; i++) c->drawn_top[i] = BOTTOM;
    put_format(svg, "<g transform=\"translate(0 %zu)\">\n", panel * HEIGHT);
    draw_title(svg, frame);
    draw_axes(c, frame);
    return c;
}

void end_chart(chart *c) {
    put_string(c->svg, "</g>\n");
    release(c);
}

output *begin_charts(const char *path, const char *title, size_t panels) {
    output *svg = open_output(path);
    put_format(svg,
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%zu\" "
               "viewBox=\"0 0 %d %zu\" font-family=\"Helvetica, Arial, sans-serif\" "
               "font-size=\"12\" fill=\"#57606a\">\n<title>",
               WIDTH, panels * HEIGHT, WIDTH, panels * HEIGHT);
    put_escaped(svg, text_of(title), ESCAPE_XML);
    put_string(svg, "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    return svg;
}

void end_charts(output *svg) { put_string(svg, "</svg>\n"); }
