#include "os/posix/proc_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WORD_BYTES = 64 }; /* holds any number, and any key that we look for */

bool cs_proc_open(cs_proc_file *file, const char *folder, const char *name) {
    char path[CS_PROC_PATH_BYTES];
    if ((size_t)snprintf(path, sizeof path, "%s/%s", folder, name) >= sizeof path) return false;
    file->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    file->in_line = false;
    file->next = file->length = 0;
    return file->descriptor >= 0;
}

void cs_proc_close(cs_proc_file *file) { close(file->descriptor); }

static bool has_byte(cs_proc_file *file) {
    while (file->next == file->length) {
        ssize_t length = read(file->descriptor, file->buffer, sizeof file->buffer);
        if (length < 0 && errno == EINTR) continue;
        if (length <= 0) return false;
        file->next = 0;
        file->length = (size_t)length;
    }
    return true;
}

/* Gives a line end, again and again, once the line or the file has ended. */
static char take_byte(cs_proc_file *file) {
    if (!file->in_line || !has_byte(file) || file->buffer[file->next++] == '\n') {
        file->in_line = false;
        return '\n';
    }
    return file->buffer[file->next - 1];
}

bool cs_proc_next_line(cs_proc_file *file) {
    while (file->in_line) take_byte(file);
    file->in_line = has_byte(file);
    return file->in_line;
}

static char take_octal(cs_proc_file *file) {
    unsigned code = 0;
    for (int digit = 0; digit < 3; digit++) code = 8 * code + (take_byte(file) & 7U);
    return (char)code;
}

static bool read_field(cs_proc_file *file, char separator, bool escaped, char *field,
                       size_t capacity) {
    bool present = file->in_line;
    size_t length = 0;
    for (char c = take_byte(file); c != '\n' && c != separator; c = take_byte(file), length++) {
        if (escaped && c == '\\') c = take_octal(file);
        if (length < capacity) field[length] = c;
    }
    field[length < capacity ? length : capacity - 1] = '\0';
    return present && length < capacity;
}

bool cs_proc_field(cs_proc_file *file, char separator, char *field, size_t capacity) {
    return read_field(file, separator, false, field, capacity);
}

bool cs_proc_mount_field(cs_proc_file *file, char *field, size_t capacity) {
    return read_field(file, ' ', true, field, capacity);
}

/* The line's next word, after any spaces, as a number. */
static uint64_t take_number(cs_proc_file *file, uint64_t otherwise) {
    char word[WORD_BYTES];
    while (cs_proc_field(file, ' ', word, sizeof word) && !word[0]) continue;
    return word[0] >= '0' && word[0] <= '9' ? strtoull(word, NULL, 10) : otherwise;
}

uint64_t cs_proc_number(const char *folder, const char *name, size_t place, uint64_t otherwise) {
    cs_proc_file file;
    if (!cs_proc_open(&file, folder, name)) return otherwise;
    cs_proc_next_line(&file);
    for (; place > 0; place--) take_number(&file, otherwise);
    uint64_t number = take_number(&file, otherwise);
    cs_proc_close(&file);
    return number;
}

uint64_t cs_proc_keyed_number(const char *folder, const char *name, const char *key,
                              uint64_t otherwise) {
    cs_proc_file file;
    if (!cs_proc_open(&file, folder, name)) return otherwise;
    char word[WORD_BYTES];
    bool found = false;
    while (!found && cs_proc_next_line(&file))
        found = cs_proc_field(&file, ' ', word, sizeof word) && strcmp(word, key) == 0;
    uint64_t number = found ? take_number(&file, otherwise) : otherwise;
    cs_proc_close(&file);
    return number;
}
