#include "isotopes/mixture.h"

#include "base/arrays.h"

/* A list of peptides has about a thousand mixtures. More buckets would take longer to clear. */
enum { BUCKET_BITS = 12 };

bool cs_remember_mixtures(cs_mixture_cache *cache) {
    cache->buckets = cs_zeros(cache->context, 1 << BUCKET_BITS, sizeof(cs_mixture *));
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
    cs_mixture **bucket = &cache->buckets[key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - BUCKET_BITS)];
    for (cs_mixture *kept = *bucket; kept; kept = kept->next_in_bucket) {
        if (kept->element == element && kept->atoms == atoms && kept->divisor == divisor)
            return kept;
    }
    cs_mixture *made = new_mixture(cache->context, element, atoms, divisor);
    if (!made) return NULL;
    made->next_in_bucket = *bucket;
    return *bucket = made;
}
