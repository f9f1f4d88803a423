/* Neighbouring arrays are often equal, as for many dice or many parts of one kind. Within such a
 * run, nodes of equal width are twins: they have the same sums in the same order. Only the first is
 * built, and it serves every parent, so m equal arrays need about 2 log m nodes. */
#ifndef CS_ENGINE_TWINS_H
#define CS_ENGINE_TWINS_H

#include "base/context.h"
#include "base/problem.h"

/* A balanced tree has at most two widths at each depth. */
enum { CS_MAX_WIDTHS = 2 * (CS_MAX_DEPTH + 1) };

typedef struct cs_twin {
    size_t width;
    void *node;
    cs_key greatest; /* of its sums, for a tree that needs it */
} cs_twin;

/* The run that a tree is building, or will come to next. Nodes are built in preorder. */
typedef struct cs_twins {
    size_t begin, end; /* both are the number of arrays when no run is left */
    size_t count;
    cs_twin built[CS_MAX_WIDTHS];
} cs_twins;

/* Moves on to the first run at or after an array. False if the caller has cancelled. */
bool cs_find_run(cs_context *context, const cs_problem *problem, size_t from, cs_twins *twins);

/* Whether a node's arrays, `begin` to `end` - 1, are all equal, as the functions below require. */
static inline bool cs_is_in_run(const cs_twins *twins, size_t begin, size_t end) {
    return __builtin_expect(begin >= twins->begin && end <= twins->end, 0);
}

/* An earlier node of the run with this width, or NULL. */
const cs_twin *cs_find_twin(const cs_twins *twins, size_t width);

/* Records a node that has been built or found, and ends before array `end`. */
bool cs_record_twin(cs_context *context, const cs_problem *problem, size_t end, cs_twin node,
                    cs_twins *twins);

#endif
