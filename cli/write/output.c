/* Buffers over descriptors, temporary files, and the signals that must not leave them behind. */
#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/memory.h"
#include "core/progress.h"
#include "read/source.h"

enum { BUFFER_BYTES = 1 << 16, MAX_LINKS = 40 };

static output *volatile newest;

/* ---- Leaving early ---- */

static void clean_up(void) {
    hide_progress();
    for (const output *out = newest; out; out = out->earlier) {
        if (out->temporary) unlink(out->temporary);
    }
}

/* Dying of the signal itself, not by exit, is what stops a shell's loop too. */
static void clean_up_and_die(int signal_number) {
    clean_up();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void guard_outputs(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN) continue;
        action.sa_handler = clean_up_and_die;
        sigaction(fatal[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    atexit(clean_up);
}

static bool has_pending_file(void) {
    for (const output *out = newest; out; out = out->earlier) {
        if (out->temporary) return true;
    }
    return false;
}

static bool stdout_is_only_output = true;

void stop_if_pipe_closed(void) {
    struct pollfd watched = {STDOUT_FILENO, 0, 0};
    if (stdout_is_only_output && poll(&watched, 1, 0) > 0 && (watched.revents & POLLERR))
        exit(EXIT_SUCCESS);
}

/* ---- Opening ---- */

static _Noreturn void fail_to_write(const output *out) {
    fail("can't write %s: %s", out->name, strerror(errno));
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Renaming onto a symbolic link would replace the link, not the file that it names. */
static const char *follow_links(const char *path) {
    char link[PATH_MAX];
    for (int depth = 0; depth < MAX_LINKS; depth++) {
        ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0) break;
        path = formatted("%.*s%.*s", link[0] == '/' ? 0 : folder_length(path), path, (int)length,
                         link);
    }
    return path;
}

static mode_t default_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static void open_temporary(output *out, mode_t mode) {
    out->target = follow_links(out->name);
    char *path = formatted("%.*s.cartsum-XXXXXX", folder_length(out->target), out->target);
    out->temporary = path; /* before it exists, so that no signal finds it unlisted */
    out->descriptor = mkstemp(path);
    if (out->descriptor < 0) {
        out->temporary = NULL;
        fail_to_write(out);
    }
    fchmod(out->descriptor, mode); /* some file systems have no modes, which is no failure */
}

static bool is_stdout(const struct stat *file) {
    struct stat own;
    return fstat(STDOUT_FILENO, &own) == 0 && own.st_dev == file->st_dev &&
           own.st_ino == file->st_ino;
}

static void open_path(output *out) {
    struct stat file;
    if (stat(out->name, &file) != 0) {
        if (errno != ENOENT || !*out->name) fail_to_write(out);
        open_temporary(out, default_mode());
    } else if (is_stdout(&file)) {
        out->descriptor = STDOUT_FILENO;
    } else if (S_ISREG(file.st_mode)) {
        if (was_loaded(&file))
            fail_usage("%s is an input file, and would be lost; write to another", out->name);
        if (access(out->name, W_OK) != 0) fail_to_write(out);
        open_temporary(out, file.st_mode & 0777);
    } else {
        out->descriptor = open(out->name, O_WRONLY);
        if (out->descriptor < 0) fail_to_write(out);
    }
}

output *open_output(const char *path) {
    bool named = path && strcmp(path, "-") != 0;
    output *out = allocate(1, sizeof *out);
    out->next = out->buffer = allocate(BUFFER_BYTES, 1);
    out->end = out->buffer + BUFFER_BYTES;
    out->descriptor = STDOUT_FILENO;
    out->name = named ? path : "standard output";
    out->earlier = newest;
    newest = out;
    if (named) open_path(out);
    if (out->descriptor != STDOUT_FILENO) stdout_is_only_output = false;
    out->terminal = isatty(out->descriptor);
    return out;
}

bool is_terminal(const output *out) { return out->terminal; }

/* ---- Writing ---- */

static void send(const output *out, text rest) {
    if (out->terminal && rest.length) end_progress();
    while (rest.length) {
        ssize_t sent = write(out->descriptor, rest.bytes, rest.length);
        if (sent >= 0) {
            rest = text_between(rest.bytes + sent, text_end(rest));
        } else if (errno == EPIPE) {
            if (!has_pending_file()) exit(EXIT_SUCCESS);
            return; /* the reader has had enough, but a file is still to be finished */
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){out->descriptor, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            fail_to_write(out);
        }
    }
}

void flush_output(output *out) {
    send(out, text_between(out->buffer, out->next));
    out->next = out->buffer;
}

char *widen_output(output *out, size_t bytes) {
    flush_output(out);
    if ((size_t)(out->end - out->buffer) < bytes) {
        out->next = out->buffer = resize(out->buffer, bytes, 1);
        out->end = out->buffer + bytes;
    }
    return out->next;
}

void put_text(output *out, text t) {
    if (t.length >= BUFFER_BYTES) {
        flush_output(out);
        send(out, t);
    } else if (t.length) {
        memcpy(output_room(out, t.length), t.bytes, t.length);
        out->next += t.length;
    }
}

void put_string(output *out, const char *string) { put_text(out, text_of(string)); }

void put_format(output *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = formatted_list(format, arguments);
    va_end(arguments);
    put_string(out, string);
    release(string);
}

void commit_outputs(void) {
    for (output *out = newest; out; out = out->earlier) {
        flush_output(out);
        if (!out->temporary) continue;
        /* Some file systems report a full disk only here. */
        if (fsync(out->descriptor) != 0 && errno != EINVAL) fail_to_write(out);
        if (close(out->descriptor) != 0) fail_to_write(out);
    }
    for (; newest; newest = newest->earlier) {
        if (newest->temporary && rename(newest->temporary, newest->target) != 0)
            fail_to_write(newest);
    }
}
