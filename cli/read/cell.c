/* Cells as RFC 4180 has them, with allowance for spaces around quotes and for stray quotes. */
#include "read/cell.h"

#include "read/numeral.h"
#include "read/tuning.h"

static const char missing_words[] =
    "na|n/a|n.a.|nan|-nan|+nan|<na>|null|\\n|none|missing|-|--|?|.|\xE2\x80\x93|\xE2\x80\x94";

bool is_spreadsheet_error(text cell) {
    return cell.length && *cell.bytes == '#' &&
           is_one_of(cell, "#n/a|#nv|#value!|#ref!|#div/0!|#name?|#num!|#null!|#spill!|#calc!");
}

/* In the pattern, 9 stands for any digit. */
static bool starts_like(text cell, const char *pattern) {
    for (size_t i = 0; pattern[i]; i++) {
        if (i == cell.length) return false;
        if (pattern[i] == '9' ? !is_digit(cell.bytes[i]) : cell.bytes[i] != pattern[i])
            return false;
    }
    return true;
}

bool is_date_or_time(text cell) {
    return starts_like(cell, "9999-99-99") || starts_like(cell, "99:99") ||
           starts_like(cell, "9:99") || starts_like(cell, "99/99/99") ||
           starts_like(cell, "99.99.9999");
}

cell_kind cell_kind_of(text cell) {
    if (!cell.length) return CELL_BLANK;
    if (is_numeral(cell)) return CELL_NUMBER;
    if (is_one_of(cell, missing_words) || is_spreadsheet_error(cell)) return CELL_MISSING;
    size_t digits = 0;
    size_t letters = 0;
    while (cell.length) {
        uint32_t c = cs_take_character(&cell);
        if (is_within(c, 0xFF01, 0xFF5E)) c -= 0xFF01 - '!'; /* full-width forms */
        bool letter = c < 0x80 ? is_letter((char)c) : c >= 0xC0 && (c < 0x2000 || c > 0x2BFF);
        if (letter && !digits) return CELL_TEXT;
        letters += letter;
        digits += c < 0x80 && is_digit((char)c);
    }
    return digits && letters <= 2 && letters <= digits ? CELL_MALFORMED : CELL_TEXT;
}

char delimiter_symbol(delimiter between) {
    static const char symbols[DELIMITER_NONE + 1] = {[DELIMITER_TAB] = '\t',
                                                     [DELIMITER_SEMICOLON] = ';',
                                                     [DELIMITER_PIPE] = '|',
                                                     [DELIMITER_COMMA] = ',',
                                                     [DELIMITER_SPACE] = ' '};
    return symbols[between];
}

#define ENDS(between) (1U << (between))

/* For each byte, the delimiters under which a cell may end at it. */
static const unsigned char may_end[256] = {
    ['\n'] = 0xFF,
    ['#'] = 0xFF,
    ['\t'] = ENDS(DELIMITER_TAB) | ENDS(DELIMITER_SPACE) | ENDS(DELIMITER_ALIGNED),
    [';'] = ENDS(DELIMITER_SEMICOLON),
    ['|'] = ENDS(DELIMITER_PIPE),
    [','] = ENDS(DELIMITER_COMMA),
    [' '] = ENDS(DELIMITER_SPACE) | ENDS(DELIMITER_ALIGNED),
};

static const char *after_blanks(const char *at, delimiter between) {
    while (*at == ' ' || (*at == '\t' && between != DELIMITER_TAB)) at++;
    return at;
}

static bool starts_remark(const char *at) {
    return at[0] == '#' && (at[1] == ' ' || at[1] == '\n');
}

static bool is_amount(const char *begin, const char *end) {
    return end - begin <= MAX_AMOUNT_BYTES && is_numeral(trimmed(text_between(begin, end)));
}

/* "12.50 EUR" and "$ 12.50" are one cell, even where spaces separate cells. */
static bool space_joins_currency(const char *begin, const char *space) {
    if (is_currency(text_between(begin, space))) return is_digit(space[1]) || space[1] == '-';
    if (is_digit(space[1]) || space[1] == '-') return false;
    const char *end = space + 1 + strcspn(space + 1, " \t\n");
    return is_currency(text_between(space + 1, end)) && is_amount(begin, end);
}

static bool ends_cell(const char *begin, const char *at, delimiter between) {
    if (*at == '#') return at > begin && at[-1] == ' ' && starts_remark(at) && is_amount(begin, at);
    if (*at != ' ') return true;
    if (between == DELIMITER_ALIGNED) return at[1] == ' ' || at[1] == '\t';
    return !space_joins_currency(begin, at);
}

static const char *plain_end(const char *begin, delimiter between) {
    for (const char *at = begin;; at++) {
        while (!(may_end[(unsigned char)*at] & ENDS(between))) at++;
        if (ends_cell(begin, at, between)) return at;
    }
}

static const char *closing_quote(const char *at) {
    while ((at = strchr(at + 1, '"')) && at[1] == '"') at++;
    return at;
}

static text quickly_trimmed(const char *begin, const char *end) {
    bool clean = begin < end && (signed char)*begin > ' ' && (signed char)end[-1] > ' ';
    return clean ? text_between(begin, end) : trimmed(text_between(begin, end));
}

static scanned_cell finish_cell(const char *begin, const char *end, const char *after,
                                delimiter between) {
    if (splits_at_spaces(between)) after = after_blanks(after, between);
    if (starts_remark(after)) after = strchr(after, '\n');
    bool last = *after == '\n';
    return (scanned_cell){.cell = quickly_trimmed(begin, end),
                          .last = last,
                          .next = after + (last || !splits_at_spaces(between))};
}

/* False if the quotes turn out to be part of the text, as in: "Best" bolts */
static bool scan_quoted(const char *open, delimiter between, scanned_cell *result) {
    const char *close = closing_quote(open);
    if (close) {
        const char *after = after_blanks(close + 1, between);
        if (*after == '\n' ||
            (splits_at_spaces(between) ? after > close + 1 : *after == delimiter_symbol(between))) {
            *result = finish_cell(open + 1, close, after, between);
            result->quoted = true;
            return true;
        }
        if (!memchr(open, '\n', (size_t)(close - open))) return false;
    }
    *result = (scanned_cell){
        .cell = {open, 0}, .last = true, .unclosed = true, .next = strchr(open, '\0')};
    return true;
}

scanned_cell scan_cell(const char *at, delimiter between) {
    at = after_blanks(at, between);
    scanned_cell result;
    if (*at == '"' && scan_quoted(at, between, &result)) return result;
    const char *end = plain_end(at, between);
    return finish_cell(at, end, end, between);
}
