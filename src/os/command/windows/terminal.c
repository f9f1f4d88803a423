#include "os/command/terminal.h"

#include "os/command/windows/handles.h"
#include "os/command/windows/width_table.h"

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

/* How many of a table's bounds a character has reached is odd when it is within a range. */
static bool is_within(uint32_t character, const uint32_t *bounds, size_t count) {
    size_t reached = 0;
    while (reached < count) {
        size_t middle = (reached + count) / 2;
        if (bounds[middle] <= character) {
            reached = middle + 1;
        } else {
            count = middle;
        }
    }
    return reached % 2;
}

size_t cs_character_width(uint32_t character) {
    if (is_within(character, zero_width_bounds, ARRAYSIZE(zero_width_bounds))) return 0;
    return is_within(character, double_width_bounds, ARRAYSIZE(double_width_bounds)) ? 2 : 1;
}
