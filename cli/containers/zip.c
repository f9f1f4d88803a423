/* An archive ends with a record that points to its directory, whose entries point to the members.
 * A figure too large for its field is all ones there, and stands in a second, ZIP64 field. The
 * offsets below are those of PKWARE's APPNOTE.TXT. */
#include "containers/zip.h"

#include "containers/inflate.h"

enum {
    END_BYTES = 22,
    LOCATOR_BYTES = 20,
    END64_BYTES = 56,
    ENTRY_BYTES = 46,
    MEMBER_HEADER_BYTES = 30,
    ZIP64_FIELD = 1,
    ENCRYPTED = 1,
    STORED = 0,
    DEFLATED = 8
};

static _Noreturn void fail_damaged(const zip_archive *archive) {
    fail("%s is a damaged or truncated ZIP archive, such as a workbook (.xlsx) or an .npz; copy or "
         "save it again",
         archive->name);
}

static text part_of(const zip_archive *archive, text whole, uint64_t offset, uint64_t length) {
    if (offset > whole.length || length > whole.length - offset) fail_damaged(archive);
    return (text){whole.bytes + offset, (size_t)length};
}

static uint64_t field_at(text record, size_t offset, size_t bytes) {
    uint64_t value = 0;
    while (bytes--) value = value << 8 | (unsigned char)record.bytes[offset + bytes];
    return value;
}

static bool starts_with(text record, const char *signature) {
    return take_prefix(&record, signature);
}

static text record_at(const zip_archive *archive, uint64_t offset, size_t length,
                      const char *signature) {
    text record = part_of(archive, archive->bytes, offset, length);
    if (!starts_with(record, signature)) fail_damaged(archive);
    return record;
}

/* Only a comment, of up to 65,535 bytes, may follow the end record. */
static size_t find_end_record(const zip_archive *archive) {
    text all = archive->bytes;
    for (size_t back = END_BYTES; back <= min_size(all.length, END_BYTES + UINT16_MAX); back++) {
        if (starts_with((text){text_end(all) - back, back}, "PK\x05\x06")) return all.length - back;
    }
    fail_damaged(archive);
}

static text find_directory(const zip_archive *archive) {
    text all = archive->bytes;
    size_t offset = find_end_record(archive);
    text locator = part_of(archive, all, offset - min_size(offset, LOCATOR_BYTES), LOCATOR_BYTES);
    if (starts_with(locator, "PK\x06\x07")) {
        text end = record_at(archive, field_at(locator, 8, 8), END64_BYTES, "PK\x06\x06");
        return part_of(archive, all, field_at(end, 48, 8), field_at(end, 40, 8));
    }
    text end = part_of(archive, all, offset, END_BYTES);
    return part_of(archive, all, field_at(end, 16, 4), field_at(end, 12, 4));
}

static void read_large_figures(const zip_archive *archive, text extras, zip_member *member) {
    uint64_t *figures[] = {&member->size, &member->packed_size, &member->offset};
    while (extras.length >= 4) {
        text field = part_of(archive, extras, 4, field_at(extras, 2, 2));
        for (size_t i = 0, at = 0; i < 3 && field_at(extras, 0, 2) == ZIP64_FIELD; i++) {
            if (*figures[i] != UINT32_MAX) continue;
            *figures[i] = field_at(part_of(archive, field, at, 8), 0, 8);
            at += 8;
        }
        extras = text_between(text_end(field), text_end(extras));
    }
}

static zip_member take_entry(const zip_archive *archive, text *directory) {
    text entry = part_of(archive, *directory, 0, ENTRY_BYTES);
    if (!starts_with(entry, "PK\x01\x02")) fail_damaged(archive);
    zip_member member = {.flags = (unsigned)field_at(entry, 8, 2),
                         .method = (unsigned)field_at(entry, 10, 2),
                         .checksum = (uint32_t)field_at(entry, 16, 4),
                         .packed_size = field_at(entry, 20, 4),
                         .size = field_at(entry, 24, 4),
                         .offset = field_at(entry, 42, 4),
                         .name = part_of(archive, *directory, ENTRY_BYTES, field_at(entry, 28, 2))};
    size_t used = ENTRY_BYTES + member.name.length;
    text extras = part_of(archive, *directory, used, field_at(entry, 30, 2));
    text comment = part_of(archive, *directory, used + extras.length, field_at(entry, 32, 2));
    read_large_figures(archive, extras, &member);
    if (member.size > INT64_MAX) fail_damaged(archive);
    *directory = text_between(text_end(comment), text_end(*directory));
    return member;
}

zip_archive open_zip(const char *name, text bytes) {
    zip_archive archive = {.name = name, .bytes = bytes};
    text directory = find_directory(&archive);
    archive.members = allocate(directory.length / ENTRY_BYTES, sizeof *archive.members);
    for (; directory.length; archive.count++)
        archive.members[archive.count] = take_entry(&archive, &directory);
    return archive;
}

const zip_member *find_member(const zip_archive *archive, text name) {
    for (size_t i = 0; i < archive->count; i++) {
        if (cs_same_letters(archive->members[i].name, name)) return &archive->members[i];
    }
    return NULL;
}

static text packed_bytes(const zip_archive *archive, const zip_member *member) {
    if (member->flags & ENCRYPTED) fail("%s has a password; save it without one", archive->name);
    if (member->method != STORED && member->method != DEFLATED) {
        fail("%s is packed by ZIP's method %u, and only deflate is known; save it again",
             archive->name, member->method);
    }
    text header = record_at(archive, member->offset, MEMBER_HEADER_BYTES, "PK\x03\x04");
    uint64_t start =
        member->offset + header.length + field_at(header, 26, 2) + field_at(header, 28, 2);
    return part_of(archive, archive->bytes, start, member->packed_size);
}

char *unpack_member(const zip_archive *archive, const zip_member *member, size_t padding) {
    text packed = packed_bytes(archive, member);
    char *out = room_to_unpack(archive->name, NULL, member->size + padding + 1);
    text contents = {out, (size_t)member->size};
    if (member->method == DEFLATED) {
        if (!inflate_exactly(archive->name, packed, out, contents.length)) fail_damaged(archive);
    } else {
        if (packed.length != contents.length) fail_damaged(archive);
        copy_text(out, packed);
    }
    if (checksum_of(archive->name, contents) != member->checksum) fail_damaged(archive);
    memset(out + contents.length, 0, padding);
    return out;
}
