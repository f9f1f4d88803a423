/* The calls of cartsum/table.h: their rows, their reports, and failed allocations and cancels. The
 * rows of random requests are checked from Python, which reads them from every front end. */
#include <cartsum/table.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "support/check.h"
#include "support/faults.h"

#define TEXT(string)                                                                               \
    { string, sizeof(string) - 1 }

enum { PART, SUPPLIER, PRICE, KG, FEE, COLUMN_COUNT, ROW_COUNT = 6 };

static const cartsum_text parts[] = {TEXT("a"), TEXT("b"),   TEXT("a"),
                                     TEXT("b"), TEXT("a/b"), TEXT("a/b")};
static const cartsum_text suppliers[] = {TEXT("x"), TEXT("y"), TEXT("y"),
                                         TEXT("z"), TEXT("x"), TEXT("z")};
static const double prices[] = {0.1, 0.2, 0.4, 0.8, 1.6, 3.2};
static const int64_t kg[] = {9, 7, 5, 3, 2, 1};
static const cartsum_text fees[] = {TEXT("1.5"), TEXT("0.25"), {NULL, 0},
                                    TEXT("0"),   TEXT("1.50"), TEXT("0")};
static const cartsum_column columns[] = {
    [PART] = {.name = TEXT("part"), .texts = parts},
    [SUPPLIER] = {.name = TEXT("supplier"), .texts = suppliers},
    [PRICE] = {.name = TEXT("price"), .numbers = prices},
    [KG] = {.name = TEXT("kg"), .numbers = kg, .form = CARTSUM_UNITS},
    [FEE] = {.name = TEXT("fee"), .numbers = fees, .form = CARTSUM_NUMERALS}};

typedef struct job {
    cartsum_table table;
    cartsum_request request;
    cartsum_report report, notice;
    size_t count;
    int64_t first_sum, first_totals[3];
    uint32_t first_rows[ROW_COUNT];
    char headings[200];
} job;

static void keep_notice(void *context, const cartsum_report *notice) {
    ((job *)context)->notice = *notice;
}

static job plain_job(void) {
    job j = {.table = {sizeof j.table, ROW_COUNT, columns, COLUMN_COUNT, NULL, 0},
             .request = CARTSUM_REQUEST_INIT};
    j.request.value = PRICE;
    j.request.group = PART;
    return j;
}

static void keep_first_row(job *j, const cartsum_layout *layout, const uint32_t *positions) {
    char *end = j->headings;
    for (size_t i = 0; i < 2 + layout->width + layout->total_count; i++)
        end += sprintf(end, "%.*s ", (int)layout->columns[i].name.length,
                       layout->columns[i].name.bytes);
    for (size_t i = 0; i < layout->width; i++) {
        size_t option = layout->columns[2 + i].first_option + positions[i];
        j->first_rows[i] =
            positions[i] == CARTSUM_NO_OPTION ? CARTSUM_NO_OPTION : layout->row_of_option[option];
    }
}

static cartsum_status run(const cartsum_options *options, void *data, cartsum_error *error) {
    job *j = data;
    j->request.front_end = (cartsum_front_end){.notify = keep_notice, .context = j};
    j->count = 0;
    cartsum_rows *rows = NULL;
    cartsum_status status = cartsum_rows_open(&j->table, &j->request, options, &rows, &j->report);
    CHECK((status == CARTSUM_OK) == (rows != NULL));
    for (size_t written = 1; status == CARTSUM_OK && written > 0; j->count += written) {
        int64_t sum = 0;
        int64_t totals[3] = {0};
        uint32_t positions[ROW_COUNT];
        status = cartsum_rows_next(rows, 1, &sum, positions, totals, &written, &j->report);
        if (written == 0 || j->count > 0) continue;
        j->first_sum = sum;
        memcpy(j->first_totals, totals, sizeof totals);
        keep_first_row(j, cartsum_rows_layout(rows), positions);
    }
    cartsum_rows_close(rows);
    if (status != CARTSUM_OK && error) {
        CHECK(j->report.status == status);
        error->status = status;
        snprintf(error->message, sizeof error->message, "%.400s", j->report.message);
    }
    return status;
}

/* Runs the job under every fault, and then to its end. */
static void check_job(job *j, size_t count, int64_t first_sum, const char *headings) {
    check_case("%s", headings);
    CHECK(check_faults((cartsum_options)CARTSUM_OPTIONS_INIT, run, j).allocations > 5);
    CHECK(run(NULL, j, NULL) == CARTSUM_OK);
    CHECK(j->count == count && j->first_sum == first_sum && strcmp(j->headings, headings) == 0);
}

static void test_each_solver(void) {
    job j = plain_job();
    check_job(&j, 8, 19, "rank sum a b a/b ");
    CHECK(j.first_rows[0] == 0 && j.first_rows[1] == 1 && j.first_rows[2] == 4);

    j.request.budgets = &(cartsum_budget){KG, NULL, "13", 0};
    j.request.budget_count = 1;
    check_job(&j, 4, 28, "rank sum a b a/b total ");
    CHECK(j.first_totals[0] == 10);
    j.request.budgets = &(cartsum_budget){KG, "1", "13", 3};
    check_job(&j, 3, 28, "rank sum a b a/b total ");

    j = plain_job();
    j.request.picks = (cartsum_pick[]){{TEXT("b"), 0, 1}, {TEXT("a"), 2, 2}, {TEXT("a/b"), 0, 0}};
    j.request.pick_count = 3;
    j.request.label = SUPPLIER;
    check_job(&j, 3, 5, "rank sum a_1 a_2 b ");
    CHECK(j.first_rows[2] == CARTSUM_NO_OPTION && j.notice.cause == CARTSUM_CAUSE_REPEATED_LABEL);
}

static void test_rules(void) {
    job j = plain_job();
    j.request.slots = "b,a";
    j.request.fee = FEE;
    j.request.fee_per = SUPPLIER;
    j.request.rules = (const char *[]){"# a comment", "sum(kg) <= 12",
                                       "distinct(supplier where (kg > 0)) <= any() per part"};
    j.request.rule_count = 3;
    check_job(&j, 11, 85, "rank sum b a kg fee ");
    CHECK(j.first_rows[0] == 1 && j.first_rows[1] == 2 && j.first_totals[0] == 12 &&
          j.first_totals[1] == 25);

    j.request.target = "4";
    j.request.times = KG;
    j.request.max_uses = 1;
    j.request.k = 9;
    check_job(&j, 2, 365, "rank sum b a kg fee ");
    CHECK(j.notice.cause == CARTSUM_CAUSE_RAN_OUT && j.notice.status == CARTSUM_OK);
}

/* Enough options that the callback runs while they are read, and while rules are written. */
static void test_cancelling(void) {
    enum { MANY = 20000 };
    static double values[MANY];
    static cartsum_text groups[MANY];
    uint64_t state = 1;
    for (size_t i = 0; i < MANY; i++) {
        values[i] = (double)random_below(&state, 100000) / 100;
        groups[i] = parts[i % 2];
    }
    job j = plain_job();
    j.table.columns = (cartsum_column[]){{.name = TEXT("part"), .texts = groups},
                                         {.name = TEXT("price"), .numbers = values}};
    j.table.column_count = 2;
    j.table.row_count = MANY;
    j.request.value = 1;
    j.request.k = 2;
    j.request.rules = (const char *[]){"count(price < 3) <= 1"};
    j.request.rule_count = 1;
    CHECK(check_faults((cartsum_options)CARTSUM_OPTIONS_INIT, run, &j).callbacks >= 3);
}

static cartsum_report refusal(job j, cartsum_cause cause, const char *argument, const char *words) {
    check_case("%s", words);
    CHECK(run(NULL, &j, NULL) != CARTSUM_OK);
    check_case("%s, but it says: %s", words, j.report.message);
    CHECK(j.report.cause == cause && strstr(j.report.message, words));
    CHECK(argument ? j.report.argument && strcmp(j.report.argument, argument) == 0
                   : !j.report.argument);
    return j.report;
}

static cartsum_report rule_refusal(const char *rule, cartsum_cause cause, const char *words) {
    job j = plain_job();
    j.request.rules = (const char *[]){"count() >= 0", rule};
    j.request.rule_count = 2;
    cartsum_report report = refusal(j, cause, "rule", words);
    CHECK(report.index == 1 || cause == CARTSUM_CAUSE_MISSING_CELL);
    return report;
}

static void test_reports(void) {
    CHECK(rule_refusal("count() <= 1 per suplier", CARTSUM_CAUSE_UNKNOWN_NAME,
                       "nearest is 'supplier'")
              .position == 17);
    CHECK(rule_refusal("sum(part) <= 1", CARTSUM_CAUSE_NOT_NUMBERS, "holds text").column == PART);
    CHECK(
        rule_refusal("sum(fee) <= 1", CARTSUM_CAUSE_MISSING_CELL, "row 2: 'fee' is missing").row ==
        2);
    rule_refusal("count() <", CARTSUM_CAUSE_BAD_REQUEST, "at character 9");
    rule_refusal("count() >= 4", CARTSUM_CAUSE_NONE_ALLOWED,
                 "no set meets the rule 'count() >= 4'");

    job j = plain_job();
    j.table.columns = (cartsum_column[]){columns[PART], {.name = TEXT("unread")}, columns[PRICE]};
    j.table.column_count = 3;
    j.request.rules = (const char *[]){"any(UNREAD = 1) = 0"};
    j.request.rule_count = 1;
    CHECK(refusal(j, CARTSUM_CAUSE_COLUMN_NEEDED, "rule", "no cells").column == 1);

    j = plain_job();
    j.table.columns = (cartsum_column[]){
        columns[PART], columns[SUPPLIER], {.numbers = (double[]){INFINITY, 0, 0, -INFINITY, 0, 0}}};
    j.table.column_count = 3;
    CHECK(refusal(j, CARTSUM_CAUSE_OTHER, "value", "row 3, with row 0: a sum would add").row == 3);

    j = plain_job();
    j.request.picks = &(cartsum_pick){{NULL, 0}, 3, 3};
    j.request.pick_count = 1;
    refusal(j, CARTSUM_CAUSE_OTHER, NULL, "can't pick 3 from group 'a'");
    j.request.slots = "a";
    refusal(j, CARTSUM_CAUSE_BAD_REQUEST, "slots", "slots and pick can't be used together");
}

static void test_bad_arguments(void) {
    job j = plain_job();
    j.request.value = PART;
    refusal(j, CARTSUM_CAUSE_BAD_REQUEST, "value", "columns of numbers");
    j = plain_job();
    j.request.label = COLUMN_COUNT;
    refusal(j, CARTSUM_CAUSE_BAD_REQUEST, "label", "columns of text");
    j = plain_job();
    j.request.limit = "1,5";
    refusal(j, CARTSUM_CAUSE_BAD_REQUEST, "limit", "needs a number, not '1,5'");
    j.request.size = 0;
    refusal(j, CARTSUM_CAUSE_OTHER, NULL, "CARTSUM_REQUEST_INIT");
    j = plain_job();
    j.request.kept_cell_bytes = SIZE_MAX / 2;
    CHECK(refusal(j, CARTSUM_CAUSE_OTHER, NULL, "the results need").status == CARTSUM_MEMORY_LIMIT);

    j = plain_job();
    cartsum_rows *rows = NULL;
    size_t written = 0;
    int64_t sum = 0;
    CHECK(cartsum_rows_open(NULL, &j.request, NULL, &rows, NULL) == CARTSUM_BAD_ARGUMENT && !rows);
    CHECK(cartsum_rows_open(&j.table, &j.request, NULL, NULL, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_rows_open(&j.table, &j.request, NULL, &rows, NULL) == CARTSUM_OK);
    CHECK(cartsum_rows_next(rows, 1, &sum, NULL, NULL, &written, NULL) == CARTSUM_BAD_ARGUMENT);
    CHECK(cartsum_rows_next(rows, 1, &sum, j.first_rows, NULL, &written, NULL) == CARTSUM_OK &&
          sum == 19);
    cartsum_rows_close(rows);
}

int main(void) {
    test_each_solver();
    test_rules();
    test_cancelling();
    test_reports();
    test_bad_arguments();
    return 0;
}
