#include "selection/select_page.h"

#include "base/validate.h"
#include "engine/query.h"
#include "engine/small_job.h"
#include "paper/paper.h"

bool cs_select_page(cs_context *context, const cs_problem *problem, cs_page *page) {
    if (page->count == 0) return cs_check_values(context, problem);
    if (context->options.method != CARTSUM_AUTO) {
        return cs_check_values(context, problem) && cs_paper_top(context, problem, page);
    }
    bool written = false;
    if (!cs_write_small_job(context, problem, page, &written) || written) return written;
    cs_engine engine;
    return cs_engine_open(&engine, context, problem, page->indices) &&
           cs_engine_page(&engine, page);
}
