/* The library's rows list a set's positions in all the arrays end to end. The output has a column
 * for each place that an array can fill, so each row is dealt out to those. */
#include "picks/sets.h"

#include "core/memory.h"
#include "core/progress.h"
#include "picks/pick_flags.h"
#include "select/ranks.h"
#include "select/request_checks.h"

enum {
    /* The positions in a batch that are fetched only to check their labels: a few megabytes. */
    MAX_CHECKED_POSITIONS = 1 << 20
};

typedef struct set_stream {
    const problem *p;
    cartsum_choose_stream *stream;
    size_t *places; /* by array */
    size_t width;   /* of the library's rows */
    uint32_t *rows;
    label_check *labels; /* NULL once there is nothing more to say of them */
} set_stream;

static void check_search(const problem *p, cartsum_status status, const cartsum_error *error) {
    int64_t low = 0;
    int64_t high = 0;
    allowed_totals(&low, &high);
    if (status == CARTSUM_BAD_INPUT && strstr(error->message, "no set has a total weight"))
        fail("%s%s", error->message, exact_total_advice(low, high));
    check_call(p, status, error);
}

/* The most options that a set can have from each array. */
static size_t *count_places(const problem *p, const cartsum_picks *picks) {
    size_t spare = picks->set_size;
    for (size_t array = 0; array < p->arrays.count; array++) spare -= picks->least[array];
    size_t *places = allocate(p->arrays.count, sizeof *places);
    for (size_t array = 0; array < p->arrays.count; array++) {
        size_t most = min_size(picks->most[array], p->input.arrays[array].length);
        places[array] = min_size(most, picks->least[array] + spare);
    }
    return places;
}

/* Decimals whose sums could leave int64 become doubles, as they do without --pick. */
static set_stream open_sets(problem *p, const cartsum_picks *picks) {
    set_stream s = {.p = p, .width = cartsum_choose_width(&p->input, picks)};
    cartsum_error error;
    cartsum_status status = cartsum_choose_open(&p->input, picks, &p->options, &s.stream, &error);
    if (status == CARTSUM_OVERFLOW && p->arrays.values.type.scale && reading.type == TYPE_AUTO) {
        convert_to_reals(&p->arrays.values);
        p->input = input_of(&p->arrays.values);
        status = cartsum_choose_open(&p->input, picks, &p->options, &s.stream, &error);
    }
    check_search(p, status, &error);
    s.places = count_places(p, picks);
    s.labels = open_label_check(&p->arrays);
    return s;
}

/* Returns the end of what it wrote. */
static uint32_t *deal_row(const set_stream *s, const uint32_t *row, uint32_t *out) {
    const uint32_t *row_end = row + s->width;
    size_t first = 0;
    for (size_t array = 0; array < s->p->arrays.count; array++) {
        size_t end = first + s->p->input.arrays[array].length;
        for (size_t place = 0; place < s->places[array]; place++)
            *out++ = row < row_end && *row < end ? (uint32_t)(*row++ - first) : CARTSUM_NO_OPTION;
        first = end;
    }
    return out;
}

static size_t next_sets(const set_stream *s, size_t k, number *sums, uint32_t *positions) {
    size_t got = 0;
    cartsum_error error;
    uint32_t *rows = positions || s->labels ? s->rows : NULL;
    check_call(s->p, cartsum_choose_next(s->stream, k, sums, rows, &got, &error), &error);
    for (size_t i = 0; positions && i < got; i++)
        positions = deal_row(s, s->rows + i * s->width, positions);
    return got;
}

/* Finds the ranks that are sure to be needed, in one search, and returns how many rows that gives.
 * It also shows an impossible request before anything is written. */
static uint64_t count_rows(const set_stream *s, const rank_request *asked) {
    bool open_ended = asked->k == UNKNOWN_ROWS || asked->limit;
    size_t wanted = open_ended ? 1 : asked->skip + asked->k;
    size_t found = 0;
    cartsum_error error;
    check_search(s->p, cartsum_choose_peek(s->stream, wanted, &found, &error), &error);
    return open_ended ? UNKNOWN_ROWS : found - min_size(found, asked->skip);
}

/* Returns how many rows it wrote. */
static uint64_t list_stream(set_stream *s, const rank_request *asked, row_layout columns) {
    const problem *p = s->p;
    sum_limit limit =
        asked->limit ? read_limit(p, asked->limit) : (sum_limit){.admits_none = false};
    uint64_t wanted = asked->k == UNKNOWN_ROWS ? UINT64_MAX : asked->skip + asked->k;
    listing *l = open_listing_of(p, asked, count_rows(s, asked), columns);
    batch b = allocate_batch_for(l, wanted);
    if (s->labels && !b.positions)
        b.capacity = min_size(b.capacity, 1 + MAX_CHECKED_POSITIONS / (s->width + 1));
    size_t row_count = b.positions || s->labels ? b.capacity : 0;
    s->rows = resize(NULL, row_count * s->width + 1, sizeof *s->rows);
    uint64_t done = 0;
    while (done < wanted) {
        report_overall_progress(done, wanted == UINT64_MAX ? 0 : wanted);
        bool skipping = done < asked->skip;
        size_t k = next_batch_size(&b, done, skipping ? asked->skip : wanted);
        size_t got = next_sets(s, k, b.sums, skipping ? NULL : b.positions);
        while (asked->limit && got && !admits(p, limit, b.sums[got - 1])) got--;
        if (s->labels && notice_repeated_label(s->labels, s->rows, got, s->width)) s->labels = NULL;
        if (!skipping) list_batch(l, &b, 0, got);
        done += got;
        if (got < k) break;
    }
    close_listing(l);
    return done - min_size(done, asked->skip);
}

void list_sets(problem *p, const rank_request *asked) {
    cartsum_picks picks = picks_for(&p->arrays);
    if (flag_given("weight")) picks.weights = read_weights(&p->arrays);
    allowed_totals(&picks.low, &picks.high);
    set_stream s = open_sets(p, &picks);
    if (list_stream(&s, asked, (row_layout){picks.weights, s.places}) == 0) explain_no_rows(asked);
    cartsum_choose_close(s.stream);
}
