#include "picks/pick_flags.h"

#include "core/memory.h"
#include "core/name_index.h"

enum { MOST_NAMES_SHOWN = 8 };

typedef struct group_pick {
    text name; /* blank if it is for every group */
    uint64_t least, most;
} group_pick;

static group_pick *listed;
static size_t listed_count, listed_capacity;
static uint64_t set_size = CARTSUM_ANY_SIZE;

/* ---- Parsing ---- */

static void parse_end(const flag *self, text digits, uint64_t *target) {
    flag end = *self;
    end.target = target;
    if (trimmed(digits).length) parse_count(&end, string_of(trimmed(digits)));
}

static group_pick parse_entry(const flag *self, const char *argument, text name, text counts) {
    group_pick pick = {trimmed(name), 0, UINT64_MAX};
    const char *colon = memchr(counts.bytes, ':', counts.length);
    if (!trimmed(counts).length)
        fail_flag(self, argument, "a count, such as 6, 2:3 or QB=1,RB=2:3");
    parse_end(self, colon ? text_between(counts.bytes, colon) : counts, &pick.least);
    parse_end(self, colon ? text_between(colon + 1, text_end(counts)) : counts, &pick.most);
    if (pick.least > pick.most) fail_flag(self, argument, "the lesser count first, as in 2:3");
    return pick;
}

static void add_pick(group_pick pick) {
    listed = reserve(listed, &listed_capacity, listed_count + 1, sizeof *listed);
    listed[listed_count++] = pick;
    if (listed_count > 1 && (!pick.name.length || !listed->name.length))
        fail_usage("--pick takes either one count for every group, or NAME=COUNT for each");
}

/* An entry ends at the first comma after its =, so a name may hold commas. */
static void parse_pick(const flag *self, const char *argument) {
    const char *rest = argument;
    do {
        const char *equals = strchr(rest, '=');
        const char *counts = equals ? equals + 1 : rest;
        const char *end = counts + strcspn(counts, ",");
        if (!equals && *end) fail_flag(self, argument, "the groups' names, as in QB=1,RB=2:3");
        for (const char *at = counts; at < end; at++) {
            if (*at == '=') counts = at + 1;
        }
        text name = text_between(rest, equals ? counts - 1 : rest);
        add_pick(parse_entry(self, argument, name, text_between(counts, end)));
        rest = *end ? end + 1 : end;
    } while (*rest);
}

const flag pick_flags[] = {
    {"pick", 0, "COUNTS", parse_pick, NULL,
     "take so many different options from each group: 6, 2:3, or QB=1,RB=2:3 for every "
     "group; " REPEATABLE " groups"},
    {"size", 0, "N", parse_count, &set_size, "take N options in all"},
    {0},
};

bool picks_wanted(void) { return flag_given("pick") || flag_given("size"); }

bool picks_named(void) { return listed_count > 0 && listed->name.length > 0; }

/* ---- Matching names ---- */

/* The names of the arrays that are not left out, for a message. */
static const char *name_list(const array_set *arrays, const bool *left_out) {
    const char *names = "";
    size_t count = 0;
    for (size_t array = 0; array < arrays->count; array++) {
        if (left_out && left_out[array]) continue;
        if (++count > MOST_NAMES_SHOWN) continue;
        names =
            formatted("%s%s%s", names, count > 1 ? ", " : "", quoted(array_name(arrays, array)));
    }
    return count > MOST_NAMES_SHOWN ? formatted("%s and %zu more", names, count - MOST_NAMES_SHOWN)
                                    : names;
}

/* Sets entries[array] to the place in `listed` of the array's name. */
static void match_names(const array_set *arrays, size_t *entries) {
    name_index names = {0};
    for (size_t i = 0; i < listed_count; i++) {
        if (index_name(&names, listed[i].name) != i)
            fail_usage("--pick names %s twice", quoted(listed[i].name));
    }
    bool *used = allocate(listed_count, sizeof *used);
    bool *named = allocate(arrays->count, sizeof *named);
    for (size_t array = 0; array < arrays->count; array++) {
        entries[array] = index_name(&names, array_name(arrays, array));
        named[array] = entries[array] < listed_count;
        if (named[array]) used[entries[array]] = true;
    }
    for (size_t i = 0; i < listed_count; i++) {
        if (used[i]) continue;
        fail("--pick names %s, but the groups are %s", quoted(listed[i].name),
             name_list(arrays, NULL));
    }
    if (names.count > listed_count) {
        fail("--pick must name every group, and lacks %s; a count of 0 leaves a group out",
             name_list(arrays, named));
    }
    release_index(&names);
}

cartsum_picks picks_for(const array_set *arrays) {
    size_t *entries = allocate(arrays->count, sizeof *entries);
    size_t *least = allocate(arrays->count, sizeof *least);
    size_t *most = allocate(arrays->count, sizeof *most);
    if (picks_named()) match_names(arrays, entries);
    for (size_t array = 0; array < arrays->count; array++) {
        group_pick pick = listed_count ? listed[entries[array]] : (group_pick){.most = UINT64_MAX};
        least[array] = pick.least;
        most[array] = pick.most;
    }
    release(entries);
    cartsum_picks picks = CARTSUM_PICKS_INIT;
    picks.least = least;
    picks.most = most;
    picks.set_size = set_size;
    return picks;
}
