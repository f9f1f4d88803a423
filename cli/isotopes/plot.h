/* The curve that an instrument draws for some peaks, and a molecule's panel in the plot: a stick
 * spectrum, and perhaps that curve over it. */
#ifndef CLI_ISOTOPES_PLOT_H
#define CLI_ISOTOPES_PLOT_H

#include "isotopes/peak_source.h"
#include "write/chart.h"

/* A page whose masses are an even grid, and whose probabilities are the intensities there. */
peak_page make_profile(const cartsum_instrument *instrument, const peak_page *sticks);

typedef struct peak_plot {
    output *svg;
    size_t panels; /* drawn so far */
    const peak_source *from;
    const cartsum_instrument *instrument;
    bool relative;
} peak_plot;

/* The peaks may be in any order. `profile` is what make_profile gave for them, or NULL. */
void plot_panel(peak_plot *plot, const molecule_facts *facts, const peak_page *peaks,
                const peak_page *profile);

#endif
