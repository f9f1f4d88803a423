/* One line on standard error, redrawn ten times a second after the first second. */
#include "core/progress.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/amount.h"
#include "core/memory.h"
#include "os/command/clock.h"
#include "os/command/terminal.h"

enum { BAR_CELLS = 24, LINE_BYTES = 160 };

static const char wipe_line[] = "\r\033[K";
static const double quiet_seconds = 1;
static const double redraw_seconds = 0.1;

static double started, updated;
static bool own_figures, forbidden;
static uint64_t own_done, own_total;
static bool has_other_output;
static atomic_bool visible; /* the handler of an interrupt reads it */

static void put_on_terminal(const char *bytes, size_t length) {
    cs_write_file(cs_standard_error(), bytes, length);
}

static void describe(char *line, double done, double total, double seconds) {
    if (done == 0) {
        snprintf(line, LINE_BYTES, "working, %s", spell_seconds(floor(seconds)).words);
    } else if (total == 0) {
        snprintf(line, LINE_BYTES, "%s done, %s", spell_count(done).words,
                 spell_seconds(floor(seconds)).words);
    } else {
        double share = fmin(done / total, 1);
        char bar[BAR_CELLS + 1] = "";
        for (int i = 0; i < BAR_CELLS; i++) bar[i] = i + 0.5 < share * BAR_CELLS ? '#' : '-';
        snprintf(line, LINE_BYTES, "[%s] %3.0f%%  %s of %s, %s left", bar, floor(100 * share),
                 spell_count(done).words, spell_count(total).words,
                 spell_seconds(ceil(seconds / share - seconds)).words);
    }
}

/* A job in the background has no business drawing over the prompt. */
static bool may_draw(void) {
    return !forbidden && cs_is_terminal(cs_standard_error()) &&
           cs_is_in_foreground(cs_standard_error());
}

static void update(uint64_t done, uint64_t total) {
    double time = cs_clock_seconds();
    if (started == 0) started = updated = time;
    if (time - updated < redraw_seconds) return;
    updated = time;
    if (!has_other_output && cs_pipe_is_closed(cs_standard_output())) exit(EXIT_SUCCESS);
    if (time - started < quiet_seconds || !may_draw()) return;
    char line[LINE_BYTES];
    describe(line, (double)done, (double)total, time - started);
    visible = true;
    put_on_terminal(wipe_line, sizeof wipe_line - 1);
    size_t width = cs_terminal_width(cs_standard_error());
    put_on_terminal(line, width ? min_size(strlen(line), width - 1) : strlen(line));
}

int library_progress(void *context, uint64_t done, uint64_t total) {
    (void)context;
    update(own_figures ? own_done : done, own_figures ? own_total : total);
    return 0;
}

void show_progress(uint64_t done, uint64_t total) {
    own_figures = true;
    own_done = done;
    own_total = total;
    update(done, total);
}

void outlast_closed_pipe(void) { has_other_output = true; }

void hide_progress(void) {
    if (visible) put_on_terminal(wipe_line, sizeof wipe_line - 1);
    visible = false;
}

void end_progress(void) {
    hide_progress();
    forbidden = true;
}
