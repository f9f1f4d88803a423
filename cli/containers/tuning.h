/* The tuning constants of the containers, each with what it trades. */
#ifndef CLI_CONTAINERS_TUNING_H
#define CLI_CONTAINERS_TUNING_H

enum {
    MAX_NESTING = 100, /* a workbook needs about ten levels, and each takes some stack */
    JSON_VALUES_PER_UPDATE = 1 << 18, /* of progress: fewer would read the clock too often */
    INFLATE_STEP_BYTES = 1 << 24,     /* larger calls to zlib would stall the progress bar */
    FIRST_UNPACKED_BYTES = 1 << 16, /* it grows by a quarter: faster would refuse files that fit */
    XML_STEP_BYTES = 1 << 18,       /* Expat copies each step, so larger ones only fill the cache */
    MAX_TAG_BYTES = 1 << 22 /* it rescans an open tag at each step, so longer ones take minutes */
};

#endif
