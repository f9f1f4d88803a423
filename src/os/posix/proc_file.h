/* Reads Linux's text files under /proc and /sys, a field at a time.
 *
 * It allocates nothing, since its answers decide what may be allocated. A line and a file may be of
 * any length: only the field that is asked for has to fit. */
#ifndef CS_OS_POSIX_PROC_FILE_H
#define CS_OS_POSIX_PROC_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CS_PROC_PATH_BYTES = 4096 }; /* Linux opens no longer path */

typedef struct cs_proc_file {
    int descriptor;
    bool in_line; /* the current line has more fields */
    size_t next, length;
    char buffer[2048]; /* trades the caller's stack against calls to read */
} cs_proc_file;

/* Opens folder/name, before its first line. Close it only if this succeeds. */
bool cs_proc_open(cs_proc_file *file, const char *folder, const char *name);
void cs_proc_close(cs_proc_file *file);

/* Moves to the start of the next line. False if there is none. */
bool cs_proc_next_line(cs_proc_file *file);

/* Copies the line up to the separator or its end, and moves past that. False if the line has no
 * field left, or if this one doesn't fit and has been cut short. */
bool cs_proc_field(cs_proc_file *file, char separator, char *field, size_t capacity);

/* The same for the table of mounts, where spaces separate fields and \040 is a space in one. */
bool cs_proc_mount_field(cs_proc_file *file, char *field, size_t capacity);

/* The first line's number at `place`, from 0. `otherwise` if there is no such file or number, as
 * for "max" and "-1". */
uint64_t cs_proc_number(const char *folder, const char *name, size_t place, uint64_t otherwise);

/* The number after `key` in a file of lines like "key 123", or `otherwise`. */
uint64_t cs_proc_keyed_number(const char *folder, const char *name, const char *key,
                              uint64_t otherwise);

#endif
