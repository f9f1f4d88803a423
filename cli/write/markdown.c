/* Text in a Markdown table. A backslash goes before whatever could end the cell or start emphasis,
 * code, a link, a formula or HTML. */
#include "write/writer_inside.h"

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
