/* One line on standard error, redrawn ten times a second after the first second. */
#include "core/progress.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/key.h"
#include "core/interrupt.h"
#include "os/clock.h"
#include "os/command/files.h"

enum {
    /* With the figures beside it, the bar fits a terminal of 80 columns. */
    BAR_CELLS = 24,
    BAR_LINE_BYTES = 160
};

static const char wipe_line[] = "\r\033[K";
static const double quiet_seconds = 1;    /* a bar for shorter work would only flicker */
static const double redraw_seconds = 0.1; /* looks smooth, and costs few calls to the system */

static double started, updated;
static bool has_overall, ended;
static uint64_t overall_done, overall_total;
static bool has_other_output;
static atomic_bool visible; /* the handler of an interrupt reads it */

/* A count or a time to three digits, such as "2.78 million". It is returned by value, so that
 * redrawing the bar allocates nothing. */
typedef struct quantity {
    char words[32];
} quantity;

typedef struct unit {
    const char *name;
    double step; /* how many of it make the next unit; 0 for the last */
} unit;

static quantity spell(double value, const unit *u) {
    for (; u->step && value >= u->step; u++) value /= u->step;
    quantity result;
    snprintf(result.words, sizeof result.words, value >= 100 && value < 1e6 ? "%.0f%s" : "%.3g%s",
             value, u->name);
    return result;
}

static quantity spell_count(double count) {
    static const unit units[] = {{"", 1e6}, {" million", 1e3}, {" billion", 1e3}, {" trillion", 0}};
    return spell(count, units);
}

static quantity spell_seconds(double seconds) {
    static const unit units[] = {{" s", 60}, {" min", 60}, {" h", 24}, {" days", 0}};
    return spell(seconds, units);
}

static void put_on_terminal(const char *bytes, size_t length) {
    cs_write_file(cs_standard_error(), bytes, length);
}

static void describe_progress(char *line, double done, double total, double seconds) {
    if (done == 0) {
        snprintf(line, BAR_LINE_BYTES, "working, %s", spell_seconds(floor(seconds)).words);
    } else if (total == 0) {
        snprintf(line, BAR_LINE_BYTES, "%s done, %s", spell_count(done).words,
                 spell_seconds(floor(seconds)).words);
    } else {
        double share = fmin(done / total, 1);
        char bar[BAR_CELLS + 1] = "";
        for (int i = 0; i < BAR_CELLS; i++) bar[i] = i + 0.5 < share * BAR_CELLS ? '#' : '-';
        snprintf(line, BAR_LINE_BYTES, "[%s] %3.0f%%  %s of %s, %s left", bar, floor(100 * share),
                 spell_count(done).words, spell_count(total).words,
                 spell_seconds(ceil(seconds / share - seconds)).words);
    }
}

/* A job in the background must not draw over the prompt. */
static bool may_draw(void) {
    return !ended && cs_is_terminal(cs_standard_error()) &&
           cs_is_in_foreground(cs_standard_error());
}

/* A bar that is drawn after an interrupt has wiped it would stay on the screen. */
static void draw(const char *line) {
    size_t width = cs_terminal_width(cs_standard_error());
    hold_interrupts();
    visible = true;
    put_on_terminal(wipe_line, sizeof wipe_line - 1);
    put_on_terminal(line, width ? cs_min(strlen(line), width - 1) : strlen(line));
    allow_interrupts();
}

static void update_progress(uint64_t done, uint64_t total) {
    double time = cs_clock_seconds();
    if (started == 0) started = updated = time;
    if (time - updated < redraw_seconds) return;
    updated = time;
    if (!has_other_output && cs_pipe_is_closed(cs_standard_output())) exit(EXIT_SUCCESS);
    if (time - started < quiet_seconds || !may_draw()) return;
    char line[BAR_LINE_BYTES];
    describe_progress(line, (double)done, (double)total, time - started);
    draw(line);
}

int report_progress(void *context, uint64_t done, uint64_t total) {
    (void)context;
    update_progress(has_overall ? overall_done : done, has_overall ? overall_total : total);
    return 0;
}

void report_overall_progress(uint64_t done, uint64_t total) {
    has_overall = true;
    overall_done = done;
    overall_total = total;
    update_progress(done, total);
}

void outlast_closed_pipe(void) { has_other_output = true; }

void hide_progress(void) {
    if (visible) put_on_terminal(wipe_line, sizeof wipe_line - 1);
    visible = false;
}

void end_progress(void) {
    hide_progress();
    ended = true;
}
