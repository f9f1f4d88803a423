/* top --weight: the best tuples among those whose total weight is in a range or has a term. */
#include <cartsum/inference.h>
#include <inttypes.h>

#include "core/memory.h"
#include "core/name_index.h"
#include "core/progress.h"
#include "read/headings.h"
#include "select/ranks.h"
#include "select/request_checks.h"

#define RESCALE "rescale the weights to whole units, such as grams for kilograms"

static cartsum_prior prior = CARTSUM_PRIOR_INIT;
static const char *prior_path;
static const char *other_weight; /* an earlier --weight, if it named another column */
static size_t rule_count;        /* of --total and --prior together */

static void refuse_two_budgets(void) {
    if (!other_weight || rule_count < 2) return;
    fail_usage("there can be only one budget, but --weight names both %s and %s; keep one --weight "
               "with its --total or --prior",
               quoted(text_of(other_weight)), quoted(text_of(reading.weight)));
}

static void parse_weight(const flag *self, const char *argument) {
    if (reading.weight && strcmp(reading.weight, argument) != 0) other_weight = reading.weight;
    parse_string(self, argument);
    refuse_two_budgets();
}

static void parse_prior(const flag *self, const char *argument) {
    parse_string(self, argument);
    rule_count++;
    refuse_two_budgets();
}

static void parse_total(const flag *self, const char *argument) {
    prior = (cartsum_prior)CARTSUM_PRIOR_INIT;
    const char *colon = strchr(argument, ':');
    const char *ends[] = {colon ? string_of(text_between(argument, colon)) : argument,
                          colon ? colon + 1 : argument};
    int64_t *targets[] = {&prior.low, &prior.high};
    for (size_t i = 0; i < 2; i++) {
        flag end = *self;
        end.target = targets[i];
        if (*ends[i] || !colon) parse_whole(&end, ends[i]);
    }
    if (prior.low > prior.high) fail_flag(self, argument, "LO at most HI");
    rule_count++;
    refuse_two_budgets();
}

const flag prior_flags[] = {
    {"weight", 0, "COLUMN", parse_weight, &reading.weight,
     "the column of whole-number weights, in the long layout"},
    {"total", 0, "LO:HI", parse_total, NULL,
     "allow only these total weights; either end may be left out, and one number means exactly "
     "that"},
    {"prior", 0, "FILE", parse_prior, &prior_path,
     "lines of a total weight and a term to add; other totals are forbidden"},
    {0},
};

/* The library refuses a repeated total too, but can't name its line. */
static void refuse_repeats(const series *cells, const int64_t *totals) {
    name_index seen = {0};
    for (size_t i = 0; i < cells->length; i++) {
        size_t first = index_name(&seen, (text){(const char *)&totals[i], sizeof *totals});
        if (first == i) continue;
        fail_at(cells->table, series_row(cells, i), NO_COLUMN,
                "the total %" PRId64 " already has a term, at %s", totals[i],
                cell_place(cells->table, series_row(cells, first), NO_COLUMN));
    }
    release_index(&seen);
}

#define TERM_WORDS "term|prior"

static bool names_terms(text heading) {
    return names_prices(heading) ||
           heading_has_word(heading, TERM_WORDS "|penalty|bonus|postage|shipping|surcharge");
}

/* The heading of the weights is surer than "total", which may also mean the total to pay. */
static size_t find_totals(const table *t, text weights) {
    for (size_t column = 0; weights.length && column < table_columns(t); column++) {
        if (same_letters(table_heading(t, column), weights)) return column;
    }
    size_t column = find_column(t, "weight|total weight");
    return column == NO_COLUMN ? find_column(t, "total") : column;
}

static void notice_doubtful_order(const table *t, size_t totals, size_t terms) {
    text total_heading = table_heading(t, totals);
    bool only_by_total = totals > terms && is_one_of(total_heading, "total");
    if (names_terms(table_heading(t, terms)) || !(only_by_total || names_terms(total_heading)))
        return;
    notice("%s: %s is read as the total weight, and %s as its term; if it is the other way round, "
           "change the headings to total and term",
           table_name(t), column_title(t, totals), column_title(t, terms));
}

/* The totals, then the terms: in that order, unless the headings say otherwise. An index beside
 * two columns is left out, and beside one it is the totals. */
static void choose_columns(const table *t, text weights, series *both) {
    size_t terms = find_column(t, TERM_WORDS);
    size_t totals = terms == NO_COLUMN ? NO_COLUMN : find_column(t, "total");
    if (totals == NO_COLUMN) totals = find_totals(t, weights);
    if (totals == NO_COLUMN || terms == NO_COLUMN || totals == terms) {
        size_t first = table_columns(t) - min_size(2, table_columns(t));
        if (table_columns(t) < 2 || first > table_index_columns(t)) {
            fail("%s: a prior needs two columns, a total weight and its term, or else the headings "
                 "total and term",
                 table_name(t));
        }
        bool swapped = totals == first + 1 || terms == first;
        totals = first + swapped;
        terms = first + !swapped;
        notice_doubtful_order(t, totals, terms);
    }
    both[0] = whole_column(t, totals);
    both[1] = whole_column(t, terms);
}

/* Sets the prior's totals, and returns the cells of its terms. */
static series read_prior_file(const array_set *arrays) {
    read_options plain = {.encoding = reading.encoding,
                          .delimiter = reading.delimiter,
                          .decimal = reading.decimal,
                          .comments = reading.comments,
                          .side_file = true,
                          .layout = LAYOUT_ROWS};
    const table *t = read_table(prior_path, &plain);
    check_columns(t);
    series both[2];
    choose_columns(t, table_heading(arrays->cells->table, arrays->origins->weights), both);
    if (reading.drop_missing) drop_missing(both, 2);
    prior.totals = read_integers(&both[0], &plain, RESCALE);
    refuse_repeats(&both[0], prior.totals);
    prior.total_count = both[0].length;
    if (is_verbose()) {
        notice("read %zu total%s from %s (totals from %s, terms from %s)", prior.total_count,
               prior.total_count == 1 ? "" : "s", table_name(t), column_title(t, both[0].fixed),
               column_title(t, both[1].fixed));
    }
    return both[1];
}

void allowed_totals(int64_t *low, int64_t *high) {
    *low = prior.low;
    *high = prior.high;
}

const int64_t *const *read_weights(const array_set *arrays) {
    const int64_t **weights = allocate(arrays->count, sizeof *weights);
    for (size_t array = 0; array < arrays->count; array++) {
        series cells = arrays->cells[array];
        cells.fixed = arrays->origins[array].weights;
        weights[array] = read_integers(&cells, &reading, RESCALE);
    }
    return weights;
}

/* Returns how many results the stream gave within the limit, skipped ones included. */
static uint64_t list_stream(const problem *p, const rank_request *asked,
                            cartsum_prior_stream *stream) {
    uint64_t wanted = asked->k == UNKNOWN_ROWS ? UINT64_MAX : asked->skip + asked->k;
    batch b = allocate_batch(p, asked->detail, min_size(wanted, batch_capacity(p, asked->detail)));
    sum_limit limit =
        asked->limit ? read_limit(p, asked->limit) : (sum_limit){.admits_none = false};
    listing *l = open_listing(p, asked, UNKNOWN_ROWS, prior.weights);
    uint64_t done = 0;
    while (done < wanted) {
        report_overall_progress(done, wanted == UINT64_MAX ? 0 : wanted);
        size_t k = next_batch_size(&b, done, wanted);
        size_t got = 0;
        cartsum_error error;
        check_call(p, cartsum_prior_next(stream, k, b.sums, b.positions, &got, &error), &error);
        while (asked->limit && got && !admits(p, limit, b.sums[got - 1])) got--;
        list_batch(l, &b, min_size(got, asked->skip - min_size(asked->skip, done)), got);
        done += got;
        if (got < k) break;
    }
    close_listing(l);
    return done;
}

void list_under_prior(problem *p, const rank_request *asked) {
    series terms = prior_path ? read_prior_file(&p->arrays) : (series){0};
    read_problem_values(p, prior_path ? &terms : NULL);
    if (prior_path) prior.terms = p->arrays.values.arrays[p->arrays.count].values;
    prior.weights = read_weights(&p->arrays);

    cartsum_prior_stream *stream = NULL;
    cartsum_error error;
    cartsum_status status = cartsum_prior_open(&p->input, &prior, &p->options, &stream, &error);
    /* A position that is in no array is that of a term. */
    if (status != CARTSUM_OK && error.array == CARTSUM_NOWHERE && error.position < terms.length)
        fail_at(terms.table, series_row(&terms, error.position), NO_COLUMN, "%s", error.message);
    check_call(p, status, &error);
    uint64_t found = list_stream(p, asked, stream);
    if (found == 0 && asked->k > 0) {
        notice("no combination has an allowed total weight%s%s",
               asked->limit ? " and is within the limit" : "",
               exact_total_advice(prior.low, prior.high));
    } else if (found <= asked->skip) {
        explain_no_rows(asked);
    }
    cartsum_prior_close(stream);
}
