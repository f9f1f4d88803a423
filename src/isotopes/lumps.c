/* The whole fine structure, as finely as an instrument can tell it. The elements are multiplied in
 * one at a time, and peaks that fall in one cell of a narrow grid are merged. Merging keeps their
 * probability, mean and variance, so it hardly changes the profile, and a protein's billions of
 * isotopologues become a few thousand lumps. */
#include "isotopes/instrument.h"

/* While a product is made, a lump's mass and variance are sums over its members, weighted by
 * probability and taken from the first one's mass. */
typedef struct cell {
    int64_t key;
    double origin;
    cs_lump sums;
} cell;

typedef struct lump_builder {
    cs_context *context;
    cs_spectrum_tools *tools;
    cs_sorter sorter;
    cell *cells;
    size_t cell_count;
    uint64_t *slots; /* a hash table of places in `cells`, from 1 */
    int slot_bits;   /* there is room for half as many cells as slots */
} lump_builder;

/* How finely to merge, and what share of the tallest product to keep. */
typedef struct precision {
    double width, min_height;
} precision;

/* ---- Cells ---- */

static uint64_t *slot_of(const lump_builder *work, int64_t key) {
    size_t last = ((size_t)1 << work->slot_bits) - 1;
    size_t at = (size_t)((uint64_t)key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - work->slot_bits));
    while (work->slots[at] && work->cells[work->slots[at] - 1].key != key) at = (at + 1) & last;
    return &work->slots[at];
}

static bool reserve_cells(lump_builder *work, size_t count) {
    if (work->slots && count <= (size_t)1 << (work->slot_bits - 1)) return true;
    if (count > CARTSUM_MAX_LENGTH) {
        cs_fail(work->context, CARTSUM_MEMORY_LIMIT,
                "this resolution tells more than %d peaks apart", CARTSUM_MAX_LENGTH);
        return false;
    }
    while (count > (size_t)1 << (work->slot_bits - 1)) work->slot_bits += 2;
    size_t slots = (size_t)1 << work->slot_bits;
    cs_free(work->context, work->slots);
    work->slots = cs_alloc_zeroed(work->context, slots, sizeof *work->slots);
    cell *cells =
        work->slots ? cs_resize(work->context, work->cells, slots / 2, sizeof *cells) : NULL;
    if (!cells) return false;
    work->cells = cells;
    for (size_t i = 0; i < work->cell_count; i++) *slot_of(work, cells[i].key) = i + 1;
    return true;
}

static void add_to_cell(lump_builder *work, double cells_per_dalton, cs_lump lump) {
    /* Adding 1.5 * 2^52 rounds to a whole number, whose bits then name the cell. */
    int64_t key = (cs_key){.real = lump.mass * cells_per_dalton + 0x1.8p52}.integer;
    uint64_t *slot = slot_of(work, key);
    if (!*slot) {
        work->cells[work->cell_count] = (cell){key, lump.mass, {0, 0, 0}};
        *slot = ++work->cell_count;
    }
    cell *own = &work->cells[*slot - 1];
    double distance = lump.mass - own->origin;
    own->sums.probability += lump.probability;
    own->sums.mass += lump.probability * distance;
    own->sums.variance += lump.probability * (distance * distance + lump.variance);
}

static cs_lump lump_of(const cell *own) {
    double mean = own->sums.mass / own->sums.probability;
    double variance = own->sums.variance / own->sums.probability - mean * mean;
    return (cs_lump){own->sums.probability, own->origin + mean, fabs(variance)};
}

/* Empties the cells into lumps, tallest first. */
static bool take_lumps(lump_builder *work, cs_lumps *made) {
    size_t count = work->cell_count;
    *made = (cs_lumps){cs_alloc(work->context, count, sizeof(cs_lump)), count};
    if (!made->items) return false;
    /* The table is done with, and has two words for each cell. */
    cs_key *keys = (cs_key *)work->slots;
    uint64_t *places = work->slots + count;
    for (size_t i = 0; i < count; i++) {
        keys[i].integer = -(cs_key){.real = work->cells[i].sums.probability}.integer;
        places[i] = i;
    }
    if (!cs_sort(work->context, &work->sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, keys, places,
                 count))
        return false;
    for (size_t i = 0; i < count; i++) made->items[i] = lump_of(&work->cells[places[i]]);
    memset(work->slots, 0, sizeof *work->slots << work->slot_bits);
    work->cell_count = 0;
    return true;
}

/* ---- Products ---- */

/* Replaces `a`, which may be `b`, with their product. */
static bool multiply(lump_builder *work, cs_lumps *a, const cs_lumps *b, precision detail) {
    double min_height = a->items->probability * b->items->probability * detail.min_height;
    double cells_per_dalton = 1 / detail.width;
    size_t row = a->count;
    for (const cs_lump *y = b->items; y < b->items + b->count; y++) {
        while (row > 0 && a->items[row - 1].probability * y->probability < min_height) row--;
        if (!reserve_cells(work, work->cell_count + row) || !cs_tick(work->context, 2 * row))
            return false;
        for (const cs_lump *x = a->items; x < a->items + row; x++) {
            add_to_cell(work, cells_per_dalton,
                        (cs_lump){x->probability * y->probability, x->mass + y->mass,
                                  x->variance + y->variance});
        }
    }
    cs_free(work->context, a->items);
    return take_lumps(work, a);
}

static bool lump_peaks(lump_builder *work, const cs_mixture_peaks *own, precision detail,
                       cs_lumps *made) {
    cs_peak_list *list = own->element.list;
    if (!cs_grow_list(&work->tools->lists, list, detail.min_height) ||
        !reserve_cells(work, list->store.length))
        return false;
    const cs_peaks *peaks = &list->store.peaks;
    for (size_t i = 0; i < list->store.length; i++) {
        double height = cs_key_height(peaks->heights[i]);
        if (height < detail.min_height) break;
        add_to_cell(work, 1 / detail.width,
                    (cs_lump){height * own->tallest, peaks->masses[i].real, 0});
    }
    return take_lumps(work, made);
}

/* A mixture with too many peaks to list is the square of half its atoms. What merging and dropping
 * do to a half is done twice, so halves have a finer precision. */
static bool lump_mixture(lump_builder *work, cs_mixture *mixture, precision detail,
                         cs_lumps *made) {
    if (!cs_prepare_mixture_peaks(&work->tools->lists, mixture)) return false;
    if (mixture->peaks->ways <= MAX_LISTED_WAYS || mixture->peaks->element.size <= MAX_LISTED_SIZE)
        return lump_peaks(work, mixture->peaks, detail, made);
    const cs_element *element = mixture->element;
    cs_mixture *half =
        cs_find_mixture(&work->tools->mixtures, element, mixture->atoms / 2, mixture->divisor);
    precision finer = {detail.width * M_SQRT1_2, detail.min_height / 2};
    if (!half || !lump_mixture(work, half, finer, made) || !multiply(work, made, made, detail))
        return false;
    if (mixture->atoms % 2 == 0) return true;
    cs_mixture *odd = cs_find_mixture(&work->tools->mixtures, element, 1, mixture->divisor);
    cs_lumps atom;
    if (!odd || !lump_mixture(work, odd, detail, &atom) || !multiply(work, made, &atom, detail))
        return false;
    cs_free(work->context, atom.items);
    return true;
}

bool cs_lump_spectrum(const cs_spectrum *spectrum, cs_lumps *lumps) {
    cs_context *context = spectrum->context;
    const cs_composition *composition = &spectrum->composition;
    double lightest = composition->fixed_mass;
    for (size_t i = 0; i < composition->mixture_count; i++)
        lightest += composition->mixtures[i]->lightest_mass;
    if (!(lightest > 0))
        return cs_fail(context, CARTSUM_BAD_INPUT, "a mass of %g gives a peak no width", lightest);
    lump_builder work = {.context = context, .tools = spectrum->tools, .slot_bits = 9};
    precision detail = {cs_peak_width(&spectrum->settings->instrument, lightest) / CELLS_PER_SIGMA,
                        MIN_LUMP};
    *lumps = (cs_lumps){cs_alloc(context, 1, sizeof(cs_lump)), 1};
    if (!lumps->items) return false;
    lumps->items[0] = (cs_lump){1, composition->fixed_mass, 0};
    for (size_t i = 0; i < composition->mixture_count; i++) {
        cs_lumps own;
        if (!lump_mixture(&work, composition->mixtures[i], detail, &own) ||
            !multiply(&work, lumps, &own, detail))
            return false;
        cs_free(context, own.items);
    }
    cs_free(context, work.cells);
    cs_free(context, work.slots);
    return true;
}
