#include "help.h"

#include <stdio.h>

#include "command_list.h"
#include "manual_text.h"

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
