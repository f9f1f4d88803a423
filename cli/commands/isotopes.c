/* cartsum isotopes: the peaks of one or more molecules. */
#include "core/memory.h"
#include "flags/command.h"
#include "isotopes/peak_rows.h"
#include "isotopes/plot.h"

static uint64_t k;
static double coverage = CS_DEFAULT_COVERAGE, threshold;
static int64_t charge;
static bool all, aggregate, counts, summary, profile, relative;
static cartsum_peak_order order;
static const char *list_path, *table_path, *plot_path;
static list_options listing;
static cartsum_instrument instrument = CARTSUM_INSTRUMENT_INIT;

static void parse_adduct(const flag *self, const char *argument) {
    list_options *options = self->target;
    const char **adducts =
        resize((void *)options->adducts, options->adduct_count + 1, sizeof *adducts);
    adducts[options->adduct_count++] = argument;
    options->adducts = adducts;
}

static void parse_fixed(const flag *self, const char *argument) {
    const char **fixed = self->target;
    *fixed = *fixed ? formatted("%s;%s", *fixed, argument) : argument;
}

/* 120000, 120k, or either with the m/z at which it holds, as in 120000@200. */
static void parse_resolution(const flag *self, const char *argument) {
    cartsum_instrument *own = self->target;
    text power = {argument, strcspn(argument, "@")};
    const char *place = *text_end(power) ? text_end(power) + 1 : NULL;
    double unit = take_suffix(&power, "k") || take_suffix(&power, "K") ? 1000 : 1;
    flag part = *self;
    part.target = &own->resolution;
    parse_real(&part, string_of(power));
    own->resolution *= unit;
    own->resolution_at = 0;
    part.target = &own->resolution_at;
    if (place) parse_real(&part, place);
    if (!(own->resolution >= 1 && own->resolution <= CARTSUM_MAX_RESOLUTION) ||
        (place && !(own->resolution_at >= 1 && own->resolution_at <= CARTSUM_MAX_RESOLUTION)))
        fail_flag(self, argument, "numbers from 1 to 1e9, as in 30000 or 120000@200");
}

static const flag flags[] = {
    {"k", 'k', "K", parse_count, &k, "the K most probable peaks"},
    {"coverage", 0, "P", parse_real, &coverage,
     "the fewest peaks whose probabilities add up to P (default: 0.999)"},
    {"threshold", 0, "R", parse_real, &threshold, "every peak of at least R times the tallest"},
    {"all", 0, NULL, parse_switch, &all, "a stream of every peak, most probable first"},
    {"summary", 0, NULL, parse_switch, &summary, "monoisotopic and average mass in place of peaks"},
    {"charge", 0, "Z", parse_whole, &charge,
     "print m/z: a formula loses Z electrons, and a sequence gains Z protons"},
    {"adduct", 0, "ADDUCT", parse_adduct, &listing,
     "make an ion, such as '[M+H]+' or '[M-2H]2-'; repeat it for more"},
    {"peptide", 0, NULL, parse_switch, &listing.peptide,
     "read sequences such as 'PEPM[Oxidation]K', not formulas"},
    {"fixed", 0, "NAME@SITES", parse_fixed, &listing.fixed,
     "a modification that sequences leave out, such as Carbamidomethyl@C; repeat it for more"},
    {"aggregate", 0, NULL, parse_switch, &aggregate, "one peak for each nominal mass"},
    {"resolution", 0, "R[@MZ]", parse_resolution, &instrument,
     "the centroids seen at a resolution of R, which holds at that m/z"},
    {"analyzer", 0, "tof|orbitrap|ft-icr", parse_choice, &instrument.analyzer,
     "how the resolution changes with m/z (default: tof, where it doesn't)"},
    {"profile", 0, NULL, parse_switch, &profile,
     "the curve at --resolution, in place of centroids"},
    {"relative", 0, NULL, parse_switch, &relative, "intensities as percentages of the tallest"},
    {"counts", 0, NULL, parse_switch, &counts, "add a column of atoms for each isotope"},
    {"sort", 0, "probability|mass|none", parse_choice, &order, "the order of the peaks"},
    {"file", 'f', "FILE", parse_string, &list_path,
     "more molecules: one a line, a table of formulas or sequences, or FASTA"},
    {"column", 0, "NAME", parse_string, &listing.heading, "the heading of the formulas in --file"},
    {"keep", 0, "NAME,...", parse_string, &listing.keep,
     "the columns of --file to copy (default: its names and IDs)"},
    {"skip-bad", 0, NULL, parse_switch, &listing.skip_bad,
     "go on past molecules that can't be read, and list them"},
    {"table", 0, "FILE", parse_string, &table_path,
     "abundances to use instead of NIST's, in rows like 13C,0.99"},
    {"plot", 0, "FILE.svg", parse_svg_path, &plot_path,
     "also draw the peaks as sticks, under the profile if there is a --resolution"},
    {0},
};

static bool has_file; /* of molecules: --file, or standard input */
static peak_source molecules;
static peak_rows rows;
static peak_plot plot;

static void check_instrument_flags(void) {
    if (!flag_given("resolution")) {
        if (profile) fail_usage("--profile needs --resolution");
        if (flag_given("analyzer")) fail_usage("--analyzer needs --resolution");
        return;
    }
    forbid_together("resolution", "counts");
    forbid_together("resolution", "summary");
    forbid_together("profile", "all");
    forbid_together("profile", "sort");
    if (!profile) forbid_together("resolution", "aggregate");
    if (instrument.resolution_at != 0 && !flag_given("analyzer")) {
        notice("the analyzer is taken as tof, whose resolution is the same at any m/z; if it falls "
               "from m/z %g on, give --analyzer orbitrap or ft-icr",
               instrument.resolution_at);
    }
}

static void check_flags(void) {
    static const char *const queries[] = {"k", "coverage", "threshold", "all", "summary"};
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        for (size_t j = 0; j < i; j++) forbid_together(queries[j], queries[i]);
    }
    forbid_together("aggregate", "counts");
    forbid_together("all", "plot");
    forbid_together("summary", "plot");
    forbid_together("summary", "counts");
    forbid_together("summary", "relative");
    check_instrument_flags();
    if (all && order != CARTSUM_PEAKS_BY_PROBABILITY) {
        fail_usage("--all streams by probability; for another --sort use --coverage 1");
    }
    if (all && chosen_format(&writing) == FORMAT_NPY) {
        fail_usage("--all streams, and npy needs its length first; use --coverage 1");
    }
    if (!(coverage > 0 && coverage <= 1)) {
        fail_usage("--coverage is %g, but must be in (0, 1], such as 0.99 or 99%%", coverage);
    }
    if (!(threshold >= 0 && threshold <= 1)) {
        fail_usage("--threshold is %g, but must be in [0, 1], such as 0.01 or 1%%", threshold);
    }
    if (magnitude(charge) > CARTSUM_MAX_ATOMS) {
        fail_usage("--charge is past the limit of %d either way", CARTSUM_MAX_ATOMS);
    }
    if (summary && flag_given("sort"))
        notice("--sort is not used: --summary keeps the input's order");
    check_plot_path(plot_path);
}

static formula_list *list_formulas(char **operands, size_t operand_count) {
    if (operand_count == 0 && !list_path) {
        fail_usage("name a formula, as in 'cartsum isotopes C6H12O6'");
    }
    has_file = list_path != NULL;
    for (size_t i = 0; i < operand_count; i++) has_file |= strcmp(operands[i], "-") == 0;
    if (listing.heading && !has_file) fail_usage("--column needs --file");
    if (listing.keep && *listing.keep && !has_file) notice("--keep is not used without --file");
    listing.charge = (int)charge;
    formula_list *list = open_formula_list(&listing);
    for (size_t i = 0; i < operand_count; i++) {
        if (strcmp(operands[i], "-") == 0) {
            parse_formula_list(list, load_source("-"), &reading);
        } else {
            add_formula(list, operands[i]);
        }
    }
    if (list_path) parse_formula_list(list, load_source(list_path), &reading);
    if (plot_path && formula_count(list) > MAX_PANELS) {
        fail("--plot draws up to %d formulas, and there are %zu", MAX_PANELS, formula_count(list));
    }
    return list;
}

static peak_source describe_source(formula_list *list) {
    peak_source from = {.list = list,
                        .shared = CARTSUM_MOLECULE_INIT,
                        .request = CARTSUM_MOLECULE_LIST_INIT,
                        .stream = all,
                        .whole = plot_path || profile || order == CARTSUM_PEAKS_BY_MASS,
                        /* Without the number of rows, npy would hold them all in memory. */
                        .exact_total = chosen_format(&writing) == FORMAT_NPY};
    bool top = flag_given("k") || summary;
    bool by_threshold = flag_given("threshold");
    from.request.query = top            ? CARTSUM_PEAKS_TOP
                         : by_threshold ? CARTSUM_PEAKS_THRESHOLD
                                        : CARTSUM_PEAKS_COVERAGE;
    from.request.value = top ? (double)k : by_threshold ? threshold : coverage;
    from.request.order = order;
    from.request.skip_bad = listing.skip_bad;
    /* With a file of molecules, --skip-column names that file's columns. */
    read_options options = reading;
    if (has_file) options.skipped_column_count = 0;
    if (table_path)
        from.abundances = parse_isotope_table(load_source(table_path), &options, &from.shared);
    from.shared.fixed = listing.fixed;
    from.shared.aggregate = aggregate;
    from.shared.counts = counts;
    if (flag_given("resolution") && !profile) from.shared.instrument = &instrument;
    return from;
}

static void widen_columns(const molecule_facts *facts) { widen_columns_for(&rows, facts); }

static void print_peaks(const molecule_facts *facts, const peak_page *page) {
    if (summary) {
        write_summary_row(&rows, facts);
        return;
    }
    peak_page curve = profile ? make_profile(&instrument, page) : (peak_page){0};
    write_peak_rows(&rows, facts, profile ? &curve : page);
    if (plot.svg) plot_panel(&plot, facts, page, profile ? &curve : NULL);
    if (profile) release_page(&curve);
}

static void run(char **operands, size_t operand_count) {
    check_flags();
    formula_list *list = list_formulas(operands, operand_count);
    molecules = describe_source(list);
    /* A file gives the same columns however many formulas it holds. */
    bool named = formula_count(list) != 1 || formula_at(list, 0).from_file;
    rows = (peak_rows){.list = list, .named = named, .profile = profile, .relative = relative};
    check_molecules(&molecules, widen_columns);
    if (summary) {
        open_summary_rows(&rows, &writing);
    } else {
        bool known = !profile && molecules.total != UNKNOWN_PEAKS;
        open_peak_rows(&rows, known ? molecules.total : UNKNOWN_ROWS, &writing);
    }
    plot = (peak_plot){.from = &molecules, .instrument = &instrument, .relative = relative};
    if (plot_path) plot.svg = begin_charts(plot_path, "Isotope peaks", rows.molecules);
    fetch_peaks(&molecules, print_peaks);
    if (plot.svg) end_charts(plot.svg);
    close_writer(rows.out);
}

const command isotopes_command = {
    .name = "isotopes",
    .summary = "the most probable isotope peaks of a molecule",
    .usage = "cartsum isotopes FORMULA... [-k K | --coverage P | --threshold R | --all]\n"
             "cartsum isotopes FORMULA... --resolution R[@MZ] [--analyzer TYPE] [--profile]\n"
             "cartsum isotopes --file FILE [-k K | --coverage P | --threshold R]\n",
    .description =
        "Prints the mass (mz for an ion) and probability of each isotopologue, most\n"
        "probable first, from NIST's isotope masses and abundances. A formula may hold\n"
        "brackets, hydrates (CuSO4.5H2O), labels ([13C], D, T), peptide(SEQUENCE) and a\n"
        "charge (NH4+, [SO4]2-). The formula - reads a list from standard input.\n",
    .examples = "cartsum isotopes C6H12O6\n"
                "cartsum isotopes C254H377N65O75S6 --adduct '[M+5H]5+' --plot insulin.svg\n"
                "cartsum isotopes C2952H4664N812O832S8Fe4 --aggregate --sort mass\n"
                "cartsum isotopes C5H12NO2S+ --resolution 120000@200 --analyzer orbitrap\n"
                "cartsum isotopes --peptide DRVYIHPF -k 5 --counts\n",
    .flags = {flags, file_flags},
    .run = run,
};
