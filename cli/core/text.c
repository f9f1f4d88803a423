/* Comparing and trimming UTF-8 text, with no help from the locale. */
#include "core/text.h"

bool is_one_of(text t, const char *words) {
    for (;; words++) {
        const char *word = words;
        while (*words && *words != '|') words++;
        if (cs_same_letters(t, text_between(word, words))) return true;
        if (!*words) return false;
    }
}

bool has_any(text t, const char *characters) {
    for (; *characters && t.length; characters++) {
        if (memchr(t.bytes, *characters, t.length)) return true;
    }
    return false;
}

bool take_prefix(text *t, const char *affix) {
    size_t length = strlen(affix);
    if (t->length < length || !same_text((text){t->bytes, length}, text_of(affix))) return false;
    *t = text_between(t->bytes + length, text_end(*t));
    return true;
}

bool take_suffix(text *t, const char *affix) {
    size_t length = strlen(affix);
    if (t->length < length || !same_text((text){text_end(*t) - length, length}, text_of(affix)))
        return false;
    t->length -= length;
    return true;
}

text extension_of(const char *path) {
    enum { MAX_EXTENSION_BYTES = 8 }; /* .markdown; mktemp's names end in ten random letters */
    const char *dot = strrchr(path, '.');
    bool says_format =
        dot && is_letter(dot[1]) && !strpbrk(dot, "/\\") && strlen(dot + 1) <= MAX_EXTENSION_BYTES;
    return text_of(says_format ? dot : "");
}
