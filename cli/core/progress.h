/* What goes on during long work. A progress bar appears on standard error, if that is a terminal
 * and the work has taken over a second. And if standard output is a pipe whose reader has gone, as
 * with `| head`, the command ends quietly. */
#ifndef CLI_CORE_PROGRESS_H
#define CLI_CORE_PROGRESS_H

#include <stdint.h>

/* Reports how far one step has come. library_options makes it the library's callback. */
int report_progress(void *context, uint64_t done, uint64_t total);

/* For work of many library calls: from now on the bar shows these figures, not each call's.
 * A total of 0 is unknown. Cheap enough to call every few microseconds. */
void report_overall_progress(uint64_t done, uint64_t total);

/* From now on a closed pipe doesn't end the work, because results go somewhere else too. */
void outlast_closed_pipe(void);

/* Wipes the bar until its next update. Safe in a signal handler. */
void hide_progress(void);

/* Wipes it for good, because results are about to appear on the terminal. */
void end_progress(void);

#endif
