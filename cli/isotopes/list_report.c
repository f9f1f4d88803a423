/* What the user hears about a list: bad rows at once, and the rest summed up at the end. */
#include "core/memory.h"
#include "isotopes/list_inside.h"

enum {
    /* What an error has in its `array` when the cause is in --fixed. */
    FIXED_AT_FAULT = 3
};

const char *entry_place(const list_entry *entry) {
    const origin *from = entry->from;
    if (from->columns.table) return cell_place(from->columns.table, entry->row, NO_COLUMN);
    if (from->records) return formatted("%s, line %zu", from->name, from->records[entry->row].line);
    return quoted(text_of(entry->formula));
}

void reject_row(formula_list *list, const char *place, const char *cause) {
    if (!list->options.skip_bad) fail("%s: %s (--skip-bad leaves such rows out)", place, cause);
    notice("left out %s: %s", place, cause);
    list->skipped++;
}

void reject_formula(formula_list *list, size_t i, const cartsum_error *error) {
    const list_entry *entry = &list->entries[i];
    bool bad_input = error->status == CARTSUM_BAD_INPUT;
    if (bad_input && error->array == FIXED_AT_FAULT) fail("--fixed: %s", error->message);
    if (bad_input && (entry->from->name || list->options.skip_bad)) {
        reject_row(list, entry_place(entry), error->message);
        return;
    }
    /* A message that points into an operand quotes it already. */
    if (!entry->from->name && error->array != CARTSUM_NOWHERE) fail_library(error);
    fail("%s: %s%s", entry_place(entry), error->message,
         error->status == CARTSUM_MEMORY_LIMIT ? " (--max-memory sets the limit)" : "");
}

void note_doubt(formula_list *list, size_t i, const char *notice) {
    size_t at = 0;
    while (at < list->doubt_count && strcmp(list->doubts[at].notice, notice) != 0) at++;
    if (at == list->doubt_count) {
        list->doubts = reserve(list->doubts, &list->doubt_capacity, at + 1, sizeof *list->doubts);
        list->doubts[list->doubt_count++] = (doubt){string_of(text_of(notice)), i, 0};
    }
    list->doubts[at].count++;
}

const char *check_label(formula_list *list, size_t i, const char *composition, bool may_be_hidden) {
    const list_entry *entry = &list->entries[i];
    const list_columns *at = &entry->from->columns;
    if (!at->table || !is_heavy(at, entry->row)) return NULL;
    /* Labelled atoms may also be those of a tag such as TMT. */
    bool labelled = strchr(composition, '[');
    if (labelled && (list->options.fixed || !omits_labels(at))) return NULL;
    const char *heading = quoted(list_heading(at, at->label));
    const char *cause =
        formatted("%s is %s, but the molecule doesn't show that label; write it in, as in "
                  "K[Label:13C(6)15N(2)], or ignore it with --skip-column %s",
                  heading, quoted(table_cell(at->table, entry->row, at->label)), heading);
    if (!labelled && !may_be_hidden) return cause;
    note_doubt(list, i, cause);
    return NULL;
}

/* A row that is listed with each of several adducts has one mass, but no one m/z. */
static bool is_comparable(const formula_list *list, const list_entry *entry) {
    const list_options *options = &list->options;
    for (size_t i = 0; options->adduct_count > 1 && i < options->adduct_count; i++) {
        if (entry->adduct == options->adducts[i]) return i == 0 && !checks_mz(entry->from->masses);
    }
    return true;
}

void accept_formula(formula_list *list, size_t i, double monoisotopic_mz, int charge,
                    const char *notice) {
    const list_entry *entry = &list->entries[i];
    list->accepted++;
    if (notice) note_doubt(list, i, notice);
    if (entry->from->masses && is_comparable(list, entry)) {
        listed_formula molecule = formula_at(list, i);
        compare_mass(entry->from->masses, entry->row, &molecule, monoisotopic_mz, charge);
    }
}

void report_on_list(const formula_list *list) {
    if (list->accepted == 0) fail("no molecule is left: all %zu are bad", list->skipped);
    for (size_t i = 0; i < list->doubt_count; i++) {
        const doubt *shared = &list->doubts[i];
        notice("%s%s: %s", entry_place(&list->entries[shared->first_entry]),
               shared->count > 1 ? formatted(" and %zu more", shared->count - 1) : "",
               shared->notice);
    }
    for (const origin *from = &list->operands; from; from = from->next) {
        if (from->masses) report_disagreements(from->masses);
    }
    if (list->skipped > 0) {
        notice("left out %zu of %zu molecules", list->skipped, list->skipped + list->accepted);
    }
}
