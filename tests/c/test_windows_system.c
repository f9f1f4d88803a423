/* The command's calls to Windows, in the cases that the command's own tests can't set up. */
#include <stdio.h>
#include <string.h>

#include "os/command/encoding.h"
#include "os/command/replacement.h"
#include "os/command/windows/handles.h"
#include "os/limits.h"
#include "support/check.h"

typedef struct pipe_ends {
    cs_file reader, writer;
} pipe_ends;

static pipe_ends new_pipe(void) {
    HANDLE reader = NULL;
    HANDLE writer = NULL;
    CHECK(CreatePipe(&reader, &writer, NULL, 0));
    return (pipe_ends){{(intptr_t)reader}, {(intptr_t)writer}};
}

static bool next_bytes_are(cs_file file, const char *wanted) {
    char bytes[64];
    size_t length = 0;
    CHECK(cs_read_file(file, bytes, sizeof bytes, &length));
    return length == strlen(wanted) && memcmp(bytes, wanted, length) == 0;
}

static void put(cs_file file, const char *bytes) {
    CHECK(cs_write_file(file, bytes, strlen(bytes)) == CS_WRITTEN);
}

static void test_a_pipe_passes_every_byte_and_ends(void) {
    pipe_ends ends = new_pipe();
    CHECK(WriteFile(cs_handle_of(ends.writer), "", 0, &(DWORD){0}, NULL));
    put(ends.writer, "a\r\n\x1A\n");
    CHECK(next_bytes_are(ends.reader, "a\r\n\x1A\n"));
    CHECK(cs_close_file(ends.writer) && next_bytes_are(ends.reader, ""));
    CHECK(!cs_is_terminal(ends.reader) && cs_close_file(ends.reader));
}

static void test_a_pipe_that_nobody_reads(void) {
    pipe_ends ends = new_pipe();
    CHECK(!cs_pipe_is_closed(ends.writer));
    CHECK(cs_close_file(ends.reader) && cs_pipe_is_closed(ends.writer));
    CHECK(cs_write_file(ends.writer, "a", 1) == CS_PIPE_CLOSED && cs_close_file(ends.writer));
}

static void replace(const char *path, const char *content) {
    static cs_replacement replacement;
    CHECK(cs_begin_replacement(&replacement, path));
    put(replacement.file, content);
    CHECK(cs_close_replacement(&replacement) && cs_commit_replacement(&replacement));
}

static bool holds(const char *path, const char *content) {
    cs_file file;
    CHECK(cs_open_to_read(path, &file));
    return next_bytes_are(file, content) && cs_close_file(file);
}

/* The name is in no one code page, and makes the path longer than 260 characters. */
static void test_replacing(void) {
    char path[CS_REPLACEMENT_PATH_BYTES];
    snprintf(path, sizeof path, "\xC3\xA9\xD0\xB6\xE8\xB3\xAA\xF0\x9F\xA7\xAA%0240d.csv", 0);
    replace(path, "first");
    replace(path, "second");
    static cs_replacement dropped;
    cs_file_facts facts;
    CHECK(cs_begin_replacement(&dropped, path));
    CHECK(cs_describe_path(dropped.temporary, &facts) == CS_PATH_FOUND);
    cs_discard_replacement(&dropped);
    CHECK(cs_close_file(dropped.file) && holds(path, "second"));
    CHECK(cs_describe_path(dropped.temporary, &facts) == CS_PATH_ABSENT);
    cs_wide_path wide;
    CHECK(cs_widen_path(path, &wide) && wcslen(wide.units) > MAX_PATH && DeleteFileW(wide.units));
}

/* Excel holds a file like this. */
static void test_a_file_that_another_program_holds(void) {
    replace("held.csv", "earlier");
    HANDLE held =
        CreateFileW(L"held.csv", GENERIC_WRITE, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    static cs_replacement refused;
    CHECK(!cs_begin_replacement(&refused, "held.csv"));
    CHECK(strcmp(cs_file_error(), "Another program has it open") == 0);
    CHECK(holds("held.csv", "earlier") && CloseHandle(held) && DeleteFileW(L"held.csv"));
}

static void test_devices_and_folders(void) {
    cs_file_facts facts;
    cs_file file;
    CHECK(cs_describe_path("NUL", &facts) == CS_PATH_FOUND && !facts.regular);
    CHECK(cs_open_to_write("NUL", &file) && cs_close_file(file));
    CHECK(!cs_open_to_read(".", &file) && strcmp(cs_file_error(), "Is a directory") == 0);
    CHECK(!cs_open_to_read("a?b", &file) && strlen(cs_file_error()) > 0);
}

static void test_encodings(void) {
    static const struct {
        const char *name, *bytes;
        size_t length;
        cs_conversion_result result;
        const char *utf8;
    } cases[] = {
        {"CP1251", "\xE6\n", 2, CS_CONVERTED, "\xD0\xB6\n"},
        {"ISO-8859-15", "\xA4", 1, CS_CONVERTED, "\xE2\x82\xAC"},
        {"Shift_JIS", "\x8E\xBF", 2, CS_CONVERTED, "\xE8\xB3\xAA"},
        {"WINDOWS-1252", "\x80\n\x81\n", 4, CS_INVALID_TEXT, "\xE2\x82\xAC\n"},
        {"UTF-16BE", "\xD8\x3E\xDD\xEA", 4, CS_CONVERTED, "\xF0\x9F\xA7\xAA"},
        {"UTF-16LE", "a\0\x3E\xD8z\0", 6, CS_INVALID_TEXT, "a"},
        {"UTF-16LE", "a\0b", 3, CS_INVALID_TEXT, "a"},
        {"UTF-32LE", "\xEA\xF9\x01\0\0\0\x11\0", 8, CS_INVALID_TEXT, "\xF0\x9F\xA7\xAA"},
        {"cp12345", "a", 1, CS_UNKNOWN_ENCODING, ""},
    };
    for (size_t i = 0; i < ARRAYSIZE(cases); i++) {
        check_case("encoding %zu, %s", i, cases[i].name);
        char utf8[64];
        size_t length = sizeof utf8;
        CHECK(cs_convert_to_utf8(cases[i].name, cases[i].bytes, cases[i].length, utf8, &length) ==
              cases[i].result);
        CHECK(length == strlen(cases[i].utf8) && memcmp(utf8, cases[i].utf8, length) == 0);
    }
}

static void test_limits(void) {
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    CHECK(GlobalMemoryStatusEx(&memory));
    CHECK(cs_default_memory_limit() > 1 && cs_default_memory_limit() < memory.ullTotalPhys);
    CHECK(cs_available_memory() <= memory.ullTotalPageFile);
    DWORD_PTR own = 0;
    CHECK(GetProcessAffinityMask(GetCurrentProcess(), &own, &(DWORD_PTR){0}));
    CHECK(SetProcessAffinityMask(GetCurrentProcess(), own & -own) && cs_usable_cpus() == 1);
}

int main(void) {
    test_a_pipe_passes_every_byte_and_ends();
    test_a_pipe_that_nobody_reads();
    test_replacing();
    test_a_file_that_another_program_holds();
    test_devices_and_folders();
    test_limits();
    test_encodings();
    return 0;
}
