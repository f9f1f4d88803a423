/* Any bytes as the command's two isotope files: a --table, and a --file of formulas. */
#include "core/memory.h"
#include "isotopes/peak_source.h"
#include "molecule_fuzz.h"

static const read_options defaults;

static source source_of(const text *content) {
    char *bytes = allocate(content->length + SOURCE_PADDING, 1);
    memcpy(bytes, content->bytes, content->length);
    return (source){"input", bytes, content->length};
}

static void read_as_table(void *content) {
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = "C40[13C]H7DN2O3";
    parse_isotope_table(source_of(content), &defaults, &molecule);
    molecule.counts = 1;
    fuzz_molecule(&molecule);
    molecule.counts = 0;
    molecule.aggregate = 1;
    fuzz_molecule(&molecule);
}

/* Every row is kept or left out, and those kept are checked as the command would. */
static void read_as_list(void *content) {
    enum { MAX_CHECKED = 8 };
    formula_list *list = open_formula_list(&(list_options){.skip_bad = true});
    parse_formula_list(list, source_of(content), &defaults);
    size_t kept_count = 0;
    const kept_column *kept = kept_columns(list, &kept_count);
    for (size_t i = 0; i < min_size(formula_count(list), MAX_CHECKED); i++) {
        listed_formula entry = formula_at(list, i);
        cartsum_molecule molecule = molecule_at(list, i, (cartsum_molecule)CARTSUM_MOLECULE_INIT);
        CHECK(molecule.formula[0] && entry.name.length > 0 && entry.from_file);
        for (size_t column = 0; column < kept_count; column++) {
            CHECK(kept_cell(list, i, column).length <= kept[column].width);
        }
        accept_formula(list, i, 100, molecule.charge, NULL);
    }
    report_on_list(list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text content = {size ? (const char *)data : "", size};
    run_quietly(read_as_table, &content);
    run_quietly(read_as_list, &content);
    return 0;
}
