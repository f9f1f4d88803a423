/* The library's version, its names for things, and what it finds on this machine. */
#include <cartsum/cartsum.h>

#include "kernels/kernels.h"
#include "os/limits.h"
#include "paper/paper.h"

const char *cartsum_version(void) { return CARTSUM_VERSION; }

const char *cartsum_status_name(cartsum_status status) {
    static const char *const names[] = {"ok",       "bad argument",  "bad input",
                                        "overflow", "out of memory", "memory limit",
                                        "cancelled"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

const char *cartsum_method_name(cartsum_method method) { return cs_method_name(method); }

const char *cartsum_kernel_name(void) { return cs_best_kernels()->name; }

size_t cartsum_default_memory_limit(void) { return cs_default_memory_limit(); }

size_t cartsum_available_memory(void) { return cs_available_memory(); }
