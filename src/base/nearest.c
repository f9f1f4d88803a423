/* Nearness is the number of slips: a letter added, dropped, changed, or swapped with the next. */
#include "base/nearest.h"

#include "base/key.h"

enum {
    /* Longer words are compared by their starts. */
    MAX_COMPARED_BYTES = 48,
    /* A close word may have one slip in this many letters. Fewer would suggest unrelated words. */
    LETTERS_PER_SLIP = 3
};

static bool same_letter(char a, char b) { return a == b || (is_letter(a) && (a ^ b) == 0x20); }

/* slips[i][j] is the distance between the first i letters of `a` and the first j of `b`. */
static size_t count_slips(text a, text b) {
    uint8_t slips[MAX_COMPARED_BYTES + 1][MAX_COMPARED_BYTES + 1] = {{0}};
    a.length = cs_min(a.length, MAX_COMPARED_BYTES);
    b.length = cs_min(b.length, MAX_COMPARED_BYTES);
    for (size_t i = 0; i <= a.length; i++) slips[i][0] = (uint8_t)i;
    for (size_t j = 0; j <= b.length; j++) slips[0][j] = (uint8_t)j;
    for (size_t i = 1; i <= a.length; i++) {
        for (size_t j = 1; j <= b.length; j++) {
            size_t least = slips[i - 1][j - 1] + !same_letter(a.bytes[i - 1], b.bytes[j - 1]);
            least = cs_min(least, cs_min(slips[i - 1][j], slips[i][j - 1]) + 1);
            bool swapped = i > 1 && j > 1 && same_letter(a.bytes[i - 1], b.bytes[j - 2]) &&
                           same_letter(a.bytes[i - 2], b.bytes[j - 1]);
            slips[i][j] = (uint8_t)(swapped ? cs_min(least, slips[i - 2][j - 2] + 1) : least);
        }
    }
    return slips[a.length][b.length];
}

/* As "iso" is of "isotopes", or "stats" of "statsx". */
static bool is_start_of(text start, text word) {
    return start.length >= LETTERS_PER_SLIP && start.length <= word.length &&
           cs_same_letters(start, (text){word.bytes, start.length});
}

void cs_consider_word(cs_nearest *found, text word) {
    size_t distance = count_slips(found->typed, word);
    bool is_close = distance <= cs_max(found->typed.length, word.length) / LETTERS_PER_SLIP ||
                    is_start_of(found->typed, word) || is_start_of(word, found->typed);
    bool is_better = is_close == found->is_close ? distance < found->distance : is_close;
    if (!found->best.bytes || is_better)
        *found = (cs_nearest){found->typed, word, distance, is_close};
}
