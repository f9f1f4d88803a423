/* Makes the man page at build time, from the same tables and text that `cartsum help` prints, so
 * that the two can't drift apart. */
#include <stdio.h>
#include <stdlib.h>

#include "help.h"

/* A list of flags that several commands take is described once, in a section of its own. */
typedef struct shared_flags {
    const flag *list;
    const char *title;
} shared_flags;

static const shared_flags shared[] = {{layout_flags, "Layout flags"},
                                      {number_flags, "Number flags"},
                                      {file_flags, "File flags"},
                                      {common_flags, "Common flags"},
                                      {NULL, NULL}};

/* Escapes what roff would take for a request or turn into typography. */
static void print_text(const char *words) {
    for (bool line_start = true; *words; line_start = *words++ == '\n') {
        if (line_start && *words == '.') fputs("\\&", stdout);
        static const char specials[] = "-\\'^~";
        static const char *const spellings[] = {"\\-", "\\e", "\\(aq", "\\(ha", "\\(ti"};
        const char *special = strchr(specials, *words);
        if (special) {
            fputs(spellings[special - specials], stdout);
        } else {
            putchar(*words);
        }
    }
}

static void print_between(const char *before, const char *words, const char *after) {
    fputs(before, stdout);
    print_text(words);
    fputs(after, stdout);
}

/* Each line is a paragraph of its own, and hangs if it wraps. */
static void print_command_lines(const char *lines) {
    puts(".PD 0");
    for (const char *end = NULL; (end = strchr(lines, '\n')); lines = end + 1)
        print_between(".HP\n\\fB", string_of(text_between(lines, end)), "\\fR\n");
    puts(".PD");
}

static void print_flags(const flag *list) {
    for (; list->name; list++) {
        puts(".TP");
        if (list->letter && list->name[1]) printf("\\fB\\-%c\\fR, ", list->letter);
        print_between(list->name[1] ? "\\fB\\-\\-" : "\\fB\\-", list->name, "\\fR");
        if (list->argument) print_between(" \\fI", list->argument, "\\fR");
        print_between("\n", list->help, "\n");
    }
}

static const char *shared_title(const flag *list) {
    const shared_flags *each = shared;
    while (each->list && each->list != list) each++;
    return each->title;
}

static void print_command(const command *c) {
    printf(".SS %s\n", c->name);
    print_command_lines(c->usage);
    print_between(".PP\n", c->description, "");
    const char *titles = "";
    for (size_t i = 0; i < MAX_FLAG_LISTS && c->flags[i]; i++) {
        const char *title = shared_title(c->flags[i]);
        if (title) {
            titles = formatted("%s\\fI%s\\fR, ", titles, title);
        } else {
            print_flags(c->flags[i]);
        }
    }
    printf(".PP\nAlso takes: %s\\fI%s\\fR.\nExamples:\n.PP\n.RS 4\n", titles,
           shared_title(common_flags));
    print_command_lines(c->examples);
    puts(".RE");
}

static void print_passages(const passage *each) {
    for (; each->words; each++) {
        if (each->section) printf(".SH %s\n", each->section);
        if (each->term) {
            print_between(".TP\n\\fB", each->term, "\\fR\n");
        } else if (!each->section) {
            puts(".PP");
        }
        print_between("", each->words, "\n");
    }
}

int main(int argc, char **argv) {
    if (argc != 2 || !freopen(argv[1], "w", stdout)) fail("the man page needs a file to write");
    puts(".TH CARTSUM 1 \"\" \"cartsum " CARTSUM_VERSION "\" \"User Commands\"\n.nh\n.ad l");
    puts(".SH NAME\ncartsum \\- find the k smallest or largest values of X1 + ... + Xm");
    puts(".SH SYNOPSIS");
    for (const command *const *each = commands; *each; each++) print_command_lines((*each)->usage);
    print_command_lines("cartsum help COMMAND\ncartsum completion bash|zsh|fish\n");
    print_passages(opening_passages);
    puts(".SH COMMANDS");
    for (const command *const *each = commands; *each; each++) print_command(*each);
    puts(".SH OPTIONS");
    for (const shared_flags *each = shared; each->list; each++) {
        printf(".SS %s\n", each->title);
        print_flags(each->list);
    }
    print_passages(closing_passages);
    if (fclose(stdout) != 0) fail("can't write %s", argv[1]);
    return EXIT_SUCCESS;
}
