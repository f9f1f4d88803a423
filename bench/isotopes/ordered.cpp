// The k most probable peaks in order, from cartsum and from IsoSpec's ordered generator, both on
// IsoSpec's table and into buffers that are already touched.
//
// Usage: bench_isotopes_ordered FORMULA K, which prints the best seconds of cartsum and of IsoSpec.
#include <IsoSpec++/isoSpec++.h>
// This one needs a macro from the header above.
#include <IsoSpec++/element_tables.h>
#include <cartsum/isotopes.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <regex>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct Peaks {
    explicit Peaks(size_t k) : masses(k), probabilities(k) {}
    std::vector<double> masses, probabilities;
};

std::vector<cartsum_isotope> isospec_table(const std::string &formula) {
    std::vector<cartsum_isotope> rows;
    for (size_t i = 0; i < ISOSPEC_NUMBER_OF_ISOTOPIC_ENTRIES; i++) {
        const char *symbol = IsoSpec::elem_table_symbol[i];
        if (!std::regex_search(formula, std::regex(symbol + std::string("[0-9]")))) continue;
        rows.push_back(
            {symbol, 0, IsoSpec::elem_table_mass[i], IsoSpec::elem_table_probability[i]});
    }
    return rows;
}

void run_cartsum(const cartsum_molecule &molecule, Peaks &peaks) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = 1;
    cartsum_spectrum *spectrum = nullptr;
    cartsum_error error;
    bool failed = cartsum_spectrum_open(&molecule, &options, &spectrum, &error) ||
                  cartsum_spectrum_page(spectrum, 0, peaks.masses.size(),
                                        CARTSUM_PEAKS_BY_PROBABILITY, peaks.masses.data(),
                                        peaks.probabilities.data(), nullptr, nullptr, &error);
    cartsum_spectrum_close(spectrum);
    if (failed) throw std::runtime_error(error.message);
}

void run_isospec(const char *formula, Peaks &peaks) {
    IsoSpec::IsoOrderedGenerator generator{IsoSpec::Iso(formula)};
    for (size_t i = 0; i < peaks.masses.size() && generator.advanceToNextConfiguration(); i++) {
        peaks.masses[i] = generator.mass();
        peaks.probabilities[i] = generator.prob();
    }
}

template <class Work> double seconds(Work work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Peaks within rounding of each other may swap places, so masses are compared by their mean.
void check_agreement(const Peaks &ours, const Peaks &theirs) {
    double mass_gap = 0;
    for (size_t i = 0; i < ours.masses.size(); i++) {
        if (!(std::abs(ours.probabilities[i] / theirs.probabilities[i] - 1) < 1e-8)) {
            throw std::runtime_error("the probabilities differ at rank " + std::to_string(i + 1));
        }
        mass_gap += (ours.masses[i] - theirs.masses[i]) / static_cast<double>(ours.masses.size());
    }
    if (!(std::abs(mass_gap) < 1e-4)) throw std::runtime_error("the masses differ");
}

void compare(const char *formula, size_t k) {
    std::vector<cartsum_isotope> table = isospec_table(formula);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = formula;
    molecule.table = table.data();
    molecule.table_length = table.size();
    Peaks ours(k);
    Peaks theirs(k);
    double best[] = {HUGE_VAL, HUGE_VAL};
    for (int round = 0; round < 5; round++) {
        best[0] = std::min(best[0], seconds([&] { run_cartsum(molecule, ours); }));
        best[1] = std::min(best[1], seconds([&] { run_isospec(formula, theirs); }));
    }
    check_agreement(ours, theirs);
    std::printf("%g %g\n", best[0], best[1]);
}

} // namespace

int main(int argc, char **argv) {
    try {
        if (argc != 3) throw std::invalid_argument("usage: bench_isotopes_ordered FORMULA K");
        compare(argv[1], std::stoul(argv[2]));
    } catch (const std::exception &failure) {
        std::fprintf(stderr, "%s\n", failure.what());
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
