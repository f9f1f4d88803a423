#include "os/command/replacement.h"

#include <stdio.h>
#include <string.h>

#include "os/command/windows/handles.h"

enum { MAX_NAMES_TRIED = 100, PERMISSION_BYTES = 1 << 16 /* the longest access list */ };

/* No path on Windows stands for a handle. */
bool cs_names_open_file(const char *path, cs_file *file) {
    (void)path;
    (void)file;
    return false;
}

static bool narrow_path(const cs_wide_path *wide, char *path) {
    return WideCharToMultiByte(CP_UTF8, 0, wide->units, -1, path, CS_REPLACEMENT_PATH_BYTES, NULL,
                               NULL) ||
           cs_fail_with(ERROR_FILENAME_EXCED_RANGE);
}

/* Opening an earlier file shows that it can be written, and where its symbolic links lead. Some
 * drives can't say the second, and have no links. */
static bool find_target(const char *path, cs_wide_path *target) {
    cs_file earlier;
    if (!cs_widen_path(path, target)) return false;
    if (!cs_open_existing(target, GENERIC_WRITE, &earlier))
        return GetLastError() == ERROR_FILE_NOT_FOUND;
    cs_wide_path real;
    DWORD length =
        GetFinalPathNameByHandleW(cs_handle_of(earlier), real.units, CS_WIDE_PATH_UNITS, 0);
    if (length > 0 && length < CS_WIDE_PATH_UNITS) *target = real;
    return cs_close_file(earlier);
}

/* NULL, as for a new file, leaves the permissions to the folder. */
static void *permissions_of(const cs_wide_path *path) {
    static DWORD descriptor[PERMISSION_BYTES / sizeof(DWORD)];
    DWORD bytes = 0;
    return GetFileSecurityW(path->units, DACL_SECURITY_INFORMATION, descriptor, sizeof descriptor,
                            &bytes)
               ? descriptor
               : NULL;
}

static bool create_temporary(cs_replacement *replacement, void *permissions) {
    static unsigned long names_made;
    int folder = (int)(strrchr(replacement->target, '\\') + 1 - replacement->target);
    char name[CS_REPLACEMENT_PATH_BYTES];
    cs_wide_path wide;
    if (snprintf(name, sizeof name, "%.*s.cartsum-%lx-%lx", folder, replacement->target,
                 GetCurrentProcessId(), names_made++) >= (int)sizeof name)
        return cs_fail_with(ERROR_FILENAME_EXCED_RANGE);
    SECURITY_ATTRIBUTES security = {sizeof security, permissions, FALSE};
    if (!cs_widen_path(name, &wide) ||
        !cs_keep_handle(CreateFileW(wide.units, GENERIC_WRITE, CS_SHARE_ALL, &security, CREATE_NEW,
                                    FILE_ATTRIBUTE_NORMAL, NULL),
                        &replacement->file))
        return false;
    memcpy(replacement->temporary, name, sizeof name);
    return true;
}

bool cs_begin_replacement(cs_replacement *replacement, const char *path) {
    cs_wide_path target;
    if (!find_target(path, &target) || !narrow_path(&target, replacement->target)) return false;
    void *permissions = permissions_of(&target);
    for (int tried = 1; !create_temporary(replacement, permissions); tried++) {
        if (GetLastError() != ERROR_FILE_EXISTS || tried == MAX_NAMES_TRIED) return false;
    }
    return true;
}

/* Windows starts saving by itself. */
void cs_note_written(cs_replacement *replacement, size_t bytes) {
    (void)replacement;
    (void)bytes;
}

/* Some network drives can't flush, which is no failure. */
bool cs_close_replacement(cs_replacement *replacement) {
    return (FlushFileBuffers(cs_handle_of(replacement->file)) ||
            GetLastError() == ERROR_INVALID_FUNCTION) &&
           cs_close_file(replacement->file);
}

bool cs_commit_replacement(cs_replacement *replacement) {
    cs_wide_path from;
    cs_wide_path to;
    if (!cs_widen_path(replacement->temporary, &from) || !cs_widen_path(replacement->target, &to) ||
        !MoveFileExW(from.units, to.units, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        return false;
    replacement->temporary[0] = '\0';
    return true;
}

/* If the file is still open, it goes when the process ends. */
void cs_discard_replacement(const cs_replacement *replacement) {
    cs_wide_path wide;
    if (replacement->temporary[0] && cs_widen_path(replacement->temporary, &wide))
        DeleteFileW(wide.units);
}
