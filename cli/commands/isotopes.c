/* cartsum isotopes: the peaks of one or more molecules.
 * Every molecule is checked and its peaks are counted first, so a failure prints no rows. */
#include "core/memory.h"
#include "core/progress.h"
#include "flags/command.h"
#include "isotopes/isotope_table.h"
#include "isotopes/peak_rows.h"
#include "isotopes/plot.h"

enum {
    /* Peaks are fetched in pages that grow: a small one gets the first rows out at once, and large
       ones cost less for each peak but take more memory. */
    FIRST_PAGE = 1 << 12,
    LARGEST_PAGE = 1 << 20,
    /* What an error has in its `array` when the cause is a row of --table. */
    TABLE_AT_FAULT = 2
};

static uint64_t k;
static double coverage = 0.999, threshold;
static int64_t charge;
static bool all, aggregate, counts, summary;
static cartsum_peak_order order;
static const char *list_path, *table_path, *plot_path;
static list_options listing;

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
    {"plot", 0, "FILE.svg", parse_string, &plot_path, "also draw the peaks as a stick spectrum"},
    {0},
};

static formula_list *list;
static isotope_table abundances;
static cartsum_spectrum *spectrum; /* the open one; it stays reachable if a failure exits */

static void check_flags(void) {
    static const char *const queries[] = {"k", "coverage", "threshold", "all", "summary"};
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        for (size_t j = 0; j < i; j++) forbid_together(queries[j], queries[i]);
    }
    forbid_together("aggregate", "counts");
    forbid_together("all", "plot");
    forbid_together("summary", "plot");
    forbid_together("summary", "counts");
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
    if (listing.heading && !list_path) fail_usage("--column needs --file");
    if (plot_path && (strcmp(plot_path, writing.path ? writing.path : "-") == 0)) {
        fail_usage("--plot needs a file of its own, apart from the rows'");
    }
}

static void list_formulas(char **operands, size_t operand_count) {
    if (operand_count == 0 && !list_path) {
        fail_usage("name a formula, as in 'cartsum isotopes C6H12O6'");
    }
    listing.charge = (int)charge;
    list = open_formula_list(&listing);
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
}

/* Returns only for a molecule that --skip-bad leaves out. */
static void reject_molecule(size_t i, cartsum_error *error) {
    if (error->status == CARTSUM_BAD_INPUT && error->array == TABLE_AT_FAULT) {
        fail_at(abundances.file, error->position, NO_COLUMN, "%s", error->message);
    }
    reject_formula(list, i, error);
}

static bool open_spectrum(size_t i) {
    listed_formula entry = formula_at(list, i);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = entry.formula;
    molecule.adduct = entry.adduct;
    molecule.fixed = entry.fixed;
    molecule.table = abundances.rows;
    molecule.table_length = abundances.length;
    molecule.charge = entry.charge;
    molecule.peptide = entry.peptide;
    molecule.aggregate = aggregate && !summary;
    molecule.counts = counts;
    cartsum_options options = library_options();
    cartsum_error error;
    cartsum_spectrum_close(spectrum);
    if (cartsum_spectrum_open(&molecule, &options, &spectrum, &error)) reject_molecule(i, &error);
    return spectrum != NULL;
}

static size_t count_peaks(size_t i) {
    cartsum_peak_query query = CARTSUM_PEAKS_COVERAGE;
    double value = coverage;
    if (flag_given("k")) query = CARTSUM_PEAKS_TOP, value = (double)k;
    if (flag_given("threshold")) query = CARTSUM_PEAKS_THRESHOLD, value = threshold;
    size_t count = 0;
    cartsum_error error;
    if (cartsum_spectrum_count(spectrum, query, value, &count, &error)) reject_molecule(i, &error);
    return count;
}

static void read_page(size_t i, uint64_t skip, size_t length, peak_page *page) {
    size_t width = cartsum_spectrum_label_count(spectrum);
    page->masses = resize(page->masses, length, sizeof *page->masses);
    page->probabilities = resize(page->probabilities, length, sizeof *page->probabilities);
    if (counts) page->counts = resize(page->counts, length * width, sizeof *page->counts);
    cartsum_error error;
    if (cartsum_spectrum_page(spectrum, skip, length, order, page->masses, page->probabilities,
                              page->counts, &page->length, &error)) {
        reject_molecule(i, &error);
    }
}

/* Only an order by mass or a plot needs all the peaks at once. */
static void print_peaks(const peak_rows *rows, size_t i, uint64_t total, peak_page *page) {
    bool whole = plot_path || order == CARTSUM_PEAKS_BY_MASS;
    size_t largest = LARGEST_PAGE / (1 + cartsum_spectrum_label_count(spectrum) / 4);
    size_t length = whole ? total : FIRST_PAGE;
    page->length = 0;
    for (uint64_t done = 0; done < total; done += length, length = min_size(4 * length, largest)) {
        read_page(i, done, min_size(length, total - done), page);
        write_peak_rows(rows, i, spectrum, page);
        if (page->length < length) return;
        flush_writer(rows->out);
        if (!rows->named) report_overall_progress(done + length, all ? 0 : total);
    }
}

static void plot_peaks(output *svg, size_t panel, const listed_formula *entry,
                       const peak_page *page) {
    const char *name = string_of(entry->name);
    const char *title = entry->adduct ? formatted("%s as %s", name, entry->adduct) : name;
    plot_panel(svg, panel,
               &(plotted_peaks){title, cartsum_spectrum_charge(spectrum) != 0, page->masses,
                                page->probabilities, page->length});
}

/* The number of peaks of a molecule that is left out. */
#define SKIPPED UINT64_MAX

static void print_molecules(const peak_rows *rows, const uint64_t *sizes) {
    size_t count = formula_count(list);
    output *svg = plot_path ? begin_plot(plot_path, rows->molecules) : NULL;
    peak_page page = {0};
    for (size_t i = 0, panel = 0; i < count; i++) {
        if (sizes[i] == SKIPPED) continue;
        listed_formula entry = formula_at(list, i);
        if (count > 1) open_spectrum(i);
        if (summary) {
            write_summary_row(rows, i, spectrum);
        } else {
            print_peaks(rows, i, sizes[i], &page);
        }
        if (svg) plot_peaks(svg, panel++, &entry, &page);
        if (count > 1) report_overall_progress(i + 1, count);
    }
    if (svg) end_plot(svg);
}

static void run(char **operands, size_t operand_count) {
    check_flags();
    list_formulas(operands, operand_count);
    if (table_path) abundances = parse_isotope_table(load_source(table_path), &reading);
    size_t count = formula_count(list);
    /* A file gives the same columns however many formulas it holds. */
    peak_rows rows = {.list = list, .named = count != 1 || formula_at(list, 0).from_file};
    uint64_t *sizes = allocate(count, sizeof *sizes);
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        sizes[i] = SKIPPED;
        if (!open_spectrum(i)) continue;
        accept_formula(list, i, cartsum_spectrum_monoisotopic_mass(spectrum),
                       cartsum_spectrum_charge(spectrum), NULL);
        widen_columns_for(&rows, i, spectrum);
        sizes[i] = all || summary ? CARTSUM_MAX_RANK : count_peaks(i);
        total += sizes[i];
    }
    report_on_list(list);
    if (summary) {
        open_summary_rows(&rows, &writing);
    } else {
        open_peak_rows(&rows, all ? UNKNOWN_ROWS : total, &writing);
    }
    print_molecules(&rows, sizes);
    close_writer(rows.out);
    cartsum_spectrum_close(spectrum);
}

const command isotopes_command = {
    .name = "isotopes",
    .summary = "the most probable isotope peaks of a molecule",
    .usage = "cartsum isotopes FORMULA... [-k K | --coverage P | --threshold R | --all]\n"
             "cartsum isotopes --file FILE [-k K | --coverage P | --threshold R]\n",
    .description =
        "Prints the mass (mz for an ion) and probability of each isotopologue, most\n"
        "probable first, from NIST's isotope masses and abundances. A formula may hold\n"
        "brackets, hydrates (CuSO4.5H2O), labels ([13C], D, T), peptide(SEQUENCE) and a\n"
        "charge (NH4+, [SO4]2-). The formula - reads a list from standard input.\n",
    .examples = "cartsum isotopes C6H12O6\n"
                "cartsum isotopes C254H377N65O75S6 --adduct '[M+5H]5+' --plot insulin.svg\n"
                "cartsum isotopes C2952H4664N812O832S8Fe4 --aggregate --sort mass\n"
                "cartsum isotopes --peptide DRVYIHPF -k 5 --counts\n",
    .flags = {flags, file_flags},
    .run = run,
};
