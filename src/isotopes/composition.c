#include "isotopes/composition.h"

#include "base/arrays.h"

static const double electron_mass = 5.48579909065e-4; /* CODATA 2018, in daltons */

/* ---- Mixtures ---- */

bool cs_remember_mixtures(cs_mixture_cache *cache) {
    cache->buckets = cs_zeros(cache->context, 1 << MIXTURE_BUCKET_BITS, sizeof(cs_mixture *));
    return cache->buckets != NULL;
}

/* Of two isotopes that are equally abundant, the lighter counts as the more so. */
static bool is_rarer(cs_variant a, cs_variant b) {
    return a.abundance != b.abundance ? a.abundance < b.abundance : a.mass_number > b.mass_number;
}

static void add_variant(cs_mixture *mixture, cs_variant variant) {
    size_t at = mixture->variant_count++;
    for (; at > 0 && is_rarer(variant, mixture->variants[at - 1]); at--) {
        mixture->variants[at] = mixture->variants[at - 1];
    }
    mixture->variants[at] = variant;
}

static void add_up_masses(cs_mixture *mixture) {
    double lightest = cs_usual_variant(mixture)->mass;
    mixture->monoisotopic_mass = mixture->atoms * lightest;
    for (size_t i = 0; i < mixture->variant_count; i++) {
        const cs_variant *variant = &mixture->variants[i];
        mixture->average_mass += mixture->atoms * variant->abundance * variant->mass;
        if (variant->mass < lightest) lightest = variant->mass;
    }
    mixture->lightest_mass = mixture->atoms * lightest;
}

static cs_mixture *new_mixture(cs_context *context, const cs_element *element, uint32_t atoms,
                               uint32_t divisor) {
    size_t bytes = sizeof(cs_mixture) + element->nuclide_count * sizeof(cs_variant);
    cs_mixture *mixture = cs_arena_grow(context, NULL, 0, bytes);
    if (!mixture) return NULL;
    *mixture = (cs_mixture){element, atoms, divisor, .variants = (cs_variant *)(mixture + 1)};
    for (size_t i = 0; i < element->nuclide_count; i++) {
        const cs_nuclide *nuclide = &element->nuclides[i];
        if (nuclide->abundance == 0) continue;
        add_variant(mixture, (cs_variant){nuclide->mass_number, 0, nuclide->mass / divisor,
                                          nuclide->abundance});
    }
    add_up_masses(mixture);
    return mixture;
}

cs_mixture *cs_find_mixture(cs_mixture_cache *cache, const cs_element *element, uint32_t atoms,
                            uint32_t divisor) {
    if (!cache->buckets) return new_mixture(cache->context, element, atoms, divisor);
    uint64_t key = (uint64_t)divisor << 40 | (uint64_t)element->protons << 32 | atoms;
    cs_mixture **bucket =
        &cache->buckets[key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - MIXTURE_BUCKET_BITS)];
    for (cs_mixture *kept = *bucket; kept; kept = kept->next_in_bucket) {
        if (kept->element == element && kept->atoms == atoms && kept->divisor == divisor)
            return kept;
    }
    cs_mixture *made = new_mixture(cache->context, element, atoms, divisor);
    if (!made) return NULL;
    made->next_in_bucket = *bucket;
    return *bucket = made;
}

/* ---- Text. These write no NUL, and return the end; printf would take most of a small job. ---- */

static char *write_number(char *out, uint32_t number) {
    size_t digits = 1 + (number >= 10);
    for (uint32_t rest = number / 100; rest > 0; rest /= 10) digits++;
    for (size_t i = digits; i-- > 0; number /= 10) out[i] = (char)('0' + number % 10);
    return out + digits;
}

static char *write_symbol(char *out, const cs_element *element) {
    memcpy(out, element->symbol, 2);
    return out + 1 + (element->symbol[1] != '\0');
}

static char *write_term(char *out, const cs_term *term) {
    if (term->label) {
        *out++ = '[';
        out = write_number(out, term->label->mass_number);
    }
    out = write_symbol(out, term->element);
    if (term->label) *out++ = ']';
    return term->count > 1 ? write_number(out, (uint32_t)term->count) : out;
}

/* ---- Masses ---- */

static bool add_term(cs_mixture_cache *cache, const cs_term *term, uint32_t divisor,
                     cs_composition *composition) {
    if (term->label) {
        composition->fixed_mass += (double)term->count * term->label->mass / divisor;
        return true;
    }
    cs_mixture *mixture = cs_find_mixture(cache, term->element, (uint32_t)term->count, divisor);
    if (!mixture) return false;
    if (mixture->variant_count == 1) {
        composition->fixed_mass += mixture->monoisotopic_mass;
        return true;
    }
    composition->monoisotopic_mass += mixture->monoisotopic_mass;
    composition->average_mass += mixture->average_mass;
    composition->mixtures[composition->mixture_count++] = mixture;
    return true;
}

bool cs_compose(cs_context *context, cs_mixture_cache *cache, const cs_formula *atoms,
                cs_composition *composition) {
    enum { TERM_BYTES = sizeof "[999Xx]1000000000" };
    size_t count = atoms->term_count;
    cs_mixture **mixtures =
        cs_arena_grow(context, NULL, 0, count * (sizeof(cs_mixture *) + TERM_BYTES) + 1);
    if (!mixtures) return false;
    char *end = (char *)(mixtures + count);
    *composition = (cs_composition){.mixtures = mixtures,
                                    .formula = end,
                                    .notice = atoms->notice,
                                    .charge = (int)atoms->charge};
    uint32_t divisor = atoms->charge ? (uint32_t)abs(composition->charge) : 1;
    for (const cs_term *term = atoms->terms; term < atoms->terms + count; term++) {
        if (!add_term(cache, term, divisor, composition)) return false;
        end = write_term(end, term);
    }
    *end = '\0';
    composition->formula_length = (size_t)(end - composition->formula);
    composition->fixed_mass += (atoms->mass_shift - composition->charge * electron_mass) / divisor;
    composition->monoisotopic_mass += composition->fixed_mass;
    composition->average_mass += composition->fixed_mass;
    return true;
}

/* ---- Columns of counts ---- */

/* An isotope that an element's atoms may be, and how many surely are. */
typedef struct column {
    uint32_t mass_number, fixed;
} column;

/* Of one element, lightest first. */
typedef struct columns {
    column each[2 * CARTSUM_MAX_ISOTOPES]; /* a table's isotopes, and labels of NIST's */
    size_t count;
} columns;

static column *column_for(columns *all, uint32_t mass_number) {
    size_t at = 0;
    while (at < all->count && all->each[at].mass_number < mass_number) at++;
    if (at == all->count || all->each[at].mass_number != mass_number) {
        memmove(&all->each[at + 1], &all->each[at], (all->count++ - at) * sizeof *all->each);
        all->each[at] = (column){mass_number, 0};
    }
    return &all->each[at];
}

static void gather_columns(const cs_term *term, bool varies, columns *all) {
    if (term->label) {
        column_for(all, term->label->mass_number)->fixed += (uint32_t)term->count;
        return;
    }
    for (size_t i = 0; i < term->element->nuclide_count; i++) {
        const cs_nuclide *nuclide = &term->element->nuclides[i];
        if (nuclide->abundance == 0) continue;
        column_for(all, nuclide->mass_number)->fixed += varies ? 0 : (uint32_t)term->count;
    }
}

/* The cache's mixture serves molecules with other columns, so this one takes a copy. */
static bool point_to_columns(cs_context *context, cs_mixture **place, columns *all, size_t first) {
    const cs_mixture *shared = *place;
    cs_mixture *own = *place = cs_find_mixture(&(cs_mixture_cache){context, NULL}, shared->element,
                                               shared->atoms, shared->divisor);
    for (size_t i = 0; own && i < own->variant_count; i++) {
        size_t at = (size_t)(column_for(all, own->variants[i].mass_number) - all->each);
        own->variants[i].column = (uint32_t)(first + at);
    }
    return own != NULL;
}

static void append_columns(const columns *all, const cs_element *element,
                           cs_composition *composition) {
    for (const column *each = all->each; each < all->each + all->count; each++) {
        composition->fixed_counts[composition->width] = each->fixed;
        char *label = composition->labels[composition->width++].text;
        write_symbol(write_number(label, each->mass_number), element);
    }
}

static bool reserve_columns(cs_context *context, const cs_formula *atoms,
                            cs_composition *composition) {
    size_t capacity = 1;
    for (size_t i = 0; i < atoms->term_count; i++) {
        capacity += atoms->terms[i].label ? 1 : atoms->terms[i].element->nuclide_count;
    }
    composition->labels = cs_zeros(context, capacity, sizeof *composition->labels);
    if (!composition->labels) return false;
    composition->fixed_counts = cs_zeros(context, capacity, sizeof *composition->fixed_counts);
    return composition->fixed_counts != NULL;
}

bool cs_add_columns(cs_context *context, const cs_formula *atoms, cs_composition *composition) {
    if (!reserve_columns(context, atoms, composition)) return false;
    cs_mixture **mixture = composition->mixtures;
    for (size_t next = 0; next < atoms->term_count;) {
        const cs_element *element = atoms->terms[next].element;
        bool varies = mixture < composition->mixtures + composition->mixture_count &&
                      (*mixture)->element == element;
        columns all = {.count = 0};
        for (; next < atoms->term_count && atoms->terms[next].element == element; next++)
            gather_columns(&atoms->terms[next], varies, &all);
        if (varies && !point_to_columns(context, mixture++, &all, composition->width)) return false;
        append_columns(&all, element, composition);
    }
    return true;
}
