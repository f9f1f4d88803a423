#include "isotopes/plot.h"

enum { CAPTION_DECIMALS = 4 };

static const char *describe_coverage(chart_points peaks) {
    double covered = 0;
    for (size_t i = 0; i < peaks.count; i++) covered += peaks.y[i];
    return formatted("%zu peak%s, %.4g%% in all", peaks.count, peaks.count == 1 ? "" : "s",
                     100 * covered);
}

void plot_panel(output *svg, size_t panel, const plotted_peaks *peaks) {
    chart_points sticks = {peaks->masses, peaks->probabilities, peaks->count};
    chart_frame frame = {.title = peaks->title,
                         .note = describe_coverage(sticks),
                         .x_label = peaks->ion ? "m/z" : "Mass (Da)",
                         .y_label = "Probability",
                         .italic_x_label = peaks->ion};
    frame_points(&frame, sticks);
    chart *c = begin_chart(svg, panel, &frame);
    draw_sticks(c, sticks);
    draw_captions(c, sticks, CAPTION_DECIMALS);
    end_chart(c);
}

output *begin_plot(const char *path, size_t panels) {
    return begin_charts(path, "Isotope peaks", panels);
}

void end_plot(output *svg) { end_charts(svg); }
