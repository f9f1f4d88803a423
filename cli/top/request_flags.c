/* The flags that say which combinations are allowed. */
#include "core/memory.h"
#include "read/numeral.h"
#include "top/top.h"

cartsum_request request = CARTSUM_REQUEST_INIT;
const char *prior_path;

static cartsum_pick *picks;
static size_t pick_capacity;
static uint64_t set_size = CARTSUM_ANY_SIZE;

typedef struct total_range {
    cartsum_budget budget;
    double low, high;
} total_range;

static const char **weights;
static total_range *totals;
static size_t weight_count, total_count;

/* ---- Picks ---- */

static void parse_end(const flag *self, text digits, uint64_t *target) {
    flag end = *self;
    end.target = target;
    if (trimmed(digits).length) parse_count(&end, string_of(trimmed(digits)));
}

static void add_pick(const flag *self, const char *argument, text name, text counts) {
    uint64_t ends[] = {0, SIZE_MAX};
    const char *colon = memchr(counts.bytes, ':', counts.length);
    if (!trimmed(counts).length)
        fail_flag(self, argument, "a count, such as 6, 2:3 or QB=1,RB=2:3");
    parse_end(self, colon ? text_between(counts.bytes, colon) : counts, &ends[0]);
    parse_end(self, colon ? text_between(colon + 1, text_end(counts)) : counts, &ends[1]);
    if (ends[0] > ends[1]) fail_flag(self, argument, "the lesser count first, as in 2:3");
    request.picks = picks = reserve(picks, &pick_capacity, request.pick_count + 1, sizeof *picks);
    picks[request.pick_count++] = (cartsum_pick){name.length ? name : (text){0}, ends[0], ends[1]};
    if (request.pick_count > 1 && (!name.length || !picks->group.length))
        fail_usage("--pick takes either one count for every group, or NAME=COUNT for each");
}

/* An entry ends at the first comma after its =, so a name may hold commas. */
static void parse_pick(const flag *self, const char *argument) {
    const char *rest = argument;
    do {
        const char *equals = strchr(rest, '=');
        const char *counts = equals ? equals + 1 : rest;
        const char *end = counts + strcspn(counts, ",");
        if (!equals && *end) fail_flag(self, argument, "the groups' names, as in QB=1,RB=2:3");
        for (const char *at = counts; at < end; at++) {
            if (*at == '=') counts = at + 1;
        }
        text name = text_between(rest, equals ? counts - 1 : rest);
        add_pick(self, argument, trimmed(name), text_between(counts, end));
        rest = *end ? end + 1 : end;
    } while (*rest);
}

/* ---- Budgets ---- */

static void parse_weight(const flag *self, const char *argument) {
    (void)self;
    weights = resize(weights, weight_count + 1, sizeof *weights);
    weights[weight_count++] = argument;
}

static const char *read_end(const flag *self, text end, double *value) {
    numeral n;
    if (!scan_numeral(trimmed(end), DECIMAL_POINT, &n) || !numeral_real(&n, value))
        fail_flag(self, string_of(end), "a number");
    return plain_spelling(&n);
}

static void parse_total(const flag *self, const char *argument) {
    const char *colon = strchr(argument, ':');
    text whole = text_of(argument);
    total_range range = {.low = -INFINITY, .high = INFINITY};
    if (colon != argument)
        range.budget.low =
            read_end(self, colon ? text_between(argument, colon) : whole, &range.low);
    if (!colon || colon[1])
        range.budget.high = read_end(self, colon ? text_of(colon + 1) : whole, &range.high);
    if (range.low > range.high) fail_flag(self, argument, "LO at most HI");
    totals = resize(totals, total_count + 1, sizeof *totals);
    totals[total_count++] = range;
}

/* The last weight counts, and the last of each end that a --total gives. */
static cartsum_budget one_budget(bool weights_differ) {
    cartsum_budget budget = {0};
    for (size_t i = 0; i < total_count; i++) {
        if (totals[i].budget.low) budget.low = totals[i].budget.low;
        if (totals[i].budget.high) budget.high = totals[i].budget.high;
    }
    reading.weight = weights[weight_count - 1];
    if (weights_differ)
        notice("--weight is repeated with one --total, and only its last value counts: %s",
               quoted(text_of(reading.weight)));
    if (total_count > 1) {
        notice("--total is repeated for one --weight, and only the last of each end counts: %s:%s",
               budget.low ? budget.low : "", budget.high ? budget.high : "");
    }
    return budget;
}

static void finish_budgets(void) {
    static cartsum_budget budget;
    bool weights_differ = false;
    for (size_t i = 1; i < weight_count; i++) weights_differ |= strcmp(weights[i], *weights) != 0;
    if (weights_differ && total_count + flag_given("prior") > 1)
        fail_usage("there can be only one budget; keep one --weight with its --total or --prior");
    budget = one_budget(weights_differ);
    request.budgets = &budget;
    request.budget_count = 1;
}

const flag request_flags[] = {
    {"pick", 0, "COUNTS", parse_pick, NULL,
     "take so many different options from each group: 6, 2:3, or QB=1,RB=2:3 for every "
     "group; " REPEATABLE " groups"},
    {"size", 0, "N", parse_count, &set_size, "take N options in all"},
    {"weight", 0, "COLUMN", parse_weight, NULL,
     "the column of whole-number weights, in the long layout; " REPEATABLE},
    {"total", 0, "LO:HI", parse_total, NULL,
     "allow only these total weights; either end may be left out, and one number means exactly "
     "that; " REPEATABLE},
    {"prior", 0, "FILE", parse_string, &prior_path,
     "lines of a total weight and a term to add; other totals are forbidden"},
    {0},
};

void finish_request_flags(void) {
    if (flag_given("weight") != (flag_given("total") || flag_given("prior")))
        fail_usage("--weight goes together with --total or --prior");
    if (weight_count > 0) finish_budgets();
    request.set_size = set_size;
    reading.one_list_ok = request.pick_count ? !picks->group.length : flag_given("size");
}
