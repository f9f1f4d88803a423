/* The calls of cartsum/isotopes.h on profiles. */
#include "isotopes/instrument.h"

cartsum_status cartsum_profile_grid(const cartsum_instrument *instrument, const double *masses,
                                    size_t count, const cartsum_options *options,
                                    cartsum_grid *grid, cartsum_error *error) {
    if (!grid) return cs_refuse(CARTSUM_BAD_ARGUMENT, "the place for the grid is NULL", error);
    cs_context context;
    cartsum_instrument own;
    cs_sticks sticks = {masses, NULL, count};
    *grid = (cartsum_grid){0, 0, 0};
    if (cs_context_open(&context, options) && cs_read_instrument(&context, instrument, &own) &&
        cs_check_sticks(&context, sticks))
        cs_choose_grid(&context, &own, sticks, grid);
    return cs_context_close(&context, error);
}

cartsum_status cartsum_profile(const cartsum_instrument *instrument, const double *masses,
                               const double *heights, size_t count, const double *points,
                               size_t point_count, const cartsum_options *options,
                               double *intensities, cartsum_error *error) {
    if ((count > 0 && !heights) || (point_count > 0 && (!points || !intensities)))
        return cs_refuse(CARTSUM_BAD_ARGUMENT, "the heights, points or intensities are NULL",
                         error);
    cs_context context;
    cartsum_instrument own;
    cs_sticks sticks = {masses, heights, count};
    if (cs_context_open(&context, options) && cs_read_instrument(&context, instrument, &own) &&
        cs_check_sticks(&context, sticks))
        cs_draw_profile(&context, &own, sticks, (cs_profile){points, intensities, point_count});
    return cs_context_close(&context, error);
}
