#include "core/memory.h"
#include "isotopes/list_inside.h"

enum {
    /* Larger blocks of strings mean fewer allocations, and more waste at the end of the last. */
    POOL_BLOCK_BYTES = 1 << 16
};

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

void add_entry(formula_list *list, list_entry entry) {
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
    add_entry(list, (list_entry){operand, NULL, &list->operands, 0, list->options.charge});
}

void parse_formula_list(formula_list *list, source file, const read_options *options) {
    read_options decoded = *options;
    if (is_text_source(&file)) {
        decode_source(&file, options->encoding);
        decoded.encoding = "UTF-8";
        if (is_fasta(&file)) {
            add_fasta_records(list, file);
            return;
        }
    }
    add_table_rows(list, file, &decoded);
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
    return (listed_formula){.formula = entry->formula,
                            .adduct = entry->adduct,
                            .fixed = options->fixed,
                            .charge = entry->charge,
                            .peptide = entry->from->peptide,
                            .name = entry_name(entry),
                            .show_adduct = entry->adduct && !only_adduct,
                            .from_file = entry->from->name != NULL};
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

size_t kept_count(const formula_list *list) { return list->kept_count; }

text kept_heading(const formula_list *list, size_t column) { return list->kept[column].heading; }

size_t kept_width(const formula_list *list, size_t column) { return list->kept[column].width; }

text kept_cell(const formula_list *list, size_t i, size_t column) {
    const list_entry *entry = &list->entries[i];
    const origin *from = entry->from;
    if (column >= from->kept_count || from->kept[column] == NO_COLUMN) return text_of("");
    return from->records ? from->records[entry->row].title
                         : table_cell(from->columns.table, entry->row, from->kept[column]);
}
