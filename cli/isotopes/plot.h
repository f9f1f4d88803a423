/* A molecule's panel in the plot: a stick spectrum, and perhaps a profile over it. */
#ifndef CLI_ISOTOPES_PLOT_H
#define CLI_ISOTOPES_PLOT_H

#include "isotopes/peak_source.h"
#include "write/chart.h"

typedef struct plotted_peaks {
    const char *title;
    bool ion, relative;
    const peak_page *sticks;    /* in any order */
    const peak_page *profile;   /* on an even grid; NULL for none */
    const peak_page *centroids; /* of the profile, to be captioned in place of sticks; or NULL */
    double resolution;          /* of the profile */
} plotted_peaks;

void plot_panel(output *svg, size_t panel, const plotted_peaks *peaks);

#endif
