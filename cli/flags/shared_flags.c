#include "flags/shared_flags.h"

#include "core/memory.h"
#include "core/progress.h"
#include "read/cell.h"
#include "read/numeral.h"

read_options reading;
write_options writing;

static size_t memory_limit;

/* A delimiter may be given as itself, too. */
static void parse_delimiter(const flag *self, const char *argument) {
    for (delimiter each = DELIMITER_TAB; each <= DELIMITER_SPACE; each++) {
        if (argument[0] != delimiter_symbol(each) || argument[1]) continue;
        reading.delimiter = each;
        return;
    }
    parse_choice(self, strcmp(argument, "\\t") == 0 ? "tab" : argument);
}

/* --decimal and --decimals are easily mixed up, and the argument shows which was meant. */
static void parse_decimal_mark(const flag *self, const char *argument) {
    if (is_digit(*argument) && flag_exists("decimals")) {
        fail_usage("--decimal needs the decimal mark, point or comma; to round to a number of "
                   "places, write --decimals %s",
                   argument);
    }
    if (strcmp(argument, ".") == 0) argument = "point";
    parse_choice(self, strcmp(argument, ",") == 0 ? "comma" : argument);
}

static void parse_places(const flag *self, const char *argument) {
    if (is_one_of(text_of(argument), ".|,|point|comma")) {
        fail_usage("--decimals needs a number of places; to name the decimal mark, write "
                   "--decimal %s",
                   argument);
    }
    int64_t places = plain_count(trimmed(text_of(argument)));
    if (places < 0 || places > MAX_SCALE)
        fail_flag(self, argument, formatted("a number of places from 0 to %d", MAX_SCALE));
    reading.places = (int)places;
}

static void parse_footer(const flag *self, const char *argument) {
    parse_count(self, argument);
    reading.footer_given = true;
}

static void parse_skipped_column(const flag *self, const char *argument) {
    read_options *target = self->target;
    target->skipped_columns = resize(target->skipped_columns, target->skipped_column_count + 1,
                                     sizeof *target->skipped_columns);
    target->skipped_columns[target->skipped_column_count++] = argument;
}

const flag file_flags[] = {
    {"delimiter", 0, "auto|tab|semicolon|pipe|comma|space|aligned|none", parse_delimiter,
     &reading.delimiter, "what separates cells; aligned is two or more spaces"},
    {"decimal", 0, "auto|point|comma", parse_decimal_mark, &reading.decimal, "the decimal mark"},
    {"encoding", 0, "NAME", parse_string, &reading.encoding,
     "the files' encoding, if not UTF-8, UTF-16 or Windows-1252"},
    {"sheet", 0, "NAME", parse_string, &reading.sheet,
     "the sheet of a workbook, array of an .npz or key of JSON, by name or by number from 1"},
    {"header", 0, "auto|yes|no", parse_choice, &reading.header,
     "whether the first row is a header"},
    {"comments", 0, "auto|yes|no", parse_choice, &reading.comments,
     "whether a line that starts with # is a comment"},
    {"skip-lines", 0, "N", parse_count, &reading.skip_lines, "ignore each file's first N lines"},
    {"skip-footer", 0, "N", parse_footer, &reading.skip_footer, "ignore each file's last N rows"},
    {"skip-column", 0, "COLUMN", parse_skipped_column, &reading,
     "ignore a column, by heading or by number from 1; " REPEATABLE},
    {"summary-rows", 0, "auto|skip|keep", parse_choice, &reading.summary_rows,
     "what to do with rows such as Subtotal and Mean"},
    {0},
};

const flag number_flags[] = {
    {"type", 0, "auto|f64", parse_choice, &reading.type, "f64 reads doubles, not exact decimals"},
    {"drop-missing", 0, NULL, parse_switch, &reading.drop_missing,
     "leave out blank cells, NA and NaN"},
    {"ignore-currency", 0, NULL, parse_switch, &reading.ignore_currency,
     "take amounts in different currencies as they stand"},
    {0},
};

const flag rounding_flags[] = {
    {"decimals", 0, "N", parse_places, NULL,
     "round each value to N places, half to even, and add exactly"},
    {0},
};

const flag layout_flags[] = {
    {"layout", 0, "auto|rows|columns|long", parse_choice, &reading.layout,
     "one array a line, one array a column, or one option a line"},
    {"group", 0, "COLUMN", parse_string, &reading.group,
     "the column that names the arrays, by heading or by number from 1"},
    {"no-groups", 0, NULL, parse_switch, &reading.no_groups,
     "no column names the arrays: each file is one, under the file's name"},
    {"label", 0, "COLUMN", parse_string, &reading.label, "the column that names the options"},
    {"value", 0, "COLUMN", parse_string, &reading.value, "the column of values"},
    {"fill-down", 0, NULL, parse_switch, &reading.fill_down,
     "a blank group means the one above it"},
    {0},
};

const flag common_flags[] = {
    {"format", 0, "auto|table|csv|tsv|jsonl|npy|json|markdown", parse_choice, &writing.format,
     "auto follows the extension of -o, or is table on a terminal and csv elsewhere"},
    {"output", 'o', "FILE", parse_string, &writing.path,
     "write to FILE, which is replaced only on success"},
    {"threads", 0, "N", parse_count, &writing.threads,
     "use at most N threads (default: all allowed)"},
    {"max-memory", 0, "SIZE", parse_bytes, &memory_limit,
     "the memory limit, such as 500M (default: 3/4 of what the process may use)"},
    {"verbose", 'v', NULL, parse_switch, &reporting.verbose,
     "say what was read, as is done on a terminal"},
    {"quiet", 'q', NULL, parse_switch, &reporting.quiet, "print no notices, only errors"},
    {"help", 'h', NULL, NULL, NULL, "show this help"},
    {"version", 0, NULL, NULL, NULL, "show the version"},
    {0},
};

void choose_number_type(bool product) {
    if (!flag_given("decimals")) {
        if (product) reading.type = TYPE_F64;
        return;
    }
    if (product) fail_usage("--decimals makes sums exact, and can't be used with --product");
    if (reading.type == TYPE_F64)
        fail_usage("--decimals adds exactly and --type f64 adds doubles; leave one out");
    reading.type = TYPE_ROUNDED;
}

void check_plot_path(const char *path) {
    if (path && strcmp(path, writing.path ? writing.path : "-") == 0)
        fail_usage("--plot needs a file of its own, apart from the rows'");
}

cartsum_options library_options(void) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = writing.threads;
    options.memory_limit = memory_limit;
    options.progress = report_progress;
    return options;
}
