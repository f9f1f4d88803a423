/* The readers' tuning constants. Higher limits accept more, and let bad text take longer. */
#ifndef CS_CHEMISTRY_TUNING_H
#define CS_CHEMISTRY_TUNING_H

enum {
    MAX_FIXED = 100,           /* fixed modifications: each is tried on every peptide */
    MAX_GROUPS = 64,           /* of possible sites in a peptide: each is searched for by name */
    MAX_CORRECTION_TERMS = 16, /* in a unit that a final (-2) takes away: checking is quadratic */
    /* Characters in a message. More show more of the place, and leave less room for the cause. */
    EXCERPT_LENGTH = 48,
    EXCERPT_BEFORE = 30,
    MAX_QUOTED_NAME = 40
};

#endif
