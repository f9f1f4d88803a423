/* Of the peaks that fall on one narrow strip only the tallest is drawn, so a million of them make
 * the same picture as drawing them all would, in a small file. */
#include "isotopes/plot.h"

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
    /* More captions would crowd the peaks, and a longer title would run into the count of peaks. */
    MAX_CAPTIONS = 6,
    TITLE_CHARACTERS = 48
};

typedef struct axis {
    double low, high, step;
} axis;

typedef struct stick {
    double mass, probability;
    double x, y;
    bool present, captioned;
} stick;

typedef struct panel_view {
    output *svg;
    axis across, up;
    stick *strips;
} panel_view;

/* 1, 2 or 5 times a power of ten. */
static double round_step(double rough) {
    double power = pow(10, floor(log10(rough)));
    double digit = rough / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static double x_of(const panel_view *view, double mass) {
    const axis *a = &view->across;
    return LEFT + (mass - a->low) / (a->high - a->low) * (RIGHT - LEFT);
}

static double y_of(const panel_view *view, double probability) {
    return BOTTOM - probability / view->up.high * (BOTTOM - TOP);
}

static void choose_axes(panel_view *view, const plotted_peaks *peaks) {
    double lightest = peaks->count ? peaks->masses[0] : 1;
    double heaviest = lightest;
    double tallest = 1e-300;
    for (size_t i = 0; i < peaks->count; i++) {
        lightest = fmin(lightest, peaks->masses[i]);
        heaviest = fmax(heaviest, peaks->masses[i]);
        tallest = fmax(tallest, peaks->probabilities[i]);
    }
    double margin = heaviest > lightest ? fmax((heaviest - lightest) * 0.08, 1e-9 * heaviest) : 1;
    double ticks = heaviest < 1e7 ? 9 : 5;
    view->across = (axis){lightest - margin, heaviest + margin,
                          round_step((heaviest - lightest + 2 * margin) / ticks)};
    view->up = (axis){0, tallest * 1.08, round_step(tallest / 5)};
}

static void keep_tallest_in_strips(panel_view *view, const plotted_peaks *peaks) {
    for (size_t i = 0; i < peaks->count; i++) {
        double x = x_of(view, peaks->masses[i]);
        stick *strip = &view->strips[(size_t)((x - LEFT) / (RIGHT - LEFT) * (STRIPS - 1))];
        double probability = peaks->probabilities[i];
        if (strip->present && strip->probability >= probability) continue;
        /* A peak too low to see still shows as a dot. */
        double y = fmin(y_of(view, probability), BOTTOM - 1.5);
        *strip = (stick){peaks->masses[i], probability, x, y, true, false};
    }
}

static void draw_axes(const panel_view *view, bool ion) {
    output *svg = view->svg;
    for (int tick = 0; tick * view->up.step <= view->up.high; tick++) {
        double y = y_of(view, tick * view->up.step);
        put_format(svg, "<path d=\"M%d %.1fH%d\" stroke=\"#e6e8eb\"/>", LEFT, y, RIGHT);
        put_format(svg, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%.3g</text>\n", LEFT - 8,
                   y + 4, tick * view->up.step);
    }
    const axis *a = &view->across;
    int decimals = (int)fmax(0, ceil(-log10(a->step) - 1e-9));
    for (int64_t tick = (int64_t)ceil(a->low / a->step); (double)tick * a->step <= a->high;
         tick++) {
        double mass = (double)tick * a->step;
        put_format(svg, "<path d=\"M%.1f %dv5\" stroke=\"#57606a\"/>", x_of(view, mass), BOTTOM);
        put_format(svg, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%.*f</text>\n",
                   x_of(view, mass), BOTTOM + 19, decimals, mass);
    }
    put_format(svg, "<path d=\"M%d %dH%d\" stroke=\"#57606a\"/>\n", LEFT, BOTTOM, RIGHT);
    put_format(svg, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\"%s</text>\n", (LEFT + RIGHT) / 2,
               BOTTOM + 40, ion ? " font-style=\"italic\">m/z" : ">Mass (Da)");
    put_format(svg,
               "<text transform=\"translate(18 %d) rotate(-90)\" text-anchor=\"middle\">"
               "Probability</text>\n",
               (TOP + BOTTOM) / 2);
}

static void draw_sticks(const panel_view *view) {
    put_string(view->svg, "<path class=\"peaks\" stroke=\"#1f5fbf\" stroke-width=\"1.4\" d=\"");
    for (const stick *s = view->strips; s < view->strips + STRIPS; s++) {
        if (s->present) put_format(view->svg, "M%.1f %dV%.1f", s->x, BOTTOM, s->y);
    }
    put_string(view->svg, "\"/>\n");
}

/* Whether a caption over this stick would touch no other stick and no other caption. */
static bool has_room(const panel_view *view, const stick *own, double half_width) {
    if (own->x - half_width < LEFT - 6 || own->x + half_width > WIDTH) return false;
    for (const stick *s = view->strips; s < view->strips + STRIPS; s++) {
        if (!s->present || s == own) continue;
        double gap = fabs(s->x - own->x);
        if (gap < half_width && s->y < own->y - 2) return false;
        if (s->captioned && gap < 2 * half_width && fabs(s->y - own->y) < 14) return false;
    }
    return true;
}

static void draw_captions(const panel_view *view) {
    double half_width = 3.5 * (double)strlen(formatted("%.4f", view->across.high)) + 2;
    double least = view->up.high / 50; /* a caption on the axis would name nothing to be seen */
    for (int captions = 0; captions < MAX_CAPTIONS; captions++) {
        stick *best = NULL;
        for (stick *s = view->strips; s < view->strips + STRIPS; s++) {
            if (s->captioned || s->probability <= (best ? best->probability : least)) continue;
            if (has_room(view, s, half_width)) best = s;
        }
        if (!best) return;
        best->captioned = true;
        put_format(view->svg,
                   "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" font-size=\"11\" "
                   "fill=\"#1f2328\">%.4f</text>\n",
                   best->x, best->y - 5, best->mass);
    }
}

static void draw_title(output *svg, const plotted_peaks *peaks) {
    text rest = text_of(peaks->title);
    for (int i = 0; i < TITLE_CHARACTERS && rest.length; i++) take_character(&rest);
    put_format(svg, "<text x=\"%d\" y=\"30\" font-size=\"15\" fill=\"#1f2328\">", LEFT);
    put_escaped(svg, text_between(peaks->title, rest.bytes), ESCAPE_XML);
    put_string(svg, rest.length ? "...</text>\n" : "</text>\n");
    double covered = 0;
    for (size_t i = 0; i < peaks->count; i++) covered += peaks->probabilities[i];
    put_format(svg,
               "<text x=\"%d\" y=\"30\" text-anchor=\"end\">%zu peak%s, %.4g%% in all</text>\n",
               RIGHT, peaks->count, peaks->count == 1 ? "" : "s", 100 * covered);
}

void plot_panel(output *svg, size_t panel, const plotted_peaks *peaks) {
    panel_view view = {.svg = svg, .strips = allocate(STRIPS, sizeof(stick))};
    choose_axes(&view, peaks);
    keep_tallest_in_strips(&view, peaks);
    put_format(svg, "<g transform=\"translate(0 %zu)\">\n", panel * HEIGHT);
    draw_title(svg, peaks);
    draw_axes(&view, peaks->ion);
    draw_sticks(&view);
    draw_captions(&view);
    put_string(svg, "</g>\n");
    release(view.strips);
}

output *begin_plot(const char *path, size_t panels) {
    output *svg = open_output(path);
    put_format(svg,
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%zu\" "
               "viewBox=\"0 0 %d %zu\" font-family=\"Helvetica, Arial, sans-serif\" "
               "font-size=\"12\" fill=\"#57606a\">\n"
               "<title>Isotope peaks</title>\n"
               "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
               WIDTH, panels * HEIGHT, WIDTH, panels * HEIGHT);
    return svg;
}

void end_plot(output *svg) { put_string(svg, "</svg>\n"); }
