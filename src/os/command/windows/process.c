#include "os/command/process.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

/* ---- The console, which is the shell's, and must be left as it was found ---- */

static UINT input_page, output_page; /* 0 when there is no console */
static DWORD error_mode;             /* 0 when standard error is not on it */

/* Only the progress line has escape sequences, and it goes to standard error. */
static void set_up_console(void) {
    input_page = GetConsoleCP();
    output_page = GetConsoleOutputCP();
    SetConsoleCP(CP_UTF8);
    SetConsoleOutputCP(CP_UTF8);
    HANDLE error = GetStdHandle(STD_ERROR_HANDLE);
    if (GetConsoleMode(error, &error_mode))
        SetConsoleMode(error, error_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

static void restore_console(void) {
    if (input_page) SetConsoleCP(input_page);
    if (output_page) SetConsoleOutputCP(output_page);
    if (error_mode) SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), error_mode);
}

/* ---- Starting ---- */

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
    restore_console();
}

bool cs_start_process(int *argc, char ***argv) {
    _setmode(_fileno(stdout), _O_BINARY);
    /* A console needs the bytes of a character in one piece. */
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    set_up_console();
    atexit(end_process);
    if (!read_arguments(argc)) return false;
    *argv = arguments;
    return true;
}

/* ---- Interrupts ---- */

static void (*volatile interrupt_handler)(int cause);

/* It runs on a thread of its own, for Ctrl-C, Ctrl-Break or a closed window. For the last,
 * returning would end the process at once. */
static BOOL WINAPI handle_event(DWORD event) {
    (void)event;
    interrupt_handler((int)STATUS_CONTROL_C_EXIT);
    Sleep(INFINITE);
    return TRUE;
}

void cs_on_interrupt(void (*handler)(int cause)) {
    interrupt_handler = handler;
    SetConsoleCtrlHandler(handle_event, TRUE);
}

/* Shells know this status, and stop a batch file for it. */
void cs_die_of_interrupt(int cause) {
    restore_console();
    ExitProcess((UINT)cause);
}

/* No failed write ends a process on Windows. */
void cs_survive_failed_writes(void) {}
