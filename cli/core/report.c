/* Messages on standard error, and the way out after a failure. */
#include "core/report.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/escape.h"

#include "core/progress.h"
#include "os/command/files.h"

enum {
    /* A longer message is cut short, so that printing one needs only the stack. */
    MESSAGE_BYTES = 2048,
    SHOWN_BYTES = 6 * MESSAGE_BYTES + 3, /* with every byte escaped */
    EXIT_USAGE = 2
};

report_options reporting;

static const char *usage_topic = "";
static jmp_buf *quiet_exit;

/* In one piece, since a console may not join the bytes of a character. */
static void print_line(const char *start, const char *middle, const char *end) {
    char line[SHOWN_BYTES + MESSAGE_BYTES];
    snprintf(line, sizeof line, "%s%s%s\n", start, middle, end);
    cs_write_file(cs_standard_error(), line, strlen(line));
}

/* Allocates nothing, since it also reports the lack of memory. */
CS_PRINTF(1, 0) static void print_message(const char *format, va_list arguments) {
    char message[MESSAGE_BYTES];
    char shown[SHOWN_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    *escape_text(shown, text_of(message), ESCAPE_TERMINAL) = '\0';
    if (quiet_exit) return;
    hide_progress();
    print_line("cartsum: ", shown, "");
}

static _Noreturn void leave(int status) {
    if (quiet_exit) longjmp(*quiet_exit, 1);
    exit(status);
}

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    leave(EXIT_FAILURE);
}

void fail_usage(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    if (!quiet_exit)
        print_line("See 'cartsum ", usage_topic, *usage_topic ? " --help'." : "--help'.");
    leave(EXIT_USAGE);
}

void fail_library(const cartsum_error *error) {
    bool limited = error->status == CARTSUM_MEMORY_LIMIT;
    fail("%s%s", error->message, limited ? " (--max-memory sets the limit)" : "");
}

void notice(const char *format, ...) {
    if (reporting.quiet) return;
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
}

bool is_verbose(void) {
    return !reporting.quiet && (reporting.verbose || cs_is_terminal(cs_standard_error()));
}

void set_usage_topic(const char *command) { usage_topic = command; }

void catch_failure(void (*work)(void *context), void *context) {
    static jmp_buf place;
    quiet_exit = &place;
    if (setjmp(place) == 0) work(context);
    quiet_exit = NULL;
}
