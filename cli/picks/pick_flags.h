/* --pick and --size: how many options a set takes from each array, and in all. */
#ifndef CLI_PICKS_PICK_FLAGS_H
#define CLI_PICKS_PICK_FLAGS_H

#include <cartsum/picks.h>

#include "select/problem.h"

extern const flag pick_flags[];

/* Whether either flag was given. */
bool picks_wanted(void);

/* Whether --pick gave its counts by the names of groups. */
bool picks_named(void);

/* The counts and size that the flags set for these arrays. Names that don't match theirs fail. */
cartsum_picks picks_for(const array_set *arrays);

#endif
