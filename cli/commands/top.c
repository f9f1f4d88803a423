/* cartsum top: the best sums, with the options that make them. */
#include "picks/pick_flags.h"
#include "picks/sets.h"
#include "select/ranks.h"

static rank_request asked = {.k = UNKNOWN_ROWS};
static cartsum_method method;
static double alpha;

static void parse_alpha(const flag *self, const char *argument) {
    parse_real(self, argument);
    if (!(alpha > 1 && alpha <= 2)) fail_flag(self, argument, "a number above 1 and at most 2");
}

static const flag flags[] = {
    {"k", 'k', "K", parse_count, &asked.k, "list K sums, as in 1000000, 1e6 or 1_000_000"},
    {"limit", 0, "T", parse_limit, &asked.limit, "list the sums at or better than T"},
    {"all", 0, NULL, NULL, NULL, "list every sum, as a stream"},
    {"skip", 0, "N", parse_count, &asked.skip, "start at rank N + 1"},
    {"indices", 0, NULL, NULL, NULL, "show the options' positions, from 0"},
    {"values-only", 0, NULL, NULL, NULL, "show bare sums, one a line"},
    {"unsorted", 0, NULL, NULL, NULL, "let bare sums come in any order, which is faster"},
    {"method", 0, "auto|soft-tensor|soft-tree|sort-tensor|sort-tree|fast-soft-tree", parse_choice,
     &method, "auto is the fastest; the others are the paper's"},
    {"alpha", 0, "A", parse_alpha, &alpha, "fast-soft-tree's layer ratio (default: 1.1)"},
    {0},
};

static void check_pick_flags(void) {
    const char *name = flag_given("pick") ? "pick" : "size";
    forbid_together(name, "prior");
    forbid_together(name, "product");
    if (method != CARTSUM_AUTO) fail_usage("--%s needs --method auto", name);
}

static void check_flags(void) {
    if (!flag_given("k") && !flag_given("limit") && !flag_given("all"))
        fail_usage("say how many sums to list, with -k, --limit or --all");
    forbid_together("all", "k");
    forbid_together("indices", "values-only");
    if (picks_wanted()) check_pick_flags();
    if (flag_given("weight") != (flag_given("total") || flag_given("prior")))
        fail_usage("--weight goes together with --total or --prior");
    if (flag_given("weight") && method != CARTSUM_AUTO) fail_usage("--weight needs --method auto");
    if (flag_given("alpha") && method != CARTSUM_FAST_SOFT_TREE)
        notice("--alpha has no effect without --method fast-soft-tree");
}

static row_detail chosen_row_detail(void) {
    if (flag_given("indices")) return SHOW_POSITIONS;
    bool bare = flag_given("values-only") || chosen_format(&writing) == FORMAT_NPY;
    return bare ? SHOW_SUMS : SHOW_OPTIONS;
}

static void run(char **paths, size_t path_count) {
    check_flags();
    asked.detail = chosen_row_detail();
    reading.one_list_ok = picks_wanted() && !picks_named();
    problem p = gather_problem(paths, path_count);
    if (picks_wanted()) {
        read_problem_values(&p, NULL);
        list_sets(&p, &asked);
        return;
    }
    if (flag_given("weight")) {
        list_under_prior(&p, &asked);
        return;
    }
    p.options.method = method;
    p.options.alpha = alpha;
    /* Rows that show their rank stay sorted, so that it is true. */
    if (flag_given("unsorted") && asked.detail == SHOW_SUMS) p.options.order = CARTSUM_UNSORTED;
    read_problem_values(&p, NULL);
    list_ranks(&p, &asked);
}

const command top_command = {
    .name = "top",
    .summary = "list the smallest or largest sums, and what makes them",
    .usage = "cartsum top FILE... (-k K | --limit T | --all)\n"
             "cartsum top FILE -k K --weight COLUMN (--total LO:HI | --prior FILE)\n"
             "cartsum top FILE -k K --pick COUNTS [--size N] [--weight COLUMN --total LO:HI]\n",
    .description =
        "Picks one option from each array in every way, and lists the smallest sums.\n"
        "A file is text, JSON, .xlsx, .npy, .npz or .gz, and - is standard input. It\n"
        "holds one array a line (rows), one a column under a header (columns), or one\n"
        "option a line as group, optional label and value (long). Decimals such as 0.10\n"
        "are added exactly.\n"
        "With --pick it takes several different options from each array instead.\n",
    .examples = "cartsum top quotes.csv -k 10\n"
                "cartsum top quotes.csv --limit 2500 -o affordable.csv\n"
                "cartsum top a.txt b.txt --all --values-only | head\n"
                "cartsum top scores.npy -k 1e7 --largest -o best.npy\n"
                "cartsum top parts.csv -k 5 --weight grams --total :9000\n"
                "cartsum top players.csv -k 150 --largest --pick QB=1,RB=2:3,WR=3:4 --size 7\n",
    .flags = {flags, ranking_flags, rounding_flags, pick_flags, prior_flags, layout_flags,
              number_flags, file_flags},
    .run = run,
};
