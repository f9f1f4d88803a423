/* The public structs that start with their own size, so that releases can add fields to them.
 *
 * The library never reads a caller's struct in place, since a program built against an earlier
 * header has a shorter one. It works on a copy in which the missing fields are zero. A new field
 * must therefore mean "as before" when it is zero, and must start at or after the old sizeof:
 * padding at the end of the old struct holds garbage. */
#ifndef CS_BASE_TAGGED_H
#define CS_BASE_TAGGED_H

#include "base/context.h"

typedef enum cs_tagged_type {
    CS_OPTIONS,
    CS_BATCH,
    CS_PRIOR,
    CS_PICKS,
    CS_ESTIMATE,
    CS_MOLECULE,
    CS_MOLECULE_LIST,
    CS_INSTRUMENT,
    CS_TABLE,
    CS_REQUEST
} cs_tagged_type;

/* Copies the caller's struct to `copy`, which is today's struct of that type. A program built
 * against a later header may run here too, if it leaves the later fields at zero. */
bool cs_read_tagged(cs_context *context, cs_tagged_type type, const void *given, void *copy);

/* Copies a result to a struct that cs_read_tagged has accepted, as far as that has room. */
void cs_write_tagged(cs_tagged_type type, const void *result, void *given);

#endif
