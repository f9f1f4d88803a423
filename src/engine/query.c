#include "engine/query.h"

#include "base/validate.h"
#include "engine/run_lengths.h"
#include "engine/small_job.h"
#include "engine/tied_rows.h"
#include "engine/tuning.h"

bool cs_engine_open(cs_engine *engine, cs_context *context, const cs_problem *problem,
                    bool with_tuples) {
    cs_keep_all(context);
    engine->runs = NULL;
    engine->latest = &engine->plain;
    return cs_root_build(&engine->plain, context, problem,
                         with_tuples ? CS_TAGGED_TREE : CS_PLAIN_TREE);
}

/* Input that passed the first build can overflow in a later one only if it has changed. A handle
 * stays usable after an overflow, which half a tree is not, so report the change instead. */
static bool fail_later_tree(cs_context *context) {
    if (context->error.status != CARTSUM_OVERFLOW) return false;
    context->error.status = CARTSUM_OK;
    return cs_fail_changed(context);
}

bool cs_engine_restart(cs_engine *engine, bool with_tuples) {
    cs_context *context = engine->plain.tree.context;
    cs_free_work(context);
    return cs_engine_open(engine, context, engine->plain.tree.problem, with_tuples) ||
           fail_later_tree(context);
}

/* ---- Choosing a tree, and growing it ---- */

/* Switch to a run-length tree once a child of the base has `sums` sums in runs of length `run`. */
typedef struct tie_rule {
    uint32_t sums, run;
} tie_rule;

static const tie_rule for_values = {0, 8};
/* Tuples come more slowly from runs, so pages with tuples use them only to save much memory. */
static const tie_rule for_tuples = {1 << 20, 16};
static const tie_rule never = {UINT32_MAX, 0};

/* About how many sums of a child take as long to list as a second tree takes to build. A root that
 * is close to its need would also have to grow all its nodes again. */
static uint64_t tree_cost_in_sums(const cs_root *root, cs_need need, tie_rule rule) {
    const cs_problem *problem = root->tree.problem;
    bool is_close = root->known.count > need.demand.max_count / 16;
    uint64_t sums = (is_close ? COST_PER_GROWN_ARRAY : COST_PER_ARRAY) * problem->array_count;
    return cs_max(rule.sums, TREE_BASE_COST + sums + problem->value_count / VALUES_PER_COST);
}

/* How many sums a child of the base must list before its runs matter. */
static uint64_t min_sums_to_judge_ties(const cs_root *root, const cs_node *child, cs_need need,
                                       tie_rule rule) {
    uint64_t sums = tree_cost_in_sums(root, need, rule);
    /* Right after prefill the root may already meet its need, so only a long page switches then. */
    bool is_long = need.demand.max_count / LONG_PAGE_FACTOR >= sums;
    if (!cs_is_leaf(child)) return root->sums.part_count > 0 || is_long ? sums : UINT64_MAX;
    /* A page that needs only a part of one array is cheaper than reading that array again. */
    if (need.demand.max_count < 4 * root->tree.problem->arrays[child->begin].length)
        return UINT64_MAX;
    /* In a plain tree each tie costs a visit to every line, and a leaf is cheap to list again, so a
     * long page switches early. */
    return need.demand.max_count / MIN_TIE_LINES >= sums ? cs_max(rule.sums, MIN_TIE_LINES) : sums;
}

static bool wants_runs(const cs_root *root, cs_need need, tie_rule rule) {
    cs_node *base = root->skew.base;
    for (int side = 0; side < 2 && !cs_is_leaf(base); side++) {
        const cs_node *child = cs_child(base, side);
        if (child->sums.count >= min_sums_to_judge_ties(root, child, need, rule) &&
            cs_has_runs(child, rule.run))
            return true;
    }
    return false;
}

static bool build_runs(cs_engine *engine) {
    if (engine->runs) return true;
    const cs_tree *tree = &engine->plain.tree;
    engine->runs = cs_alloc(tree->context, 1, sizeof *engine->runs);
    if (!engine->runs ||
        !cs_root_build(engine->runs, tree->context, tree->problem, CS_RUN_LENGTH_TREE))
        return fail_later_tree(tree->context);
    engine->runs->tree.exact_ties = tree->exact_ties;
    return true;
}

/* Grows a root until it meets the need, and returns it, or NULL on failure. */
static cs_root *reach(cs_engine *engine, cs_need need, tie_rule rule) {
    cs_root *root = &engine->plain;
    bool forecast = false;
    while (!cs_root_meets(root, need)) {
        if (root == &engine->plain && wants_runs(root, need, rule)) {
            if (!build_runs(engine)) return NULL;
            root = engine->runs;
            forecast = false;
            /* Its tuples are found from the root's own staircase. */
            need.keeps_base = need.exact_ties;
            if (need.keeps_base && !cs_root_choose_base(root, need.demand.limit, 0)) return NULL;
        } else if (!cs_root_step(root, need, &forecast)) {
            return NULL;
        }
    }
    return engine->latest = root;
}

static cs_need need_rank(const cs_engine *engine, uint64_t rank, bool exact_ties) {
    cs_key no_limit = cs_worst_key(engine->plain.tree.arithmetic);
    return (cs_need){{rank, rank, no_limit, rank}, exact_ties, false};
}

static cs_search *search_of(cs_root *root) { return &root->pager.first.walker.search; }

/* ---- K-th values and counts ---- */

bool cs_engine_kth(cs_engine *engine, uint64_t rank, cs_key *key) {
    cs_root *root = reach(engine, need_rank(engine, rank, false), for_values);
    if (!root) return false;
    cs_cut none;
    cs_cut_none(&root->sums, &none);
    cs_key sums[2];
    cs_band range = {&root->sums, &none, &root->known};
    if (!cs_find_sums(root->tree.context, search_of(root), range, rank, sums)) return false;
    *key = sums[0];
    return true;
}

static uint64_t count_in_array(const cs_problem *problem, cs_key limit) {
    uint64_t count = 0;
    for (size_t i = 0; i < problem->arrays[0].length; i++)
        count += !cs_less(problem->arithmetic, limit, cs_problem_key(problem, 0, i));
    return count;
}

bool cs_engine_count(cs_engine *engine, cs_key limit, uint64_t *count) {
    const cs_tree *tree = &engine->plain.tree;
    bool holds_all = !cs_less(tree->arithmetic, limit, tree->greatest);
    if (holds_all || cs_is_leaf(tree->root)) {
        *count = holds_all ? tree->problem->tuple_count : count_in_array(tree->problem, limit);
        return true;
    }
    cs_root *root =
        reach(engine, (cs_need){.demand = {0, CS_TOO_MANY, limit, CS_TOO_MANY}}, for_values);
    if (!root || !cs_cut_at(tree->context, &root->sums, limit, root->tree.cuts)) return false;
    *count = root->tree.cuts->count;
    return true;
}

/* ---- Pages ---- */

static bool write_sorted(cs_engine *engine, cs_root *root, cs_page *page) {
    page->sorted = true;
    if (!cs_root_write_page(root, &root->known, page)) return false;
    if (root == &engine->plain || !page->indices) return true;
    cs_cut *before = root->tree.cuts;
    cs_key first = cs_to_key(root->tree.arithmetic, page->values[0]);
    return cs_cut_under(root->tree.context, &root->sums, first, before) &&
           cs_write_tied_rows(&root->tree, &engine->plain.tree, page, page->skip - before->count);
}

/* An unsorted page is its band as it lies, and that order depends on the tree and the base. So they
 * are chosen here from the page's own sums, whatever earlier queries left: the plain tree, with the
 * base that suits the page's last rank. Pages that such a tree would not serve are sorted. */

/* Small jobs and listed roots sort too, and sorting a page that is short for its depth costs less
 * than its cuts. */
static bool is_short(const cs_problem *problem, const cs_page *page) {
    uint64_t end = page->skip + page->count;
    return end <= cs_small_job_ranks(problem) ||
           cs_count_multiply(page->count, page->count) / 16 <= end;
}

/* Ties of this length at the end of a page make it cheap to sort, and may make a plain tree costly.
 * Children with no ties of their own make ties of at most 2 sqrt(end). A short page needs longer
 * ones to justify a cut for each. Deep in the order, memory matters more than speed. */
static uint64_t heavy_tie(uint64_t end) {
    if (end >= DEEP_RANK) return DEEP_TIE;
    return cs_max(8 * (uint64_t)sqrt((double)end), cs_min(end / 4, LONG_TIE));
}

/* The page may hold little of its last tie, and long ties lie among short ones. So this checks the
 * last two ties, and a few more unless both are very short. */
static bool has_heavy_tie(cs_root *root, uint64_t end, bool *heavy) {
    uint64_t length = heavy_tie(end);
    uint64_t longest = 0;
    const cs_cut *after = &root->page_end;
    for (int ties = 0; ties < 2 || (ties < MAX_TIES_CHECKED &&
                                    longest >= length / SHORT_TIE_DIVISOR && longest < length);
         ties++) {
        cs_cut *before = &root->tree.cuts[ties % 2];
        if (!cs_cut_under(root->tree.context, &root->sums, after->last, before)) return false;
        longest = cs_max(longest, cs_min(after->count, end) - before->count);
        after = before;
    }
    *heavy = longest >= length;
    return true;
}

/* Finds the cut at the page's end, unless ties are heavy there. */
static bool find_end(cs_root *root, uint64_t end, bool *heavy) {
    cs_context *context = root->tree.context;
    cs_cut none;
    cs_cut_none(&root->sums, &none);
    cs_band range = {&root->sums, &none, &root->known};
    if (!cs_narrow(context, search_of(root), &range, cs_rank_goal(end))) return false;
    *heavy = cs_is_one_tie(range) && end - range.low->count >= heavy_tie(end);
    return *heavy ||
           (cs_find_cut(context, search_of(root), range, cs_rank_goal(end), &root->page_end) &&
            has_heavy_tie(root, end, heavy));
}

static bool write_unsorted(cs_engine *engine, cs_root *root, cs_page *page) {
    uint64_t end = page->skip + page->count;
    cs_cut *last_cut = &root->page_end;
    bool heavy = false;
    if (!find_end(root, end, &heavy)) return false;
    if (heavy) {
        cs_expect_ties(&root->pager.first.walker);
        return write_sorted(engine, root, page);
    }

    cs_root *plain = engine->latest = &engine->plain;
    if (!cs_root_choose_base(plain, last_cut->last, end)) return false;
    /* Ties under the frontier are whole, and so exact already. */
    bool at_frontier = !cs_less(root->tree.arithmetic, last_cut->last, root->frontier.sum);
    cs_need need = {cs_demand_count(&plain->tree, end), page->indices || at_frontier, true};
    if (root == plain && cs_root_meets(plain, need))
        return cs_root_write_page(plain, last_cut, page);
    need.exact_ties = true;
    return reach(engine, need, never) && cs_root_write_page(plain, &plain->known, page);
}

bool cs_engine_page(cs_engine *engine, cs_page *page) {
    if (page->indices && engine->plain.tree.kind != CS_TAGGED_TREE &&
        !cs_engine_restart(engine, true))
        return false;
    /* The rows of an early page take more memory than the nodes, so runs would save little. */
    tie_rule rule = !page->indices ? for_values : page->skip > page->count ? for_tuples : never;
    cs_root *root = reach(engine, need_rank(engine, page->skip + page->count, page->indices), rule);
    if (!root ||
        !(page->sorted || is_short(root->tree.problem, page) ? write_sorted(engine, root, page)
                                                             : write_unsorted(engine, root, page)))
        return false;
    cs_unscale_page(root->tree.problem, page);
    return true;
}
