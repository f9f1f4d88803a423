/* Reads a file whole: it is looked at more than once, and a pipe can't be read twice. */
#include "read/source.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "core/memory.h"
#include "core/progress.h"

enum { FIRST_BYTES = 1 << 16, READ_BYTES = 1 << 24 };

typedef struct loaded_file {
    dev_t device;
    ino_t inode;
    const struct loaded_file *earlier;
} loaded_file;

static const loaded_file *last_loaded;

static void note_loaded(const struct stat *file) {
    loaded_file *entry = allocate(1, sizeof *entry);
    *entry = (loaded_file){file->st_dev, file->st_ino, last_loaded};
    last_loaded = entry;
}

bool was_loaded(const struct stat *file) {
    const loaded_file *each = last_loaded;
    while (each && (each->device != file->st_dev || each->inode != file->st_ino))
        each = each->earlier;
    return each != NULL;
}

static int open_source(const char *path) {
    static bool stdin_taken;
    if (strcmp(path, "-") != 0) return open(path, O_RDONLY);
    if (stdin_taken) fail_usage("standard input ('-') can be read only once");
    stdin_taken = true;
    return dup(STDIN_FILENO);
}

source load_source(const char *path) {
    source file = {strcmp(path, "-") == 0 ? "standard input" : path, NULL, 0};
    int descriptor = open_source(path);
    struct stat facts;
    if (descriptor < 0 || fstat(descriptor, &facts) != 0)
        fail("can't read %s: %s", file.name, strerror(errno));
    note_loaded(&facts);
    size_t expected = S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    size_t capacity = 0;
    for (ssize_t got = -1; got != 0;) {
        size_t wanted = max_size(expected + FIRST_BYTES, file.length + 1 + SOURCE_PADDING);
        file.bytes = reserve(file.bytes, &capacity, wanted, 1);
        size_t room = capacity - file.length - SOURCE_PADDING;
        got = read(descriptor, file.bytes + file.length, min_size(room, READ_BYTES));
        if (got < 0 && errno != EINTR) fail("can't read %s: %s", file.name, strerror(errno));
        if (got <= 0) continue;
        /* An endless device such as /dev/zero should not have to fill the memory to be refused. */
        if (file.length == 0) refuse_other_formats(&(source){file.name, file.bytes, (size_t)got});
        file.length += (size_t)got;
        if (expected) library_progress(NULL, file.length, expected);
    }
    close(descriptor);
    memset(file.bytes + file.length, 0, SOURCE_PADDING);
    return file;
}
