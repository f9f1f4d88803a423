/* The library's version and names. */
#include <cartsum/cartsum.h>

const char *cartsum_version(void) { return CARTSUM_VERSION; }

const char *cartsum_status_name(cartsum_status status) {
    static const char *const names[] = {"ok",       "bad argument",  "bad input",
                                        "overflow", "out of memory", "memory limit",
                                        "cancelled"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

const char *cartsum_method_name(cartsum_method method) {
    static const char *const names[] = {"auto",        "soft-tensor", "soft-tree",
                                        "sort-tensor", "sort-tree",   "fast-soft-tree"};
    return (size_t)method < sizeof names / sizeof *names ? names[method] : NULL;
}
