/* Open addressing with linear probing, at most half full. */
#include "base/names.h"

#include "base/key.h"
#include "base/memory.h"

/* The letter under each of U+00C0 to U+017F, or a space where there is none. */
static const char base_letters[] =
    "aaaaaa ceeeeiiii nooooo  uuuuy  aaaaaa ceeeeiiii nooooo  uuuuy y"
    "aaaaaaccccccccdd  eeeeeeeeeegggggggghh  iiiiiiiii   jjkk llllll "
    "   nnnnnn   oooooo  rrrrrrsssssssstttt  uuuuuuuuuuuuwwyyyzzzzzz ";

/* Takes the next character that tells names apart, in its plainest form; 0 at the end. */
static uint32_t take_plain_character(text *name) {
    while (name->length) {
        uint32_t c = cs_take_character(name);
        if (is_within(c, 0xFF01, 0xFF5E)) c -= 0xFF01 - '!';
        if (is_within(c, 0xC0, 0x17F) && base_letters[c - 0xC0] != ' ')
            return (uint32_t)base_letters[c - 0xC0];
        bool last_mark = !name->length && (c == '.' || c == ',' || c == ':' || c == ';');
        if (!last_mark && c != '*' && !cs_is_space(c) && !is_within(c, 0x300, 0x36F))
            return cs_small_letter(c);
    }
    return 0;
}

/* The same, with a shortcut for the letters and digits of ASCII, which most names are made of. */
static inline uint32_t take_hashed_character(text *name) {
    char c = *name->bytes;
    if (!is_letter(c) && !is_digit(c)) return take_plain_character(name);
    *name = (text){name->bytes + 1, name->length - 1};
    return (uint32_t)c | 0x20;
}

static bool look_alike(text a, text b) {
    for (uint32_t c = 1; c;) {
        c = take_plain_character(&a);
        if (c != take_plain_character(&b)) return false;
    }
    return true;
}

static uint32_t take_byte(text *name) {
    name->length--;
    return (unsigned char)*name->bytes++;
}

static uint64_t hash_name(text name, bool loose) {
    uint64_t hash = 0;
    while (name.length) {
        uint32_t c = loose ? take_hashed_character(&name) : take_byte(&name);
        if (loose && !c) break;
        hash = (hash + c) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return hash;
}

static uint32_t *find_slot(const cs_name_index *index, text name) {
    for (size_t at = hash_name(name, index->loose);; at++) {
        uint32_t *slot = &index->slots[at & (index->slot_count - 1)];
        if (*slot == 0) return slot;
        text held = index->names[*slot - 1];
        if (same_text(held, name) || (index->loose && look_alike(held, name))) return slot;
    }
}

static bool grow_index(cs_context *context, cs_name_index *index) {
    size_t slot_count = cs_max(16, 2 * index->slot_count);
    text *names = cs_resize(context, index->names, slot_count / 2, sizeof *names);
    if (!names) return false;
    index->names = names;
    uint32_t *slots = cs_alloc_zeroed(context, slot_count, sizeof *slots);
    if (!slots) return false;
    cs_free(context, index->slots);
    index->slots = slots;
    index->slot_count = slot_count;
    for (size_t i = 0; i < index->count; i++) *find_slot(index, names[i]) = (uint32_t)i + 1;
    return true;
}

size_t cs_index_name(cs_context *context, cs_name_index *index, text name) {
    if (2 * index->count == index->slot_count && !grow_index(context, index))
        return CARTSUM_NOWHERE;
    uint32_t *slot = find_slot(index, name);
    if (*slot == 0) {
        index->names[index->count++] = name;
        *slot = (uint32_t)index->count;
    }
    return *slot - 1;
}

size_t cs_find_name(const cs_name_index *index, text name) {
    return index->count ? (size_t)*find_slot(index, name) - 1 : CARTSUM_NOWHERE;
}

void cs_free_index(cs_context *context, cs_name_index *index) {
    cs_free(context, index->slots);
    cs_free(context, index->names);
}

bool cs_make_names_unique(cs_context *context, void *named, size_t count, size_t stride) {
    cs_name_index taken = {0};
    size_t *repeats = cs_alloc_zeroed(context, count, sizeof *repeats);
    for (size_t i = 0; i < count && context->error.status == CARTSUM_OK; i++) {
        text *name = (text *)((char *)named + i * stride);
        text base = *name;
        size_t first = cs_index_name(context, &taken, base);
        while (taken.count == i && context->error.status == CARTSUM_OK) {
            *name = text_of(
                cs_format(context, "%.*s_%zu", (int)base.length, base.bytes, ++repeats[first] + 1));
            cs_index_name(context, &taken, *name);
        }
    }
    cs_free(context, repeats);
    cs_free_index(context, &taken);
    return context->error.status == CARTSUM_OK;
}
