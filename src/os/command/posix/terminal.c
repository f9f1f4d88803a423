#include "os/command/terminal.h"

#include <locale.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

bool cs_is_terminal(cs_file file) { return isatty((int)file.handle); }

bool cs_is_in_foreground(cs_file terminal) {
    pid_t foreground = tcgetpgrp((int)terminal.handle);
    return foreground <= 0 || foreground == getpgrp();
}

size_t cs_terminal_width(cs_file terminal) {
    struct winsize size = {0};
    return ioctl((int)terminal.handle, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

/* wcwidth knows Unicode only under a UTF-8 locale, which the user's need not be. */
size_t cs_character_width(uint32_t character) {
    static const char *const names[] = {"C.UTF-8", "en_US.UTF-8", ""};
    static size_t tried;
    static locale_t unicode;
    while (!unicode && tried < sizeof names / sizeof *names)
        unicode = newlocale(LC_CTYPE_MASK, names[tried++], (locale_t)0);
    locale_t before = uselocale(unicode);
    int width = wcwidth((wchar_t)character);
    uselocale(before);
    return width < 0 ? 1 : (size_t)width;
}
