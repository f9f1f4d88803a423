/* Queries on a molecule. Its slices are a union of staircases, whose keys are heights and whose
 * companions are masses. A query lowers the cutoff of the lists until they hold what is asked, and
 * leaves the rest to staircase/. */
#ifndef CS_ISOTOPES_QUERY_H
#define CS_ISOTOPES_QUERY_H

#include "isotopes/listing.h"
#include "isotopes/tree.h"
#include "staircase/pager.h"

/* Zero-initialise it, and build the tree. */
typedef struct cs_peak_queries {
    cs_peak_tree tree;
    cs_union peaks;
    cs_buffer parts, slices; /* of the union: those of the tree that hold a peak */

    double depth, cutoff;   /* of the known peaks; a depth of 0 means that none is */
    cs_cut known;           /* at the cutoff */
    cs_growth_point before; /* the same, one step of growth ago */
    cs_cut counted;         /* of the latest count, which a page usually follows */
    cs_pager pager;
} cs_peak_queries;

bool cs_count_peaks(cs_peak_queries *queries, cs_peak_request request, size_t *count);

/* Writes ranks skip + 1 to skip + count, which exist, with probabilities for heights. */
bool cs_write_peaks(cs_peak_queries *queries, uint64_t skip, size_t count, bool sorted,
                    cs_peaks out);

#endif
