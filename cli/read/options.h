/* What the user has said about the input files. Zero always means "work it out". */
#ifndef CLI_READ_OPTIONS_H
#define CLI_READ_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum delimiter {
    DELIMITER_AUTO,
    DELIMITER_TAB,
    DELIMITER_SEMICOLON,
    DELIMITER_PIPE,
    DELIMITER_COMMA,
    DELIMITER_SPACE,   /* any run of spaces and tabs */
    DELIMITER_ALIGNED, /* two or more spaces, so a cell may hold single ones */
    DELIMITER_NONE     /* one cell a line */
} delimiter;

typedef enum decimal_mark { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } decimal_mark;
typedef enum yes_or_no { YES_OR_NO_AUTO, YES, NO } yes_or_no;
typedef enum layout { LAYOUT_AUTO, LAYOUT_ROWS, LAYOUT_COLUMNS, LAYOUT_LONG } layout;
typedef enum summary_choice { SUMMARY_AUTO, SUMMARY_SKIP, SUMMARY_KEEP } summary_choice;

typedef enum type_choice {
    TYPE_AUTO, /* exact decimals if they fit in int64, and otherwise doubles */
    TYPE_F64,
    TYPE_ROUNDED /* exact decimals, each rounded half to even */
} type_choice;

/* A column by heading or by number from 1, and the flag that named it, such as "--times". */
typedef struct named_column {
    const char *name, *flag;
} named_column;

typedef struct read_options {
    const char *sheet; /* of a workbook, by name or by number from 1 */
    const char *encoding;
    delimiter delimiter;
    decimal_mark decimal;
    yes_or_no header;
    yes_or_no comments;
    uint64_t skip_lines;
    uint64_t skip_footer;
    bool footer_given; /* skip_footer holds, even if it is 0 */
    summary_choice summary_rows;
    const char **skipped_columns;
    size_t skipped_column_count;

    type_choice type;
    int places; /* with TYPE_ROUNDED, the decimal places to keep */
    bool drop_missing;
    bool ignore_currency;

    layout layout;
    const char *group, *label, *value, *weight, *probability; /* by name or by number from 1 */
    bool fill_down;
    bool no_groups; /* each file is one group, under its own name */

    /* Further columns of the long layout, which the command reads itself. A row needs them as it
     * needs its weight. None is guessed as the value, but text may be the label or the group. */
    const named_column *other_columns;
    size_t other_column_count;

    /* What the command knows. */
    bool side_file;        /* flags about rows and columns pass it by, so no advice names them */
    bool positions_matter; /* so no cell may be left out */
    bool one_list_ok;      /* options with no groups are one array, and not an array each */
    bool several_files;    /* so each file may be meant as one array */
    bool loose_groups_ok;  /* a group's cell lists places, as in PG/G, so names may look alike */
    bool has_times_flag;   /* so advice may name --times */
} read_options;

#endif
