/* What the fuzzers of .xlsx and .npz share. An input that is a ZIP archive is read as it is, which
 * tries the archive's structure. But nearly any change inside a member fails its checksum, so other
 * inputs are cut into members at each "@@", and packed with the right checksums. */
#ifndef TESTS_FUZZ_ARCHIVE_FUZZ_H
#define TESTS_FUZZ_ARCHIVE_FUZZ_H

#include "containers/inflate.h"
#include "containers/zip.h"
#include "reader_fuzz.h"

/* A member's name, and the text around its piece of the input. A NULL name ends a list of them. */
typedef struct member_frame {
    const char *name, *before, *after;
    bool fixed; /* it takes no piece */
} member_frame;

typedef struct fuzzed_archive {
    const member_frame *frames;
    text pieces;
    read_options options;
} fuzzed_archive;

static void append_field(byte_buffer *out, uint64_t value, size_t bytes) {
    for (; bytes; bytes--, value >>= 8) append_text(out, (text){&(char){(char)value}, 1});
}

/* From the version needed to the length of the extra fields, both kinds of header are alike. */
static void append_description(byte_buffer *out, text name, text contents) {
    append_field(out, 0, 10);
    append_field(out, checksum_of("input", contents), 4);
    append_field(out, contents.length, 4);
    append_field(out, contents.length, 4);
    append_field(out, name.length, 4);
}

static void append_member(byte_buffer *out, byte_buffer *directory, text name, text contents) {
    append_text(directory, text_of("PK\x01\x02\x14\x03"));
    append_description(directory, name, contents);
    append_field(directory, 0, 10);
    append_field(directory, out->length, 4);
    append_text(directory, name);
    append_text(out, text_of("PK\x03\x04"));
    append_description(out, name, contents);
    append_text(out, name);
    append_text(out, contents);
}

static text take_piece(text *rest) {
    text piece = {rest->bytes, 0};
    for (; rest->length && !take_prefix(rest, "@@"); piece.length++)
        *rest = (text){rest->bytes + 1, rest->length - 1};
    return piece;
}

static void pack_and_check(void *context) {
    fuzzed_archive *input = context;
    byte_buffer out = {0};
    byte_buffer directory = {0};
    for (const member_frame *frame = input->frames; frame->name; frame++) {
        byte_buffer contents = {0};
        append_text(&contents, text_of(frame->before));
        if (!frame->fixed) append_text(&contents, take_piece(&input->pieces));
        append_text(&contents, text_of(frame->after));
        if (contents.length)
            append_member(&out, &directory, text_of(frame->name),
                          (text){contents.bytes, contents.length});
    }
    size_t offset = out.length;
    append_text(&out, (text){directory.bytes, directory.length});
    append_text(&out, text_of("PK\x05\x06"));
    append_field(&out, 0, 8);
    append_field(&out, directory.length, 4);
    append_field(&out, offset, 6);
    read_and_check(&(fuzzed_file){{out.bytes, out.length}, text_of(""), &input->options});
}

static int fuzz_archive(const uint8_t *data, size_t size, const member_frame *frames) {
    if (size == 0) return 0;
    text file = {(const char *)data, size - 1};
    if (is_zip(file)) return fuzz_format(data, size, is_zip);
    run_quietly(pack_and_check, &(fuzzed_archive){frames, file, options_from(data[size - 1])});
    return 0;
}

#endif
