/* top --weight: the best tuples among those whose total weight is in a range or has a term. */
#include <cartsum/inference.h>
#include <inttypes.h>

#include "core/memory.h"
#include "core/name_index.h"
#include "core/progress.h"
#include "select/ranks.h"

#define RESCALE "rescale the weights to whole units, such as grams for kilograms"

static cartsum_prior prior = CARTSUM_PRIOR_INIT;
static const char *prior_path;

static void parse_total(const flag *self, const char *argument) {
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
}

const flag prior_flags[] = {
    {"weight", 0, "COLUMN", parse_string, &reading.weight,
     "the column of whole-number weights, in the long layout"},
    {"total", 0, "LO:HI", parse_total, NULL,
     "allow only these total weights; either end may be left out"},
    {"prior", 0, "FILE", parse_string, &prior_path,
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

/* The totals, then the terms: in that order, unless the headings say otherwise. */
static void choose_columns(const table *t, series *both) {
    size_t totals = find_column(t, "total|weight|total weight");
    size_t terms = find_column(t, "term|prior");
    if (totals == NO_COLUMN) totals = find_column(t, reading.weight);
    if (totals == NO_COLUMN || terms == NO_COLUMN || totals == terms) {
        if (table_columns(t) != 2) {
            fail("%s: a prior needs two columns, a total weight and its term, or else the headings "
                 "total and term",
                 table_name(t));
        }
        totals = totals == 1 || terms == 0;
        terms = !totals;
    }
    both[0] = whole_column(t, totals);
    both[1] = whole_column(t, terms);
}

/* Sets the prior's totals, and returns the cells of its terms. */
static series read_prior_file(void) {
    read_options plain = {.encoding = reading.encoding,
                          .delimiter = reading.delimiter,
                          .decimal = reading.decimal,
                          .comments = reading.comments,
                          .layout = LAYOUT_ROWS};
    const table *t = read_table(prior_path, &plain);
    check_columns(t);
    series both[2];
    choose_columns(t, both);
    if (reading.drop_missing) drop_missing(both, 2);
    prior.totals = read_integers(&both[0], &plain, RESCALE);
    refuse_repeats(&both[0], prior.totals);
    prior.total_count = both[0].length;
    return both[1];
}

static const int64_t *const *read_weights(const array_set *arrays) {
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
    series terms = prior_path ? read_prior_file() : (series){0};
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
    if (list_stream(p, asked, stream) == 0 && asked->k > 0) {
        notice("no combination has an allowed total weight%s",
               asked->limit ? " and is within the limit" : "");
    }
    cartsum_prior_close(stream);
}
