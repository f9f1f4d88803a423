#include "isotopes/modification_cell.h"

#include <stdlib.h>

#include "core/memory.h"

/* Residues count from 1. The C-terminus is one past the last. */
enum { UNPLACED = -1, N_TERMINUS = 0 };

typedef struct placement {
    text name;
    int64_t position;
    text times; /* of an unplaced one: digits, or blank for once */
} placement;

typedef struct placer {
    text sequence;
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

/* Removes the first item of a list with commas or semicolons between, outside any brackets. */
static text take_item(text *list) {
    size_t length = 0;
    for (int depth = 0; length < list->length; length++) {
        char c = list->bytes[length];
        if (depth == 0 && (c == ',' || c == ';')) break;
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
    p->all = reserve(p->all, &p->capacity, p->count + 1, sizeof one);
    p->all[p->count++] = one;
}

/* `residue` is what the cell says is there, or 0. */
static void place_checked(placer *p, text name, int64_t position, char residue) {
    int64_t length = (int64_t)p->sequence.length;
    bool inside = position >= 1 && position <= length;
    if (position > length + 1 ||
        (residue && !(inside && p->sequence.bytes[position - 1] == residue))) {
        p->fault = formatted("the modification %s is at %.1s%lld, which %s doesn't have",
                             quoted(name), &residue, (long long)position, quoted(p->sequence));
    }
    place(p, (placement){name, position, {"", 0}});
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
    place_checked(p, name, position, residue);
    return true;
}

static bool place_number_and_dash(placer *p, text item) {
    text digits = take_digits(&item);
    if (!digits.length || !take_prefix(&item, "-")) return false;
    if (!take_prefix(&item, "CHEMMOD:") && !is_one_of(before(item, ':'), "unimod|mod"))
        return false;
    place_checked(p, item, value_of_digits(digits), 0);
    return true;
}

static bool place_at_sign(placer *p, text item, text site) {
    text name = before(item, '@');
    if (name.length == item.length) return false;
    text target = text_between(text_end(name) + 1, text_end(item));
    bool last = same_text(site, text_of("-1"));
    text digits = take_digits(&site);
    if (last) {
        place_checked(p, name, (int64_t)p->sequence.length + 1, 0);
    } else if (digits.length) {
        place_checked(p, name, value_of_digits(digits),
                      (char)(target.length == 1 ? target.bytes[0] : 0));
    } else {
        place(p, (placement){name, UNPLACED, {"", 0}});
    }
    return true;
}

/* Places 2xOxidation [M4; M9] if every site is known. Its sites may have scores, as in S3(99.5). */
static bool place_listed_sites(placer *p, text name, text sites, int64_t times) {
    size_t first = p->count;
    if (!take_prefix(&sites, "[") || !take_suffix(&sites, "]")) return false;
    while (sites.length) {
        int64_t position = 0;
        char residue = 0;
        if (!scan_site(p, before(take_item(&sites), '('), &position, &residue)) break;
        place_checked(p, name, position, residue);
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
        name = before(name, ' ');
        if (place_listed_sites(p, name, trimmed(sites), value_of_digits(times))) return;
    } else if (!times.length || !take_prefix(&name, " ")) {
        name = item;
        times.length = 0;
    }
    place(p, (placement){name, UNPLACED, times});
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

static char *written_out(const placer *p) {
    size_t bytes = p->sequence.length + sizeof "?--";
    for (size_t i = 0; i < p->count; i++) {
        bytes += p->all[i].name.length + p->all[i].times.length + strlen("[]^");
    }
    char *whole = allocate(bytes, 1);
    char *out = whole;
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
    return whole;
}

char *modified_sequence(text sequence, text modifications, text sites, const char **fault) {
    placer p = {.sequence = sequence};
    while (modifications.length && !p.fault) {
        text item = take_item(&modifications);
        text site = take_item(&sites);
        if (item.length && !is_one_of(item, "unmodified|0") && !place_site_and_brackets(&p, item) &&
            !place_number_and_dash(&p, item) && !place_at_sign(&p, item, site)) {
            place_by_count(&p, item);
        }
    }
    if (p.count > 1) qsort(p.all, p.count, sizeof *p.all, compare_placements);
    char *whole = p.fault ? NULL : written_out(&p);
    release(p.all);
    *fault = p.fault;
    return whole;
}
