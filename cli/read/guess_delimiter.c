/* The first lines are split by each delimiter in turn. A line counts for a delimiter if it yields a
 * number, and against it if it yields numbers stuck together. The rarer character wins a tie.
 *
 * Commas and spaces also occur inside numbers, so their wins get a second look. */
#include "read/table_inside.h"

#include <limits.h>

#include "core/byte_buffer.h"
#include "read/numeral.h"

/* The first lines of a file. */
typedef struct excerpt {
    const char *name, *start;
    size_t first_line;
    const read_options *options;
} excerpt;

/* The cells that still hold a comma, or a space, when another character is the delimiter. */
typedef struct undivided_cells {
    size_t numbers, others;
    size_t thousands;      /* numbers in which it could separate thousands */
    size_t full_thousands; /* those that start with three digits, as separate numbers might */
    size_t cents;          /* numbers with two digits after it */
    bool inseparable;      /* one would fall into pieces that nobody writes, such as 050 */
    text example;
} undivided_cells;

/* What comes of splitting the excerpt at one delimiter. */
typedef struct delimiter_trial {
    size_t cells, numbers;
    size_t data_lines, split_data_lines;
    size_t header_width; /* of the last line of text above the numbers */
    bool splits, fits_header;
    bool has_wide_gap; /* between two cells, more than the one character of a delimiter */
    int score;
    undivided_cells commas, spaces;
} delimiter_trial;

static void note_undivided(undivided_cells *seen, text cell, cell_kind kind, char character) {
    const char *at = memchr(cell.bytes, character, cell.length);
    if (!at) return;
    bool heads_series = !seen->numbers && same_text(cell, text_of(",0")); /* as pandas saves one */
    if (kind != CELL_NUMBER || heads_series) {
        seen->others++;
        return;
    }
    if (seen->numbers++ == 0) seen->example = cell;
    numeral n;
    bool grouped = scan_numeral(cell, DECIMAL_POINT, &n);
    if (!grouped) scan_numeral(cell, DECIMAL_COMMA, &n);
    grouped = grouped || character == ' ';
    seen->thousands += grouped;
    seen->full_thousands += grouped && at - n.whole.bytes == 3;
    seen->cents += !grouped && n.fraction.length == 2;
    seen->inseparable |= n.currency.length > 0;
    for (; at < text_end(cell); at++)
        seen->inseparable |= *at == character && at[1] == '0' && is_digit(at[2]);
}

/* As in "1;2". The space before a unit, as in "5 mg", is no sign of that, nor is a date's. */
static bool has_numbers_stuck_together(text cell) {
    if (has_any(cell, ":/")) return false;
    if (has_any(cell, ",;|\t")) return true;
    while (cell.length && !is_digit(text_end(cell)[-1])) cell.length--;
    return has_any(cell, " ");
}

static const char *try_line(delimiter_trial *result, const char *at, delimiter between) {
    size_t width = 0;
    size_t numbers = 0;
    bool stuck = false;
    scanned_cell c = {.next = at};
    for (; !c.last && width < EXCERPT_LINE_CELLS; width++) {
        c = scan_cell(c.next, between);
        cell_kind kind = cell_kind_of(c.cell);
        numbers += kind == CELL_NUMBER;
        result->has_wide_gap |=
            !c.last && (c.next > text_end(c.cell) + c.quoted + 1 || c.next[-1] == '\t');
        if (c.quoted) continue;
        stuck |= kind == CELL_MALFORMED && has_numbers_stuck_together(c.cell);
        note_undivided(&result->commas, c.cell, kind, ',');
        if (kind == CELL_NUMBER) note_undivided(&result->spaces, c.cell, kind, ' ');
    }
    result->score += (numbers > 0) - stuck;
    result->cells += width;
    result->numbers += numbers;
    result->splits |= width > 1;
    if (numbers) {
        result->data_lines++;
        result->split_data_lines += width > 1;
        result->fits_header &= width == result->header_width;
    } else if (!result->data_lines && (width > 1 || c.cell.length)) {
        result->header_width = width;
    }
    return c.last ? c.next : next_line(c.next);
}

static bool is_skipped(const char *line, const read_options *options) {
    char first = *after_spaces(line);
    return first == '\n' || (first == '#' && options->comments != NO);
}

/* A copy of the first lines, each cut short, so that guessing takes no longer for a wide file. */
static const char *copy_first_lines(const char *at, const read_options *options) {
    byte_buffer copy = {0};
    for (size_t lines = 0, bytes = 0; *at && lines < EXCERPT_LINES && bytes < EXCERPT_BYTES;) {
        const char *next = next_line(at);
        text line = {at, min_size((size_t)(next - at) - 1, EXCERPT_LINE_BYTES)};
        append_text(&copy, line);
        append_text(&copy, text_of("\n"));
        if (!is_skipped(at, options)) {
            lines++;
            bytes += line.length;
        }
        at = next;
    }
    append_text(&copy, (text){"", 1});
    return copy.bytes;
}

static delimiter_trial try_delimiter(const excerpt *s, delimiter between) {
    delimiter_trial result = {.fits_header = true};
    for (const char *at = s->start; *at;)
        at = is_skipped(at, s->options) ? next_line(at) : try_line(&result, at, between);
    return result;
}

static const char *excerpt_place(const excerpt *s, text cell) {
    size_t line = s->first_line;
    for (const char *at = s->start; at < cell.bytes; at++) line += *at == '\n';
    return formatted("%s, line %zu: %s", s->name, line, quoted(cell));
}

/* Whether `own`, a comma or a space, separates cells or stands inside numbers, when the file reads
 * just as well under `other`. */
static bool character_divides(const excerpt *s, const delimiter_trial *joined, delimiter own,
                              delimiter other) {
    const undivided_cells *seen = own == DELIMITER_COMMA ? &joined->commas : &joined->spaces;
    if (seen->others || !seen->numbers) return true;
    if (seen->inseparable) return false;
    bool thousands = seen->thousands == seen->numbers;
    if (own == DELIMITER_COMMA && s->options->decimal == DECIMAL_COMMA) return false;
    if (!thousands && (s->options->decimal == DECIMAL_POINT || s->options->layout == LAYOUT_ROWS))
        return true;

    const char *apart = own == DELIMITER_COMMA ? "--delimiter comma" : "--delimiter space";
    const char *together = other == DELIMITER_NONE ? "--delimiter none" : "--delimiter space";
    if (!thousands) together = "--decimal comma";
    bool like_grid = thousands ? seen->full_thousands == joined->data_lines
                               : seen->cents < seen->numbers || seen->numbers < 3;
    if (!like_grid || other != DELIMITER_NONE || joined->header_width) {
        fail("%s could be one number or more; add %s for one, or %s for more",
             excerpt_place(s, seen->example), together, apart);
    }
    notice("%s is read as separate numbers; add %s to confirm, or %s if it is one",
           excerpt_place(s, seen->example), apart, together);
    return true;
}

/* Wide gaps alone separate the cells, if every line has one and no number is lost by it. */
static delimiter choose_spacing(const excerpt *s, const delimiter_trial *trials) {
    const delimiter_trial *narrow = &trials[DELIMITER_SPACE];
    const delimiter_trial *wide = &trials[DELIMITER_ALIGNED];
    /* A quoted cell ends at any gap, so R's write.table would seem to be aligned. */
    if (*s->start == '"' && !narrow->has_wide_gap) return DELIMITER_SPACE;
    if (wide->score < narrow->score || wide->cells == narrow->cells ||
        wide->split_data_lines < narrow->split_data_lines || !wide->splits) {
        return DELIMITER_SPACE;
    }
    if (wide->numbers == narrow->numbers || wide->fits_header || wide->spaces.inseparable)
        return DELIMITER_ALIGNED;
    fail("%s: the gaps are of different widths, so a single space may or may not separate cells; "
         "add --delimiter space if it does, or --delimiter aligned if not",
         s->name);
}

/* Units and addresses, as in "5 mg" or "12,5 kg", can give a space or a comma the best score. A
 * rarer delimiter still wins if it alone cuts the header and every row into as many cells. */
static delimiter prefer_fitting_header(const delimiter_trial *trials, delimiter best) {
    if (trials[best].fits_header && trials[best].header_width > 1) return best;
    for (delimiter each = DELIMITER_TAB; each < best && each <= DELIMITER_COMMA; each++) {
        const delimiter_trial *trial = &trials[each];
        if (trial->fits_header && trial->header_width > 1 && trial->data_lines &&
            trial->data_lines >= trials[best].data_lines / 2) {
            return each;
        }
    }
    return best;
}

delimiter guess_delimiter(const char *name, const char *start, size_t first_line,
                          const read_options *options) {
    const excerpt s = {name, copy_first_lines(start, options), first_line, options};
    delimiter_trial trials[DELIMITER_NONE + 1];
    delimiter best = DELIMITER_NONE;
    int best_score = INT_MIN;
    for (delimiter each = DELIMITER_TAB; each <= DELIMITER_NONE; each++) {
        trials[each] = try_delimiter(&s, each);
        if ((trials[each].splits || each == DELIMITER_NONE) && trials[each].score > best_score) {
            best = each;
            best_score = trials[each].score;
        }
    }
    best = prefer_fitting_header(trials, best);
    best_score = trials[best].score;
    bool one_column = trials[DELIMITER_NONE].score == best_score;
    if (best == DELIMITER_COMMA) {
        delimiter other = one_column ? DELIMITER_NONE : DELIMITER_SPACE;
        if (trials[other].score < best_score || character_divides(&s, &trials[other], best, other))
            return best;
        best = other;
    }
    if (best != DELIMITER_SPACE) return best;
    if (one_column && (!trials[best].split_data_lines ||
                       !character_divides(&s, &trials[DELIMITER_NONE], best, DELIMITER_NONE))) {
        return DELIMITER_NONE;
    }
    return choose_spacing(&s, trials);
}
