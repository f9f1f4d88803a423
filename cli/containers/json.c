/* Recursive descent by RFC 8259. */
#include "containers/json.h"

#include "containers/characters.h"
#include "containers/tuning.h"
#include "core/memory.h"
#include "core/progress.h"

typedef struct json_parser {
    const char *name, *start, *end;
    char *at;
    const char *line_start;
    size_t line;
    json *values;
    size_t count, capacity;
} json_parser;

static _Noreturn void fail_json(const json_parser *p, const char *cause) {
    if (!*p->at) fail("%s: the JSON ends too early, so the file may be cut short", p->name);
    text rest = {p->at, strcspn(p->at, "\n")};
    fail("%s, line %zu, byte %zu: %s at %s", p->name, p->line, (size_t)(p->at - p->line_start) + 1,
         cause, rest.length ? quoted(rest) : "the end of the line");
}

static void skip_spaces(json_parser *p) {
    for (; *p->at == ' ' || *p->at == '\t' || *p->at == '\n'; p->at++) {
        if (*p->at != '\n') continue;
        p->line++;
        p->line_start = p->at + 1;
    }
}

static bool take_mark(json_parser *p, char mark) {
    skip_spaces(p);
    if (*p->at != mark) return false;
    p->at++;
    return true;
}

static void add_value(json_parser *p, json_kind kind, text spelled) {
    if (p->count == UINT32_MAX || spelled.length > UINT32_MAX)
        fail_json(p, "the JSON is over the limit of 2^32 - 1 values, or bytes in one,");
    if (p->count == p->capacity)
        p->values = reserve(p->values, &p->capacity, p->count + 1, sizeof *p->values);
    p->values[p->count++] = (json){spelled.bytes, (uint32_t)spelled.length, kind};
    if (p->count % JSON_VALUES_PER_UPDATE == 0)
        report_progress(NULL, (uint64_t)(p->at - p->start), (uint64_t)(p->end - p->start));
}

/* ---- Strings ---- */

static bool read_unit(const char *at, uint32_t *unit) {
    return at[0] == '\\' && at[1] == 'u' && read_hex_digits(at + 2, 4, unit);
}

static uint32_t take_escape(json_parser *p) {
    enum { UNIT_BYTES = sizeof "\\u0000" - 1 };
    static const char letters[] = "\"\\/bfnrt";
    const char *letter = p->at[1] ? strchr(letters, p->at[1]) : NULL;
    if (letter) {
        p->at += 2;
        return (uint32_t) "\"\\/\b\f\n\r\t"[letter - letters];
    }
    uint32_t c = 0;
    uint32_t next = 0;
    if (!read_unit(p->at, &c)) fail_json(p, "JSON has no such escape as the one");
    p->at += UNIT_BYTES;
    if (read_unit(p->at, &next) && join_surrogates(&c, next)) p->at += UNIT_BYTES;
    return c;
}

/* No character is longer than its escape, so the text can be written over itself. */
static void parse_string_value(json_parser *p) {
    char *begin = p->at;
    char *out = begin;
    while (*p->at != '"') {
        if (*p->at == '\n' || !*p->at) fail_json(p, "JSON needs a closing quote");
        if (*p->at == '\\') {
            out = put_character(out, take_escape(p));
        } else {
            *out++ = *p->at++;
        }
    }
    p->at++;
    add_value(p, JSON_STRING, text_between(begin, out));
}

/* ---- Numbers and words ---- */

static const char *after_digits(const char *at) {
    while (is_digit(*at)) at++;
    return at;
}

static size_t number_length(const char *start) {
    const char *at = start + (*start == '-');
    if (!is_digit(*at)) return 0;
    at = *at == '0' ? at + 1 : after_digits(at);
    if (*at == '.' && is_digit(at[1])) at = after_digits(at + 1);
    if (*at == 'e' || *at == 'E') {
        const char *digits = at + 1 + (at[1] == '+' || at[1] == '-');
        if (is_digit(*digits)) at = after_digits(digits);
    }
    return (size_t)(at - start);
}

/* The number or word that starts here; its length is 0 if there is none. */
static json bare_value(const char *at) {
    static const json words[] = {{"null", 4, JSON_NULL},       {"true", 4, JSON_BOOLEAN},
                                 {"false", 5, JSON_BOOLEAN},   {"NaN", 3, JSON_NUMBER},
                                 {"Infinity", 8, JSON_NUMBER}, {"-Infinity", 9, JSON_NUMBER}};
    size_t length = number_length(at);
    for (size_t i = 0; !length && i < sizeof words / sizeof *words; i++) {
        if (strncmp(at, words[i].bytes, words[i].length) == 0) return words[i];
    }
    return (json){at, (uint32_t)min_size(length, UINT32_MAX), JSON_NUMBER};
}

/* ---- Lists and objects ---- */

static void parse_value(json_parser *p, size_t depth);

static void parse_key(json_parser *p) {
    if (!take_mark(p, '"')) fail_json(p, "JSON needs a key in double quotes");
    parse_string_value(p);
    if (!take_mark(p, ':')) fail_json(p, "JSON needs a colon");
}

static void parse_nested(json_parser *p, json_kind kind, size_t depth) {
    if (depth > MAX_NESTING)
        fail_json(p, formatted("the JSON is nested past the limit of %d", MAX_NESTING));
    char closing = kind == JSON_LIST ? ']' : '}';
    size_t place = p->count;
    add_value(p, kind, (text){p->at, 0});
    if (take_mark(p, closing)) return;
    do {
        if (kind == JSON_OBJECT) parse_key(p);
        parse_value(p, depth);
    } while (take_mark(p, ','));
    if (!take_mark(p, closing)) fail_json(p, formatted("JSON needs a comma or %c", closing));
    p->values[place].length = (uint32_t)(p->count - place - 1);
}

static void parse_value(json_parser *p, size_t depth) {
    if (take_mark(p, '"')) {
        parse_string_value(p);
    } else if (take_mark(p, '[')) {
        parse_nested(p, JSON_LIST, depth + 1);
    } else if (take_mark(p, '{')) {
        parse_nested(p, JSON_OBJECT, depth + 1);
    } else {
        json value = bare_value(p->at);
        if (!value.length) fail_json(p, "JSON needs a value");
        add_value(p, value.kind, json_text(&value));
        p->at += value.length;
    }
}

/* A comment, or Markdown's fence: lines that people put around JSON. */
static bool is_remark(const char *at) {
    return *at == '#' || strncmp(at, "//", 2) == 0 || strncmp(at, "```", 3) == 0;
}

static void skip_remarks(json_parser *p) {
    for (skip_spaces(p); is_remark(p->at); skip_spaces(p)) p->at += strcspn(p->at, "\n");
}

json *parse_json(const char *name, char *start) {
    json_parser p = {name, start, strchr(start, '\0'), start, .line_start = start, .line = 1};
    add_value(&p, JSON_LIST, (text){start, 0});
    for (skip_remarks(&p); *p.at; skip_remarks(&p)) {
        if (*p.at != '[' && *p.at != '{') fail_json(&p, "JSON needs a list or an object");
        parse_value(&p, 0);
    }
    p.values->length = (uint32_t)(p.count - 1);
    return p.values;
}

/* ---- Telling JSON from other text ---- */

static const char *after_any(const char *at, const char *skipped) {
    return at + strspn(at, skipped);
}

/* A name in brackets, as in "[1] 3 4" or R's "[0,10),3,4", has the cells of its row after it. */
static bool is_bracketed_name(const char *at) {
    const char *end = at + 1 + strcspn(at + 1, "[]){\"\n");
    return *end == ')' || (*end == ']' && !strchr("[]\n", *after_any(end + 1, " \t")));
}

bool looks_like_json(const char *start) {
    while (is_remark(start = after_any(start, " \t\n"))) start += strcspn(start, "\n");
    const char *at = after_any(start, "[ \t\n");
    if (*at == '{') return strchr("\"'}", *after_any(at + 1, " \t\n")) != NULL;
    if (at == start || is_bracketed_name(start)) return false;
    if (*at == '"' || *at == '\'') return true;
    return strchr(",]", *after_any(at + bare_value(at).length, " \t\n")) != NULL;
}
