/* Reads a file whole: it is looked at more than once, and a pipe can't be read twice. */
#include "read/source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/memory.h"
#include "core/progress.h"

enum { FIRST_BYTES = 1 << 16, READ_BYTES = 1 << 24 };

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

line_list read_lines(const char *path, const read_options *options) {
    source file = load_source(path);
    decode_source(&file, options->encoding);
    line_list list = {file.name, NULL, 0};
    size_t capacity = 0;
    size_t number = 0;
    for (const char *begin = file.bytes, *end = NULL; *begin; begin = end + 1) {
        end = strchr(begin, '\n');
        text content = trimmed(text_between(begin, end));
        if (++number <= options->skip_lines || !content.length) continue;
        if (*content.bytes == '#' && options->comments != ANSWER_NO) continue;
        list.lines = reserve(list.lines, &capacity, list.count + 1, sizeof *list.lines);
        list.lines[list.count++] = (numbered_line){content, number};
    }
    return list;
}
