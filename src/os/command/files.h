/* Opening, reading and writing files, pipes and terminals. Paths are UTF-8 where the system cares.
 *
 * This folder holds the calls to the system that only the command makes, so the libraries leave it
 * out. Its headers name no type of any one system. */
#ifndef CS_OS_COMMAND_FILES_H
#define CS_OS_COMMAND_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct cs_file {
    intptr_t handle;
} cs_file;

/* Equal for all the names and links of one file. */
typedef struct cs_file_identity {
    uint64_t volume, number;
} cs_file_identity;

typedef struct cs_file_facts {
    cs_file_identity identity;
    bool regular;  /* stored data, not a pipe, a device or a folder */
    uint64_t size; /* in bytes; 0 unless it is regular */
} cs_file_facts;

typedef enum cs_lookup_result { CS_PATH_FOUND, CS_PATH_ABSENT, CS_LOOKUP_FAILED } cs_lookup_result;
typedef enum cs_write_result { CS_WRITTEN, CS_PIPE_CLOSED, CS_WRITE_FAILED } cs_write_result;

static inline bool cs_same_file(cs_file_identity a, cs_file_identity b) {
    return a.volume == b.volume && a.number == b.number;
}

/* The system's words for why the call just made, from this header or replacement.h, failed. */
const char *cs_file_error(void);

/* These are open already, and stay open. */
cs_file cs_standard_input(void);
cs_file cs_standard_output(void);
cs_file cs_standard_error(void);

bool cs_open_to_read(const char *path, cs_file *file);
bool cs_open_to_write(const char *path, cs_file *file); /* a pipe or device that exists */
bool cs_close_file(cs_file file);

bool cs_describe_file(cs_file file, cs_file_facts *facts);
cs_lookup_result cs_describe_path(const char *path, cs_file_facts *facts);

/* For a file that is open to write. It works even where cs_describe_file is refused. */
bool cs_is_regular(cs_file file);

/* Waits for some bytes, and sets *length to their number, which is 0 at the end of the file. */
bool cs_read_file(cs_file file, char *bytes, size_t capacity, size_t *length);

/* Writes all the bytes, however long that takes. Safe in the handler of cs_on_interrupt. */
cs_write_result cs_write_file(cs_file file, const char *bytes, size_t length);

/* Flushes C's stdout, and tells what became of everything printed to it. */
cs_write_result cs_flush_stdout(void);

/* Whether the file is a pipe that nobody reads any more. It doesn't wait. */
bool cs_pipe_is_closed(cs_file file);

bool cs_is_terminal(cs_file file);

/* False if the shell is running this process as a background job of that terminal. */
bool cs_is_in_foreground(cs_file terminal);

/* The characters in one of the terminal's lines, or 0 if it doesn't say. */
size_t cs_terminal_width(cs_file terminal);

#endif
