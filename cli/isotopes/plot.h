/* Stick spectra as SVG, one panel under another. */
#ifndef CLI_ISOTOPES_PLOT_H
#define CLI_ISOTOPES_PLOT_H

#include "write/chart.h"

typedef struct plotted_peaks {
    const char *title;
    bool ion;
    const double *masses, *probabilities; /* in any order */
    size_t count;
} plotted_peaks;

output *begin_plot(const char *path, size_t panels);
void plot_panel(output *svg, size_t panel, const plotted_peaks *peaks);
void end_plot(output *svg);

#endif
