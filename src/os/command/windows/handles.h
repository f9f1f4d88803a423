/* Files and paths in the forms that Windows takes. */
#ifndef CS_OS_COMMAND_WINDOWS_HANDLES_H
#define CS_OS_COMMAND_WINDOWS_HANDLES_H

#include <windows.h>

#include "os/command/files.h"

/* As elsewhere, having a file open stops nobody from writing, renaming or deleting it. */
#define CS_SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

#define CS_ERROR_IS_FOLDER 336 /* ERROR_DIRECTORY_NOT_SUPPORTED, which older headers lack */

enum { CS_WIDE_PATH_UNITS = 4096 };

typedef struct cs_wide_path {
    wchar_t units[CS_WIDE_PATH_UNITS];
} cs_wide_path;

static inline HANDLE cs_handle_of(cs_file file) {
    return (HANDLE)file.handle; /* NOLINT(performance-no-int-to-ptr): it came from a handle */
}

/* Keeps what CreateFileW returned, and says whether that is an open file. */
static inline bool cs_keep_handle(HANDLE handle, cs_file *file) {
    file->handle = (intptr_t)handle;
    return file->handle != -1;
}

static inline bool cs_fail_with(DWORD error) {
    SetLastError(error);
    return false;
}

/* The full path, in the form that is free of the old limit of 260 characters. */
bool cs_widen_path(const char *path, cs_wide_path *wide);

/* Opens a file that exists. With no access, it can only be described, and may be a folder. */
bool cs_open_existing(const cs_wide_path *path, DWORD access, cs_file *file);

#endif
