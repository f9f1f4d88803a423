#include "os/command/windows/console.h"

#include <windows.h>

static UINT input_page, output_page; /* 0 when there is no console */
static DWORD error_mode;             /* 0 when standard error is not on it */

/* Only the progress line has escape sequences, and it goes to standard error. */
void cs_borrow_console(void) {
    input_page = GetConsoleCP();
    output_page = GetConsoleOutputCP();
    SetConsoleCP(CP_UTF8);
    SetConsoleOutputCP(CP_UTF8);
    HANDLE error = GetStdHandle(STD_ERROR_HANDLE);
    if (GetConsoleMode(error, &error_mode))
        SetConsoleMode(error, error_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void cs_restore_console(void) {
    if (input_page) SetConsoleCP(input_page);
    if (output_page) SetConsoleOutputCP(output_page);
    if (error_mode) SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), error_mode);
}
