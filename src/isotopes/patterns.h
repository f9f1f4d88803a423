/* A list of molecules, on threads. Workers take runs of molecules and keep each one's peaks in
 * slabs of their own. When all the sizes are known, they copy the peaks into the flat result. */
#ifndef CS_ISOTOPES_PATTERNS_H
#define CS_ISOTOPES_PATTERNS_H

#include "isotopes/spectrum.h"

/* The list is checked. The result's memory is the context's. */
bool cs_make_patterns(cs_context *context, const cs_spectrum_settings *settings,
                      const cartsum_molecule_list *list, cartsum_patterns *patterns);

#endif
