#include "isotopes/plot.h"

#include <math.h>

#include "core/memory.h"

enum { CAPTION_DECIMALS = 4 };

static chart_points points_of(const peak_page *page) {
    return (chart_points){page->masses, page->probabilities, page->length};
}

static const char *describe(const plotted_peaks *peaks) {
    const peak_page *listed = peaks->centroids ? peaks->centroids : peaks->sticks;
    double covered = 0;
    for (size_t i = 0; i < listed->length; i++) covered += listed->probabilities[i];
    return formatted("%s%zu %s%s, %.4g%% in all",
                     peaks->profile ? formatted("Resolution %.10g: ", peaks->resolution) : "",
                     listed->length, peaks->centroids ? "centroid" : "peak",
                     listed->length == 1 ? "" : "s", 100 * covered);
}

/* The part of a profile that rises visibly above the axis. */
static chart_points visible_part(chart_points profile) {
    double least = 0;
    for (size_t i = 0; i < profile.count; i++) least = fmax(least, profile.y[i] / 1000);
    for (; profile.count > 0 && *profile.y < least; profile.count--) profile.x++, profile.y++;
    while (profile.count > 0 && profile.y[profile.count - 1] < least) profile.count--;
    return profile;
}

/* Each caption goes on top of the profile, at the mass of a centroid. */
static void caption_centroids(chart *c, chart_points profile, const peak_page *peaks) {
    if (profile.count < 2) return;
    double *heights = allocate(peaks->length, sizeof *heights);
    for (size_t i = 0; i < peaks->length; i++) {
        double place = round((peaks->masses[i] - profile.x[0]) / (profile.x[1] - profile.x[0]));
        if (place >= 0 && place < (double)profile.count) heights[i] = profile.y[(size_t)place];
    }
    draw_captions(c, (chart_points){peaks->masses, heights, peaks->length}, CAPTION_DECIMALS);
    release(heights);
}

/* A Gaussian's logarithm is a parabola, so three points around its top tell where that is. */
static void caption_tops(chart *c, chart_points profile) {
    double *masses = allocate(profile.count / 2, sizeof *masses);
    double *heights = allocate(profile.count / 2, sizeof *heights);
    size_t count = 0;
    for (size_t i = 1; i + 1 < profile.count; i++) {
        double rise = log(profile.y[i] / profile.y[i - 1]);
        double fall = log(profile.y[i] / profile.y[i + 1]);
        if (!(rise > 0 && fall >= 0)) continue;
        double step = profile.x[i] - profile.x[i - 1];
        masses[count] = profile.x[i] + step * (rise - fall) / (2 * (rise + fall));
        heights[count++] = profile.y[i];
    }
    draw_captions(c, (chart_points){masses, heights, count}, CAPTION_DECIMALS);
    release(masses);
    release(heights);
}

void plot_panel(output *svg, size_t panel, const plotted_peaks *peaks) {
    chart_points sticks = points_of(peaks->sticks);
    chart_frame frame = {.title = peaks->title,
                         .note = describe(peaks),
                         .x_label = peaks->ion ? "m/z" : "Mass (Da)",
                         .y_label = peaks->relative  ? "Relative intensity (%)"
                                    : peaks->profile ? "Intensity"
                                                     : "Probability",
                         .italic_x_label = peaks->ion,
                         .percent_y = peaks->relative};
    frame_points(&frame, sticks);
    if (peaks->profile) frame_points(&frame, visible_part(points_of(peaks->profile)));
    chart *c = begin_chart(svg, panel, &frame);
    draw_sticks(c, sticks);
    if (peaks->profile) draw_line(c, points_of(peaks->profile));
    if (peaks->profile && peaks->centroids) {
        caption_centroids(c, points_of(peaks->profile), peaks->centroids);
    } else if (peaks->profile) {
        caption_tops(c, points_of(peaks->profile));
    } else {
        draw_captions(c, sticks, CAPTION_DECIMALS);
    }
    end_chart(c);
}
