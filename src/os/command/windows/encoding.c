/* Windows has no iconv. It converts numbered code pages to UTF-16, and UTF-16 to UTF-8. */
#include "os/command/encoding.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

/* ---- Names ---- */

/* The system has numbers for these, but converts none of them. */
enum { UTF16_LE = 1200, UTF16_BE = 1201, UTF32_LE = 12000, UTF32_BE = 12001 };
enum { NAME_BYTES = 32, FIRST_ISO_8859 = 28591 };

static const struct {
    const char *name;
    UINT page;
} named_pages[] = {
    {"utf16", UTF16_LE},   {"utf16le", UTF16_LE}, {"utf16be", UTF16_BE}, {"utf32", UTF32_LE},
    {"utf32le", UTF32_LE}, {"utf32be", UTF32_BE}, {"ascii", 20127},      {"usascii", 20127},
    {"latin1", 28591},     {"latin2", 28592},     {"latin9", 28605},     {"macintosh", 10000},
    {"koi8r", 20866},      {"koi8u", 21866},      {"shiftjis", 932},     {"sjis", 932},
    {"eucjp", 20932},      {"gbk", 936},          {"gb2312", 936},       {"gb18030", 54936},
    {"euckr", 949},        {"big5", 950},         {"tis620", 874},
};

/* The number that ends a name such as cp850, or 0. */
static UINT number_after(const char *name, const char *prefix) {
    if (strncmp(name, prefix, strlen(prefix)) != 0) return 0;
    char *end = NULL;
    unsigned long number = strtoul(name + strlen(prefix), &end, 10);
    return *end || number > USHRT_MAX ? 0 : (UINT)number;
}

/* 0 if the name is unknown. Case and punctuation don't matter. */
static UINT page_named(const char *encoding) {
    char name[NAME_BYTES] = "";
    for (size_t length = 0; *encoding && length + 1 < sizeof name; encoding++) {
        if (isalnum((unsigned char)*encoding))
            name[length++] = (char)tolower((unsigned char)*encoding);
    }
    for (size_t i = 0; i < ARRAYSIZE(named_pages); i++) {
        if (strcmp(name, named_pages[i].name) == 0) return named_pages[i].page;
    }
    UINT part = number_after(name, "iso8859");
    if (part) return FIRST_ISO_8859 - 1 + part;
    return number_after(name, "windows") + number_after(name, "cp") + number_after(name, "ibm");
}

/* ---- Converting ---- */

typedef struct conversion {
    const unsigned char *at, *end;
    char *out;
    size_t room;
} conversion;

/* False for half of a surrogate pair. */
static bool put_units(conversion *c, const wchar_t *units, int count) {
    int room = c->room < INT_MAX ? (int)c->room : INT_MAX;
    int bytes =
        WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, units, count, c->out, room, NULL, NULL);
    c->out += bytes;
    c->room -= (size_t)bytes;
    return bytes > 0;
}

static bool take_unit(conversion *c, int bytes, bool big_endian, uint32_t *unit) {
    if (c->end - c->at < bytes) return false;
    *unit = 0;
    for (int i = 0; i < bytes; i++) *unit = *unit << 8 | c->at[big_endian ? i : bytes - 1 - i];
    c->at += bytes;
    return true;
}

static bool convert_character(conversion *c, int unit_bytes, bool big_endian) {
    enum { PAIRED = 0x10000, PAST_UNICODE = 0x110000 };
    uint32_t first = 0;
    uint32_t second = 0;
    if (!take_unit(c, unit_bytes, big_endian, &first) || first >= PAST_UNICODE) return false;
    if (first >= PAIRED) {
        second = LOW_SURROGATE_START + first % 1024;
        first = HIGH_SURROGATE_START + (first - PAIRED) / 1024;
    } else if (unit_bytes == 2 && IS_HIGH_SURROGATE(first)) {
        if (!take_unit(c, unit_bytes, big_endian, &second) || !second) return false;
    }
    return put_units(c, (wchar_t[]){(wchar_t)first, (wchar_t)second}, second ? 2 : 1);
}

/* The bytes that a Windows-125x page leaves undefined come back as control characters. */
static bool has_undefined(UINT page, const wchar_t *units, int count) {
    for (int i = 0; page >= 1250 && page <= 1258 && i < count; i++) {
        if (units[i] >= 0x80 && units[i] < 0xA0) return true;
    }
    return false;
}

/* The system doesn't say where text is invalid, so it gets a line at a time. In no code page is a
 * line feed part of another character. `units` has room for one for each byte. */
static bool convert_line(conversion *c, UINT page, wchar_t *units) {
    const unsigned char *feed = memchr(c->at, '\n', (size_t)(c->end - c->at));
    ptrdiff_t length = (feed ? feed + 1 : c->end) - c->at;
    if (length > INT_MAX) return false;
    int count = MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, (const char *)c->at, (int)length,
                                    units, (int)length);
    c->at += length;
    return count > 0 && !has_undefined(page, units, count) && put_units(c, units, count);
}

static cs_conversion_result convert(conversion *c, UINT page) {
    bool valid = true;
    int unit_bytes = page == UTF16_LE || page == UTF16_BE ? 2 : 4;
    if (unit_bytes == 2 || page == UTF32_LE || page == UTF32_BE) {
        while (valid && c->at < c->end)
            valid = convert_character(c, unit_bytes, page == UTF16_BE || page == UTF32_BE);
        return valid ? CS_CONVERTED : CS_INVALID_TEXT;
    }
    if (page == 0 || !IsValidCodePage(page)) return CS_UNKNOWN_ENCODING;
    wchar_t *units = malloc((size_t)(c->end - c->at + 1) * sizeof *units);
    if (!units) return CS_NO_MEMORY_TO_CONVERT;
    while (valid && c->at < c->end) valid = convert_line(c, page, units);
    free(units);
    return valid ? CS_CONVERTED : CS_INVALID_TEXT;
}

cs_conversion_result cs_convert_to_utf8(const char *encoding, const char *bytes, size_t length,
                                        char *utf8, size_t *utf8_length) {
    conversion c = {(const unsigned char *)bytes, (const unsigned char *)bytes + length, NULL,
                    *utf8_length};
    c.out = utf8;
    cs_conversion_result result = convert(&c, page_named(encoding));
    *utf8_length -= c.room;
    return result;
}
