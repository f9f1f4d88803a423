#include "isotopes/peptide_outline.h"

#include "core/memory.h"

int bracket_step(text t, size_t i) {
    char c = t.bytes[i];
    bool arrow = c == '>' && i > 0 && t.bytes[i - 1] == '-'; /* as in Gln->pyro-Glu */
    return (c == '(' || c == '[' || c == '{' || c == '<') -
           ((c == ')' || c == ']' || c == '}' || c == '>') && !arrow);
}

static bool is_flank(text t) {
    bool bracketed = take_prefix(&t, "[") && take_suffix(&t, "]");
    for (size_t i = 0; i < t.length; i++) {
        if (!is_within((uint32_t)t.bytes[i], 'A', 'Z') && t.bytes[i] != '-') return false;
    }
    return bracketed || t.length == 1;
}

text without_flanks(text peptide) {
    const char *first_dot = memchr(peptide.bytes, '.', peptide.length);
    if (!first_dot) return peptide;
    const char *last_dot = text_end(peptide) - 1;
    while (*last_dot != '.') last_dot--;
    bool flanked = first_dot < last_dot && is_flank(text_between(peptide.bytes, first_dot)) &&
                   is_flank(text_between(last_dot + 1, text_end(peptide)));
    return flanked ? text_between(first_dot + 1, last_dot) : peptide;
}

/* The length of the modification that the text starts with, or 0. A whole number after a sign or a
 * symbol is more likely to be a charge or a serial number. */
static size_t modification_length(text t) {
    char first = t.bytes[0];
    size_t length = 1;
    if (is_letter(first)) {
        /* The n of n[43] and the c of c[17] are the termini. */
        if ((first != 'n' && first != 'c') || t.length == 1 || t.bytes[1] != '[') return 0;
        length++;
    } else if (bracket_step(t, 0) <= 0) {
        while (length < t.length && is_digit(t.bytes[length])) length++;
        bool has_point = length < t.length && t.bytes[length] == '.';
        if (first == '+' || first == '-') return has_point ? length : 0;
        return length == 1 && has_any((text){t.bytes, 1}, "*#@^~$");
    }
    for (int depth = 1; depth > 0 && length < t.length; length++) depth += bracket_step(t, length);
    return length;
}

void outline_peptide(peptide_outline *outline, text peptide) {
    text rest = without_flanks(peptide);
    char *letters = outline->letters =
        reserve(outline->letters, &outline->capacity, rest.length + 1, 1);
    outline->length = outline->written = outline->small = 0;
    while (rest.length && *rest.bytes != ' ' && *rest.bytes != '/') {
        size_t length = modification_length(rest);
        if (length > 0) {
            outline->written++;
            if (outline->length > 0) letters[outline->length - 1] |= 0x20;
        } else if (is_letter(*rest.bytes)) {
            bool after_terminal = outline->length == 0 && outline->written > 0;
            outline->small += *rest.bytes >= 'a';
            letters[outline->length++] = (char)(*rest.bytes | (after_terminal ? 0x20 : 0));
        }
        rest = text_between(rest.bytes + max_size(length, 1), text_end(rest));
    }
}
