/* What the command does with text, beyond the library's base/text.h. */
#ifndef CLI_CORE_TEXT_H
#define CLI_CORE_TEXT_H

#include "base/text.h"
#include "core/report.h"

/* Copies the bytes to `out`, with no NUL, and returns the end of the copy. */
static inline char *copy_text(char *out, text t) {
    return (char *)memcpy(out, t.bytes, t.length) + t.length;
}

/* Eight bytes as one word, the first lowest. A word with each byte b is b * EACH_BYTE. */
#define EACH_BYTE (UINT64_MAX / 0xFF)
static inline uint64_t word_at(const char *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static inline void put_word(char *out, uint64_t word) {
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) word = __builtin_bswap64(word);
    memcpy(out, &word, sizeof word);
}

/* For a word whose bytes should be the numbers 0 to 9: whether they are, and the number that they
 * spell. Neighbouring digits join into pairs, the pairs into fours, and those into one. */
static inline bool is_eight_digits(uint64_t word) {
    return !((word | (word + EACH_BYTE * (0x80 - 10))) & EACH_BYTE * 0x80);
}
static inline uint64_t join_eight_digits(uint64_t word) {
    word = (10 * word + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (100 * word + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (10000 * word + (word >> 32)) & UINT32_MAX;
}

/* Such a word with only its first `length` bytes, and zeros after them. */
static inline uint64_t first_bytes(uint64_t word, size_t length) {
    return length < sizeof word ? word & ((UINT64_C(1) << 8 * length) - 1) : word;
}

/* New strings, which live until the command ends. */
char *string_of(text t);
char *formatted(const char *format, ...) PRINTF_LIKE(1);
char *formatted_list(const char *format, va_list arguments) CS_PRINTF(1, 0);

/* The text in single quotes and cut short if it is long, for a message. */
const char *quoted(text t);

/* Compares without regard to letter case. `words` is a list such as "mass|weight". */
bool is_one_of(text t, const char *words);

/* Whether the text holds any of these ASCII characters. */
bool has_any(text t, const char *characters);

/* Remove `affix` from that end of *t if it is there. */
bool take_prefix(text *t, const char *affix);
bool take_suffix(text *t, const char *affix);

static inline text trimmed(text t) { return cs_trimmed(t); }

/* The end of a file's name that says its format, such as ".csv", or nothing. */
text extension_of(const char *path);

#endif
