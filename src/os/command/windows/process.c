#include "os/command/process.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#include "os/command/windows/console.h"

static char **arguments; /* they last as long as the process */

static char *to_utf8(const wchar_t *word) {
    int bytes = WideCharToMultiByte(CP_UTF8, 0, word, -1, NULL, 0, NULL, NULL);
    char *utf8 = malloc((size_t)bytes);
    if (utf8) WideCharToMultiByte(CP_UTF8, 0, word, -1, utf8, bytes, NULL, NULL);
    return utf8;
}

/* The C runtime's own splitting of the command line, which no header declares. CommandLineToArgvW
 * would load the whole shell library at every start. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __wgetmainargs(int *count, wchar_t ***words, wchar_t ***environment, int expands_wildcards,
                   int *new_mode);

/* main's own arguments have lost every character that the system's code page lacks. */
static bool read_arguments(int *count) {
    wchar_t **words = NULL;
    wchar_t **environment = NULL;
    if (__wgetmainargs(count, &words, &environment, false, &(int){0}) < 0) return false;
    arguments = calloc((size_t)*count + 1, sizeof *arguments);
    bool whole = arguments != NULL;
    for (int i = 0; whole && i < *count; i++) whole = (arguments[i] = to_utf8(words[i])) != NULL;
    return whole;
}

/* The C runtime would flush only after this, when the console no longer takes UTF-8. */
static void end_process(void) {
    fflush(NULL);
    cs_restore_console();
}

bool cs_start_process(int *argc, char ***argv) {
    _setmode(_fileno(stdout), _O_BINARY);
    /* A console needs the bytes of a character in one piece. */
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    cs_borrow_console();
    atexit(end_process);
    if (!read_arguments(argc)) return false;
    *argv = arguments;
    return true;
}
