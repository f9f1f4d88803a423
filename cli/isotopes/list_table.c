/* The rows of a table, or of a bare list, as molecules.
 *
 * The table reader tells a header from data by its lack of numbers, which a formula lacks too. So
 * the file is read with no header, and the headings are looked for by name. */
#include "core/memory.h"
#include "isotopes/list_inside.h"

/* ---- The delimiter ---- */

typedef enum fit { ABSENT, SPLITS, FINDS_HEADING } fit;

/* ProForma has commas and bars inside its brackets. */
static bool leaves_a_bracket_open(text cell) {
    int depth = 0;
    for (size_t i = 0; i < cell.length; i++) depth += bracket_step(cell, i);
    return depth > 0;
}

static fit fit_of(const char *line, delimiter between, const char *named) {
    /* Single spaces are common in formulas and headings, so they only count between quotes. */
    if (between == DELIMITER_SPACE && *line != '"') return ABSENT;
    text whole = text_between(line, next_line(line));
    if (!splits_at_spaces(between) && !memchr(whole.bytes, delimiter_symbol(between), whole.length))
        return ABSENT;
    size_t cells = 0;
    bool headed = false;
    for (scanned_cell c = {.next = line}; !c.last; cells++) {
        c = scan_cell(c.next, between);
        if (cells == 0 && !c.quoted && leaves_a_bracket_open(c.cell)) return ABSENT;
        headed |= heads_formulas(c.cell, named);
    }
    if (cells < 2) return ABSENT;
    return headed ? FINDS_HEADING : splits_at_spaces(between) ? ABSENT : SPLITS;
}

/* Titles and notes may hold any delimiter, so the header decides, and without one a delimiter must
 * be in every line. */
static delimiter guess_list_delimiter(const source *file, const char *named, uint64_t skipped) {
    delimiter found = DELIMITER_NONE;
    for (delimiter each = DELIMITER_TAB; each <= DELIMITER_ALIGNED; each++) {
        size_t lines = 0;
        size_t split = 0;
        const char *line = file->bytes;
        for (uint64_t passed = 0; *line && lines < MAX_TITLE_ROWS; line = next_line(line)) {
            if (passed++ < skipped || strchr("#\n", *after_spaces(line))) continue;
            fit rating = fit_of(line, each, named);
            if (rating == FINDS_HEADING) return each;
            lines++;
            split += rating == SPLITS;
        }
        if (found == DELIMITER_NONE && split == lines) found = each;
    }
    return found;
}

/* ---- Headers that other lines hide ---- */

/* MS-GF+ and numpy.savetxt start the header with a #, as if it were a comment. */
static void uncomment_header(source *file, const char *named, uint64_t skipped) {
    const char *line = file->bytes;
    for (; *line && skipped > 0; skipped--) line = next_line(line);
    const char *comment = NULL;
    for (; *line == '#' || *line == '\n'; line = next_line(line)) {
        if (*line == '#') comment = line;
    }
    for (delimiter each = DELIMITER_TAB; comment && *line && each < DELIMITER_SPACE; each++) {
        if (comment[1] == delimiter_symbol(each)) return; /* a column headed # */
        if (fit_of(comment + 1, each, named) == FINDS_HEADING &&
            fit_of(line, each, named) == SPLITS)
            file->bytes[comment - file->bytes] = ' ';
    }
}

/* An mzTab file holds several tables, and each line starts with its kind. */
static bool is_of_kind(const char *line, const char *kind) {
    return strncmp(line, kind, 3) == 0 && (line[3] == '\t' || line[3] == ',' || line[3] == ';');
}

static bool has_line_of_kind(const char *line, const char *kind) {
    while (*line && !is_of_kind(line, kind)) line = next_line(line);
    return *line;
}

/* Empties all lines but those of one section, so that these keep their numbers. */
static void keep_mztab_section(source *file) {
    static const struct {
        const char *header, *row;
    } sections[] = {{"PSH", "PSM"}, {"PEH", "PEP"}, {"SMH", "SML"}};
    const char *line = file->bytes + strspn(file->bytes, "\n");
    if (!is_of_kind(line, "MTD") && !is_of_kind(line, "COM")) return;
    size_t i = 0;
    while (!has_line_of_kind(line, sections[i].header)) {
        if (++i == sizeof sections / sizeof *sections) return;
    }
    char *kept = allocate(file->length + SOURCE_PADDING, 1);
    char *out = kept;
    for (line = file->bytes; *line; line = next_line(line)) {
        bool wanted = is_of_kind(line, sections[i].header) || is_of_kind(line, sections[i].row);
        out = copy_text(out, wanted ? text_between(line, next_line(line)) : text_of("\n"));
    }
    replace_bytes(file, kept, (size_t)(out - kept));
}

/* ---- The columns to keep ---- */

static void keep_table_column(formula_list *list, origin *from, const list_columns *at,
                              size_t column) {
    size_t width = 0;
    for (size_t row = at->first_row; row < table_rows(at->table); row++) {
        width = max_size(width, table_cell(at->table, row, column).length);
    }
    keep_column(list, from, list_heading(at, column), column, width);
}

static void keep_named_columns(formula_list *list, origin *from, const list_columns *at) {
    for (const char *name = list->options.keep; *name; name += *name == ',') {
        text wanted = trimmed((text){name, strcspn(name, ",")});
        name += strcspn(name, ",");
        size_t column = 0;
        size_t count = table_columns(at->table);
        while (column < count && !cs_same_letters(list_heading(at, column), wanted)) column++;
        if (column == count || !wanted.length) {
            fail("%s has no column headed %s for --keep", from->name, quoted(wanted));
        }
        keep_table_column(list, from, at, column);
    }
}

/* Where no heading speaks of names, they are likely to be the text to the left of the formulas. */
static void keep_names(formula_list *list, origin *from, const list_columns *at) {
    for (size_t column = 0; column < table_columns(at->table); column++) {
        if (holds_names(at, column)) keep_table_column(list, from, at, column);
    }
    for (size_t column = 0; !from->kept && column < at->formula; column++) {
        if (column != at->adduct && column != at->modified && column != at->charge &&
            list_heading(at, column).length &&
            table_kind(at->table, at->first_row, column) == CELL_TEXT) {
            keep_table_column(list, from, at, column);
        }
    }
}

/* ---- The whole table ---- */

static const table *parse_headless(source file, const char *named, const read_options *options) {
    read_options plain = *options;
    plain.header = NO;
    plain.footer_given = true;
    plain.skipped_columns = allocate(options->skipped_column_count, sizeof *plain.skipped_columns);
    plain.skipped_column_count = 0;
    for (size_t i = 0; i < options->skipped_column_count; i++) {
        const char *argument = options->skipped_columns[i];
        if (is_column_number(argument))
            plain.skipped_columns[plain.skipped_column_count++] = argument;
    }
    if (is_text_source(&file) && !is_boxed_table(&file, options)) {
        keep_mztab_section(&file);
        if (options->comments != YES && options->header != NO)
            uncomment_header(&file, named, options->skip_lines);
        if (plain.delimiter == DELIMITER_AUTO)
            plain.delimiter = guess_list_delimiter(&file, named, options->skip_lines);
    }
    return parse_table(file, &plain);
}

static void say_what_was_read(const origin *from, const list_columns *at) {
    const size_t used[] = {at->modified, at->formula, at->modifications, at->adduct, at->charge};
    const char *headings = "";
    for (size_t i = 0; at->first_row > 0 && i < sizeof used / sizeof *used; i++) {
        if (used[i] == NO_COLUMN || (i == 1 && used[0] == used[1])) continue;
        headings = formatted("%s%s%s", headings, *headings ? ", " : ", under ",
                             quoted(list_heading(at, used[i])));
    }
    size_t rows = table_rows(at->table) - at->first_row;
    notice("read %zu %s%s from %s%s", rows, from->peptide ? "sequence" : "formula",
           rows == 1 ? "" : "s", from->name, headings);
}

/* A row's own charge or adduct takes the place of the flag's. If all have one, the flag does
 * nothing. */
static void notice_unused_flag(const list_columns *at, size_t column, const char *flag_name) {
    for (size_t row = at->first_row; row < table_rows(at->table); row++) {
        if (table_kind(at->table, row, column) <= CELL_MISSING) return;
    }
    const char *heading = quoted(list_heading(at, column));
    notice("%s: %s is not used, since every row has its own %s; --skip-column %s ignores those",
           table_name(at->table), flag_name, heading, heading);
}

static void add_table_rows(formula_list *list, source file, const read_options *options) {
    const table *t = parse_headless(file, list->options.heading, options);
    list_columns at = find_list_columns(t, list->options.heading, list->options.peptide, options);
    if (at.first_row == table_rows(t)) fail("%s has a header, but no formula", table_name(t));
    if (at.first_row > 1 && table_columns(t) == 1) {
        notice("%s: %s is skipped as a title", cell_place(t, 0, NO_COLUMN),
               quoted(table_cell(t, 0, 0)));
    }
    origin *from = add_origin(list, table_name(t));
    from->columns = at;
    from->peptide = at.peptide;
    if (at.mass != NO_COLUMN) from->masses = open_mass_check(&at);
    (list->options.keep ? keep_named_columns : keep_names)(list, from, &at);
    if (is_verbose()) say_what_was_read(from, &at);
    if (list->options.charge) notice_unused_flag(&at, at.charge, "--charge");
    if (list->options.adduct_count) notice_unused_flag(&at, at.adduct, "--adduct");
    expect_rows(list, table_rows(t) - at.first_row);
    for (size_t row = at.first_row; row < table_rows(t); row++) {
        list_entry entry = {.from = from, .row = (uint32_t)row, .charge = list->options.charge};
        const char *fault = read_row(list, &entry);
        add_entry(list, entry, fault);
    }
}

void parse_formula_list(formula_list *list, source file, const read_options *options) {
    read_options decoded = *options;
    if (is_text_source(&file)) {
        decode_source(&file, options->encoding);
        decoded.encoding = "UTF-8";
        if (add_fasta_records(list, file)) return;
    }
    add_table_rows(list, file, &decoded);
}
