#include "os/command/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

const char *cs_file_error(void) { return strerror(errno); }

cs_file cs_standard_input(void) { return (cs_file){STDIN_FILENO}; }
cs_file cs_standard_output(void) { return (cs_file){STDOUT_FILENO}; }
cs_file cs_standard_error(void) { return (cs_file){STDERR_FILENO}; }

bool cs_open_to_read(const char *path, cs_file *file) {
    file->handle = open(path, O_RDONLY);
    return file->handle >= 0;
}

bool cs_open_to_write(const char *path, cs_file *file) {
    file->handle = open(path, O_WRONLY);
    return file->handle >= 0;
}

bool cs_close_file(cs_file file) { return close((int)file.handle) == 0; }

static cs_file_facts facts_of(const struct stat *status) {
    bool regular = S_ISREG(status->st_mode);
    return (cs_file_facts){
        {status->st_dev, status->st_ino}, regular, regular ? (uint64_t)status->st_size : 0};
}

bool cs_describe_file(cs_file file, cs_file_facts *facts) {
    struct stat status;
    if (fstat((int)file.handle, &status) != 0) return false;
    *facts = facts_of(&status);
    return true;
}

bool cs_is_regular(cs_file file) {
    cs_file_facts facts;
    return cs_describe_file(file, &facts) && facts.regular;
}

cs_lookup_result cs_describe_path(const char *path, cs_file_facts *facts) {
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && *path ? CS_PATH_ABSENT : CS_LOOKUP_FAILED;
    *facts = facts_of(&status);
    return CS_PATH_FOUND;
}

/* Whether to try again after a failure. Another program may have made a shared pipe or terminal
 * non-blocking, and then the waiting is ours to do. */
static bool wait_to_retry(cs_file file, short event) {
    if (errno != EAGAIN) return errno == EINTR;
    poll(&(struct pollfd){(int)file.handle, event, 0}, 1, -1);
    return true;
}

bool cs_read_file(cs_file file, char *bytes, size_t capacity, size_t *length) {
    ssize_t got = 0;
    while ((got = read((int)file.handle, bytes, capacity)) < 0) {
        if (!wait_to_retry(file, POLLIN)) return false;
    }
    *length = (size_t)got;
    return true;
}

static cs_write_result write_failure(void) {
    return errno == EPIPE ? CS_PIPE_CLOSED : CS_WRITE_FAILED;
}

cs_write_result cs_write_file(cs_file file, const char *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        ssize_t sent = write((int)file.handle, bytes + done, length - done);
        if (sent >= 0) {
            done += (size_t)sent;
        } else if (!wait_to_retry(file, POLLOUT)) {
            return write_failure();
        }
    }
    return CS_WRITTEN;
}

cs_write_result cs_flush_stdout(void) {
    return fflush(stdout) == 0 && !ferror(stdout) ? CS_WRITTEN : write_failure();
}

bool cs_pipe_is_closed(cs_file file) {
    struct pollfd watched = {(int)file.handle, 0, 0};
    return poll(&watched, 1, 0) > 0 && (watched.revents & POLLERR);
}

/* ---- Terminals ---- */

bool cs_is_terminal(cs_file file) { return isatty((int)file.handle); }

bool cs_is_in_foreground(cs_file terminal) {
    pid_t foreground = tcgetpgrp((int)terminal.handle);
    return foreground <= 0 || foreground == getpgrp();
}

size_t cs_terminal_width(cs_file terminal) {
    struct winsize size = {0};
    return ioctl((int)terminal.handle, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}
