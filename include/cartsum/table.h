/* From a table's columns and a request to ranked, named rows (docs/c-tables.md).
 *
 * A table has one option a row. The request says which columns hold the options' values, groups and
 * labels, and which combinations are allowed. One cursor gives the results, whichever solver that
 * takes. The command and Python's `top` are both conversions to and from these calls. */
#ifndef CARTSUM_TABLE_H
#define CARTSUM_TABLE_H

#include <cartsum/picks.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Tables ---- */

/* UTF-8, which need not end in a NUL. In a column, NULL bytes are a missing cell. */
typedef struct cartsum_text {
    const char *bytes;
    size_t length;
} cartsum_text;

typedef enum cartsum_number_form {
    CARTSUM_DOUBLES = 0, /* double; each stands for the shortest decimal that prints it */
    CARTSUM_FLOATS = 1,  /* float, likewise. In both, NaN is a missing cell */
    CARTSUM_UNITS = 2,   /* int64_t; each stands for so many units of 10^-places */
    CARTSUM_NUMERALS = 3 /* cartsum_text, such as "-12.50", "1e3" or "inf" */
} cartsum_number_form;

/* A cell for each row, as numbers, as text or as both. What the column lacks is NULL. */
typedef struct cartsum_column {
    cartsum_text name;
    const cartsum_text *texts;
    const void *numbers;
    cartsum_number_form form;
    unsigned places; /* of CARTSUM_UNITS */
} cartsum_column;

typedef struct cartsum_group {
    cartsum_text name;
    size_t row_count;
} cartsum_group;

/* Start from CARTSUM_TABLE_INIT. */
typedef struct cartsum_table {
    size_t size; /* sizeof(cartsum_table) */
    size_t row_count;
    const cartsum_column *columns;
    size_t column_count;
    /* NULL, or the rows come group after group, and no column need say which is which. */
    const cartsum_group *groups;
    size_t group_count;
} cartsum_table;

#define CARTSUM_TABLE_INIT                                                                         \
    { sizeof(cartsum_table), 0, NULL, 0, NULL, 0 }

/* ---- Errors and notices ---- */

typedef enum cartsum_cause {
    CARTSUM_CAUSE_OTHER = 0,          /* the status says all that a program can use */
    CARTSUM_CAUSE_BAD_REQUEST = 1,    /* an argument is malformed, or can't go with another */
    CARTSUM_CAUSE_UNKNOWN_NAME = 2,   /* the request names something that the table lacks */
    CARTSUM_CAUSE_MISSING_CELL = 3,   /* a column that is used has a gap */
    CARTSUM_CAUSE_INEXACT = 4,        /* numbers that must be whole or exact are not */
    CARTSUM_CAUSE_NONE_ALLOWED = 5,   /* no combination meets the request */
    CARTSUM_CAUSE_EXACT_TOTAL = 6,    /* the same, where a budget allows only one total */
    CARTSUM_CAUSE_NO_ROWS = 7,        /* a notice: the limit or the skip leaves no result */
    CARTSUM_CAUSE_SIMILAR_GROUPS = 8, /* a notice: groups or cells such as RB and rb differ */
    CARTSUM_CAUSE_REPEATED_LABEL = 9, /* a notice: a set holds two options with one label */
    CARTSUM_CAUSE_RAN_OUT = 10, /* a notice: `differ` or `max_uses` leaves fewer than k results */
    CARTSUM_CAUSE_NOT_NUMBERS = 11, /* a rule needs numbers from a column that has only text */
    /* A rule names a column that has no cells. So a front end can give only the names at first, and
     * then convert each column that this asks for and try again. */
    CARTSUM_CAUSE_COLUMN_NEEDED = 12
} cartsum_cause;

typedef struct cartsum_report {
    cartsum_status status; /* CARTSUM_OK for a notice */
    cartsum_cause cause;
    const char *argument; /* the one at fault, such as "pick", or NULL; it is never freed */
    size_t index;         /* which of several, as of the rules, or CARTSUM_NOWHERE */
    size_t column, row;   /* in the table, from 0, or CARTSUM_NOWHERE */
    size_t position;      /* the byte of a rule, from 0, or CARTSUM_NOWHERE */
    char message[1024];
} cartsum_report;

/* How a front end names things in messages, and where notices go. Any function may be NULL, and
 * so may any name, for the default shown. A name must last until the front end is next called. */
typedef struct cartsum_front_end {
    const char *(*name_argument)(void *context, const char *argument); /* pick */
    const char *(*name_group)(void *context, size_t group);            /* group 'RB' */
    const char *(*name_cell)(void *context, const cartsum_column *column, size_t row); /* row 3 */
    void (*notify)(void *context, const cartsum_report *notice);
    void *context;
} cartsum_front_end;

/* ---- Requests ---- */

/* How many different options to take from a group. */
typedef struct cartsum_pick {
    cartsum_text group; /* with NULL bytes, one pick is for every group, and several go in order */
    size_t least, most;
} cartsum_pick;

/* The total of a column, over a result's options, lies from `low` to `high`. */
typedef struct cartsum_budget {
    size_t column;
    const char *low, *high; /* numerals, or NULL for no such end */
    uint64_t step; /* 0, or the cells are whole and the total is `low` plus a multiple of this */
} cartsum_budget;

#define CARTSUM_ALL_ROWS UINT64_MAX
#define CARTSUM_MAX_RULES 1000000
#define CARTSUM_MAX_RULE_BYTES 1000000

/* For request.decimals: exact decimals if those fit int64, and else doubles; or doubles always. */
#define CARTSUM_EXACT (-1)
#define CARTSUM_AS_DOUBLES (-2)

typedef enum cartsum_detail {
    CARTSUM_SHOW_OPTIONS = 0, /* a column for each place that a group can fill, and the totals */
    CARTSUM_SHOW_SUMS = 1,    /* only the sums, which options.order then applies to */
    CARTSUM_SHOW_PACKED = 2   /* no columns; positions as cartsum_choose gives them, if it picks */
} cartsum_detail;

/* Start from CARTSUM_REQUEST_INIT, which takes one option from each group in every way. */
typedef struct cartsum_request {
    size_t size;                /* sizeof(cartsum_request) */
    size_t value, group, label; /* columns; the last two hold text, or are CARTSUM_NOWHERE */
    uint64_t skip, k;           /* the ranks from skip + 1 to skip + k */
    const char *limit;          /* NULL, or a numeral: only the sums at or better than it */
    int decimals;               /* the places to round each value to, or one of the two above */
    cartsum_detail detail;

    const cartsum_pick *picks;
    size_t pick_count;
    size_t set_size; /* the number of options in all, or CARTSUM_ANY_SIZE */
    const cartsum_budget *budgets;
    size_t budget_count;
    /* NULL, or two columns: the totals that the one budget may have, and the term that each adds.
     */
    const cartsum_table *prior;

    /* These are as docs/rules.md describes them. NULL, CARTSUM_NOWHERE and 0 leave each out. */
    const char *const *rules; /* such as "count() <= 3 per Club" */
    size_t rule_count;
    const char *slots;   /* such as "QB,RB=2,FLEX"; a group's name then lists its places */
    size_t times;        /* the column of quantities */
    size_t fee, fee_per; /* the columns of the fees and of those who charge them */
    const char *target;  /* a numeral; `limit` is then the greatest distance from it */
    size_t differ, max_uses;

    /* For a caller that keeps all the rows, the bytes that it needs for a cell. The results then
     * count against the memory limit, before they are found if their number is known. */
    size_t kept_cell_bytes;
    cartsum_front_end front_end;
} cartsum_request;

/* clang-format off */
#define CARTSUM_REQUEST_INIT                                                                  \
    {sizeof(cartsum_request), 0, CARTSUM_NOWHERE, CARTSUM_NOWHERE, 0, CARTSUM_ALL_ROWS, NULL, \
     CARTSUM_EXACT, CARTSUM_SHOW_OPTIONS, NULL, 0, CARTSUM_ANY_SIZE, NULL, 0, NULL, NULL, 0,  \
     NULL, CARTSUM_NOWHERE, CARTSUM_NOWHERE, CARTSUM_NOWHERE, NULL, 0, 0, 0,                  \
     {NULL, NULL, NULL, NULL, NULL}}
/* clang-format on */

/* ---- Results ---- */

typedef struct cartsum_result_column {
    cartsum_text name; /* no two are equal */
    /* Of the sum or a total: doubles, or int64_t in units of 10^-places. */
    cartsum_type type;
    unsigned places;
    /* Of options: position p is option first_option + p, and is under option_count. */
    size_t first_option, option_count;
} cartsum_result_column;

#define CARTSUM_UNKNOWN_ROWS UINT64_MAX
#define CARTSUM_ENDLESS_ROWS (UINT64_MAX - 1) /* more than CARTSUM_MAX_RANK */

/* Only the library makes one, and later releases add fields at the end. */
typedef struct cartsum_layout {
    uint64_t row_count; /* of all the results, or one of the two above */
    size_t width;       /* the positions in a row */
    size_t total_count; /* the totals in a row */
    /* The rank and the sum; with CARTSUM_SHOW_OPTIONS, then one for each position and total. */
    const cartsum_result_column *columns;
    /* Options are numbered group after group. This is the table's row for each, or NULL if those
     * are the same numbers. */
    const uint32_t *row_of_option;
} cartsum_layout;

/* A cursor. One thread at a time may use it. After a failure, every later call fails likewise. */
typedef struct cartsum_rows cartsum_rows;

/* Checks the request and sets *rows, to NULL on failure, when it fills *report unless that is NULL.
 * What the table and the request point to must stay in place, unchanged, until the cursor closes.
 */
CARTSUM_API cartsum_status cartsum_rows_open(const cartsum_table *table,
                                             const cartsum_request *request,
                                             const cartsum_options *options, cartsum_rows **rows,
                                             cartsum_report *report);

/* It lasts until the cursor closes. */
CARTSUM_API const cartsum_layout *cartsum_rows_layout(const cartsum_rows *rows);

/* Writes up to k more rows, and sets *written to their number. That is 0 only at the end, but a
 * long search gives its rows a few at a time, as it proves them. A row has a sum, `width`
 * positions, in which CARTSUM_NO_OPTION is an empty place, and `total_count` totals. A buffer may
 * be NULL if a row has nothing for it. */
CARTSUM_API cartsum_status cartsum_rows_next(cartsum_rows *rows, size_t k, void *sums,
                                             uint32_t *positions, int64_t *totals, size_t *written,
                                             cartsum_report *report);

/* Frees a cursor in any state. NULL is allowed. */
CARTSUM_API void cartsum_rows_close(cartsum_rows *rows);

#ifdef __cplusplus
}
#endif

#endif
