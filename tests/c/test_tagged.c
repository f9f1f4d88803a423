/* Structs from earlier and later headers than the library's. */
#include <cartsum/isotopes.h>
#include <string.h>

#include "base/tagged.h"
#include "support/check.h"

static bool read_molecule(const void *given, cartsum_molecule *copy) {
    cs_context context;
    memset(copy, 0xFF, sizeof *copy);
    bool accepted =
        cs_context_open(&context, NULL) && cs_read_tagged(&context, CS_MOLECULE, given, copy);
    cs_context_close(&context, NULL);
    return accepted;
}

int main(void) {
    struct {
        cartsum_molecule known;
        size_t later;
    } given = {{.charge = 2, .fixed = "not a field of the first release"}, 0};
    cartsum_molecule copy;
    size_t first_size = offsetof(cartsum_molecule, fixed);

    given.known.size = first_size;
    CHECK(read_molecule(&given, &copy));
    CHECK(copy.size == sizeof copy && copy.charge == 2 && !copy.fixed && !copy.instrument);

    given.known.size = first_size - sizeof(size_t);
    CHECK(!read_molecule(&given, &copy));
    given.known.size = first_size + 1; /* it would cut a pointer in two */
    CHECK(!read_molecule(&given, &copy));

    given.known.size = sizeof given;
    CHECK(read_molecule(&given, &copy) && copy.fixed == given.known.fixed);
    given.later = 1;
    CHECK(!read_molecule(&given, &copy));
    return 0;
}
