#include "core/memory.h"
#include "isotopes/list_inside.h"

formula_list *open_formula_list(const list_options *options) {
    formula_list *list = allocate(1, sizeof *list);
    list->options = *options;
    list->operands.peptide = options->peptide;
    return list;
}

origin *add_origin(formula_list *list, const char *name) {
    origin *last = &list->operands;
    while (last->next) last = last->next;
    last->next = allocate(1, sizeof *last->next);
    last->next->name = name;
    return last->next;
}

void expect_rows(formula_list *list, size_t rows) {
    list->entries = reserve(list->entries, &list->capacity,
                            list->count + rows * max_size(list->options.adduct_count, 1),
                            sizeof *list->entries);
}

/* "proteins.fasta, line 7", or an operand in quotes. */
static const char *entry_place(const list_entry *entry) {
    const origin *from = entry->from;
    if (from->columns.table) return cell_place(from->columns.table, entry->row, NO_COLUMN);
    if (from->records) return formatted("%s, line %zu", from->name, from->records[entry->row].line);
    return quoted(text_of(entry->formula));
}

static void reject_row(formula_list *list, const list_entry *entry, const char *cause) {
    const char *place = entry_place(entry);
    if (!list->options.skip_bad) fail("%s: %s (--skip-bad leaves such rows out)", place, cause);
    notice("left out %s: %s", place, cause);
    list->skipped++;
}

void add_entry(formula_list *list, list_entry entry, const char *fault) {
    if (fault) {
        reject_row(list, &entry, fault);
        return;
    }
    size_t adducts = entry.adduct ? 0 : list->options.adduct_count;
    expect_rows(list, 1);
    if (adducts == 0) list->entries[list->count++] = entry;
    for (size_t i = 0; i < adducts; i++) {
        entry.adduct = list->options.adducts[i];
        list->entries[list->count++] = entry;
    }
}

char *pooled(formula_list *list, text t) {
    if (t.length >= POOL_BLOCK_BYTES / 8) return string_of(t);
    if (t.length >= list->pool_bytes) {
        list->pool = allocate(POOL_BLOCK_BYTES, 1);
        list->pool_bytes = POOL_BLOCK_BYTES;
    }
    char *copy = list->pool;
    list->pool = copy_text(list->pool, t) + 1;
    list->pool_bytes -= t.length + 1;
    return copy;
}

void add_formula(formula_list *list, const char *operand) {
    add_entry(list, (list_entry){operand, NULL, &list->operands, 0, list->options.charge}, NULL);
}

size_t formula_count(const formula_list *list) { return list->count; }

/* A protein is too long to print in every row, so the first word of its title stands for it. */
static text entry_name(const list_entry *entry) {
    const list_columns *at = &entry->from->columns;
    if (at->rounds_shifts) {
        /* Its brackets were changed for the library, and are shown as the file has them. */
        text cell = table_cell(at->table, entry->row,
                               at->modified != NO_COLUMN ? at->modified : at->formula);
        if (has_any(cell, "[")) return cell;
    }
    if (!entry->from->records) return text_of(entry->formula);
    text title = entry->from->records[entry->row].title;
    const char *end = title.bytes;
    for (text rest = title; rest.length && !cs_is_space(cs_take_character(&rest));)
        end = rest.bytes;
    return title.length ? text_between(title.bytes, end) : text_of(entry->formula);
}

listed_formula formula_at(const formula_list *list, size_t i) {
    const list_options *options = &list->options;
    const list_entry *entry = &list->entries[i];
    bool only_adduct = options->adduct_count == 1 && entry->adduct == options->adducts[0];
    return (listed_formula){entry_name(entry), entry->adduct, entry->adduct && !only_adduct,
                            entry->from->name != NULL};
}

cartsum_molecule molecule_at(const formula_list *list, size_t i, cartsum_molecule shared) {
    const list_entry *entry = &list->entries[i];
    shared.formula = entry->formula;
    shared.adduct = entry->adduct;
    shared.charge = entry->charge;
    shared.peptide = entry->from->peptide;
    shared.fixed = list->options.fixed;
    return shared;
}

/* ---- Kept columns ---- */

/* A heading of the output's own would otherwise stand twice. */
static text output_heading(text heading) {
    static const char own[] =
        "formula|adduct|mass|mz|probability|intensity|relative_intensity|charge|composition|"
        "monoisotopic_mass|monoisotopic_mz|average_mass|average_mz";
    return is_one_of(heading, own) ? text_of(formatted("file_%s", string_of(heading))) : heading;
}

void keep_column(formula_list *list, origin *from, text heading, size_t column, size_t width) {
    heading = output_heading(heading);
    size_t at = 0;
    while (at < list->kept_count && !same_text(list->kept[at].heading, heading)) at++;
    if (at == list->kept_count) {
        list->kept = reserve(list->kept, &list->kept_capacity, at + 1, sizeof *list->kept);
        list->kept[list->kept_count++] = (kept_column){heading, 0};
    }
    from->kept = resize(from->kept, list->kept_count, sizeof *from->kept);
    while (from->kept_count < list->kept_count) from->kept[from->kept_count++] = NO_COLUMN;
    if (from->kept[at] == NO_COLUMN) from->kept[at] = column;
    list->kept[at].width = max_size(list->kept[at].width, width);
}

const kept_column *kept_columns(const formula_list *list, size_t *count) {
    *count = list->kept_count;
    return list->kept;
}

text kept_cell(const formula_list *list, size_t i, size_t column) {
    const list_entry *entry = &list->entries[i];
    const origin *from = entry->from;
    if (column >= from->kept_count || from->kept[column] == NO_COLUMN) return text_of("");
    return from->records ? from->records[entry->row].title
                         : table_cell(from->columns.table, entry->row, from->kept[column]);
}

/* ---- What the user hears: bad rows at once, and the rest summed up at the end ---- */

void reject_formula(formula_list *list, size_t i, const cartsum_error *error) {
    const list_entry *entry = &list->entries[i];
    bool bad_input = error->status == CARTSUM_BAD_INPUT;
    if (bad_input && error->array == CS_IN_FIXED) fail("--fixed: %s", error->message);
    if (bad_input && (entry->from->name || list->options.skip_bad)) {
        reject_row(list, entry, error->message);
        return;
    }
    /* A message that points into an operand quotes it already. */
    if (!entry->from->name && error->array != CARTSUM_NOWHERE) fail_library(error);
    fail("%s: %s%s", entry_place(entry), error->message,
         error->status == CARTSUM_MEMORY_LIMIT ? " (--max-memory sets the limit)" : "");
}

void add_notice(formula_list *list, size_t i, const char *notice) {
    size_t at = 0;
    while (at < list->notice_count && strcmp(list->notices[at].notice, notice) != 0) at++;
    if (at == list->notice_count) {
        list->notices =
            reserve(list->notices, &list->notice_capacity, at + 1, sizeof *list->notices);
        list->notices[list->notice_count++] = (shared_notice){string_of(text_of(notice)), i, 0};
    }
    list->notices[at].count++;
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
    add_notice(list, i, cause);
    return NULL;
}

/* A row that is listed with each of several adducts has one mass, but no one m/z. */
static bool is_comparable(const formula_list *list, const list_entry *entry) {
    const list_options *options = &list->options;
    for (size_t i = 0; options->adduct_count > 1 && i < options->adduct_count; i++) {
        if (entry->adduct == options->adducts[i]) return i == 0 && !entry->from->columns.mass_is_mz;
    }
    return true;
}

void accept_formula(formula_list *list, size_t i, double monoisotopic_mz, int charge,
                    const char *notice) {
    const list_entry *entry = &list->entries[i];
    list->accepted++;
    if (notice) add_notice(list, i, notice);
    if (entry->from->masses && is_comparable(list, entry)) {
        cartsum_molecule molecule = molecule_at(list, i, (cartsum_molecule)CARTSUM_MOLECULE_INIT);
        compare_mass(entry->from->masses, entry->row, &molecule, monoisotopic_mz, charge);
    }
}

void report_on_list(const formula_list *list) {
    if (list->accepted == 0) fail("no molecule is left: all %zu are bad", list->skipped);
    for (size_t i = 0; i < list->notice_count; i++) {
        const shared_notice *shared = &list->notices[i];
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
