#include "isotopes/seek.h"

typedef struct search {
    const cs_tree *tree;
    cs_seeker *seeker;
    const cs_front *low, *high;
    cs_goal goal;
} search;

/* A band this small is cheaper to sort than to narrow. */
static uint64_t small_band(const search *state) { return 128 + state->high->lines; }

static void remember(const search *state, double height, uint64_t count) {
    cs_sample *recent = state->seeker->recent;
    cs_sample latest = {log(state->tree->tallest / height), (double)count};
    if (!(latest.distance > 0 && isfinite(latest.distance)) || count == 0) return;
    if (latest.count != recent[0].count) recent[1] = recent[0];
    recent[0] = latest;
}

/* Cuts at a height, and makes that the low or the high front. */
static bool probe(search *state, double height) {
    cs_front *front = state->seeker->spare;
    while (front == state->low || front == state->high) front++;
    if (!cs_front_at(state->tree, height, front) ||
        (state->goal.covered > 0 && !cs_front_weigh(state->tree, front))) {
        return false;
    }
    remember(state, height, front->count);
    *(cs_goal_reached(state->goal, front) ? &state->high : &state->low) = front;
    return true;
}

/* Heights only fall, so Newton's step from either front stops short of the rank that is needed. */
static double rank_wanted(const search *state) {
    const cs_front *low = state->low;
    const cs_front *high = state->high;
    double covered = state->goal.covered;
    if (covered == 0) return ((double)state->goal.least + (double)state->goal.most) / 2;
    return fmax((double)low->count + (covered - low->covered) / low->next,
                (double)high->count - (high->covered - covered) / high->least);
}

/* The count is about a power of the depth. An exact goal is missed on purpose, by a little, on the
 * side whose front is farther away. */
static double guess_height(const search *state) {
    const cs_sample *recent = state->seeker->recent;
    double rank = rank_wanted(state);
    if (state->goal.least == state->goal.most) {
        bool high_is_farther = (double)state->high->count - rank > rank - (double)state->low->count;
        rank += (double)small_band(state) * (high_is_farther ? 0.25 : -0.25);
    }
    double depth = cs_distance_for(recent[1], recent[0], rank);
    if (depth == INFINITY) {
        depth = recent[0].distance * pow(rank / recent[0].count, 1 / state->tree->power);
    }
    return state->tree->tallest * exp(-depth);
}

/* Any height above high->least and up to low->next narrows the band. */
static double choose_height(const search *state, unsigned probes) {
    enum { TRUSTED_GUESSES = 8 };
    cs_key least = {.real = state->high->least};
    cs_key next = {.real = state->low->next};
    if (probes < TRUSTED_GUESSES || probes % 2 == 0) {
        double guess = guess_height(state);
        if (guess > least.real && guess <= next.real) return guess;
    }
    return (cs_key){.integer = next.integer - (next.integer - least.integer) / 2}.real;
}

/* Sorts the band to learn the goal's rank and height, then closes in on that height. */
static bool finish_in_band(search *state) {
    cs_context *context = state->tree->forest.context;
    cs_peak_store *band = &state->seeker->band;
    size_t cells = state->high->count - state->low->count;
    if (!cs_store_reserve(context, band, cells)) return false;
    cs_key *keys = band->peaks.heights;
    cs_front_emit(state->tree, state->low, state->high, false, band->peaks);
    if (!cs_sort(context, &state->seeker->sorter, cs_heights, keys, NULL, cells)) return false;
    size_t taken = state->goal.most - state->low->count;
    if (state->goal.covered > 0) {
        double missing = state->goal.covered - state->low->covered;
        for (taken = 0; taken < cells && missing > 0;) missing -= cs_key_height(keys[taken++]);
    }
    uint64_t rank = state->low->count + taken;
    double height = cs_key_height(keys[taken - 1]);
    state->goal = (cs_goal){rank, rank, 0};
    return probe(state, height) &&
           (state->high->count == rank || probe(state, nextafter(height, INFINITY)));
}

static uint64_t rank_among_ties(const search *state) {
    if (state->goal.covered == 0) return state->goal.most;
    double taken = ceil((state->goal.covered - state->low->covered) / state->high->least);
    double cells = (double)(state->high->count - state->low->count);
    return state->low->count + (uint64_t)fmin(taken, cells);
}

bool cs_front_seek(const cs_tree *tree, cs_seeker *seeker, const cs_front *low,
                   const cs_front *high, cs_goal goal, cs_front *found) {
    search state = {tree, seeker, low, high, goal};
    if (seeker->recent[0].count == 0) {
        remember(&state, high->least, high->count);
        remember(&state, low->least, low->count);
    }
    for (unsigned probes = 0;; probes++) {
        if (state.goal.covered == 0 && state.low->count >= state.goal.least) {
            return cs_front_copy(tree, state.low, found);
        }
        if (state.goal.covered == 0 && state.high->count <= state.goal.most) {
            return cs_front_copy(tree, state.high, found);
        }
        if (state.low->next <= state.high->least) {
            return cs_front_among_ties(tree, state.low, state.high, rank_among_ties(&state), found);
        }
        bool small = state.high->count - state.low->count <= small_band(&state);
        if (!(small ? finish_in_band(&state) : probe(&state, choose_height(&state, probes)))) {
            return false;
        }
    }
}
