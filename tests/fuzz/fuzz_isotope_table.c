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

static void read_as_list(void *content) {
    formula_list list = {0};
    parse_formula_list(&list, source_of(content), NULL, &defaults);
    CHECK(list.count > 0);
    for (const listed_formula *entry = list.entries; entry < list.entries + list.count; entry++) {
        CHECK(entry->formula && cell_place(entry->file, entry->row, NO_COLUMN)[0]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text content = {size ? (const char *)data : "", size};
    run_quietly(read_as_table, &content);
    run_quietly(read_as_list, &content);
    return 0;
}
