#include "help.h"

#include <stdio.h>

const passage opening_passages[] = {
    {.section = "DESCRIPTION",
     .words =
         "Given m arrays of numbers, cartsum ranks the ways to pick one value from each by their "
         "sum, without forming them all. The same search gives a molecule's most probable isotope "
         "peaks, rank statistics of all pairs in a sample, and max-convolutions."},
    {.words = "Ranks count from 1 and positions from 0. Ties have one fixed order, so pages and "
              "streams join up, and the results are the same on every processor and for any number "
              "of threads. A count such as K may be written 1000000, 1e6 or 1_000_000."},
    {.words = NULL},
};

const passage closing_passages[] = {
    {.section = "INPUT",
     .words =
         "A file is text as a spreadsheet or a person saves it, a Markdown or boxed table, JSON or "
         "JSON Lines, an Excel workbook (.xlsx), or NumPy's .npy or .npz. Any of these may be "
         "compressed with gzip. The name - is standard input. Several files are their arrays in "
         "order, and one number a line is one array. Other files have one of three layouts:"},
    {.term = "rows",
     .words = "One array a line, of any length, with an optional name first. A bare grid of "
              "numbers is this."},
    {.term = "columns",
     .words = "One array a column, under a header of names. Short columns end in blank cells."},
    {.term = "long", .words = "One option a line: group, optional label, value."},
    {.words = "The format, layout, encoding, delimiter and decimal mark are worked out from the "
              "file, never from its name or the locale. A file that can mean two things gets an "
              "error or a notice that names the line and the flag that settles it."},
    {.words = "Decimals that fit in 64-bit integers at a common scale are added exactly, so 0.10 + "
              "0.20 is 0.30. Other values, such as inf, make all values doubles. With --decimals "
              "N, each value is instead rounded to N places, half to even, and the sums are always "
              "exact. A limit is not rounded."},

    {.section = "OUTPUT",
     .words =
         "Rows are written as they are found, and a closed pipe ends the command quietly. With -o, "
         "a failure, a full disk or an interrupt leaves the earlier file as it was. Work that "
         "takes over a second shows a progress bar if standard error is a terminal."},
    {.words = "In csv and tsv, a label that a spreadsheet would run as a formula gets a leading "
              "apostrophe. In json and jsonl, infinities are the strings \"Infinity\" and "
              "\"-Infinity\"."},

    {.section = "SHELL COMPLETION",
     .words = "'cartsum completion SHELL' prints a script that completes commands, flags and their "
              "values. To load it:"},
    {.term = "bash", .words = "Add eval \"$(cartsum completion bash)\" to ~/.bashrc."},
    {.term = "zsh", .words = "Add eval \"$(cartsum completion zsh)\" to ~/.zshrc, after compinit."},
    {.term = "fish",
     .words = "Add cartsum completion fish | source to ~/.config/fish/config.fish."},

    {.section = "ENVIRONMENT",
     .term = "CARTSUM_KERNEL",
     .words = "Caps the vector instructions at portable, avx2, avx512 or neon."},

    {.section = "EXIT STATUS", .term = "0", .words = "Done."},
    {.term = "1",
     .words = "Bad input or a failure. The message on standard error names the file, the line and "
              "the cause."},
    {.term = "2", .words = "Bad usage."},

    {.section = "SEE ALSO",
     .words = "The pages under docs/ in the source describe the input files, each application, the "
              "C library and the Python package."},
    {.words = NULL},
};

static void print_lines(const char *heading, const char *lines) {
    printf("%s\n", heading);
    while (*lines) {
        int length = (int)strcspn(lines, "\n");
        printf("  %.*s\n", length, lines);
        lines += length + (lines[length] != '\0');
    }
}

void print_overview(void) {
    puts("cartsum finds the k smallest or largest values of X1 + ... + Xm.\n");
    print_lines("Usage:", "cartsum COMMAND [ARGUMENT...]\n"
                          "cartsum help COMMAND\n"
                          "cartsum completion bash|zsh|fish");
    puts("\nCommands:");
    for (const command *const *each = commands; *each; each++)
        printf("  %-13s %s\n", (*each)->name, (*each)->summary);
    print_lines("\nExamples:", "cartsum top quotes.csv -k 10\n"
                               "cartsum count quotes.csv --limit 2500\n"
                               "cartsum isotopes C254H377N65O75S6 --coverage 0.99");
    puts("\nSee 'cartsum COMMAND --help' for its flags, and 'cartsum help COMMAND' or\n"
         "'man cartsum' for the manual.");
}

void print_help(const command *chosen) {
    print_lines("Usage:", chosen->usage);
    printf("\n%s\nFlags:\n", chosen->description);
    for (size_t i = 0; flag_list(chosen, i); i++) {
        print_flag_help(flag_list(chosen, i));
        puts("");
    }
    print_lines("Examples:", chosen->examples);
}

static void print_passages(const passage *each) {
    enum { INDENT = 2, TERM_INDENT = 18 };
    for (; each->words; each++) {
        if (each->section) printf("\n%s\n", each->section);
        if (!each->section && !(each->term && each[-1].term)) puts("");
        int at = each->term ? printf("%*s%s", INDENT, "", each->term) : 0;
        print_wrapped(each->words, at, each->term ? TERM_INDENT : INDENT);
    }
}

void print_manual(const command *chosen) {
    print_help(chosen);
    print_passages(opening_passages);
    print_passages(closing_passages);
}
