/* The way in and out of every method: arrays become items, and items become the page. */
#include "paper/method.h"

#include "structures/select.h"

bool cs_load_array(const cs_selection *selection, size_t array, cs_item_list *list) {
    const cs_problem *problem = selection->problem;
    size_t length = problem->arrays[array].length;
    if (!cs_item_list_reserve(selection->context, list, length)) return false;
    for (size_t position = 0; position < length; position++) {
        int64_t key = cs_ordinal(problem->arithmetic, cs_problem_key(problem, array, position));
        cs_items_set(list->items, list->items.count++, (cs_item){key, position});
    }
    return cs_tick(selection->context, length);
}

bool cs_deliver(const cs_selection *selection, cs_answer answer) {
    cs_context *context = selection->context;
    const cs_problem *problem = selection->problem;
    const cs_page *page = selection->page;
    cs_items wanted = cs_items_slice(answer.items, page->skip, selection->k);
    if (!answer.sorted) {
        if (!cs_items_select(context, answer.items, page->skip)) return false;
        if (page->sorted && !cs_items_sort(context, wanted)) return false;
    }
    for (size_t i = 0; i < wanted.count; i++) {
        cs_item item = cs_items_get(wanted, i);
        page->values[i] = cs_problem_value(problem, cs_from_ordinal(problem->arithmetic, item.key));
        if (page->indices) {
            answer.trace(answer.source, item.tag, page->indices + i * problem->array_count);
        }
        context->done++;
        if (!cs_tick(context, page->indices ? 2 * problem->array_count : 1)) return false;
    }
    return true;
}
