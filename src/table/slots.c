#include "table/slots.h"

#include "base/nearest.h"
#include "table/report.h"

/* Real lineups need a few hundred rules at most. */
enum { MAX_UNIONS = 1 << 14 };

static uint64_t bit(size_t kind) { return UINT64_C(1) << kind; }

/* ---- Reading ---- */

/* Takes the text up to the next separator off the front of a list. At the end that has no bytes. */
static text take_item(text *list, const char *separators) {
    size_t length = 0;
    while (length < list->length &&
           !(list->bytes[length] && strchr(separators, list->bytes[length])))
        length++;
    text item = cs_trimmed((text){list->bytes, length});
    *list =
        length < list->length ? text_between(list->bytes + length + 1, text_end(*list)) : (text){0};
    return item;
}

static bool add_slot(cartsum_rows *rows, text entry) {
    cs_slots *slots = rows->slots;
    text name = take_item(&entry, "=");
    cs_decimal written = {.digits = 1};
    int64_t count = 0;
    if (name.length == 0 || (entry.bytes && !cs_read_decimal(cs_trimmed(entry), &written)) ||
        !cs_round_decimal(written, 0, CS_NO_ROUNDING, &count) || count < 0)
        return cs_reject_request(rows, "slots",
                                 "needs names with optional counts, as in QB,RB=2,FLEX");
    if (count == 0) return true;
    size_t kind = cs_index_name(&rows->context, &slots->kinds, name);
    if (kind >= CS_MAX_SLOT_KINDS || (uint64_t)count > CS_MAX_SLOTS - slots->count)
        return cs_reject_request(rows, "slots", "may have at most %d places, of %d kinds",
                                 CS_MAX_SLOTS, CS_MAX_SLOT_KINDS);
    slots->capacity[kind] += (size_t)count;
    memset(slots->kind_of + slots->count, (int)kind, (size_t)count);
    slots->count += (size_t)count;
    return true;
}

#define PLACE_SEPARATORS "/,|;"

static uint64_t kinds_listed(const cs_slots *slots, text cell) {
    uint64_t kinds = 0;
    while (cell.length > 0) {
        size_t kind = cs_find_name(&slots->kinds, take_item(&cell, PLACE_SEPARATORS));
        if (kind != CARTSUM_NOWHERE) kinds |= bit(kind);
    }
    return kinds;
}

static bool reject_unlisted(cartsum_rows *rows, text kind) {
    cs_nearest found = {.typed = kind};
    for (size_t group = 0; group < rows->group_count; group++) {
        for (text cell = rows->groups[group].name; cell.length > 0;)
            cs_consider_word(&found, take_item(&cell, PLACE_SEPARATORS));
    }
    return cs_reject(
        rows, cs_fault_in(CARTSUM_CAUSE_UNKNOWN_NAME, "slots"),
        "%s names %s, but no option lists that place in the column of %s, as RB/FLEX lists two%s",
        cs_name_argument(rows, "slots"), cs_quoted(&rows->context, kind),
        cs_name_argument(rows, "group"), cs_offer(rows, found.best));
}

bool cs_read_slots(cartsum_rows *rows) {
    cs_slots *slots = rows->slots = cs_alloc_zeroed(&rows->context, 1, sizeof *slots);
    if (!slots ||
        !(slots->fits = cs_alloc(&rows->context, rows->table.row_count, sizeof *slots->fits)))
        return false;
    for (text list = text_of(rows->request.slots); list.bytes;) {
        if (!add_slot(rows, take_item(&list, ","))) return false;
    }
    uint64_t listed = 0;
    size_t unused = CARTSUM_NOWHERE;
    for (size_t group = rows->group_count; group-- > 0;) {
        uint64_t kinds = kinds_listed(slots, rows->groups[group].name);
        for (size_t option = rows->starts[group]; option < rows->starts[group + 1]; option++)
            slots->fits[option] = kinds;
        rows->least[group] = rows->most[group] = 0;
        for (size_t kind = 0; kind < slots->kinds.count; kind++)
            rows->most[group] += kinds & bit(kind) ? slots->capacity[kind] : 0;
        listed |= kinds;
        if (!kinds) unused = group;
    }
    for (size_t kind = 0; kind < slots->kinds.count; kind++) {
        if (!(listed & bit(kind))) return reject_unlisted(rows, slots->kinds.names[kind]);
    }
    if (unused != CARTSUM_NOWHERE) {
        cs_notify(rows, cs_fault_in(CARTSUM_CAUSE_UNKNOWN_NAME, "slots"),
                  "%s lists no place that %s names, so its options are left out",
                  cs_quoted(&rows->context, rows->groups[unused].name),
                  cs_name_argument(rows, "slots"));
    }
    return true;
}

/* ---- Hall's conditions ----
 *
 * A set of the right size can fill the places just when, for any kinds of place, it has no more
 * options that fit only those than there are such places. It is enough to check the unions of
 * options' kinds that overlap. */

static bool add_union(cartsum_rows *rows, cs_name_index *seen, uint64_t *unions, uint64_t kinds) {
    unions[seen->count] = kinds;
    if (cs_index_name(&rows->context, seen,
                      (text){(const char *)&unions[seen->count], sizeof kinds}) == CARTSUM_NOWHERE)
        return false;
    return seen->count <= MAX_UNIONS ||
           cs_reject_request(rows, "slots", "has places that the options combine in over %d ways",
                             MAX_UNIONS);
}

static bool add_hall_rule(cs_program_builder *b, uint64_t kinds) {
    const cs_slots *slots = b->rows->slots;
    int64_t capacity = 0;
    for (size_t place = 0; place < slots->count; place++)
        capacity += (kinds & bit(slots->kind_of[place])) != 0;
    if ((size_t)capacity == slots->count) return true;
    for (size_t variable = 0; variable < b->program.option_count; variable++) {
        uint64_t own = slots->fits[b->option_of[variable]];
        if (own && !(own & ~kinds) && !cs_add_variable(b, variable, 1)) return false;
    }
    return cs_end_rule(b, INT64_MIN, capacity, CARTSUM_NOWHERE);
}

bool cs_add_slot_rules(cs_program_builder *b) {
    cartsum_rows *rows = b->rows;
    cs_name_index seen = {0};
    uint64_t *unions = cs_alloc(&rows->context, MAX_UNIONS + 1, sizeof *unions);
    for (size_t group = 0; group < rows->group_count; group++) {
        if (!unions || (rows->most[group] &&
                        !add_union(rows, &seen, unions, rows->slots->fits[rows->starts[group]])))
            return false;
    }
    for (size_t listed = seen.count, i = 0; i < seen.count; i++) {
        for (size_t j = 0; j < listed; j++) {
            if ((unions[i] & unions[j]) && !add_union(rows, &seen, unions, unions[i] | unions[j]))
                return false;
        }
        if (!cs_tick(&rows->context, 8 * listed + b->program.option_count) ||
            !add_hall_rule(b, unions[i]))
            return false;
    }
    return true;
}

/* ---- Filling ---- */

/* Takes the first free place that fits, or else one whose holder can move on. */
static bool seat(const cs_slots *slots, uint32_t option, uint32_t *places, bool *tried) {
    for (size_t i = 0; i < 2 * slots->count; i++) {
        size_t place = i % slots->count;
        bool is_free = places[place] == CARTSUM_NO_OPTION;
        if (!(slots->fits[option] & bit(slots->kind_of[place])) || tried[place] ||
            is_free != (i < slots->count))
            continue;
        tried[place] = true;
        if (!is_free && !seat(slots, places[place], places, tried)) continue;
        places[place] = option;
        return true;
    }
    return false;
}

/* The best options choose first, so that a flexible place, listed last, gets the spare one. */
void cs_fill_slots(const cs_slots *slots, const uint32_t *set, uint32_t *places) {
    uint32_t order[CS_MAX_SLOTS];
    bool tried[CS_MAX_SLOTS];
    for (size_t i = 0; i < slots->count; i++) {
        size_t at = i;
        for (; at > 0 && slots->standing[order[at - 1]] > slots->standing[set[i]]; at--)
            order[at] = order[at - 1];
        order[at] = set[i];
        places[i] = CARTSUM_NO_OPTION;
    }
    for (size_t i = 0; i < slots->count; i++)
        seat(slots, order[i], places, memset(tried, false, slots->count));
}
