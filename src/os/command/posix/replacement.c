#include "os/command/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 }; /* as many as Linux follows */

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* Keeps the first `kept` bytes of a path, and ends it with `ending`. */
static bool end_path_with(char *path, size_t kept, const char *ending) {
    size_t bytes = strlen(ending) + 1;
    if (kept + bytes > CS_REPLACEMENT_PATH_BYTES) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, ending, bytes);
    return true;
}

/* The number in a name such as /dev/fd/3 or /proc/self/fd/3, or -1. */
static int descriptor_in(const char *path) {
    size_t kept = folder_length(path);
    char *end = NULL;
    long number = strtol(path + kept, &end, 10);
    if (*end || end == path + kept || number < 0 || number > INT_MAX) return -1;
    char folder[CS_REPLACEMENT_PATH_BYTES];
    memcpy(folder, path, kept);
    cs_file_facts own;
    cs_file_facts listing;
    bool listed = end_path_with(folder, kept, ".") &&
                  cs_describe_path(folder, &own) == CS_PATH_FOUND &&
                  cs_describe_path("/dev/fd", &listing) == CS_PATH_FOUND &&
                  cs_same_file(own.identity, listing.identity);
    return listed ? (int)number : -1;
}

/* Renaming onto a symbolic link would replace the link, not the file that it names. */
static bool follow_links(char *path) {
    char link[CS_REPLACEMENT_PATH_BYTES + 1];
    for (int depth = 0; depth < MAX_LINKS && descriptor_in(path) < 0; depth++) {
        ssize_t length = readlink(path, link, sizeof link - 1);
        if (length <= 0) break;
        link[length] = '\0';
        if (!end_path_with(path, link[0] == '/' ? 0 : folder_length(path), link)) return false;
    }
    return true;
}

bool cs_names_open_file(const char *path, cs_file *file) {
    char target[CS_REPLACEMENT_PATH_BYTES];
    int descriptor =
        end_path_with(target, 0, path) && follow_links(target) ? descriptor_in(target) : -1;
    if (descriptor >= 0) file->handle = descriptor;
    return descriptor >= 0;
}

static mode_t default_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool create_temporary(cs_replacement *replacement) {
    char name[CS_REPLACEMENT_PATH_BYTES];
    memcpy(name, replacement->target, sizeof name);
    if (!end_path_with(name, folder_length(name), ".cartsum-XXXXXX")) return false;
    replacement->file.handle = mkstemp(name);
    if (replacement->file.handle < 0) return false;
    memcpy(replacement->temporary, name, sizeof name);
    return true;
}

bool cs_begin_replacement(cs_replacement *replacement, const char *path) {
    struct stat earlier;
    bool exists = stat(path, &earlier) == 0;
    if ((exists && access(path, W_OK) != 0) || !end_path_with(replacement->target, 0, path) ||
        !follow_links(replacement->target) || !create_temporary(replacement)) {
        return false;
    }
    /* Some file systems have no modes, which is no failure. */
    fchmod((int)replacement->file.handle, exists ? earlier.st_mode & 0777 : default_mode());
    return true;
}

void cs_note_written(cs_replacement *replacement, size_t bytes) {
    enum { THRESHOLD_BYTES = 8 << 20 };
    if ((replacement->unsaved_bytes += bytes) < THRESHOLD_BYTES) return;
    replacement->unsaved_bytes = 0;
#ifdef SYNC_FILE_RANGE_WRITE
    sync_file_range((int)replacement->file.handle, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

bool cs_close_replacement(cs_replacement *replacement) {
    return (fsync((int)replacement->file.handle) == 0 || errno == EINVAL) &&
           cs_close_file(replacement->file);
}

bool cs_commit_replacement(cs_replacement *replacement) {
    if (rename(replacement->temporary, replacement->target) != 0) return false;
    replacement->temporary[0] = '\0';
    return true;
}

void cs_discard_replacement(const cs_replacement *replacement) {
    if (replacement->temporary[0]) unlink(replacement->temporary);
}
