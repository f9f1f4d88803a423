/* The flags that say which combinations are allowed. */
#include "core/memory.h"
#include "read/numeral.h"
#include "top/top.h"

cartsum_request request = CARTSUM_REQUEST_INIT;
const char *prior_path;
column_flags named;

static cartsum_pick *picks;
static size_t pick_capacity;
static uint64_t set_size = CARTSUM_ANY_SIZE;

typedef struct total_range {
    cartsum_budget budget;
    double low, high;
} total_range;

static total_range *totals;
static size_t weight_count, total_count;

/* A rule, or a file of them. */
typedef struct rule_flag {
    const char *argument;
    bool is_file;
} rule_flag;

static rule_flag *rule_flags;
static size_t rule_flag_count, rule_capacity, origin_capacity;
static const char **rules, **rule_origins;
static const char *target_given;
static uint64_t differ, max_uses;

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
    named.weights = resize(named.weights, weight_count + 1, sizeof *named.weights);
    named.weights[weight_count++] = argument;
}

static const char *read_end(const flag *self, text end, double *value) {
    numeral n;
    bool is_number = scan_numeral(trimmed(end), DECIMAL_POINT, &n) ||
                     scan_numeral(trimmed(end), DECIMAL_COMMA, &n);
    if (!is_number || !numeral_real(&n, value)) fail_flag(self, string_of(end), "a number");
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
    *named.weights = named.weights[weight_count - 1];
    if (weights_differ)
        notice("--weight is repeated with one --total, and only its last value counts: %s",
               quoted(text_of(*named.weights)));
    if (total_count > 1) {
        notice("--total is repeated for one --weight, and only the last of each end counts: %s:%s",
               budget.low ? budget.low : "", budget.high ? budget.high : "");
    }
    return budget;
}

/* Several budgets pair each --weight with a --total, in order. */
static void finish_budgets(void) {
    bool weights_differ = false;
    for (size_t i = 1; i < weight_count; i++)
        weights_differ |= strcmp(named.weights[i], *named.weights) != 0;
    bool has_several = weights_differ && total_count + flag_given("prior") > 1;
    if (has_several && (weight_count != total_count || prior_path))
        fail_usage("several budgets need a --total for each --weight, and no --prior");
    cartsum_budget *budgets = allocate(weight_count, sizeof *budgets);
    request.budgets = budgets;
    request.budget_count = has_several ? weight_count : 1;
    for (size_t i = 0; has_several && i < weight_count; i++) budgets[i] = totals[i].budget;
    if (!has_several) *budgets = one_budget(weights_differ);
    reading.weight = *named.weights;
}

/* ---- Rules ---- */

static void parse_rule(const flag *self, const char *argument) {
    rule_flags = resize(rule_flags, rule_flag_count + 1, sizeof *rule_flags);
    rule_flags[rule_flag_count++] = (rule_flag){argument, strcmp(self->name, "rules") == 0};
}

static void add_rule(const char *rule, const char *origin) {
    request.rules = rules = reserve(rules, &rule_capacity, request.rule_count + 1, sizeof *rules);
    rule_origins = reserve(rule_origins, &origin_capacity, request.rule_count + 1, sizeof *rules);
    rules[request.rule_count] = rule;
    rule_origins[request.rule_count++] = origin;
}

const char *rule_origin(size_t rule) { return rule_origins[rule]; }

static void add_rule_file(const char *path) {
    source file = load_source(path);
    if (!is_text_source(&file))
        fail("%s: --rules needs a text file, with one rule a line", file.name);
    decode_source(&file, reading.encoding);
    char *line = file.bytes;
    if (!line[strspn(line, " \t\n")]) notice("%s has no rules", file.name);
    for (size_t line_number = 1; *line; line_number++) {
        char *end = strchr(line, '\n');
        *end = '\0';
        add_rule(line, formatted("%s, line %zu: ", file.name, line_number));
        line = end + 1;
    }
}

static void parse_positive(const flag *self, const char *argument) {
    parse_count(self, argument);
    if (*(uint64_t *)self->target == 0) fail_flag(self, argument, "a whole number of 1 or more");
}

static void tell_reader_of_columns(void) {
    const named_column single[] = {
        {named.times, "--times"}, {named.fee_per, "--fee-per"}, {named.fee, "--fee"}};
    named_column *columns = allocate(request.budget_count + 3, sizeof *columns);
    for (size_t i = 1; i < request.budget_count; i++)
        columns[reading.other_column_count++] = (named_column){named.weights[i], "--weight"};
    for (size_t i = 0; i < 3; i++) {
        if (single[i].name) columns[reading.other_column_count++] = single[i];
    }
    reading.other_columns = columns;
    reading.has_times_flag = true;
    reading.loose_groups_ok = request.slots != NULL;
    reading.one_list_ok = request.pick_count ? !picks->group.length : flag_given("size");
}

const flag request_flags[] = {
    {"pick", 0, "COUNTS", parse_pick, NULL,
     "take so many different options from each group: 6, 2:3, or QB=1,RB=2:3 for every "
     "group; " REPEATABLE " groups"},
    {"size", 0, "N", parse_count, &set_size, "take N options in all"},
    {"slots", 0, "PLACES", parse_string, &request.slots,
     "fill these places, as in QB,RB=2,FLEX; the column of groups lists each option's, as in "
     "RB/FLEX"},
    {"rule", 0, "RULE", parse_rule, NULL,
     "a rule that every result obeys, such as 'count() <= 3 per Club'; " REPEATABLE},
    {"rules", 0, "FILE", parse_rule, NULL, "a file with one rule a line; " REPEATABLE},
    {"times", 0, "COLUMN", parse_string, &named.times, "multiply each value by its quantity"},
    {"fee", 0, "COLUMN", parse_string, &named.fee,
     "add this fee once for each supplier that a result uses"},
    {"fee-per", 0, "COLUMN", parse_string, &named.fee_per,
     "the column that names the suppliers, or whoever charges --fee"},
    {"target", 0, "T", parse_limit, &target_given,
     "rank by distance from T, and then by the number of options"},
    {"differ", 0, "N", parse_positive, &differ,
     "each result differs from every earlier one in N options or more"},
    {"max-uses", 0, "N", parse_positive, &max_uses, "no option is in more than N results"},
    {"weight", 0, "COLUMN", parse_weight, NULL,
     "the column of a budget's weights, in the long layout; " REPEATABLE " budgets"},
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
    if (flag_given("fee") != flag_given("fee-per"))
        fail_usage("--fee goes together with --fee-per");
    for (const rule_flag *each = rule_flags; each < rule_flags + rule_flag_count; each++) {
        if (each->is_file) add_rule_file(each->argument);
        if (!each->is_file) add_rule(each->argument, "");
    }
    request.target = target_given ? spell_limit("--target", target_given) : NULL;
    request.set_size = set_size;
    request.differ = differ;
    request.max_uses = max_uses;
    tell_reader_of_columns();
}
