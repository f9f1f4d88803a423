#include "os/command/files.h"

#include <stdio.h>
#include <wchar.h>

#include "os/command/windows/handles.h"

/* It needs <windows.h> first. */
#include <winternl.h>

enum { MAX_BYTES_PER_CALL = 1 << 26 }; /* a length must fit in 32 bits */

/* ---- Errors ---- */

/* The usual failures have the same words on every system, whatever its language. */
static const char *usual_words(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        return "No such file or directory";
    case CS_ERROR_IS_FOLDER:
        return "Is a directory";
    case ERROR_ACCESS_DENIED:
        return "Permission denied";
    case ERROR_DISK_FULL:
        return "No space left on device";
    case ERROR_FILENAME_EXCED_RANGE:
        return "File name too long";
    case ERROR_SHARING_VIOLATION:
        return "Another program has it open";
    default:
        return NULL;
    }
}

const char *cs_file_error(void) {
    enum { MESSAGE_UNITS = 256 };
    static char words[3 * MESSAGE_UNITS + 1];
    DWORD error = GetLastError();
    if (usual_words(error)) return usual_words(error);
    wchar_t wide[MESSAGE_UNITS];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                  error, 0, wide, MESSAGE_UNITS, NULL);
    while (length > 0 && wcschr(L".\r\n", wide[length - 1])) length--;
    int bytes = WideCharToMultiByte(CP_UTF8, 0, wide, (int)length, words, sizeof words - 1, 0, 0);
    words[bytes] = '\0';
    if (bytes == 0) snprintf(words, sizeof words, "Windows error %lu", error);
    return words;
}

/* ---- Opening and describing ---- */

cs_file cs_standard_input(void) { return (cs_file){(intptr_t)GetStdHandle(STD_INPUT_HANDLE)}; }
cs_file cs_standard_output(void) { return (cs_file){(intptr_t)GetStdHandle(STD_OUTPUT_HANDLE)}; }
cs_file cs_standard_error(void) { return (cs_file){(intptr_t)GetStdHandle(STD_ERROR_HANDLE)}; }

bool cs_open_to_read(const char *path, cs_file *file) {
    cs_wide_path wide;
    return cs_widen_path(path, &wide) && cs_open_existing(&wide, GENERIC_READ, file);
}

bool cs_open_to_write(const char *path, cs_file *file) {
    cs_wide_path wide;
    return cs_widen_path(path, &wide) && cs_open_existing(&wide, GENERIC_WRITE, file);
}

bool cs_close_file(cs_file file) { return CloseHandle(cs_handle_of(file)); }

/* Pipes and devices have no numbers, so each gets one that equals no other. */
static cs_file_facts facts_of_device(void) {
    static uint64_t described;
    return (cs_file_facts){{UINT64_MAX, ++described}, false, 0};
}

bool cs_is_regular(cs_file file) { return GetFileType(cs_handle_of(file)) == FILE_TYPE_DISK; }

bool cs_describe_file(cs_file file, cs_file_facts *facts) {
    *facts = facts_of_device();
    if (!cs_is_regular(file)) return true;
    BY_HANDLE_FILE_INFORMATION found;
    if (!GetFileInformationByHandle(cs_handle_of(file), &found)) return false;
    facts->identity = (cs_file_identity){
        found.dwVolumeSerialNumber, (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow};
    facts->regular = !(found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
    facts->size = facts->regular ? (uint64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow : 0;
    return true;
}

/* Opening a named pipe only to look at it would use up its one connection. */
static bool is_device_name(const wchar_t *path) {
    return wcsncmp(path, L"\\\\.\\", 4) == 0 && !(path[4] && path[5] == ':');
}

cs_lookup_result cs_describe_path(const char *path, cs_file_facts *facts) {
    cs_wide_path wide;
    cs_file file;
    if (!cs_widen_path(path, &wide)) return CS_LOOKUP_FAILED;
    *facts = facts_of_device();
    if (is_device_name(wide.units)) return CS_PATH_FOUND;
    if (!cs_open_existing(&wide, 0, &file))
        return GetLastError() == ERROR_FILE_NOT_FOUND ? CS_PATH_ABSENT : CS_LOOKUP_FAILED;
    bool described = cs_describe_file(file, facts);
    cs_close_file(file);
    return described ? CS_PATH_FOUND : CS_LOOKUP_FAILED;
}

/* ---- Reading and writing ---- */

static DWORD share_of(size_t bytes) {
    return bytes < MAX_BYTES_PER_CALL ? (DWORD)bytes : MAX_BYTES_PER_CALL;
}

static bool is_live_pipe(HANDLE handle) { return PeekNamedPipe(handle, NULL, 0, NULL, NULL, NULL); }

/* A pipe ends with an error. Before that it may give no bytes, because its writer wrote none. */
bool cs_read_file(cs_file file, char *bytes, size_t capacity, size_t *length) {
    HANDLE handle = cs_handle_of(file);
    DWORD got = 0;
    BOOL succeeded = FALSE;
    do succeeded = ReadFile(handle, bytes, share_of(capacity), &got, NULL);
    while (succeeded && got == 0 && capacity > 0 && is_live_pipe(handle));
    *length = got;
    return succeeded || GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_MORE_DATA;
}

static cs_write_result write_failure(void) {
    DWORD error = GetLastError();
    bool closed =
        error == ERROR_BROKEN_PIPE || error == ERROR_NO_DATA || error == ERROR_PIPE_NOT_CONNECTED;
    return closed ? CS_PIPE_CLOSED : CS_WRITE_FAILED;
}

cs_write_result cs_write_file(cs_file file, const char *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        DWORD sent = 0;
        if (!WriteFile(cs_handle_of(file), bytes + done, share_of(length - done), &sent, NULL))
            return write_failure();
        if (sent == 0) Sleep(1); /* another program has made the pipe non-blocking */
        done += sent;
    }
    return CS_WRITTEN;
}

cs_write_result cs_flush_stdout(void) {
    return fflush(stdout) == 0 && !ferror(stdout) ? CS_WRITTEN : write_failure();
}

/* Only this call can tell without writing. */
bool cs_pipe_is_closed(cs_file file) {
    enum { PIPE_CLOSING = 4 };
    IO_STATUS_BLOCK status;
    FILE_PIPE_LOCAL_INFORMATION pipe;
    return GetFileType(cs_handle_of(file)) == FILE_TYPE_PIPE &&
           NtQueryInformationFile(cs_handle_of(file), &status, &pipe, sizeof pipe,
                                  FilePipeLocalInformation) == 0 &&
           pipe.NamedPipeState == PIPE_CLOSING;
}

/* ---- Terminals ---- */

bool cs_is_terminal(cs_file file) {
    DWORD mode = 0;
    return GetConsoleMode(cs_handle_of(file), &mode);
}

/* A console has no background jobs. */
bool cs_is_in_foreground(cs_file terminal) {
    (void)terminal;
    return true;
}

size_t cs_terminal_width(cs_file terminal) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(cs_handle_of(terminal), &screen)) return 0;
    return (size_t)screen.srWindow.Right - (size_t)screen.srWindow.Left + 1;
}
