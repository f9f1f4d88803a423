/* Flags as data: one line of a list gives a flag its parsing, its target and its --help entry.
 *
 *     static uint64_t k;
 *     static const flag flags[] = {
 *         {"k", 'k', "K", parse_count, &k, "how many to print"},
 *         {0},
 *     };
 */
#ifndef CLI_FLAGS_FLAGS_H
#define CLI_FLAGS_FLAGS_H

#include "base/nearest.h"
#include "core/text.h"

/* A flag that gathers its values has these words in its help. Any other means its last value, and
 * gets a notice if it had another. */
#define REPEATABLE "repeat it for more"

typedef struct flag flag;

/* Stores `argument` in the flag's target, or calls fail_flag. */
typedef void flag_parser(const flag *self, const char *argument);

struct flag {
    const char *name;     /* "skip" for --skip; a name of one letter has only the short form */
    char letter;          /* the short form, or 0 */
    const char *argument; /* its name in --help, or NULL if the flag takes none */
    flag_parser *parse;
    void *target;
    const char *help; /* a few words; long ones are wrapped */
};

flag_parser parse_switch;   /* bool */
flag_parser parse_string;   /* const char * */
flag_parser parse_count;    /* uint64_t below 2^63, as 1000000, 1e6 or 1_000_000 */
flag_parser parse_whole;    /* int64_t, spelled the same ways, with a sign */
flag_parser parse_real;     /* double; 95% is 0.95 */
flag_parser parse_bytes;    /* size_t, as 500M or 2GiB */
flag_parser parse_choice;   /* int or enum: the place, from 0, in an `argument` like "csv|tsv" */
flag_parser parse_svg_path; /* const char *: a file to draw in, unless named as another format */

/* "--skip needs WANTED, not 'ARGUMENT'", as bad usage. */
_Noreturn void fail_flag(const flag *self, const char *argument, const char *wanted);

/* Parses the flags of a list, wherever they stand among the operands. Moves
 * the operands to the front of `words`, and returns their number. */
size_t parse_flags(const char *command_name, const flag *list, char **words, size_t word_count);

/* Whether the command has a flag of this name. */
bool flag_exists(const char *name);

/* Whether the command line had the flag of this name. */
bool flag_given(const char *name);

/* Bad usage if it had both. */
void forbid_together(const char *name, const char *other);

void print_flag_help(const flag *list);

/* Prints a paragraph that starts at column `indent`, on a line that already has `at` characters. */
void print_wrapped(const char *words, int at, int indent);

/* ---- Suggestions ---- */

/* "; did you mean PREFIXBEST?", or nothing. */
const char *did_you_mean(const cs_nearest *found, const char *prefix);

#endif
