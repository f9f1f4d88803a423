#include "staircase/repeats.h"
#include "staircase/tuning.h"

/* Equal keys are often neighbours, so increments rotate over four counters to avoid stalls. */
typedef struct slot {
    int64_t key;
    union {
        uint16_t counters[4];
        uint64_t all; /* 0 while it is free */
    };
} slot;

/* Gives each distinct key a slot, in which it is counted, or its weights are added up. Returns how
 * many there are, with their slots moved to the front, or 0 if they are too many. */
CS_INLINE size_t tally(const cs_key *keys, const uint64_t *weights, size_t count, slot *slots) {
    int bits = (int)cs_min((uint64_t)(62 - __builtin_clzll(count)), MAX_SLOT_BITS);
    size_t size = (size_t)1 << bits;
    memset(slots, 0, size * sizeof *slots);
    size_t room = size / 2 - 1;
    size_t probes = MAX_COLLISIONS_PER_KEY * count;
    for (size_t i = 0; i < count; i++) {
        int64_t key = keys[i].integer;
        size_t at = (uint64_t)key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - bits);
        for (; __builtin_expect(slots[at].key != key, 0); at = (at + 1) & (size - 1)) {
            if (slots[at].all != 0 ? --probes == 0 : --room == 0) return 0;
            if (slots[at].all != 0) continue;
            slots[at].key = key;
            break;
        }
        if (weights) {
            slots[at].all = cs_count_add(slots[at].all, weights[i]);
        } else {
            slots[at].counters[i % 4]++;
        }
    }
    size_t distinct = 0;
    for (size_t at = 0; at < size; at++) {
        slot next = slots[at];
        slots[distinct] = next;
        distinct += next.all != 0;
    }
    return distinct;
}

size_t cs_count_repeats(cs_key *keys, size_t count, cs_key *spare) {
    slot *slots = (slot *)spare;
    size_t distinct = tally(keys, NULL, count, slots);
    for (size_t i = 0; i < distinct; i++) {
        keys[i].integer = slots[i].key;
        keys[distinct + i].integer = (int64_t)(slots[i].all * UINT64_C(0x0001000100010001) >> 48);
    }
    return distinct;
}

size_t cs_merge_repeats(cs_key *keys, uint64_t *weights, size_t count, cs_key *spare) {
    slot *slots = (slot *)spare;
    size_t distinct = tally(keys, weights, count, slots);
    for (size_t i = 0; i < distinct; i++) {
        keys[i].integer = slots[i].key;
        weights[i] = slots[i].all;
    }
    return distinct;
}

/* While there is room, a run is written in whole groups, and the next one overwrites the excess. */
void cs_write_repeats(cs_tagged distinct, size_t count, cs_key *out) {
    for (size_t i = 0, done = 0; done < count; done += distinct.tags[i++]) {
        cs_key key = distinct.keys[i];
        size_t end = done + distinct.tags[i];
        size_t at = done;
        for (; at < end && at + REPEAT_GROUP <= count; at += REPEAT_GROUP) {
            for (size_t j = 0; j < REPEAT_GROUP; j++) out[at + j] = key;
        }
        for (; at < end; at++) out[at] = key;
    }
}
