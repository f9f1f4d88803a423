/* Advice for a problem whose sums take too many values: how far to round it. */

#include "counting/methods.h"

/* The magnitudes of the arrays may add up to this many units, even beside an infinity. */
#define MAX_UNITS 0x1p53

/* Fills in as much of a lattice as a forecast reads. False if the values would not fit in units. */
static bool outline_rounded(const cs_problem *problem, const cs_extent *extents, double scale,
                            cs_lattice *lattice) {
    double units = 0;
    for (size_t i = 0; i < lattice->count; i++) {
        units += fmax(-extents[i].least, extents[i].greatest) * scale + 1;
        if (!(units < MAX_UNITS)) return false;
        uint64_t range = (uint64_t)(extents[i].greatest * scale - extents[i].least * scale) + 1;
        size_t length = problem->arrays[i].length;
        lattice->arrays[i] =
            (cs_addend){.length = cs_min(length, range + 1), .range = range, .options = length};
    }
    return true;
}

/* The greater of the costs of a distribution and of a k-th sum, which is the most expensive
 * question. */
static bool forecast(cs_context *context, cs_lattice *lattice, double values, cs_estimate *cost) {
    enum { BYTES_PER_VALUE = 64 }; /* for the lattice, and for sorting it */
    if (!cs_sort_addends(context, lattice, false)) return false;
    cs_count_query question = {true, .reach = lattice->range};
    if (!cs_forecast_halves(context, lattice, &question, cost)) return false;
    cs_tally_job job = {lattice->arrays, lattice->count, lattice->range, false};
    cs_estimate whole = cs_forecast_tally(job).cost;
    *cost = (cs_estimate){fmax(cost->work, whole.work),
                          fmax(cost->bytes, whole.bytes) + BYTES_PER_VALUE * values};
    return cs_tick(context, 16 * lattice->count);
}

bool cs_fitting_decimals(cs_context *context, const cs_problem *problem, int *decimals) {
    size_t count = problem->array_count;
    cs_extent *extents = cs_alloc(context, count, sizeof *extents);
    cs_lattice lattice = {extents ? cs_alloc(context, count, sizeof(cs_addend)) : NULL,
                          .count = count};
    if (!lattice.arrays) return false;
    for (size_t i = 0; i < count; i++)
        extents[i] = cs_finite_extent(problem->arithmetic.kind, problem->arrays[i]);
    bool fits = false;
    int max = problem->arithmetic.kind == CS_INTEGER_SUM ? 0 : CARTSUM_MAX_DECIMALS;
    for (int places = max; places >= -CARTSUM_MAX_DECIMALS; places--) {
        cs_estimate cost;
        if (!outline_rounded(problem, extents, pow(10, places), &lattice)) continue;
        if (!forecast(context, &lattice, (double)problem->value_count, &cost)) return false;
        if (!cs_is_affordable(context, cost)) continue;
        if (!fits || cost.work <= MAX_ADVISED_WORK) *decimals = places;
        fits = true;
        if (cost.work <= MAX_ADVISED_WORK || lattice.range <= 2 * count) break;
    }
    return fits || cs_fail(context, CARTSUM_MEMORY_LIMIT, "no number of decimals would fit");
}
