#include "flags/released_flags.h"

#include "core/text.h"

typedef struct released_list {
    const char *commands, *flags;
} released_list;

static const char of_every_command[] = "delimiter|decimal|encoding|header|comments|skip-lines|"
                                       "skip-footer|format|output|threads|max-memory|help|version";

static const released_list lists[] = {
    {"top|kth|count|maxconv|stats",
     "layout|group|label|value|fill-down|type|drop-missing|ignore-currency"},
    {"top|kth|count", "largest|product"},
    {"top", "limit|all|skip|indices|values-only|unsorted|method|alpha|weight|total|prior"},
    {"count", "limit"},
    {"maxconv", "product|values-only"},
    {"stats", "column|confidence|paired"},
    {"isotopes", "coverage|threshold|all|summary|charge|adduct|peptide|aggregate|counts|sort|file|"
                 "column|table|plot"},
    {NULL, NULL},
};

bool was_released(const char *command_name, const char *flag_name) {
    text name = text_of(flag_name);
    for (const released_list *each = lists; each->commands; each++) {
        if (is_one_of(text_of(command_name), each->commands) && is_one_of(name, each->flags))
            return true;
    }
    return is_one_of(name, of_every_command);
}
