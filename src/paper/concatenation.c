/* The first row and column of A + B are A|B, each side shifted by the other's least key. Once k of
 * their cells are no greater than any cell yet to be generated, nothing more is needed.
 *
 * Always growing the side with the lower frontier keeps all but the other side's last layer below
 * it. So at most that layer and the newest one are surplus, which gives Theorem 1's bound. */
#include "paper/concatenation.h"

/* No sum that uses a later layer of `side` is less than this. Adding the other side's least key,
 * rather than subtracting its own, keeps the comparison exact in floating point. */
static int64_t frontier(const cs_selection *selection, const cs_generator *side,
                        const cs_generator *other) {
    return cs_add_keys(selection, side->greatest, other->least);
}

static bool exhausted(const cs_generator *side) { return side->count == side->length; }

/* How many cells of the first row and column are sure to be at or below the frontier of `side`. */
static size_t settled(const cs_selection *selection, const cs_generator *side,
                      const cs_generator *other) {
    bool other_is_ahead = frontier(selection, other, side) > frontier(selection, side, other);
    return side->count + other->count - (other_is_ahead ? other->last_layer_size : 0) - 1;
}

bool cs_concatenation_select(const cs_selection *selection, cs_generator *a, cs_generator *b,
                             size_t k) {
    while (!exhausted(a) || !exhausted(b)) {
        bool a_is_lower = frontier(selection, a, b) <= frontier(selection, b, a);
        cs_generator *side = exhausted(b) || (!exhausted(a) && a_is_lower) ? a : b;
        if (settled(selection, side, side == a ? b : a) >= k) break;
        if (!side->next_layer(side)) return false;
    }
    return true;
}
