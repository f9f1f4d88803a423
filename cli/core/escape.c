/* Escaping text one character at a time, in each format's way. */
#include "core/escape.h"

#include <stdio.h>

#include "core/number.h"

static const char replacement[] = "\xEF\xBF\xBD";

/* Control characters, and the marks that break a line or reverse the text after them. */
static bool is_control(uint32_t c) {
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069);
}

static char *spell_control(char *out, uint32_t c, escape_style style) {
    if (c == '\t') return copy_text(out, text_of("\\t"));
    if (c == '\n') return copy_text(out, text_of("\\n"));
    if (c == '\r') return copy_text(out, text_of("\\r"));
    char spelled[16];
    snprintf(spelled, sizeof spelled, c < 0x100 && style != ESCAPE_JSON ? "\\x%02x" : "\\u%04x", c);
    return copy_text(out, text_of(spelled));
}

/* What stands for a printable character, or NULL if it stands for itself. */
static const char *substitute(uint32_t c, escape_style style) {
    if (c == NOT_A_CHARACTER) return replacement;
    if (style == ESCAPE_JSON) {
        if (c == '"') return "\\\"";
        return c == '\\' ? "\\\\" : NULL;
    }
    if (style == ESCAPE_CSV || style == ESCAPE_TSV) return c == '"' ? "\"\"" : NULL;
    if (style != ESCAPE_XML) return NULL;
    static const char *const entities[] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;", ['\''] = "&apos;"};
    if (c <= '>') return entities[c];
    return c == 0xFFFE || c == 0xFFFF ? replacement : NULL;
}

static char *escape_characters(char *out, text rest, escape_style style) {
    while (rest.length) {
        const char *begin = rest.bytes;
        uint32_t c = cs_take_character(&rest);
        const char *instead = substitute(c, style);
        if (instead) {
            out = copy_text(out, text_of(instead));
        } else if (is_control(c) && !(style == ESCAPE_CSV && (c == '\n' || c == '\t'))) {
            out = spell_control(out, c, style);
        } else {
            out = copy_text(out, text_between(begin, rest.bytes));
        }
    }
    return out;
}

/* A signed number is no formula, and should stay a number. */
static bool is_formula(text t) {
    t = trimmed(t);
    if (!t.length || !has_any((text){t.bytes, 1}, "=+-@")) return false;
    double value = 0;
    bool is_signed = take_prefix(&t, "+") || take_prefix(&t, "-");
    return !is_signed || !t.length || !is_digit(*t.bytes) ||
           !read_real(t.bytes, text_end(t), &value);
}

char *escape_text(char *out, text t, escape_style style) {
    bool for_spreadsheet = style == ESCAPE_CSV || style == ESCAPE_TSV;
    /* Spreadsheets in much of the world split CSV at semicolons. */
    bool in_quotes = style == ESCAPE_JSON ||
                     (for_spreadsheet && has_any(t, style == ESCAPE_CSV ? "\",;\t\n" : "\""));
    if (in_quotes) *out++ = '"';
    if (for_spreadsheet && is_formula(t)) *out++ = '\'';
    out = escape_characters(out, t, style);
    if (in_quotes) *out++ = '"';
    return out;
}

/* ---- Markdown ---- */

static bool is_word_byte(char c) { return is_letter(c) || is_digit(c); }

/* An underscore inside a word is plain, and an address is a link even with no brackets. */
static bool needs_backslash(text all, const char *at) {
    text before = text_between(all.bytes, at);
    text after = text_between(at + 1, text_end(all));
    if (*at == '_') {
        return !before.length || !after.length || !is_word_byte(at[-1]) || !is_word_byte(at[1]);
    }
    if (*at == ':') return take_prefix(&after, "//");
    if (*at == '.') return take_suffix(&before, "www");
    return strchr("\\|`*~[]<>&$", *at) != NULL;
}

char *escape_markdown(char *out, text t) {
    /* The second half of the room holds the text with its control characters spelled out. */
    char *spelled = out + escaped_bytes(t);
    text shown = text_between(spelled, escape_text(spelled, t, ESCAPE_TERMINAL));
    for (const char *at = shown.bytes; at < text_end(shown); at++) {
        if (needs_backslash(shown, at)) *out++ = '\\';
        *out++ = *at;
    }
    return out;
}
