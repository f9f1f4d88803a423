#include "os/command/process.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes both */
bool cs_start_process(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    return true;
}
