/* cartsum top: the best sums, with the options that make them. */
#include "top/top.h"

static const char *limit;
static cartsum_method method;
static double alpha;

static void parse_alpha(const flag *self, const char *argument) {
    parse_real(self, argument);
    if (!(alpha > 1 && alpha <= 2)) fail_flag(self, argument, "a number above 1 and at most 2");
}

static const flag flags[] = {
    {"k", 'k', "K", parse_count, &request.k, "list K sums, as in 1000000, 1e6 or 1_000_000"},
    {"limit", 0, "T", parse_limit, &limit,
     "list the sums at or better than T, or within T of --target"},
    {"all", 0, NULL, NULL, NULL, "list every sum, as a stream"},
    {"skip", 0, "N", parse_count, &request.skip, "start at rank N + 1"},
    {"indices", 0, NULL, NULL, NULL, "show the options' positions, from 0"},
    {"values-only", 0, NULL, NULL, NULL, "show bare sums, one a line"},
    {"unsorted", 0, NULL, NULL, NULL, "let bare sums come in any order, which is faster"},
    {"method", 0, "auto|soft-tensor|soft-tree|sort-tensor|sort-tree|fast-soft-tree", parse_choice,
     &method, "auto is the fastest; the others are the paper's"},
    {"alpha", 0, "A", parse_alpha, &alpha, "fast-soft-tree's layer ratio (default: 1.1)"},
    {0},
};

static void check_flags(void) {
    if (!flag_given("k") && !flag_given("limit") && !flag_given("all"))
        fail_usage("say how many sums to list, with -k, --limit or --all");
    forbid_together("all", "k");
    forbid_together("indices", "values-only");
    if (flag_given("alpha") && method != CARTSUM_FAST_SOFT_TREE)
        notice("--alpha has no effect without --method fast-soft-tree");
}

static void run(char **paths, size_t path_count) {
    check_flags();
    finish_request_flags();
    bool bare = flag_given("values-only") || chosen_format(&writing) == FORMAT_NPY;
    if (bare && !flag_given("indices")) request.detail = CARTSUM_SHOW_SUMS;
    if (limit) request.limit = spell_limit("--limit", limit);
    problem p = gather_problem(paths, path_count);
    p.options.method = method;
    p.options.alpha = alpha;
    p.options.progress = watch_search;
    if (flag_given("unsorted")) p.options.order = CARTSUM_UNSORTED;
    cartsum_rows *rows = open_rows(&p);
    list_rows(rows, &p, flag_given("indices"));
    cartsum_rows_close(rows);
}

const command top_command = {
    .name = "top",
    .summary = "list the smallest or largest sums, and what makes them",
    .usage =
        "cartsum top FILE... (-k K | --limit T | --all)\n"
        "cartsum top FILE -k K --weight COLUMN (--total LO:HI | --prior FILE)\n"
        "cartsum top FILE -k K --pick COUNTS [--size N] [--weight COLUMN --total LO:HI]\n"
        "cartsum top FILE -k K [--slots PLACES] [--rule RULE]... [--fee COLUMN --fee-per COLUMN]\n"
        "cartsum top FILE -k K --pick 1: --target T\n",
    .description =
        "Picks one option from each array in every way, and lists the smallest sums.\n"
        "A file is text, JSON, .xlsx, .npy, .npz or .gz, and - is standard input. It\n"
        "holds one array a line (rows), one a column under a header (columns), or one\n"
        "option a line as group, optional label and value (long). Decimals such as 0.10\n"
        "are added exactly.\n"
        "With --pick it takes several different options from each array instead.\n"
        "A rule compares sums of count(), any(), sum(COLUMN) and distinct(COLUMN), which\n"
        "may have conditions, as in: count(Position in (WR, TE)) <= 3 per Team\n",
    .examples = "cartsum top quotes.csv -k 10\n"
                "cartsum top quotes.csv --limit 2500 -o affordable.csv\n"
                "cartsum top a.txt b.txt --all --values-only | head\n"
                "cartsum top scores.npy -k 1e7 --largest -o best.npy\n"
                "cartsum top parts.csv -k 5 --weight grams --total :9000\n"
                "cartsum top players.csv -k 150 --largest --pick QB=1,RB=2:3,WR=3:4 --size 7\n"
                "cartsum top players.csv -k 20 --largest --slots G=2,F=2,C --rules league.txt\n"
                "cartsum top offers.csv -k 5 --times Qty --fee Shipping --fee-per Supplier\n"
                "cartsum top invoices.csv -k 3 --pick 1: --target 9144.07\n",
    .flags = {flags, ranking_flags, rounding_flags, request_flags, layout_flags, number_flags,
              file_flags},
    .run = run,
};
