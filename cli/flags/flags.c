/* Sorts the command line's words into flags and operands, by GNU's customs: --name VALUE or
 * --name=VALUE, any start of a name that no other name has (see also released_flags), -k VALUE or
 * -kVALUE, several letters after one dash, and only operands after "--". */
#include "flags/flags.h"

#include <stdio.h>

#include "core/memory.h"

enum { HELP_INDENT = 26, HELP_WIDTH = 80 }; /* where descriptions start and wrap in --help */

typedef struct known_flag {
    const flag *flag;
    bool released, given;
    const char *argument, *replaced; /* its last value, and the last other one before that */
} known_flag;

typedef struct word_queue {
    char **next, **end;
} word_queue;

static known_flag *known;
static size_t known_count;

static const char *spelling(const char *name) { return formatted(name[1] ? "--%s" : "-%s", name); }

const char *did_you_mean(const cs_nearest *found, const char *prefix) {
    return found->is_close ? formatted("; did you mean %s%s?", prefix, string_of(found->best)) : "";
}

void fail_flag(const flag *self, const char *argument, const char *wanted) {
    fail_usage("%s needs %s, not %s", spelling(self->name), wanted, quoted(text_of(argument)));
}

/* The long flags that each command had when it was released.
 *
 * Scripts may abbreviate those, so an abbreviation that fits just one of them keeps meaning it,
 * whatever flags come later. A new flag needs no entry here, but its whole name must not be such an
 * abbreviation. */
static const struct {
    const char *commands, *flags;
} released_flags[] = {
    {"top|kth|count|distribution|maxconv|stats|isotopes",
     "delimiter|decimal|encoding|header|comments|skip-lines|skip-footer|"
     "format|output|threads|max-memory|help|version"},
    {"top|kth|count|maxconv|stats",
     "layout|group|label|value|fill-down|type|drop-missing|ignore-currency"},
    {"top|kth|count", "largest|product"},
    {"top", "limit|all|skip|indices|values-only|unsorted|method|alpha|weight|total|prior"},
    {"count", "limit"},
    {"maxconv", "product|values-only"},
    {"stats", "column|confidence|paired"},
    {"isotopes", "coverage|threshold|all|summary|charge|adduct|peptide|aggregate|counts|sort|file|"
                 "column|table|plot"},
};

static bool was_released(const char *command_name, const char *flag_name) {
    for (size_t i = 0; i < sizeof released_flags / sizeof *released_flags; i++) {
        if (is_one_of(text_of(command_name), released_flags[i].commands) &&
            is_one_of(text_of(flag_name), released_flags[i].flags))
            return true;
    }
    return false;
}

static void learn_flags(const char *command_name, const flag *each) {
    for (size_t capacity = 0; each->name; each++) {
        known = reserve(known, &capacity, known_count + 1, sizeof *known);
        known[known_count++] =
            (known_flag){.flag = each, .released = was_released(command_name, each->name)};
    }
}

static known_flag *find_exactly(const char *name) {
    for (size_t i = 0; i < known_count; i++) {
        if (strcmp(known[i].flag->name, name) == 0) return &known[i];
    }
    return NULL;
}

static bool is_abbreviation(text typed, const flag *of) {
    return typed.length && of->name[1] && strncmp(of->name, typed.bytes, typed.length) == 0;
}

static known_flag *only_match(text typed, bool among_released) {
    known_flag *found = NULL;
    for (known_flag *each = known; each < known + known_count; each++) {
        if (!is_abbreviation(typed, each->flag) || (among_released && !each->released)) continue;
        if (found) return NULL;
        found = each;
    }
    return found;
}

/* The flag of this name, or else the only released one whose name starts so, or else the only one
 * at all, or else NULL. */
static known_flag *find_by_name(text typed) {
    known_flag *found = typed.length > 1 ? find_exactly(string_of(typed)) : NULL;
    if (!found) found = only_match(typed, true);
    return found ? found : only_match(typed, false);
}

/* The end of a message: the flags that `typed` could abbreviate, or else the nearest one. */
static const char *flags_like(text typed) {
    const char *matches = "";
    cs_nearest nearest = {.typed = typed};
    for (const known_flag *each = known; each < known + known_count; each++) {
        cs_consider_word(&nearest, text_of(each->flag->name));
        if (is_abbreviation(typed, each->flag))
            matches = formatted("%s%s--%s", matches, *matches ? " or " : "", each->flag->name);
    }
    if (*matches) return formatted("; did you mean %s?", matches);
    return did_you_mean(&nearest, nearest.best.length > 1 ? "--" : "-");
}

static _Noreturn void fail_unknown(const char *word, text name) {
    fail_usage("%s is not a flag of this command%s", quoted(text_of(word)), flags_like(name));
}

static known_flag *find_by_letter(char letter) {
    for (size_t i = 0; i < known_count; i++) {
        if (known[i].flag->letter == letter) return &known[i];
    }
    return NULL;
}

/* `argument` is what was joined to the flag, or NULL. */
static void apply_flag(known_flag *found, const char *argument, word_queue *words) {
    const flag *self = found->flag;
    if (argument && !self->argument) fail_usage("%s takes no value", spelling(self->name));
    if (!argument && self->argument) {
        if (words->next == words->end) fail_usage("%s needs a value", spelling(self->name));
        argument = *words->next++;
    }
    if (argument && found->argument && strcmp(argument, found->argument) != 0)
        found->replaced = found->argument;
    if (argument) found->argument = argument;
    found->given = true;
    if (self->parse) self->parse(self, argument);
}

/* This waits for the end of the command line, where --quiet may stand. */
static void notice_replaced_values(void) {
    for (const known_flag *each = known; each < known + known_count; each++) {
        if (!each->replaced || strstr(each->flag->help, REPEATABLE)) continue;
        notice("%s is repeated, and only its last value counts: %s, not %s",
               spelling(each->flag->name), quoted(text_of(each->argument)),
               quoted(text_of(each->replaced)));
    }
}

static void parse_long_form(const char *word, word_queue *words) {
    text name = {word + 2, strcspn(word + 2, "=")};
    known_flag *found = find_by_name(name);
    if (!found) fail_unknown(word, name);
    apply_flag(found, *text_end(name) ? text_end(name) + 1 : NULL, words);
}

static void parse_letters(const char *word, word_queue *words) {
    for (const char *at = word + 1; *at; at++) {
        known_flag *found = find_by_letter(*at);
        /* The whole word may be a long flag that lacks a dash. */
        if (!found) fail_unknown(formatted("-%c", *at), (text){word + 1, strcspn(word + 1, "=")});
        bool takes_rest = found->flag->argument && at[1];
        apply_flag(found, takes_rest ? at + 1 : NULL, words);
        if (takes_rest) return;
    }
}

size_t parse_flags(const char *command_name, const flag *list, char **words, size_t word_count) {
    learn_flags(command_name, list);
    word_queue queue = {words, words + word_count};
    size_t operand_count = 0;
    for (bool flags_ended = false; queue.next < queue.end;) {
        char *word = *queue.next++;
        if (flags_ended || word[0] != '-' || !word[1]) {
            words[operand_count++] = word;
        } else if (word[1] != '-') {
            parse_letters(word, &queue);
        } else if (word[2]) {
            parse_long_form(word, &queue);
        } else {
            flags_ended = true;
        }
    }
    notice_replaced_values();
    return operand_count;
}

bool flag_exists(const char *name) { return find_exactly(name) != NULL; }

bool flag_given(const char *name) {
    const known_flag *found = find_exactly(name);
    return found && found->given;
}

void forbid_together(const char *name, const char *other) {
    if (flag_given(name) && flag_given(other))
        fail_usage("%s and %s can't be used together", spelling(name), spelling(other));
}

void print_wrapped(const char *words, int at, int indent) {
    for (bool first = true; *words; first = false) {
        int length = (int)strcspn(words, " ");
        if (first ? at > indent - 2 : at + 1 + length > HELP_WIDTH) {
            puts("");
            at = 0;
        }
        at += printf("%*s%.*s", at < indent ? indent - at : 1, "", length, words);
        words += length + (words[length] != '\0');
    }
    puts("");
}

void print_flag_help(const flag *list) {
    for (; list->name; list++) {
        int at = printf("  ");
        if (list->letter && list->name[1]) at += printf("-%c, ", list->letter);
        at += printf("%s", spelling(list->name));
        if (list->argument) at += printf(" %s", list->argument);
        print_wrapped(list->help, at, HELP_INDENT);
    }
}
