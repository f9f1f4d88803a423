/* The cartsum command: finds the subcommand, parses its flags and runs it. */
#include <stdio.h>
#include <stdlib.h>

#include "command_list.h"
#include "core/memory.h"
#include "core/progress.h"
#include "flags/suggestion.h"
#include "os/command/files.h"
#include "os/float_mode.h"

static void print_lines(const char *heading, const char *lines) {
    printf("%s\n", heading);
    while (*lines) {
        int length = (int)strcspn(lines, "\n");
        printf("  %.*s\n", length, lines);
        lines += length + (lines[length] != '\0');
    }
}

static void print_overview(void) {
    puts("cartsum finds the k smallest or largest values of X1 + ... + Xm.\n");
    print_lines("Usage:", "cartsum COMMAND [ARGUMENT...]");
    puts("\nCommands:");
    for (const command *const *each = commands; *each; each++)
        printf("  %-10s %s\n", (*each)->name, (*each)->summary);
    print_lines("\nExamples:", "cartsum top quotes.csv -k 10\n"
                               "cartsum count quotes.csv --limit 2500\n"
                               "cartsum isotopes C254H377N65O75S6 --coverage 0.99");
    puts("\nSee 'cartsum COMMAND --help' for its flags, or 'man cartsum'.");
}

static void print_help(const command *chosen, const flag *const *lists) {
    print_lines("Usage:", chosen->usage);
    printf("\n%s\nFlags:\n", chosen->description);
    for (; *lists; lists++) {
        print_flag_help(*lists);
        puts("");
    }
    print_lines("Examples:", chosen->examples);
}

static void print_version(void) { puts("cartsum " CARTSUM_VERSION); }

static const command *find_command(const char *name) {
    const char *names = "";
    suggestion nearest = {.typed = text_of(name)};
    for (const command *const *each = commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0) return *each;
        names = formatted("%s%s%s", names, *names ? ", " : "", (*each)->name);
        consider_word(&nearest, text_of((*each)->name));
    }
    if (nearest.best.length)
        fail_usage("%s is not a command%s", quoted(nearest.typed), did_you_mean(&nearest, ""));
    fail_usage("%s is not a command; start with one of %s", quoted(text_of(name)), names);
}

static void run_command(const command *chosen, char **words, size_t word_count, bool help) {
    const flag *lists[MAX_FLAG_LISTS + 2] = {0};
    size_t count = 0;
    for (; count < MAX_FLAG_LISTS && chosen->flags[count]; count++)
        lists[count] = chosen->flags[count];
    lists[count] = common_flags;

    set_usage_topic(chosen->name);
    size_t operand_count = parse_flags(chosen->name, lists, words, word_count);
    if (help || flag_given("help")) {
        print_help(chosen, lists);
    } else if (flag_given("version")) {
        print_version();
    } else {
        limit_memory(library_options().memory_limit);
        chosen->run(words, operand_count);
        hide_progress();
        commit_outputs();
    }
}

int main(int argc, char **argv) {
    /* A preloaded library may have changed the mode, and numbers are read and printed in it. */
    cs_use_default_float_mode();
    guard_outputs();
    if (argc < 2) fail_usage("name a command, as in 'cartsum top quotes.csv -k 10'");
    text word = text_of(argv[1]);
    if (is_one_of(word, "--version|version")) {
        print_version();
    } else if (!is_one_of(word, "--help|-h|help")) {
        run_command(find_command(argv[1]), argv + 2, (size_t)argc - 2, false);
    } else if (argc > 2) {
        run_command(find_command(argv[2]), argv + 3, 0, true);
    } else {
        print_overview();
    }
    if (cs_flush_stdout() == CS_WRITE_FAILED)
        fail("can't write standard output: %s", cs_file_error());
    release_all();
    return EXIT_SUCCESS;
}
