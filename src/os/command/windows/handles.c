#include "os/command/windows/handles.h"

#include <wchar.h>

static bool join(const wchar_t *prefix, const wchar_t *rest, cs_wide_path *path) {
    size_t lengths[] = {wcslen(prefix), wcslen(rest)};
    if (lengths[0] + lengths[1] >= CS_WIDE_PATH_UNITS)
        return cs_fail_with(ERROR_FILENAME_EXCED_RANGE);
    wmemcpy(path->units, prefix, lengths[0]);
    wmemcpy(path->units + lengths[0], rest, lengths[1] + 1);
    return true;
}

/* The full path of a device, such as NUL, starts with \\.\ and one on a server with \\. */
static bool lift_limit(const wchar_t *full, cs_wide_path *path) {
    if (wcsncmp(full, L"\\\\", 2) != 0) return join(L"\\\\?\\", full, path);
    bool is_prefixed = (full[2] == '.' || full[2] == '?') && full[3] == '\\';
    return is_prefixed ? join(L"", full, path) : join(L"\\\\?\\UNC", full + 1, path);
}

bool cs_widen_path(const char *path, cs_wide_path *wide) {
    if (!*path) return cs_fail_with(ERROR_PATH_NOT_FOUND);
    cs_wide_path full;
    DWORD length = CS_WIDE_PATH_UNITS;
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide->units, CS_WIDE_PATH_UNITS))
        length = GetFullPathNameW(wide->units, CS_WIDE_PATH_UNITS, full.units, NULL);
    if (length >= CS_WIDE_PATH_UNITS) return cs_fail_with(ERROR_FILENAME_EXCED_RANGE);
    return length > 0 && lift_limit(full.units, wide);
}

bool cs_open_existing(const cs_wide_path *path, DWORD access, cs_file *file) {
    DWORD flags = access ? 0 : FILE_FLAG_BACKUP_SEMANTICS;
    if (cs_keep_handle(
            CreateFileW(path->units, access, CS_SHARE_ALL, NULL, OPEN_EXISTING, flags, NULL), file))
        return true;
    /* For a folder the system says only that access is denied. */
    DWORD error = GetLastError();
    DWORD attributes = GetFileAttributesW(path->units);
    bool is_folder = attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY;
    return cs_fail_with(is_folder ? CS_ERROR_IS_FOLDER : error);
}
