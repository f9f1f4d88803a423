/* Messages on standard error, and the way out after a failure.
 *
 * A failure doesn't return: it prints one message, removes unfinished output files and exits. So
 * no function of the command has an error path, and whatever returns has succeeded. */
#ifndef CLI_CORE_REPORT_H
#define CLI_CORE_REPORT_H

#include <cartsum/cartsum.h>
#include <stdbool.h>

#include "os/compiler.h"

#define PRINTF_LIKE(format_at) CS_PRINTF(format_at, (format_at) + 1)

/* Bad input or a failure: "cartsum: MESSAGE", status 1. Control characters are made harmless. */
_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1);

/* Bad usage: the message and a pointer to --help, status 2. */
_Noreturn void fail_usage(const char *format, ...) PRINTF_LIKE(1);

/* A library call's failure, with the flag that may help. See also fail_in_arrays. */
_Noreturn void fail_library(const cartsum_error *error);

/* The switches --verbose and --quiet. Neither changes a failure, and --quiet wins. */
typedef struct report_options {
    bool verbose, quiet;
} report_options;

extern report_options reporting;

/* Something the user should know, after which the work goes on. --quiet silences it. */
void notice(const char *format, ...) PRINTF_LIKE(1);

/* Whether to say what was read even when nothing is in doubt: on a terminal, or with --verbose. */
bool is_verbose(void);

/* Names the command whose --help fail_usage points to. */
void set_usage_topic(const char *command);

/* Runs `work` without printing. A failure ends only that work, and not the process. */
void catch_failure(void (*work)(void *context), void *context);

#endif
