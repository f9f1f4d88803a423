/* Recursive descent, straight on the characters: what ends a word depends on where it stands. */
#include "rules/syntax.h"

#include "base/memory.h"

enum { MAX_NESTING = 64 };

typedef struct parser {
    cs_context *context;
    const char *source, *at;
    cs_word **last_column;
    size_t depth;
} parser;

static const struct {
    const char *name;
    cs_term_kind kind;
} functions[] = {{"count", CS_COUNT}, {"any", CS_ANY}, {"sum", CS_SUM}, {"distinct", CS_DISTINCT}};

static const struct {
    const char *sign;
    unsigned relation;
} relations[] = {{"<=", CS_LESS | CS_EQUAL},
                 {">=", CS_GREATER | CS_EQUAL},
                 {"\xE2\x89\xA4", CS_LESS | CS_EQUAL},
                 {"\xE2\x89\xA5", CS_GREATER | CS_EQUAL},
                 {"!=", CS_LESS | CS_GREATER},
                 {"<>", CS_LESS | CS_GREATER},
                 {"==", CS_EQUAL},
                 {"=", CS_EQUAL},
                 {"<", CS_LESS},
                 {">", CS_GREATER}};

/* Word processors turn the first two into the last two. */
static const char *const quotes[][2] = {
    {"\"", "\""}, {"'", "'"}, {"\xE2\x80\x9C", "\xE2\x80\x9D"}, {"\xE2\x80\x98", "\xE2\x80\x99"}};

/* ---- Characters and words ---- */

static void skip_spaces(parser *p) {
    for (text rest = {p->at, strnlen(p->at, 4)};
         rest.length && cs_is_space(cs_take_character(&rest)); rest.length = strnlen(p->at, 4))
        p->at = rest.bytes;
}

static bool fail_here(parser *p, const char *problem) {
    skip_spaces(p);
    return cs_fail_at(p->context, CARTSUM_BAD_INPUT, CARTSUM_NOWHERE, (size_t)(p->at - p->source),
                      "%s", problem);
}

static bool starts_with(const char *string, const char *start) {
    return strncmp(string, start, strlen(start)) == 0;
}

static bool take(parser *p, const char *sign) {
    skip_spaces(p);
    bool found = starts_with(p->at, sign);
    if (found) p->at += strlen(sign);
    return found;
}

static bool is_at_end(parser *p) {
    skip_spaces(p);
    return !*p->at || *p->at == '#';
}

/* The text up to the next space or any of these characters. */
static text peek_word(parser *p, const char *ends) {
    skip_spaces(p);
    const char *end = p->at;
    for (text rest = {end, strnlen(end, 4)}; rest.length; rest.length = strnlen(end, 4)) {
        uint32_t c = cs_take_character(&rest);
        if (cs_is_space(c) || (c < 0x80 && strchr(ends, (int)c)) || is_within(c, 0x2264, 0x2265))
            break;
        end = rest.bytes;
    }
    return text_between(p->at, end);
}

#define NAME_ENDS "(),=<>!#\""

static bool take_keyword(parser *p, const char *keyword) {
    text word = peek_word(p, NAME_ENDS "'");
    bool found = cs_same_letters(word, text_of(keyword));
    if (found) p->at = text_end(word);
    return found;
}

static void *new_node(parser *p, size_t bytes) {
    void *node = cs_arena_take(p->context, bytes);
    return node ? memset(node, 0, bytes) : NULL;
}

/* A doubled closing quote stands for one. */
static bool take_quoted(parser *p, const char *closing, cs_word *word) {
    size_t quote_bytes = strlen(closing);
    const char *end = strstr(p->at, closing);
    while (end && starts_with(end + quote_bytes, closing))
        end = strstr(end + 2 * quote_bytes, closing);
    if (!end) {
        p->at = p->source + word->position;
        return fail_here(p, "this quote is never closed");
    }
    char *copy = new_node(p, (size_t)(end - p->at) + 1);
    if (!copy) return false;
    word->spelling.bytes = copy;
    word->is_quoted = true;
    for (; p->at < end; p->at++) {
        if (starts_with(p->at, closing)) p->at += quote_bytes;
        copy[word->spelling.length++] = *p->at;
    }
    p->at += quote_bytes;
    return true;
}

static cs_word *take_word(parser *p, const char *ends, const char *problem) {
    cs_word *word = new_node(p, sizeof *word);
    if (!word) return NULL;
    skip_spaces(p);
    word->position = (size_t)(p->at - p->source);
    for (size_t i = 0; i < sizeof quotes / sizeof *quotes; i++) {
        if (take(p, quotes[i][0])) return take_quoted(p, quotes[i][1], word) ? word : NULL;
    }
    word->spelling = peek_word(p, ends);
    p->at = text_end(word->spelling);
    return word->spelling.length || fail_here(p, problem) ? word : NULL;
}

static cs_word *take_column(parser *p) {
    cs_word *column = take_word(p, NAME_ENDS, "expected the name of a column");
    *p->last_column = column;
    if (column) p->last_column = &column->next;
    return column;
}

static unsigned take_relation(parser *p) {
    for (size_t i = 0; i < sizeof relations / sizeof *relations; i++) {
        if (take(p, relations[i].sign)) return relations[i].relation;
    }
    return 0;
}

/* ---- Conditions ---- */

#define NEEDS_QUOTES "; put quotes around a name that has spaces or signs"

static bool close_bracket(parser *p) {
    return take(p, ")") || fail_here(p, "expected a closing bracket" NEEDS_QUOTES);
}

static bool take_values(parser *p, bool is_list, cs_word **values) {
    if (is_list && !take(p, "("))
        return fail_here(p, "expected values in brackets, as in (WR, TE)");
    do {
        *values = take_word(p, "(),=<>", "expected a value");
        if (!*values) return false;
        values = &(*values)->next;
    } while (is_list && take(p, ","));
    return !is_list || close_bracket(p);
}

static bool take_condition(parser *p, cs_test **first);

static bool take_test(parser *p, cs_test *test) {
    if (take(p, "(")) {
        if (++p->depth > MAX_NESTING) return fail_here(p, "brackets are nested too deeply");
        bool taken = take_condition(p, &test->inner) && close_bracket(p);
        p->depth--;
        return taken;
    }
    test->column = take_column(p);
    if (!test->column) return false;
    bool is_list = take_keyword(p, "in");
    test->relation = is_list ? CS_EQUAL : take_relation(p);
    if (!test->relation) return fail_here(p, "expected =, !=, <, <=, >, >= or in" NEEDS_QUOTES);
    return take_values(p, is_list, &test->values);
}

static bool take_condition(parser *p, cs_test **first) {
    for (bool follows_or = false;; first = &(*first)->next) {
        *first = new_node(p, sizeof **first);
        if (!*first || !take_test(p, *first)) return false;
        (*first)->follows_or = follows_or;
        follows_or = take_keyword(p, "or");
        if (!follows_or && !take_keyword(p, "and")) return true;
    }
}

/* ---- Terms ---- */

static bool starts_number(parser *p) {
    skip_spaces(p);
    return is_digit(*p->at) || (*p->at == '.' && is_digit(p->at[1]));
}

static bool take_number(parser *p, cs_decimal *number) {
    if (!starts_number(p)) return fail_here(p, "expected a number");
    const char *end = p->at + strspn(p->at, "0123456789.");
    size_t sign_bytes = (*end | 0x20) == 'e' ? 1 + (end[1] == '-' || end[1] == '+') : 0;
    if (sign_bytes && is_digit(end[sign_bytes]))
        end += sign_bytes + strspn(end + sign_bytes, "0123456789");
    if (!cs_read_decimal(text_between(p->at, end), number) ||
        (*end && strchr(",_'", *end) && is_digit(end[1])))
        return fail_here(
            p, "write a number with one point and no other separator, as in 50000 or 12.5");
    p->at = end;
    return true;
}

static bool take_function(parser *p, cs_rule_term *term) {
    for (size_t i = 0; i < sizeof functions / sizeof *functions && !term->kind; i++) {
        if (take_keyword(p, functions[i].name)) term->kind = functions[i].kind;
    }
    if (!term->kind)
        return fail_here(p, "expected a number, count(), any(), sum(COLUMN) or distinct(COLUMN)");
    if (!take(p, "(")) return fail_here(p, "expected an opening bracket");
    if (term->kind == CS_COUNT || term->kind == CS_ANY)
        return take(p, ")") || (take_condition(p, &term->condition) && close_bracket(p));
    term->column = take_column(p);
    return term->column && (!take_keyword(p, "where") || take_condition(p, &term->condition)) &&
           close_bracket(p);
}

/* A number, a function, or their product in either order. */
static bool take_term(parser *p, cs_rule_term *term) {
    term->factor.digits = 1;
    if (starts_number(p))
        return take_number(p, &term->factor) && (!take(p, "*") || take_function(p, term));
    return take_function(p, term) && (!take(p, "*") || take_number(p, &term->factor));
}

static bool take_minus(parser *p) { return take(p, "-") || take(p, "\xE2\x88\x92"); }

/* Returns the place for a next term, or NULL. */
static cs_rule_term **take_side(parser *p, bool is_right, cs_rule_term **last) {
    for (bool is_first = true;; is_first = false) {
        bool has_plus = take(p, "+");
        bool has_minus = take_minus(p);
        if (!is_first && !has_plus && !has_minus) return last;
        *last = new_node(p, sizeof **last);
        if (!*last || !take_term(p, *last)) return NULL;
        (*last)->factor.negative = has_minus != is_right;
        last = &(*last)->next;
    }
}

bool cs_parse_rule(cs_context *context, const char *source, cs_parsed_rule *rule) {
    *rule = (cs_parsed_rule){0};
    parser p = {context, source, source, &rule->columns, 0};
    if (strlen(source) > CARTSUM_MAX_RULE_BYTES)
        return fail_here(&p, "a rule may have at most a million bytes");
    if (is_at_end(&p)) return true;
    cs_rule_term **right = take_side(&p, false, &rule->terms);
    if (!right) return false;
    const char *sign = p.at;
    rule->relation = take_relation(&p);
    if (!(rule->relation & CS_EQUAL)) {
        p.at = sign;
        return fail_here(&p, rule->relation ? "a rule compares only by <=, >= or ="
                                            : "expected <=, >=, =, + or -");
    }
    if (!take_side(&p, true, right)) return false;
    if (take_keyword(&p, "per") && !(rule->per = take_column(&p))) return false;
    return is_at_end(&p) || fail_here(&p, rule->per ? "expected the end of the rule" NEEDS_QUOTES
                                                    : "expected per, +, - or the end of the rule");
}
