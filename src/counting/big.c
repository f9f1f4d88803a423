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

enum { GROUP_DIGITS = 9, GROUP_BASE = 1000000000 };

/* Divides words that may be unaligned by GROUP_BASE, and returns the remainder. */
static uint64_t divide_words(char *words, size_t *count) {
    uint64_t rest = 0;
    for (size_t i = *count; i-- > 0;) {
        uint64_t word = 0;
        memcpy(&word, words + i * sizeof word, sizeof word);
        uint64_t high = rest << 32 | word >> 32;
        uint64_t low = high % GROUP_BASE << 32 | (uint32_t)word;
        word = high / GROUP_BASE << 32 | low / GROUP_BASE;
        rest = low % GROUP_BASE;
        memcpy(words + i * sizeof word, &word, sizeof word);
        if (word == 0 && i + 1 == *count) --*count;
    }
    return rest;
}

/* A copy of the number shrinks at the start of the room, while its digits grow from the end. */
size_t cs_big_digits(const uint64_t *words, size_t length, char *digits) {
    char *end = digits + 20 * length + 1;
    char *first = end;
    uint64_t last = 0;
    while (length > 1 && words[length - 1] == 0) length--;
    if (length > 0) memcpy(digits, words, length * sizeof *words);
    while (length > 1) {
        uint64_t group = divide_words(digits, &length);
        for (int i = 0; i < GROUP_DIGITS; i++, group /= 10) *--first = (char)('0' + group % 10);
    }
    memcpy(&last, digits, length * sizeof last);
    for (; last > 0 || first == end; last /= 10) *--first = (char)('0' + last % 10);
    *end = '\0';
    memmove(digits, first, (size_t)(end - first) + 1);
    return (size_t)(end - first);
}
