#include "counting/big.h"

#include "base/arrays.h"

static uint64_t word_of(cs_big number, size_t at) {
    return at < number.length ? number.words[at] : 0;
}

/* One past the last word that is not 0, but at least 1. */
static size_t used_words(cs_big number) {
    size_t used = number.length;
    while (used > 1 && number.words[used - 1] == 0) used--;
    return used;
}

/* It keeps the product's top 64 bits, rounded up, so that every CPU finds the same length. */
size_t cs_big_length(const cartsum_array *arrays, size_t array_count) {
    __uint128_t top = 1;
    size_t bits = 64;
    for (size_t i = 0; i < array_count; i++) {
        for (top *= arrays[i].length; top >> 64; bits++) top = (top + 1) / 2;
    }
    return (bits + 63) / 64;
}

bool cs_big_new(cs_context *context, size_t length, cs_big *number) {
    *number = (cs_big){cs_zeros(context, length, sizeof(uint64_t)), length};
    return number->words != NULL;
}

void cs_big_set(cs_big number, uint64_t value) { cs_big_copy((cs_big){&value, 1}, number); }

void cs_big_copy(cs_big from, cs_big to) {
    for (size_t i = 0; i < to.length; i++) to.words[i] = word_of(from, i);
}

uint64_t cs_big_saturate(cs_big number) {
    return used_words(number) > 1 ? CS_TOO_MANY : cs_min(number.words[0], CS_TOO_MANY);
}

double cs_big_log2(cs_big number) {
    size_t top = used_words(number) - 1;
    double fraction = top > 0 ? (double)number.words[top - 1] * 0x1p-64 : 0;
    return log2((double)number.words[top] + fraction) + 64 * (double)top;
}

bool cs_big_less(cs_big a, cs_big b) {
    size_t at = cs_max(a.length, b.length) - 1;
    while (at > 0 && word_of(a, at) == word_of(b, at)) at--;
    return word_of(a, at) < word_of(b, at);
}

void cs_big_add(cs_big sum, cs_big term) {
    __uint128_t carried = 0;
    for (size_t i = 0; i < sum.length && (i < term.length || carried); i++) {
        carried += (__uint128_t)sum.words[i] + word_of(term, i);
        sum.words[i] = (uint64_t)carried;
        carried >>= 64;
    }
}

void cs_big_subtract(cs_big number, cs_big smaller) {
    bool borrowed = false;
    for (size_t i = 0; i < number.length; i++) {
        __uint128_t taken = (__uint128_t)word_of(smaller, i) + borrowed;
        borrowed = taken > number.words[i];
        number.words[i] -= (uint64_t)taken;
    }
}

void cs_big_multiply(cs_big number, uint64_t factor) {
    __uint128_t carried = 0;
    for (size_t i = 0; i < number.length; i++) {
        carried += (__uint128_t)number.words[i] * factor;
        number.words[i] = (uint64_t)carried;
        carried >>= 64;
    }
}

void cs_big_add_shifted(cs_big sum, uint64_t value, size_t shift) {
    __uint128_t carried = (__uint128_t)value << shift % 64;
    for (size_t i = shift / 64; i < sum.length && carried; i++) {
        carried += sum.words[i];
        sum.words[i] = (uint64_t)carried;
        carried >>= 64;
    }
}

/* ---- Digits ---- */

/* The number is first restated in groups of nine digits, which the room for its text can hold. */
enum { GROUP_DIGITS = 9, GROUP_BASE = 1000000000 };

static uint32_t group_at(const char *room, size_t at) {
    uint32_t group = 0;
    memcpy(&group, room + at * sizeof group, sizeof group);
    return group;
}

/* Multiplies `count` groups by 2^32 and adds `half`. Returns how many there are then. */
static size_t shift_in(char *room, size_t count, uint32_t half) {
    uint64_t carried = half;
    size_t at = 0;
    for (; at < count || carried; at++, carried /= GROUP_BASE) {
        if (at < count) carried += (uint64_t)group_at(room, at) << 32;
        uint32_t group = (uint32_t)(carried % GROUP_BASE);
        memcpy(room + at * sizeof group, &group, sizeof group);
    }
    return at;
}

static void reverse(char *text, size_t length) {
    for (size_t i = 0; i < length / 2; i++) {
        char held = text[i];
        text[i] = text[length - 1 - i];
        text[length - 1 - i] = held;
    }
}

size_t cs_big_digits(const uint64_t *words, size_t length, char *digits) {
    size_t groups = 0;
    for (size_t half = 2 * length; half-- > 0;)
        groups = shift_in(digits, groups, (uint32_t)(words[half / 2] >> half % 2 * 32));
    /* Going down from the top, a group's digits overwrite only groups that have been read. */
    size_t count = 1;
    if (groups == 0) digits[0] = '0';
    for (size_t at = groups; at-- > 0;) {
        uint32_t group = group_at(digits, at);
        size_t place = at * GROUP_DIGITS;
        for (; at + 1 < groups ? place < (at + 1) * GROUP_DIGITS : group > 0; group /= 10)
            digits[place++] = (char)('0' + group % 10);
        count = cs_max(count, place);
    }
    reverse(digits, count);
    digits[count] = '\0';
    return count;
}
