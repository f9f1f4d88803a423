/* Writing a file under a temporary name in its folder, and giving it its own name in one step, so
 * that a reader finds either the earlier file or the whole new one. After a failure, cs_file_error
 * has the reason. */
#ifndef CS_OS_COMMAND_REPLACEMENT_H
#define CS_OS_COMMAND_REPLACEMENT_H

#include "os/command/files.h"

enum { CS_REPLACEMENT_PATH_BYTES = 4096 }; /* the longest path that the system opens */

/* Start from {0}. */
typedef struct cs_replacement {
    cs_file file;         /* what to write to */
    size_t unsaved_bytes; /* written since the disk was last set to work */
    char target[CS_REPLACEMENT_PATH_BYTES];
    char temporary[CS_REPLACEMENT_PATH_BYTES]; /* empty while there is no such file */
} cs_replacement;

/* Whether the path stands for a file that the process was given open, as /dev/stderr and /dev/fd/3
 * do. Such a file must be written where it stands, since the shell may be appending to it. */
bool cs_names_open_file(const char *path, cs_file *file);

/* Creates the temporary file. An earlier file at `path` must be writable, and passes on its
 * permissions; if `path` is a symbolic link, the file that it names is the one replaced. */
bool cs_begin_replacement(cs_replacement *replacement, const char *path);

/* Says that so many more bytes were written, so that the disk can save them while the rest are
 * made.
 */
void cs_note_written(cs_replacement *replacement, size_t bytes);

/* Gets the contents onto the disk, and closes the file. A full disk may show only here. */
bool cs_close_replacement(cs_replacement *replacement);

/* Gives the closed file its name. */
bool cs_commit_replacement(cs_replacement *replacement);

/* Removes the temporary file, if there is one. Safe in the handler of cs_on_interrupt. */
void cs_discard_replacement(const cs_replacement *replacement);

#endif
