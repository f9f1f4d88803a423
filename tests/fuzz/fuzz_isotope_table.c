/* Any bytes as the command's two isotope files: a --table, and a --file of formulas. */
#include "core/memory.h"
#include "isotopes/formula_list.h"
#include "isotopes/isotope_table.h"
#include "molecule_fuzz.h"

static const read_options defaults;

static source source_of(const text *content) {
    char *bytes = allocate(content->length + SOURCE_PADDING, 1);
    memcpy(bytes, content->bytes, content->length);
    return (source){"input", bytes, content->length};
}

static void read_as_table(void *content) {
    isotope_table read = parse_isotope_table(source_of(content), &defaults);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = "C40[13C]H7DN2O3";
    molecule.table = read.rows;
    molecule.table_length = read.length;
    molecule.counts = 1;
    fuzz_molecule(&molecule);
    molecule.counts = 0;
    molecule.aggregate = 1;
    fuzz_molecule(&molecule);
}

/* Every row is kept or left out, and those kept are checked as the command would. */
static void read_as_list(void *content) {
    enum { MOST_CHECKED = 8 };
    formula_list *list = open_formula_list(&(list_options){.skip_bad = true});
    parse_formula_list(list, source_of(content), &defaults);
    for (size_t i = 0; i < min_size(formula_count(list), MOST_CHECKED); i++) {
        listed_formula entry = formula_at(list, i);
        CHECK(entry.formula[0] && entry.name.length > 0 && entry.from_file);
        for (size_t column = 0; column < kept_count(list); column++) {
            CHECK(kept_cell(list, i, column).length <= kept_width(list, column));
        }
        accept_formula(list, i, 100, entry.charge, NULL);
    }
    report_on_list(list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text content = {size ? (const char *)data : "", size};
    run_quietly(read_as_table, &content);
    run_quietly(read_as_list, &content);
    return 0;
}
