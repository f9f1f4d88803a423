#include "os/command/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

bool cs_is_terminal(cs_file file) { return isatty((int)file.handle); }

bool cs_is_in_foreground(cs_file terminal) {
    pid_t foreground = tcgetpgrp((int)terminal.handle);
    return foreground <= 0 || foreground == getpgrp();
}

size_t cs_terminal_width(cs_file terminal) {
    struct winsize size = {0};
    return ioctl((int)terminal.handle, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}
