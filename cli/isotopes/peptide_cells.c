#include "isotopes/peptide_cells.h"

#include <stdlib.h>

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

/* The peptide without its neighbours in the protein, as in K.PEPTIDE.A or [K].PEPTIDE.[A]. */
static text without_flanks(text peptide) {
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
    for (;;) {
        /* Most of a peptide is runs of capitals, which are copied as they are. */
        if (outline->length > 0) {
            char *end = letters + outline->length;
            for (; rest.length && is_within((uint32_t)*rest.bytes, 'A', 'Z'); rest.length--)
                *end++ = *rest.bytes++;
            outline->length = (size_t)(end - letters);
        }
        if (!rest.length || *rest.bytes == ' ' || *rest.bytes == '/') break;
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

/* Modifications that a table lists apart from the sequence, in any of these ways:
 *
 *     FragPipe               4C(57.0214), N-term(42.0106)
 *     AlphaDIA               Oxidation@M;Acetyl@Protein_N-term, with 4;0 in a column of sites
 *     MaxQuant, Mascot       2 Oxidation (M); Acetyl (Protein N-term)          Unmodified
 *     Proteome Discoverer    M4(Oxidation); N-Term(Acetyl)          2xOxidation [M4; M9]
 *     mzTab                  4-UNIMOD:35,0-UNIMOD:1        3|4-UNIMOD:21
 *     MS2PIP, DeepLC         0|Acetyl|4|Oxidation
 *
 * What is written in no such way goes to the library whole, as a name, so nothing is dropped. */

/* Residues count from 1. The C-terminus is one past the last. */
enum { UNPLACED = -1, N_TERMINUS = 0 };

typedef struct placement {
    text name;
    int64_t position;
    text times;        /* of an unplaced one: digits, or blank for once */
    bool spelled_site; /* as M4 or N-term, so that a small letter there is surely a residue */
} placement;

typedef struct placer {
    text sequence; /* its residues alone, in either case */
    placement *all;
    size_t count, capacity;
    const char *fault;
} placer;

static text take_digits(text *t) {
    text digits = {t->bytes, 0};
    while (digits.length < t->length && is_digit(t->bytes[digits.length])) digits.length++;
    *t = text_between(text_end(digits), text_end(*t));
    return digits;
}

/* It stops growing past any sequence's length. */
static int64_t value_of_digits(text digits) {
    int64_t value = 0;
    for (size_t i = 0; i < digits.length && value <= INT32_MAX; i++) {
        value = 10 * value + (digits.bytes[i] - '0');
    }
    return value;
}

/* Removes the first item of a list with commas, semicolons or bars between, outside any brackets.
 */
static text take_item(text *list) {
    size_t length = 0;
    for (int depth = 0; length < list->length; length++) {
        char c = list->bytes[length];
        if (depth == 0 && (c == ',' || c == ';' || c == '|')) break;
        depth += (c == '(' || c == '[') - (c == ')' || c == ']');
    }
    text item = {list->bytes, length};
    *list = text_between(text_end(item) + (length < list->length), text_end(*list));
    return trimmed(item);
}

/* The text before the first `mark`, or all of it. */
static text before(text t, char mark) {
    const char *at = memchr(t.bytes, mark, t.length);
    return at ? text_between(t.bytes, at) : t;
}

static void place(placer *p, placement one) {
    /* ProForma would take what follows either for a remark. */
    if (has_any(one.name, "|#"))
        p->fault = formatted("%s is not one modification", quoted(one.name));
    p->all = reserve(p->all, &p->capacity, p->count + 1, sizeof one);
    p->all[p->count++] = one;
}

/* `residue` is what the cell says is there, or 0. */
static void place_checked(placer *p, text name, int64_t position, char residue, bool spelled_site) {
    int64_t length = (int64_t)p->sequence.length;
    bool inside = position >= 1 && position <= length;
    if (position > length + 1 ||
        (residue && !(inside && (p->sequence.bytes[position - 1] & ~0x20) == residue))) {
        p->fault = formatted("the modification %s is at %.1s%lld, which %s doesn't have",
                             quoted(name), &residue, (long long)position, quoted(p->sequence));
    }
    place(p, (placement){name, position, {"", 0}, spelled_site});
}

/* The index of the residue that has this position, or that is next to this terminus. */
static size_t residue_index(const placer *p, int64_t position) {
    return min_size((size_t)(position > 0 ? position - 1 : 0), p->sequence.length - 1);
}

/* Takes a position, which is -1 for the C-terminus, with any score that mzTab puts after it. */
static bool take_position(const placer *p, text *t, int64_t *position) {
    bool last = take_prefix(t, "-1");
    text digits = take_digits(t);
    *position = last ? (int64_t)p->sequence.length + 1 : value_of_digits(digits);
    if (take_prefix(t, "[MS")) {
        *t = text_between(text_end(before(*t, ']')), text_end(*t));
        take_prefix(t, "]");
    }
    return last != (digits.length > 0);
}

static char take_capital(text *t) {
    if (!t->length || !is_within((uint32_t)t->bytes[0], 'A', 'Z')) return 0;
    t->length--;
    return *t->bytes++;
}

/* Reads a site written as 4M, M4, N-term or C-term. */
static bool scan_site(const placer *p, text site, int64_t *position, char *residue) {
    *residue = 0;
    *position = is_one_of(site, "c-term") ? (int64_t)p->sequence.length + 1 : N_TERMINUS;
    if (is_one_of(site, "n-term|c-term")) return true;
    *residue = take_capital(&site);
    text digits = take_digits(&site);
    if (!*residue) *residue = take_capital(&site);
    *position = value_of_digits(digits);
    return *residue && digits.length && !site.length;
}

/* Each of these returns whether the item was written its way. */

static bool place_site_and_brackets(placer *p, text item) {
    text site = before(item, '(');
    text name = text_between(text_end(site), text_end(item));
    int64_t position = 0;
    char residue = 0;
    take_prefix(&name, "(Prot)");
    if (!scan_site(p, site, &position, &residue) || !take_prefix(&name, "(") ||
        !take_suffix(&name, ")")) {
        return false;
    }
    place_checked(p, name, position, residue, true);
    return true;
}

static bool place_number_and_dash(placer *p, text item) {
    int64_t position = UNPLACED;
    if (!take_prefix(&item, "null") && !take_position(p, &item, &position)) return false;
    if (!take_prefix(&item, "-")) return false;
    if (!take_prefix(&item, "CHEMMOD:") && !is_one_of(before(item, ':'), "unimod|mod"))
        return false;
    place_checked(p, item, position, 0, false);
    return true;
}

/* Places 4|Oxidation, or 3|4-UNIMOD:21 at the last of its possible sites, and takes it off the
 * list. */
static bool place_after_bar(placer *p, text item, text *list) {
    text rest = *list;
    int64_t position = 0;
    size_t positions = 0;
    for (text number = item; rest.length && rest.bytes[-1] == '|';
         number = item = take_item(&rest)) {
        int64_t next = 0;
        if (!take_position(p, &number, &next) || number.length) break;
        position = next;
        positions++;
    }
    if (positions == 0) return false;
    *list = rest;
    if (place_number_and_dash(p, item)) return true;
    if (positions > 1) p->fault = formatted("%s has several positions before it", quoted(item));
    place_checked(p, item, position, 0, false);
    return true;
}

static bool place_at_sign(placer *p, text item, text site) {
    text name = before(item, '@');
    if (name.length == item.length) return false;
    text target = text_between(text_end(name) + 1, text_end(item));
    /* Only a terminus takes several words, as "Protein N-term" does. */
    if (has_any(target, "@&/+") || (has_any(target, " ") && !take_suffix(&target, "-term")))
        return false;
    int64_t position = 0;
    bool placed = take_position(p, &site, &position);
    char residue = (char)(placed && target.length == 1 ? target.bytes[0] : 0);
    place_checked(p, name, placed ? position : UNPLACED, residue, false);
    return true;
}

/* Places 2xOxidation [M4; M9] if every site is known. Its sites may have scores, as in S3(99.5). */
static bool place_listed_sites(placer *p, text name, text sites, int64_t times) {
    size_t first = p->count;
    while (sites.length) {
        int64_t position = 0;
        char residue = 0;
        if (!scan_site(p, before(take_item(&sites), '('), &position, &residue)) break;
        place_checked(p, name, position, residue, true);
    }
    if ((int64_t)(p->count - first) == times) return true;
    p->count = first;
    return false;
}

static void place_by_count(placer *p, text item) {
    text name = item;
    text times = take_digits(&name);
    if (times.length && take_prefix(&name, "x")) {
        text sites = text_between(text_end(before(name, ' ')), text_end(name));
        if (take_prefix(&sites, " [") && take_suffix(&sites, "]") && !has_any(sites, "[")) {
            name = before(name, ' ');
            if (place_listed_sites(p, name, sites, value_of_digits(times))) return;
        }
    } else if (!times.length || !take_prefix(&name, " ")) {
        name = item;
        times.length = 0;
    }
    place(p, (placement){name, UNPLACED, times, false});
}

/* A fragment's neutral loss, which mzTab lists too, is no change to the peptide. */
static bool is_neutral_loss(text item) {
    return take_prefix(&item, "[MS, MS:1001524,") &&
           text_end(before(item, ']')) + 1 == text_end(item);
}

bool is_unmodified(text cell) {
    return !cell.length || is_one_of(cell, "unmodified|0|no|false|[]");
}

static int64_t count_listed(const placer *p) {
    int64_t listed = 0;
    for (size_t i = 0; i < p->count; i++)
        listed += p->all[i].times.length ? value_of_digits(p->all[i].times) : 1;
    return listed;
}

static placer place_all(text sequence, text modifications, text sites) {
    placer p = {.sequence = sequence};
    int64_t site_count = 0;
    for (text rest = sites; rest.length; take_item(&rest)) site_count++;
    while (modifications.length) {
        text item = take_item(&modifications);
        text site = take_item(&sites);
        if (!place_after_bar(&p, item, &modifications) && !is_unmodified(item) &&
            !is_neutral_loss(item) && !place_site_and_brackets(&p, item) &&
            !place_number_and_dash(&p, item) && !place_at_sign(&p, item, site)) {
            place_by_count(&p, item);
        }
    }
    if (p.count > 0 && site_count > count_listed(&p))
        p.fault = "there are more sites than modifications";
    return p;
}

static int compare_placements(const void *first, const void *second) {
    const placement *a = first;
    const placement *b = second;
    if (a->position != b->position) return a->position < b->position ? -1 : 1;
    return (a->name.bytes > b->name.bytes) - (a->name.bytes < b->name.bytes);
}

static bool is_mass(text name) {
    return name.length && strspn(name.bytes, "+-.0123456789") >= name.length;
}

/* In round brackets the library matches a mass with the common modifications, and so finds its
 * atoms. Only square ones can be unplaced. */
static char *write_placement(char *out, const placement *one) {
    bool round = one->position != UNPLACED && is_mass(one->name);
    *out++ = round ? '(' : '[';
    out = copy_text(out, one->name);
    *out++ = round ? ')' : ']';
    if (one->times.length) *out++ = '^';
    return copy_text(out, one->times);
}

/* `head` and `tail` are what stands around the residues, such as underscores and a charge. */
static char *written_out(const placer *p, text head, text tail) {
    size_t bytes = head.length + p->sequence.length + tail.length + sizeof "?--";
    for (size_t i = 0; i < p->count; i++) {
        bytes += p->all[i].name.length + p->all[i].times.length + strlen("[]^");
    }
    char *whole = allocate(bytes, 1);
    char *out = copy_text(whole, head);
    int64_t length = (int64_t)p->sequence.length;
    size_t next = 0;
    for (int64_t position = UNPLACED; position <= length + 1; position++) {
        bool modified = next < p->count && p->all[next].position == position;
        if (position >= 1 && position <= length) *out++ = p->sequence.bytes[position - 1];
        if (modified && position > length) *out++ = '-';
        while (next < p->count && p->all[next].position == position) {
            out = write_placement(out, &p->all[next++]);
        }
        if (modified && position < 1) *out++ = position == UNPLACED ? '?' : '-';
    }
    copy_text(out, tail);
    return whole;
}

/* Proteome Discoverer writes a modified residue as a small letter. Any other small letter marks a
 * modification that the cell lacks, or is no residue at all, as the p of pS is. */
static void restore_capitals(placer *p, char *letters) {
    for (size_t i = 0; i < p->count; i++) {
        if (p->all[i].spelled_site) letters[residue_index(p, p->all[i].position)] &= ~0x20;
    }
    for (size_t i = 0; i < p->sequence.length && !p->fault; i++) {
        if (letters[i] < 'a') continue;
        p->fault =
            formatted("the small letter %c may mark a modification, and none is listed for %c%zu",
                      letters[i], letters[i] & ~0x20, i + 1);
    }
}

char *modified_sequence(text sequence, text modifications, text sites, const char **fault) {
    text tail = without_flanks(sequence);
    text head = text_of(take_prefix(&tail, "_") ? "_" : "");
    char *letters = allocate(tail.length + 1, 1);
    size_t length = 0;
    for (; tail.length && is_letter(*tail.bytes); tail.length--) letters[length++] = *tail.bytes++;
    placer p = place_all((text){letters, length}, modifications, sites);
    if (length > 0) restore_capitals(&p, letters);
    if (p.count > 1) qsort(p.all, p.count, sizeof *p.all, compare_placements);
    char *whole = p.fault || p.count == 0 ? NULL : written_out(&p, head, tail);
    release(p.all);
    release(letters);
    *fault = p.fault;
    return whole;
}

bool shows_modifications(const peptide_outline *sequence, text modifications, text sites) {
    placer p = place_all(outline_text(sequence), modifications, sites);
    /* Positions that don't fit the sequence may count in another way, and so prove nothing. */
    bool all_placed = !p.fault && sequence->length > 0;
    bool all_marked = true;
    int64_t listed = count_listed(&p);
    for (size_t i = 0; i < p.count; i++) {
        const placement *one = &p.all[i];
        all_placed &= one->position != UNPLACED;
        if (all_placed) all_marked &= sequence->letters[residue_index(&p, one->position)] >= 'a';
    }
    release(p.all);
    return all_placed ? all_marked : listed <= (int64_t)sequence->written;
}
