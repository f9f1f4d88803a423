/* What a flag takes shows in its argument's name: FILE, or choices such as csv|tsv. What a command
 * takes shows in its usage: choices as its first word, and files if FILE... stands there. */
#include "help.h"

#include <stdio.h>

#include "core/byte_buffer.h"

#define SHELLS "bash zsh fish"

/* ---- What the tables say ---- */

/* Choices such as csv|tsv with spaces between them, or NULL if the text is anything else. */
static const char *choices_in(text listed) {
    if (!has_any(listed, "|") || !is_within((unsigned char)*listed.bytes, 'a', 'z')) return NULL;
    char *words = string_of(listed);
    for (char *bar = words; (bar = strchr(bar, '|'));) *bar = ' ';
    return words;
}

static const char *flag_choices(const flag *f) {
    return f->argument ? choices_in(text_of(f->argument)) : NULL;
}

static bool takes_file(const flag *f) {
    return f->argument && strncmp(f->argument, "FILE", 4) == 0;
}

static const char *first_operands(const command *c) {
    const char *word = c->usage + strlen("cartsum ") + strlen(c->name) + 1;
    return choices_in((text){word, strcspn(word, " \n")});
}

static bool reads_files(const command *c) {
    return strstr(c->usage, " FILE...") || strstr(c->usage, formatted("%s FILE", c->name));
}

/* The flag's one or two forms, as in "-o --output". */
static const char *spellings(const flag *f, const char *between) {
    if (!f->name[1]) return formatted("-%s", f->name);
    return f->letter ? formatted("-%c%s--%s", f->letter, between, f->name)
                     : formatted("--%s", f->name);
}

/* Text for between single quotes: `quote` stands for one, and `specials` get a backslash. */
static const char *escaped(const char *words, const char *quote, const char *specials) {
    byte_buffer out = {0};
    for (; *words; words++) {
        if (strchr(specials, *words)) append_text(&out, text_of("\\"));
        append_text(&out, *words == '\'' ? text_of(quote) : (text){words, 1});
    }
    append_text(&out, (text){"", 1});
    return out.bytes;
}

/* ---- bash ---- */

static void print_bash_command(const command *c) {
    printf("    %s)\n        files=%s flags='", c->name, reads_files(c) ? "yes" : "");
    for (const flag *f = all_flags(c); f->name; f++) printf(" %s", spellings(f, " "));
    puts("'");
    if (first_operands(c)) {
        printf("        words='%s'\n"
               "        for word in $words; do [[ $before == *\" $word \"* ]] && words=; done\n"
               "        [[ $words ]] && files=\n",
               first_operands(c));
    }
    puts("        case $previous in");
    for (const flag *f = all_flags(c); f->name; f++) {
        if (!f->argument) continue;
        printf("        %s) flags= words='%s' files=%s ;;\n", spellings(f, "|"),
               flag_choices(f) ? flag_choices(f) : "", takes_file(f) ? "yes" : "");
    }
    puts("        esac ;;");
}

/* bash splits --format=csv into three words. */
static void print_bash(void) {
    printf("_cartsum() {\n"
           "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
           "    local before=\" ${COMP_WORDS[*]:0:COMP_CWORD} \" flags= words= files= word\n"
           "    [[ $current == = ]] && current=\n"
           "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
           "    case ${COMP_WORDS[COMP_CWORD > 1]} in\n"
           "    help) words='%s' ;;\n"
           "    completion) words='" SHELLS "' ;;\n",
           command_names(" "));
    for (const command *const *each = commands; *each; each++) print_bash_command(*each);
    printf("    *) ((COMP_CWORD == 1)) && words='%s help completion' flags='--help --version' ;;\n"
           "    esac\n"
           "    [[ $flags && $current == -* ]] && words=$flags files=\n"
           "    COMPREPLY=($(compgen -W \"$words\" -- \"$current\"))\n"
           "    [[ $files ]] || compopt +o default 2>/dev/null\n"
           "    return 0\n"
           "}\n"
           "complete -o default -F _cartsum cartsum\n",
           command_names(" "));
}

/* ---- zsh ---- */

static const char *for_zsh(const char *words) { return escaped(words, "'\\''", "\\[]:"); }

/* The star lets a flag come again, as the parser does. */
static void print_zsh_form(const char *form, const flag *f) {
    printf(" \\\n            '*%s[%s]", form, for_zsh(f->help));
    if (flag_choices(f)) {
        printf(":%s:(%s)", f->name, flag_choices(f));
    } else if (f->argument) {
        printf(":%s:%s", for_zsh(f->argument), takes_file(f) ? "_files" : " ");
    }
    printf("'");
}

/* The last line serves both a file in $fpath and eval. */
static void print_zsh(void) {
    puts("#compdef cartsum\n_cartsum() {\n    local -a names=(");
    for (const command *const *each = commands; *each; each++)
        printf("        '%s:%s'\n", (*each)->name, for_zsh((*each)->summary));
    printf("        'help:show the manual' 'completion:print a script for the shell')\n"
           "    if ((CURRENT == 2)); then\n"
           "        _describe command names || compadd -- --help --version\n"
           "        return\n"
           "    fi\n"
           "    shift words\n"
           "    ((CURRENT--))\n"
           "    case $words[1] in\n"
           "    help) _arguments '1:command:(%s)' ;;\n"
           "    completion) _arguments '1:shell:(" SHELLS ")' ;;\n",
           command_names(" "));
    for (const command *const *each = commands; *each; each++) {
        printf("    %s)\n        _arguments -s -S", (*each)->name);
        for (const flag *f = all_flags(*each); f->name; f++) {
            if (f->letter) print_zsh_form(formatted("-%c%s", f->letter, f->argument ? "+" : ""), f);
            if (f->name[1]) print_zsh_form(formatted("--%s%s", f->name, f->argument ? "=" : ""), f);
        }
        if (first_operands(*each)) printf(" '1:kind:(%s)'", first_operands(*each));
        printf(" '%s' ;;\n", reads_files(*each) ? "*:file:_files" : "*:argument:()");
    }
    puts("    esac\n}\n"
         "if [[ $funcstack[1] == _cartsum ]]; then _cartsum \"$@\"; else compdef _cartsum cartsum; "
         "fi");
}

/* ---- fish ---- */

static const char *for_fish(const char *words) { return escaped(words, "\\'", "\\"); }

static void print_fish_flag(const command *c, const flag *f) {
    printf("complete -c cartsum -n '__cartsum_runs %s'", c->name);
    if (f->letter) printf(" -s %c", f->letter);
    if (f->name[1]) printf(" -l %s", f->name);
    if (f->argument) printf(takes_file(f) ? " -rF" : " -x");
    if (flag_choices(f)) printf(" -a '%s'", flag_choices(f));
    printf(" -d '%s'\n", for_fish(f->help));
}

static void print_fish_command(const command *c) {
    const char *choices = first_operands(c);
    printf("complete -c cartsum -n __fish_use_subcommand -f -a %s -d '%s'\n", c->name,
           for_fish(c->summary));
    if (choices) {
        printf("complete -c cartsum -n '__cartsum_runs %s; and not __fish_seen_subcommand_from %s' "
               "-f -a '%s'\n",
               c->name, choices, choices);
    }
    if (!reads_files(c)) printf("complete -c cartsum -n '__cartsum_runs %s' -f\n", c->name);
    for (const flag *f = all_flags(c); f->name; f++) print_fish_flag(c, f);
}

static void print_fish(void) {
    printf("function __cartsum_runs\n"
           "    set -l words (commandline -opc)\n"
           "    test \"$words[2]\" = $argv[1]\n"
           "end\n"
           "complete -c cartsum -n __fish_use_subcommand -f -a 'help completion'\n"
           "complete -c cartsum -n __fish_use_subcommand -l help -l version\n"
           "complete -c cartsum -n '__cartsum_runs help' -f -a '%s'\n"
           "complete -c cartsum -n '__cartsum_runs completion' -f -a '" SHELLS "'\n",
           command_names(" "));
    for (const command *const *each = commands; *each; each++) print_fish_command(*each);
}

void print_completion(const char *shell) {
    if (strcmp(shell, "bash") == 0) {
        print_bash();
    } else if (strcmp(shell, "zsh") == 0) {
        print_zsh();
    } else if (strcmp(shell, "fish") == 0) {
        print_fish();
    } else {
        fail_usage("name a shell, as in 'cartsum completion bash'; there are bash, zsh and fish");
    }
}
