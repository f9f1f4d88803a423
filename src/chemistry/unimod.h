/* Unimod's list of protein modifications. */
#ifndef CS_CHEMISTRY_UNIMOD_H
#define CS_CHEMISTRY_UNIMOD_H

#include <stddef.h>
#include <stdint.h>

typedef struct cs_unimod_entry {
    uint16_t accession;
    const char *name;
    const char *atoms; /* gained and lost, as ProForma writes a formula */
    double mass;       /* their monoisotopic mass */
} cs_unimod_entry;

extern const size_t cs_unimod_count;
extern const cs_unimod_entry cs_unimod[]; /* by accession */

/* Places in cs_unimod, in the order of the names in small letters. */
extern const uint16_t cs_unimod_by_name[];

#endif
