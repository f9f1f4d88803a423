#include "chemistry/text.h"

#include <stdarg.h>
#include <stdio.h>

bool cs_take_word(cs_text *text, const char *word) {
    const char *next = cs_rest(text);
    while (*word && *next == *word) next++, word++;
    if (*word == 0) text->at = (size_t)(next - text->bytes);
    return *word == 0;
}

bool cs_take_word_in_any_case(cs_text *text, const char *word) {
    const char *next = cs_rest(text);
    while (*word && cs_to_lower(*next) == cs_to_lower(*word)) next++, word++;
    if (*word == 0) text->at = (size_t)(next - text->bytes);
    return *word == 0;
}

cs_numeral cs_take_numeral(cs_text *text) {
    cs_glyph glyph = cs_peek(text);
    cs_numeral numeral = {0, 0, glyph.script};
    for (; cs_is_digit(glyph.letter) && glyph.script == numeral.script; glyph = cs_peek(text)) {
        if (numeral.value <= CARTSUM_MAX_ATOMS) {
            numeral.value = numeral.value * 10 + (uint64_t)(glyph.letter - '0');
        }
        numeral.digits++;
        text->at += glyph.bytes;
    }
    return numeral;
}

cs_typed_number cs_take_decimal(cs_text *text) {
    /* The digits stop growing here, where those of a fraction no longer change a double. */
    static const double max_digits = 1e20;
    cs_typed_number number = {0, 0, 0};
    double unit = 1;
    bool in_fraction = false;
    for (;; text->at++) {
        const char *next = cs_rest(text);
        if (*next == '.' && !in_fraction && cs_is_digit(next[1])) {
            in_fraction = true;
            continue;
        }
        if (!cs_is_digit(*next)) break;
        number.digits++;
        number.places += in_fraction;
        if (number.value >= max_digits || unit >= max_digits) continue;
        number.value = 10 * number.value + (*next - '0');
        if (in_fraction) unit *= 10;
    }
    number.value /= unit;
    return number;
}

bool cs_is_charge(cs_text text, int64_t *charge) {
    cs_skip_spaces(&text);
    cs_take(&text, "^");
    char bracket = cs_take(&text, "({");
    cs_take(&text, "*");
    cs_numeral size = cs_take_numeral(&text);
    const char sign[] = {cs_take(&text, "+-"), 0};
    if (!sign[0]) return false;
    if (size.digits == 0) size = cs_take_numeral(&text);
    if (size.digits == 0) {
        for (size.value = 1; cs_take(&text, sign);) size.value++;
    }
    cs_take(&text, ".*");
    if (bracket && !cs_take(&text, bracket == '(' ? ")" : "}")) return false;
    cs_skip_spaces(&text);
    *charge = sign[0] == '+' ? (int64_t)size.value : -(int64_t)size.value;
    return cs_peek(&text).letter == 0;
}

bool cs_find_closer(const cs_text *text, size_t *closer_at) {
    char opener = *cs_rest(text);
    char closer = *cs_closer_of(opener);
    size_t depth = 0;
    size_t squares = 0;
    for (size_t at = text->at; text->bytes[at]; at++) {
        char letter = text->bytes[at];
        if (squares == 0 && letter == opener) {
            depth++;
        } else if (squares == 0 && letter == closer && --depth == 0) {
            *closer_at = at;
            return true;
        } else if (letter == '[') {
            squares++;
        } else if (letter == ']' && squares > 0) {
            squares--;
        }
    }
    return cs_text_fail(text, text->at, "this bracket is never closed");
}

/* ---- Messages ---- */

static const char *source_name(cs_source source) {
    if (source == CS_IN_FIXED) return "fixed modification";
    return source == CS_IN_ADDUCT ? "adduct" : "formula";
}

bool cs_text_fail(const cs_text *text, size_t at, const char *format, ...) {
    char cause[240];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return cs_fail_at(text->context, CARTSUM_BAD_INPUT, text->source, at,
                      "%s \"%s\", character %zu: %s", source_name(text->source),
                      cs_excerpt(text->bytes, at).text, cs_characters_before(text->bytes, at) + 1,
                      cause);
}

bool cs_text_open(cs_context *context, cs_source source, const char *bytes, cs_text *text) {
    *text = (cs_text){context, source, bytes, 0};
    if (strnlen(bytes, CARTSUM_MAX_FORMULA_BYTES + 1) > CARTSUM_MAX_FORMULA_BYTES) {
        return cs_text_fail(text, 0, "it is longer than the limit of %d bytes",
                            CARTSUM_MAX_FORMULA_BYTES);
    }
    cs_skip_spaces(text);
    return cs_peek(text).letter != 0 ||
           cs_text_fail(text, 0, "the %s is empty", source_name(source));
}
