/* Reads a file whole: it is looked at more than once, and a pipe can't be read twice. */
#include "read/source.h"

#include "containers/inflate.h"
#include "core/memory.h"
#include "core/progress.h"
#include "os/command/encoding.h"
#include "read/tuning.h"

/* ---- What the first bytes say ---- */

typedef struct signature {
    text start;
    const char *meaning;
} signature;

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }
#define SAVE_AS_CSV "; save the sheet as CSV"
#define UNPACK "; unpack it first, or pipe it in as '-'"

static const signature other_formats[] = {
    {BYTES("\xD0\xCF\x11\xE0"),
     "an old Excel workbook (.xls), or one with a password" SAVE_AS_CSV " or a plain .xlsx"},
    {BYTES("\x28\xB5\x2F\xFD"), "compressed with zstd" UNPACK},
    {BYTES("\xFD"
           "7zXZ"),
     "compressed with xz" UNPACK},
    {BYTES("BZh91AY"), "compressed with bzip2" UNPACK},
    {BYTES("%PDF-"), "a PDF; export the table as CSV"},
    {BYTES("PAR1\x15"), "a Parquet file; export it as CSV"},
    {BYTES("\x89HDF"), "an HDF5 file; export the array as .npy"},
    {BYTES("SQLite format 3\0"), "an SQLite database; pipe in a query, with sqlite3 -header -csv"},
    {BYTES("{\\rtf"), "rich text (RTF); save it as plain text"},
    {BYTES("<?xml"), "XML" SAVE_AS_CSV},
    {BYTES("\0\0\0\0"), "binary, and neither text nor .npy"},
    {{0}, NULL},
};

static const signature byte_order_marks[] = {
    {BYTES("\xEF\xBB\xBF"), "UTF-8"},    {BYTES("\xFF\xFE\0\0"), "UTF-32LE"},
    {BYTES("\0\0\xFE\xFF"), "UTF-32BE"}, {BYTES("\xFF\xFE"), "UTF-16LE"},
    {BYTES("\xFE\xFF"), "UTF-16BE"},     {{0}, NULL},
};

static const char *match_signature(const source *file, const signature *list) {
    for (; list->meaning; list++) {
        if (same_text(list->start, (text){file->bytes, min_size(file->length, list->start.length)}))
            break;
    }
    return list->meaning;
}

static void refuse_other_formats(const source *file) {
    const char *meaning = match_signature(file, other_formats);
    if (meaning) fail("%s is %s", file->name, meaning);
}

/* ---- Loading ---- */

typedef struct loaded_file {
    cs_file_identity identity;
    const struct loaded_file *earlier;
} loaded_file;

static const loaded_file *last_loaded;

static void note_loaded(cs_file_identity identity) {
    loaded_file *entry = allocate(1, sizeof *entry);
    *entry = (loaded_file){identity, last_loaded};
    last_loaded = entry;
}

bool was_loaded(cs_file_identity identity) {
    const loaded_file *each = last_loaded;
    while (each && !cs_same_file(each->identity, identity)) each = each->earlier;
    return each != NULL;
}

static _Noreturn void fail_to_read(const char *name) {
    fail("can't read %s: %s", name, cs_file_error());
}

void replace_bytes(source *file, char *bytes, size_t length) {
    release(file->bytes);
    file->bytes = resize(bytes, length + SOURCE_PADDING, 1);
    file->length = length;
    memset(file->bytes + length, 0, SOURCE_PADDING);
}

void unpack_source(source *file) {
    if (is_gzip(source_text(file))) {
        byte_buffer contents = unpack_gzip(file->name, source_text(file), SOURCE_PADDING);
        replace_bytes(file, contents.bytes, contents.length);
    }
    if (is_gzip(source_text(file)))
        fail("%s is compressed twice; unpack it once first", file->name);
    refuse_other_formats(file);
}

static source read_to_end(cs_file opened, const char *name) {
    cs_file_facts facts;
    if (!cs_describe_file(opened, &facts)) fail_to_read(name);
    note_loaded(facts.identity);
    source file = {name, NULL, 0};
    size_t capacity = 0;
    for (size_t got = 1; got != 0;) {
        size_t wanted = max_size(facts.size + FIRST_READ_BYTES, file.length + 1 + SOURCE_PADDING);
        file.bytes = reserve(file.bytes, &capacity, wanted, 1);
        size_t room = min_size(capacity - file.length - SOURCE_PADDING, MAX_READ_BYTES);
        if (!cs_read_file(opened, file.bytes + file.length, room, &got)) fail_to_read(name);
        /* An endless device such as /dev/zero should not have to fill the memory to be refused. */
        if (file.length == 0) refuse_other_formats(&(source){name, file.bytes, got});
        file.length += got;
        if (facts.size) report_progress(NULL, file.length, facts.size);
    }
    memset(file.bytes + file.length, 0, SOURCE_PADDING);
    unpack_source(&file);
    return file;
}

source load_source(const char *path) {
    static bool has_read_standard_input;
    if (strcmp(path, "-") == 0) {
        if (has_read_standard_input) fail_usage("standard input ('-') can be read only once");
        has_read_standard_input = true;
        return read_to_end(cs_standard_input(), "standard input");
    }
    cs_file opened;
    if (!cs_open_to_read(path, &opened)) fail_to_read(path);
    source file = read_to_end(opened, path);
    cs_close_file(opened);
    return file;
}

/* ---- Decoding ---- */

/* A byte-order mark decides; then zeros in every other byte mean UTF-16, valid
 * UTF-8 is itself, and anything else is Windows-1252. Only labels can depend on that last guess. */

static size_t line_at(const char *bytes, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += bytes[i] == '\n' || (bytes[i] == '\r' && (i + 1 == offset || bytes[i + 1] != '\n'));
    return line;
}

static const char *unmarked_utf16(const source *file) {
    size_t zeros[2] = {0, 0};
    size_t looked = min_size(file->length, ENCODING_SAMPLE_BYTES);
    for (size_t i = 0; i < looked; i++) zeros[i % 2] += file->bytes[i] == 0;
    if (zeros[1] > looked / 8 && zeros[1] > 4 * zeros[0]) return "UTF-16LE";
    return zeros[0] > looked / 8 && zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

static bool is_ascii_step(const char *bytes) {
    uint64_t any = 0;
    for (size_t i = 0; i < ASCII_STEP; i += sizeof any) any |= word_at(bytes + i);
    return !(any & EACH_BYTE * 0x80);
}

static _Noreturn void fail_encoding(const char *name, size_t line, const char *encoding) {
    fail("%s, line %zu: the text is not valid %s; name its encoding with --encoding", name, line,
         encoding);
}

/* Python's codecs take names that iconv doesn't. */
static const char *system_name(const char *encoding) {
    static const struct {
        const char *typed, *known;
    } aliases[] = {{"latin-1|latin_1|iso_8859_1", "ISO-8859-1"},
                   {"latin-2|latin_2|iso_8859_2", "ISO-8859-2"},
                   {"latin-9|latin_9|iso_8859_15", "ISO-8859-15"},
                   {"ansi", "WINDOWS-1252"},
                   {"mac-roman|mac_roman|macroman", "MACINTOSH"},
                   {"utf-16-le|utf_16_le", "UTF-16LE"},
                   {"utf-16-be|utf_16_be", "UTF-16BE"},
                   {"euc_jp", "EUC-JP"},
                   {"euc_kr", "EUC-KR"},
                   {"koi8_r", "KOI8-R"}};
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++) {
        if (is_one_of(text_of(encoding), aliases[i].typed)) return aliases[i].known;
    }
    return encoding;
}

static void convert_to_utf8(source *file, const char *encoding) {
    size_t length = 4 * file->length; /* UTF-8 takes at most four bytes for a character */
    char *converted = resize(NULL, length + SOURCE_PADDING, 1);
    cs_conversion_result result =
        cs_convert_to_utf8(system_name(encoding), file->bytes, file->length, converted, &length);
    if (result == CS_UNKNOWN_ENCODING) {
        fail_usage("%s: %s is not an encoding that this system knows; give a name that 'iconv -l' "
                   "lists, or on Windows a code page such as cp1251",
                   file->name, quoted(text_of(encoding)));
    }
    if (result == CS_NO_MEMORY_TO_CONVERT) fail("%s: out of memory to convert it", file->name);
    if (result == CS_INVALID_TEXT) fail_encoding(file->name, line_at(converted, length), encoding);
    replace_bytes(file, converted, length);
}

static void refuse_binary(const source *file) {
    const char *zero = memchr(file->bytes, 0, file->length);
    if (!zero) return;
    fail("%s, line %zu: there is a zero byte, so this is not a text file", file->name,
         line_at(file->bytes, (size_t)(zero - file->bytes)));
}

/* Western words have an accent here and there; other scripts have nothing but such bytes. */
static void notice_other_script(const source *file) {
    for (size_t i = 0, run = 0; i < file->length; i++) {
        run = (unsigned char)file->bytes[i] > 0xA0 ? run + 1 : 0;
        if (run < MIN_OTHER_SCRIPT_RUN) continue;
        notice("%s, line %zu: the text is read as Windows-1252, but looks like another script; "
               "name its encoding with --encoding",
               file->name, line_at(file->bytes, i));
        return;
    }
}

static void check_utf8(source *file, bool declared) {
    refuse_binary(file);
    size_t invalid_bytes = 0;
    size_t first_invalid = 0;
    size_t wide_characters = 0;
    for (text rest = source_text(file); rest.length;) {
        if (rest.length >= ASCII_STEP && is_ascii_step(rest.bytes)) {
            rest = (text){rest.bytes + ASCII_STEP, rest.length - ASCII_STEP};
            continue;
        }
        size_t offset = file->length - rest.length;
        uint32_t c = cs_take_character(&rest);
        if (c == NOT_A_CHARACTER && invalid_bytes++ == 0) first_invalid = offset;
        wide_characters += c >= 0x80 && c != NOT_A_CHARACTER;
    }
    if (invalid_bytes == 0) return;
    /* Windows-1252 forms a UTF-8 sequence only by rare accident: many of them mean a mixed file. */
    if (declared || 8 * wide_characters > invalid_bytes)
        fail_encoding(file->name, line_at(file->bytes, first_invalid), "UTF-8");
    notice_other_script(file);
    convert_to_utf8(file, "WINDOWS-1252");
}

/* Drops a leading mark and a DOS end-of-file byte, and makes every line end in one \n. */
static void normalize_lines(source *file) {
    text all = {file->bytes, file->length};
    while (take_prefix(&all, "\xEF\xBB\xBF")) continue;
    take_suffix(&all, "\x1A");
    char *out = file->bytes;
    for (const char *at = all.bytes, *end = text_end(all); at < end;) {
        const char *carriage = memchr(at, '\r', (size_t)(end - at));
        size_t run = (size_t)((carriage ? carriage : end) - at);
        if (out != at) memmove(out, at, run);
        out += run;
        at += run + (carriage != NULL);
        if (carriage && *at != '\n' && !(at[0] == '\r' && at[1] == '\n')) *out++ = '\n';
    }
    if (out > file->bytes && out[-1] != '\n') *out++ = '\n';
    file->length = (size_t)(out - file->bytes);
    file->bytes = resize(file->bytes, file->length + SOURCE_PADDING, 1);
    memset(file->bytes + file->length, 0, SOURCE_PADDING);
}

void decode_source(source *file, const char *encoding) {
    const char *marked = match_signature(file, byte_order_marks);
    if (marked || !encoding) encoding = marked ? marked : unmarked_utf16(file);
    if (!encoding ||
        is_one_of(text_of(encoding), "utf-8|utf8|utf_8|utf-8-sig|utf_8_sig|utf-8-bom")) {
        check_utf8(file, encoding != NULL);
    } else {
        convert_to_utf8(file, encoding);
        refuse_binary(file);
    }
    normalize_lines(file);
}
