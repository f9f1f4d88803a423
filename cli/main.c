/* The cartsum command: finds the subcommand, parses its flags and runs it. */
#include <stdio.h>
#include <stdlib.h>

#include "core/memory.h"
#include "core/progress.h"
#include "help.h"
#include "os/command/process.h"

static void print_version(void) { puts("cartsum " CARTSUM_VERSION); }

static const command *find_command(const char *name) {
    cs_nearest nearest = {.typed = text_of(name)};
    for (const command *const *each = commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0) return *each;
        cs_consider_word(&nearest, text_of((*each)->name));
    }
    cs_consider_word(&nearest, text_of("help"));
    cs_consider_word(&nearest, text_of("completion"));
    cs_consider_word(&nearest, text_of("--version"));
    if (nearest.best.length)
        fail_usage("%s is not a command%s", quoted(nearest.typed), did_you_mean(&nearest, ""));
    fail_usage("%s is not a command; start with one of %s", quoted(text_of(name)),
               command_names(", "));
}

static void run_command(const command *chosen, char **words, size_t word_count) {
    set_usage_topic(chosen->name);
    size_t operand_count = parse_flags(chosen->name, all_flags(chosen), words, word_count);
    if (flag_given("help")) {
        print_help(chosen);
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
    if (!cs_start_process(&argc, &argv)) fail("out of memory for the arguments");
    guard_outputs();
    if (argc < 2) fail_usage("name a command, as in 'cartsum top quotes.csv -k 10'");
    text word = text_of(argv[1]);
    if (is_one_of(word, "--version|version")) {
        print_version();
    } else if (is_one_of(word, "completion")) {
        print_completion(argc == 3 ? argv[2] : "");
    } else if (!is_one_of(word, "--help|-h|help")) {
        run_command(find_command(argv[1]), argv + 2, (size_t)argc - 2);
    } else if (argc > 2 && !is_one_of(text_of(argv[2]), "help|completion")) {
        (is_one_of(word, "help") ? print_manual : print_help)(find_command(argv[2]));
    } else {
        print_overview();
    }
    if (cs_flush_stdout() == CS_WRITE_FAILED)
        fail("can't write standard output: %s", cs_file_error());
    release_all();
    return EXIT_SUCCESS;
}
