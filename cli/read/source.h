/* Getting a file into memory, and its text into UTF-8. The path "-" is standard input. */
#ifndef CLI_READ_SOURCE_H
#define CLI_READ_SOURCE_H

#include "core/text.h"
#include "os/command/files.h"
#include "read/options.h"

/* Scanners load whole words, and so may read this far past the last byte. */
enum { SOURCE_PADDING = 16 };

typedef struct source {
    const char *name; /* for messages: the path, or "standard input" */
    char *bytes;      /* from allocate, with SOURCE_PADDING zeros after the last */
    size_t length;
} source;

static inline text source_text(const source *file) { return (text){file->bytes, file->length}; }

/* A gzip file comes unpacked. */
source load_source(const char *path);

/* What load_source does with the bytes: unpacks gzip, and refuses formats that have no reader. */
void unpack_source(source *file);

/* Gives back the file's bytes, and takes over this block, which may be NULL, in their place. */
void replace_bytes(source *file, char *bytes, size_t length);

/* False for .npy, .npz and workbooks, which decode_source must not be given. */
bool is_text_source(const source *file);

/* Whether load_source has read this file, under any name. */
bool was_loaded(cs_file_identity identity);

/* Turns the bytes into UTF-8 with no byte-order mark and no NUL, in which every line ends in \n.
 * A file that isn't text fails, with what it is and what to do. */
void decode_source(source *file, const char *encoding);

/* Whether decoded text is a Markdown or boxed table, and no --delimiter says to split it anyway. */
bool is_boxed_table(const source *file, const read_options *options);

#endif
