/* Nearness is the number of edits: a letter added, dropped, changed, or swapped with the next. */
#include "flags/flags.h"

#include "core/memory.h"

enum {
    /* No command, flag or choice is longer. */
    MAX_WORD_LENGTH = 32,
    /* A word may have one edit in this many letters. Fewer would suggest unrelated words. */
    LETTERS_PER_EDIT = 3
};

static bool same_letter(char a, char b) {
    return cs_small_letter((unsigned char)a) == cs_small_letter((unsigned char)b);
}

/* edits[i][j] is the distance between the first i letters of `a` and the first j of `b`. */
static size_t edit_distance(text a, text b) {
    size_t edits[MAX_WORD_LENGTH + 1][MAX_WORD_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= a.length; i++) edits[i][0] = i;
    for (size_t j = 0; j <= b.length; j++) edits[0][j] = j;
    for (size_t i = 1; i <= a.length; i++) {
        for (size_t j = 1; j <= b.length; j++) {
            size_t best = edits[i - 1][j - 1] + !same_letter(a.bytes[i - 1], b.bytes[j - 1]);
            best = min_size(best, min_size(edits[i - 1][j], edits[i][j - 1]) + 1);
            bool swapped = i > 1 && j > 1 && same_letter(a.bytes[i - 1], b.bytes[j - 2]) &&
                           same_letter(a.bytes[i - 2], b.bytes[j - 1]);
            edits[i][j] = swapped ? min_size(best, edits[i - 2][j - 2] + 1) : best;
        }
    }
    return edits[a.length][b.length];
}

/* As "iso" is of "isotopes", or "stats" of "statsx". */
static bool is_start_of(text start, text word) {
    return start.length >= LETTERS_PER_EDIT && start.length <= word.length &&
           cs_same_letters(start, (text){word.bytes, start.length});
}

void consider_word(suggestion *s, text word) {
    if (max_size(s->typed.length, word.length) > MAX_WORD_LENGTH) return;
    size_t distance = edit_distance(s->typed, word);
    bool near = distance <= max_size(s->typed.length, word.length) / LETTERS_PER_EDIT ||
                is_start_of(s->typed, word) || is_start_of(word, s->typed);
    if (!near || (s->best.length && distance >= s->distance)) return;
    s->best = word;
    s->distance = distance;
}

const char *did_you_mean(const suggestion *s, const char *prefix) {
    return s->best.length ? formatted("; did you mean %s%s?", prefix, string_of(s->best)) : "";
}
