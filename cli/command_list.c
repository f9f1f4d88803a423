/* The build defines COMMAND_NAMES as X(NAME) for each file commands/NAME.c. */
#include "help.h"

#include "core/memory.h"

#define X(name) extern const command name##_command;
COMMAND_NAMES
#undef X

#define X(name) &name##_command,
const command *const commands[] = {COMMAND_NAMES NULL};
#undef X

const flag *all_flags(const command *c) {
    flag *all = allocate(1, sizeof *all);
    for (size_t i = 0, count = 0; flag_list(c, i); i++) {
        for (const flag *f = flag_list(c, i); f->name; f++) {
            all = resize(all, count + 2, sizeof *all);
            all[count++] = *f;
            all[count] = (flag){0};
        }
    }
    return all;
}

const char *command_names(const char *between) {
    const char *names = "";
    for (size_t i = 0; commands[i]; i++)
        names = formatted("%s%s%s", names, i ? between : "", commands[i]->name);
    return names;
}
