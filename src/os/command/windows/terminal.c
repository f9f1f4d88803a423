#include "os/command/terminal.h"

#include "os/command/windows/handles.h"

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
