/* Any text as rules, one a line, on a small table: it gives rows or a report that points into it.
 */
#include <cartsum/table.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(string)                                                                               \
    { string, sizeof(string) - 1 }

enum { ROW_COUNT = 6, MAX_RULES = 4, WANTED = 8 };

static const cartsum_text places[] = {TEXT("G"), TEXT("G/F"), TEXT("F"),
                                      TEXT("G"), TEXT("F"),   TEXT("G/F")};
static const cartsum_text clubs[] = {TEXT("x"),    TEXT("y z"), TEXT("x"),
                                     TEXT("it's"), TEXT("y z"), TEXT("x")};
static const cartsum_text days[] = {TEXT("2026-01-02"), TEXT("2026-03-04"), TEXT("2026-01-02"),
                                    TEXT("2025-12-31"), TEXT("2026-03-04"), TEXT("2026-05-06")};
static const double points[] = {1.5, -2, 3.25, 0, 7, 7};
static const cartsum_text sizes[] = {TEXT("1"),  TEXT("2e3"), {NULL, 0},
                                     TEXT("-4"), TEXT("0.5"), TEXT("1")};
static const cartsum_column columns[] = {
    {.name = TEXT("v"), .numbers = points},
    {.name = TEXT("p"), .texts = places},
    {.name = TEXT("Club"), .texts = clubs},
    {.name = TEXT("a day"), .texts = days},
    {.name = TEXT("w"), .numbers = sizes, .form = CARTSUM_NUMERALS}};

static void check_report(const cartsum_report *report, const cartsum_request *request) {
    if (!report->message[0] || report->cause == CARTSUM_CAUSE_OTHER) abort();
    if (report->position == CARTSUM_NOWHERE) return;
    if (report->index >= request->rule_count ||
        report->position > strlen(request->rules[report->index]))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *source = calloc(size + 1, 1);
    if (!source) return 0;
    memcpy(source, data, size);
    const char *rules[MAX_RULES];
    cartsum_request request = CARTSUM_REQUEST_INIT;
    for (char *line = source; line && request.rule_count < MAX_RULES;) {
        rules[request.rule_count++] = line;
        line = strchr(line, '\n');
        if (line) *line++ = '\0';
    }
    request.rules = rules;
    request.group = 1;
    request.slots = size % 2 ? "G,F=2" : NULL;
    const cartsum_table table = {sizeof table, ROW_COUNT, columns, sizeof columns / sizeof *columns,
                                 NULL,         0};
    cartsum_rows *rows = NULL;
    cartsum_report report;
    if (cartsum_rows_open(&table, &request, NULL, &rows, &report) == CARTSUM_OK) {
        int64_t sums[WANTED];
        int64_t totals[WANTED][2];
        uint32_t positions[WANTED][3];
        size_t written = 0;
        if (cartsum_rows_next(rows, WANTED, sums, *positions, *totals, &written, NULL) !=
                CARTSUM_OK ||
            written == 0)
            abort();
    } else {
        check_report(&report, &request);
    }
    cartsum_rows_close(rows);
    free(source);
    return 0;
}
