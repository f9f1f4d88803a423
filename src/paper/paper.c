/* Choosing a method. None of them can skip, so a page costs a selection of skip + count sums. */
#include "paper/paper.h"

#include <inttypes.h>

#include "base/memory.h"
#include "paper/method.h"

static bool (*const methods[])(const cs_selection *) = {
    [CARTSUM_SOFT_TENSOR] = cs_soft_tensor,       [CARTSUM_SOFT_TREE] = cs_soft_tree,
    [CARTSUM_SORT_TENSOR] = cs_sort_tensor,       [CARTSUM_SORT_TREE] = cs_sort_tree,
    [CARTSUM_FAST_SOFT_TREE] = cs_fast_soft_tree,
};

const char *cs_method_name(cartsum_method method) {
    static const char *const names[] = {"auto",        "soft-tensor", "soft-tree",
                                        "sort-tensor", "sort-tree",   "fast-soft-tree"};
    return (size_t)method < sizeof names / sizeof *names ? names[method] : NULL;
}

bool cs_paper_top_counted(cs_context *context, const cs_problem *problem, const cs_page *page,
                          cs_paper_counts *counts) {
    uint64_t k = page->skip + page->count;
    if (k > CARTSUM_MAX_LENGTH) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "%s reaches rank %d at most, not %" PRIu64 "; use the default method",
                       cs_method_name(context->options.method), CARTSUM_MAX_LENGTH, k);
    }
    if (!cs_afford(context, (double)k * sizeof(cs_item))) return false;
    cs_selection selection = {context, problem, page, k, counts};
    return methods[context->options.method](&selection);
}

bool cs_paper_top(cs_context *context, const cs_problem *problem, const cs_page *page) {
    cs_paper_counts unused = {0};
    return cs_paper_top_counted(context, problem, page, &unused);
}
