/* Drives getopt_long from lists of flags, and prints their help. */
#include "core/flags.h"

#include <getopt.h>
#include <stdio.h>

#include "core/text.h"

enum { MAX_FLAGS = 96, FIRST_CODE = 256, HELP_INDENT = 26, HELP_WIDTH = 80 };

static const flag *known[MAX_FLAGS];
static bool given[MAX_FLAGS];
static int known_count;

static const char *spelling(const char *name) { return formatted(name[1] ? "--%s" : "-%s", name); }

void fail_flag(const flag *self, const char *argument, const char *wanted) {
    fail_usage("%s needs %s, not %s", spelling(self->name), wanted, quoted(text_of(argument)));
}

static int code_of(int place) {
    return known[place]->letter ? known[place]->letter : FIRST_CODE + place;
}

static int place_of(int code) {
    for (int place = 0; place < known_count; place++) {
        if (code_of(place) == code) return place;
    }
    return -1;
}

static void list_for_getopt(const flag *const *lists, struct option *names, char *letters) {
    *letters++ = ':';
    for (; *lists; lists++) {
        for (const flag *each = *lists; each->name; each++) {
            if (known_count == MAX_FLAGS) fail("this command has over %d flags", MAX_FLAGS);
            known[known_count] = each;
            int code = code_of(known_count++);
            if (each->name[1]) *names++ = (struct option){each->name, !!each->argument, NULL, code};
            if (each->letter) *letters++ = each->letter;
            if (each->letter && each->argument) *letters++ = ':';
        }
    }
}

static _Noreturn void fail_getopt(int code, const char *word) {
    int place = place_of(optopt);
    if (place >= 0) {
        fail_usage("%s %s", spelling(known[place]->name),
                   code == ':' ? "needs a value" : "takes no value");
    }
    fail_usage("%s is not a flag of this command",
               quoted(text_of(optopt ? formatted("-%c", optopt) : word)));
}

int parse_flags(const flag *const *lists, int argc, char **argv) {
    struct option names[MAX_FLAGS + 1] = {{0}};
    char letters[2 * MAX_FLAGS + 2] = "";
    list_for_getopt(lists, names, letters);
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        int place = place_of(code);
        if (place < 0) fail_getopt(code, argv[optind - 1]);
        given[place] = true;
        if (known[place]->parse) known[place]->parse(known[place], optarg);
    }
    return optind;
}

bool flag_given(const char *name) {
    for (int place = 0; place < known_count; place++) {
        if (given[place] && strcmp(known[place]->name, name) == 0) return true;
    }
    return false;
}

void forbid_together(const char *name, const char *other) {
    if (flag_given(name) && flag_given(other))
        fail_usage("%s and %s can't be used together", spelling(name), spelling(other));
}

static void print_wrapped(const char *words, int at) {
    for (bool first = true; *words; first = false) {
        int length = (int)strcspn(words, " ");
        if (first ? at > HELP_INDENT - 2 : at + 1 + length > HELP_WIDTH) {
            puts("");
            at = 0;
        }
        at += printf("%*s%.*s", at < HELP_INDENT ? HELP_INDENT - at : 1, "", length, words);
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
        print_wrapped(list->help, at);
    }
}
