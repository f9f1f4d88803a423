/* Finding a modification by accession, by name, or among the common ones by mass. */
#include "chemistry/peptide.h"

const cs_unimod_entry *cs_unimod_by_accession(uint64_t accession) {
    size_t first = 0;
    for (size_t left = cs_unimod_count; left > 1; left -= left / 2) {
        if (cs_unimod[first + left / 2].accession <= accession) first += left / 2;
    }
    return cs_unimod[first].accession == accession ? &cs_unimod[first] : NULL;
}

/* As strcmp of both in small letters. `name` has no NUL in its `length` bytes. */
static int compare_names(const char *name, size_t length, const char *known) {
    for (size_t i = 0; i < length; i++) {
        int order = (unsigned char)cs_to_lower(name[i]) - (unsigned char)cs_to_lower(known[i]);
        if (order != 0) return order;
    }
    return -(known[length] != 0);
}

static const cs_unimod_entry *find_own_name(const char *name, size_t length) {
    for (size_t low = 0, high = cs_unimod_count; low < high;) {
        size_t middle = (low + high) / 2;
        const cs_unimod_entry *entry = &cs_unimod[cs_unimod_by_name[middle]];
        int order = compare_names(name, length, entry->name);
        if (order == 0) return entry;
        if (order < 0) high = middle;
        if (order > 0) low = middle + 1;
    }
    return NULL;
}

/* What MaxQuant, Spectronaut and others call them. */
static const struct {
    const char *name, *in_unimod;
} other_names[] = {
    {"ox", "Oxidation"},
    {"ac", "Acetyl"},
    {"ph", "Phospho"},
    {"de", "Deamidated"},
    {"Acetylation", "Acetyl"},
    {"Amidation", "Amidated"},
    {"Carbamidomethylation", "Carbamidomethyl"},
    {"Deamidation", "Deamidated"},
    {"GlyGly", "GG"},
    {"Methylation", "Methyl"},
    {"Phosphorylation", "Phospho"},
    {"TMT10plex", "TMT6plex"},
    {"TMT11plex", "TMT6plex"},
    {"TMTpro16plex", "TMTpro"},
    {"TMTpro18plex", "TMTpro"},
    {"Arg6", "Label:13C(6)"},
    {"Arg10", "Label:13C(6)15N(4)"},
    {"Lys4", "Label:2H(4)"},
    {"Lys6", "Label:13C(6)"},
    {"Lys8", "Label:13C(6)15N(2)"},
};

static const cs_unimod_entry *find_any_name(const char *name, size_t length) {
    const cs_unimod_entry *entry = find_own_name(name, length);
    for (size_t i = 0; !entry && i < sizeof other_names / sizeof *other_names; i++) {
        if (compare_names(name, length, other_names[i].name) != 0) continue;
        entry = find_own_name(other_names[i].in_unimod, strlen(other_names[i].in_unimod));
    }
    return entry;
}

/* The length without the sites that follow a name, as in "Phospho (STY)" or "Acetyl (Protein
 * N-term)". Other words there, such as "(heavy)", may change the meaning, and so stay. */
static size_t without_sites(const char *name, size_t length) {
    if (length == 0 || name[length - 1] != ')') return length;
    size_t opener = length - 1;
    while (opener > 0 && name[opener] != '(') opener--;
    if (opener < 2 || name[opener - 1] != ' ') return length;
    cs_text sites = {.bytes = name, .at = opener + 1};
    while (sites.at < length - 1) {
        if (cs_take_word_in_any_case(&sites, "Protein") || cs_take_word(&sites, "Any") ||
            cs_take_word_in_any_case(&sites, "-term") || cs_take(&sites, " ,")) {
            continue;
        }
        if (!cs_is_upper(name[sites.at++])) return length;
    }
    return opener - 1;
}

const cs_unimod_entry *cs_unimod_named(const char *name, size_t length) {
    return find_any_name(name, without_sites(name, length));
}

/* The modifications of everyday searches, the commonest first. n and c are the termini. A longer
 * list would give more masses their atoms, and more of them the wrong ones. */
#define COMMON(sites, name)                                                                        \
    { sites, name, CS_SHIFT_NOTICE "; if it stands for " name ", write that name in its place" }
static const struct {
    const char *sites, *name, *shift_notice;
} common[] = {
    COMMON("C", "Carbamidomethyl"),
    COMMON("MWP", "Oxidation"),
    COMMON("STY", "Phospho"),
    COMMON("nK", "Acetyl"),
    COMMON("NQR", "Deamidated"),
    COMMON("c", "Amidated"),
    COMMON("Q", "Gln->pyro-Glu"),
    COMMON("E", "Glu->pyro-Glu"),
    COMMON("C", "Pyro-carbamidomethyl"),
    COMMON("C", "Methylthio"),
    COMMON("K", "GG"),
    COMMON("nKS", "TMT6plex"),
    COMMON("nKS", "TMTpro"),
    COMMON("nK", "iTRAQ4plex"),
    COMMON("K", "Label:13C(6)15N(2)"),
    COMMON("R", "Label:13C(6)15N(4)"),
    COMMON("KR", "Label:13C(6)"),
    COMMON("K", "Label:2H(4)"),
    COMMON("KR", "Methyl"),
    COMMON("nKR", "Dimethyl"),
    COMMON("K", "Trimethyl"),
    COMMON("nK", "Formyl"),
    COMMON("nK", "Carbamyl"),
    COMMON("ST", "HexNAc"),
};

cs_mass_match cs_common_modification(int site, double min_mass, double max_mass) {
    char letter = (char)(site == CS_N_TERMINUS ? 'n' : site == CS_C_TERMINUS ? 'c' : 'A' + site);
    cs_mass_match match = {0};
    for (size_t i = 0; i < sizeof common / sizeof *common; i++) {
        if (site != CS_NO_SITE && !cs_is_among(letter, common[i].sites)) continue;
        const cs_unimod_entry *entry = find_own_name(common[i].name, strlen(common[i].name));
        if (!entry || entry->mass < min_mass || entry->mass > max_mass) continue;
        match.several = match.entry != NULL;
        if (!match.entry) match = (cs_mass_match){entry, common[i].shift_notice, false};
    }
    return match;
}
