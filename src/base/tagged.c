#include "base/tagged.h"

#include <cartsum/inference.h>
#include <cartsum/isotopes.h>
#include <cartsum/picks.h>
#include <cartsum/stats.h>
#include <cartsum/table.h>
#include <string.h>

#include "base/key.h"

enum { MAX_PLAUSIBLE_SIZE = 4096 }; /* a greater size was never set, and must not be read up to */

/* Today's size of a struct, and the end of the last field that it had when first released. */
#define SIZES(type, last_field)                                                                    \
    sizeof(type), offsetof(type, last_field) + sizeof(__typeof__(((type *)NULL)->last_field))

static const struct {
    const char *argument, *initialiser;
    size_t size, min_size;
} layouts[] = {
    [CS_OPTIONS] = {"options", "OPTIONS", SIZES(cartsum_options, progress_context)},
    [CS_BATCH] = {"batch", "BATCH", SIZES(cartsum_batch, strides)},
    [CS_PRIOR] = {"prior", "PRIOR", SIZES(cartsum_prior, total_count)},
    [CS_PICKS] = {"picks", "PICKS", SIZES(cartsum_picks, step)},
    [CS_ESTIMATE] = {"result", "ESTIMATE", SIZES(cartsum_estimate, confidence)},
    [CS_MOLECULE] = {"molecule", "MOLECULE", SIZES(cartsum_molecule, counts)},
    [CS_MOLECULE_LIST] = {"list", "MOLECULE_LIST", SIZES(cartsum_molecule_list, sizes_only)},
    [CS_INSTRUMENT] = {"instrument", "INSTRUMENT", SIZES(cartsum_instrument, analyzer)},
    [CS_TABLE] = {"table", "TABLE", SIZES(cartsum_table, group_count)},
    [CS_REQUEST] = {"request", "REQUEST", SIZES(cartsum_request, front_end)},
};

bool cs_read_tagged(cs_context *context, cs_tagged_type type, const void *given, void *copy) {
    const char *argument = layouts[type].argument;
    if (!given) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the %s is NULL", argument);
    size_t size = *(const size_t *)given;
    size_t known = layouts[type].size;
    if (size < layouts[type].min_size || size > MAX_PLAUSIBLE_SIZE || size % sizeof size != 0) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "%s.size is %zu: start from CARTSUM_%s_INIT",
                       argument, size, layouts[type].initialiser);
    }
    for (size_t at = known; at < size; at++) {
        if (((const unsigned char *)given)[at] == 0) continue;
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "a field of the %s is set that cartsum " CARTSUM_VERSION " lacks", argument);
    }
    memcpy(copy, given, cs_min(size, known));
    if (size < known) memset((char *)copy + size, 0, known - size);
    *(size_t *)copy = known;
    return true;
}

void cs_write_tagged(cs_tagged_type type, const void *result, void *given) {
    size_t *size = given;
    memcpy(size + 1, (const size_t *)result + 1, cs_min(*size, layouts[type].size) - sizeof *size);
}
