#include "manual_text.h"

#include <stddef.h>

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
