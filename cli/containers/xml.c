/* Expat takes its memory from the command's allocator. So it stays within the memory limit, and a
 * handler may fail without leaving anything behind. */
#include "containers/xml.h"

#include "containers/characters.h"
#include "containers/tuning.h"
#include "core/byte_buffer.h"
#include "core/progress.h"

static const char *without_prefix(const char *name) {
    for (const char *at = name; *at; at++) {
        if (*at == ':') return at + 1;
    }
    return name;
}

const char *attribute_of(xml_element element, const char *name) {
    for (const char **each = element.attributes; *each; each += 2) {
        if (is_named(without_prefix(*each), name)) return each[1];
    }
    return "";
}

static bool take_escape(text *rest, uint32_t *unit) {
    enum { ESCAPE_BYTES = sizeof "_x000D_" - 1 };
    const char *at = rest->bytes;
    if (rest->length < ESCAPE_BYTES || at[0] != '_' || at[1] != 'x' ||
        at[ESCAPE_BYTES - 1] != '_' || !read_hex_digits(at + 2, 4, unit)) {
        return false;
    }
    *rest = text_between(at + ESCAPE_BYTES, text_end(*rest));
    return true;
}

/* No character is longer than its escape, so the text can be written over itself. */
text unescape_in_place(char *bytes, size_t length) {
    char *out = bytes;
    for (text rest = {bytes, length}; rest.length;) {
        uint32_t c = 0;
        uint32_t next = 0;
        if (take_escape(&rest, &c)) {
            text after_pair = rest;
            if (take_escape(&after_pair, &next) && join_surrogates(&c, next)) rest = after_pair;
            out = put_character(out, c);
        } else {
            *out++ = *rest.bytes++;
            rest.length--;
        }
    }
    return text_between(bytes, out);
}

text unescaped(const char *attribute) {
    return unescape_in_place(string_of(text_of(attribute)), strlen(attribute));
}

#ifdef CARTSUM_HAVE_EXPAT

#include <expat.h>

typedef struct xml_reader {
    XML_Parser parser;
    const zip_archive *archive;
    const zip_member *member;
    xml_handlers handlers;
    void *context;
    byte_buffer content;
    size_t depth;
    size_t idle_bytes; /* given to Expat since it last handed anything over */
} xml_reader;

static _Noreturn void fail_xml(const xml_reader *r, const char *cause) {
    fail("%s is damaged: in %s, line %lu: %s", r->archive->name, quoted(r->member->name),
         (unsigned long)XML_GetCurrentLineNumber(r->parser), cause);
}

static void on_start(void *reader, const char *name, const char **attributes) {
    xml_reader *r = reader;
    if (++r->depth > MAX_NESTING)
        fail_xml(r, formatted("elements are nested past the limit of %d", MAX_NESTING));
    r->content.length = r->idle_bytes = 0;
    r->handlers.start(r->context, (xml_element){without_prefix(name), attributes});
}

static void on_end(void *reader, const char *name) {
    xml_reader *r = reader;
    text content = {r->content.bytes, r->content.length};
    if (r->handlers.end) r->handlers.end(r->context, without_prefix(name), content);
    r->content.length = r->idle_bytes = 0;
    r->depth--;
}

static void on_text(void *reader, const char *bytes, int length) {
    xml_reader *r = reader;
    r->idle_bytes = 0;
    append_text(&r->content, (text){bytes, (size_t)length});
}

/* Entities could make a small file endless, or name another file. No workbook has any. */
static void on_doctype(void *reader, const char *name, const char *system_id, const char *public_id,
                       int has_subset) {
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    fail_xml(reader, "a document type is not allowed");
}

static void *resize_for_expat(void *block, size_t bytes) { return resize(block, bytes, 1); }
static void *allocate_for_expat(size_t bytes) { return resize(NULL, bytes, 1); }

static void feed_parser(xml_reader *r, text all) {
    size_t done = 0;
    do {
        size_t step = min_size(all.length - done, XML_STEP_BYTES);
        r->idle_bytes += step;
        if (r->idle_bytes > MAX_TAG_BYTES) fail_xml(r, "a tag is over the limit of 4 MB");
        if (XML_Parse(r->parser, all.bytes + done, (int)step, done + step == all.length) !=
            XML_STATUS_OK)
            fail_xml(r, XML_ErrorString(XML_GetErrorCode(r->parser)));
        done += step;
        report_progress(NULL, done, all.length);
    } while (done < all.length);
}

void read_xml(const zip_archive *archive, const zip_member *member, xml_handlers handlers,
              void *context) {
    static const XML_Memory_Handling_Suite memory = {allocate_for_expat, resize_for_expat, release};
    char *bytes = unpack_member(archive, member, 0);
    xml_reader r = {.parser = XML_ParserCreate_MM(NULL, &memory, NULL),
                    .archive = archive,
                    .member = member,
                    .handlers = handlers,
                    .context = context};
    append_text(&r.content, text_of(""));
    XML_SetUserData(r.parser, &r);
    XML_SetElementHandler(r.parser, on_start, on_end);
    XML_SetCharacterDataHandler(r.parser, on_text);
    XML_SetStartDoctypeDeclHandler(r.parser, on_doctype);
    feed_parser(&r, (text){bytes, (size_t)member->size});
    XML_ParserFree(r.parser);
    release(r.content.bytes);
    release(bytes);
}

#else

void read_xml(const zip_archive *archive, const zip_member *member, xml_handlers handlers,
              void *context) {
    (void)member, (void)handlers, (void)context;
#ifdef CARTSUM_HAVE_ZLIB
    const char *missing = "Expat (libexpat1-dev on Debian)";
#else
    const char *missing = "Expat and zlib (libexpat1-dev and zlib1g-dev on Debian)";
#endif
    fail(
        "%s is a workbook, and this cartsum was built without %s; install the headers and build it "
        "again, or save the sheet as CSV",
        archive->name, missing);
}

#endif
