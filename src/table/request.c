#include "table/request.h"

#include "base/tagged.h"
#include "table/report.h"

static bool has_numbers(const cartsum_column *column, size_t row_count) {
    return (column->numbers || row_count == 0) && (unsigned)column->form <= CARTSUM_NUMERALS &&
           column->places <= CARTSUM_MAX_DECIMALS;
}

bool cs_check_numbers(cartsum_rows *rows, const char *argument, size_t column) {
    const cartsum_table *table = &rows->table;
    return (column < table->column_count &&
            has_numbers(&table->columns[column], table->row_count)) ||
           cs_reject_request(rows, argument, "must be one of the table's columns of numbers");
}

static bool check_text(cartsum_rows *rows, const char *argument, size_t column) {
    const cartsum_table *table = &rows->table;
    return column == CARTSUM_NOWHERE ||
           (column < table->column_count &&
            (table->columns[column].texts || table->row_count == 0)) ||
           cs_reject_request(rows, argument, "must be one of the table's columns of text");
}

static bool check_fees(cartsum_rows *rows) {
    const cartsum_request *request = &rows->request;
    if (request->fee == CARTSUM_NOWHERE && request->fee_per == CARTSUM_NOWHERE) return true;
    if (request->fee == CARTSUM_NOWHERE || request->fee_per == CARTSUM_NOWHERE)
        return cs_reject_request(rows, "fee", "goes together with %s",
                                 cs_name_argument(rows, "fee-per"));
    return cs_check_numbers(rows, "fee", request->fee) &&
           check_text(rows, "fee-per", request->fee_per);
}

static bool check_rules(cartsum_rows *rows) {
    if (rows->request.rule_count > CARTSUM_MAX_RULES)
        return cs_reject_request(rows, "rule", "may give at most %d rules", CARTSUM_MAX_RULES);
    for (size_t i = 0; i < rows->request.rule_count; i++) {
        if (!rows->request.rules || !rows->request.rules[i])
            return cs_reject_request(rows, "rule", "is NULL");
    }
    return true;
}

static bool check_fields(cartsum_rows *rows) {
    const cartsum_request *request = &rows->request;
    if (rows->table.row_count >= CARTSUM_NO_OPTION)
        return cs_fail(&rows->context, CARTSUM_BAD_INPUT, "a table may have at most 2^32 - 2 rows");
    if (!rows->table.columns || (request->pick_count && !request->picks) ||
        (request->budget_count && !request->budgets))
        return cs_fail(&rows->context, CARTSUM_BAD_ARGUMENT,
                       "the columns, picks or budgets are NULL");
    if ((unsigned)request->detail > CARTSUM_SHOW_PACKED)
        return cs_reject_request(rows, "detail", "is none of its values");
    if (request->decimals < CARTSUM_AS_DOUBLES || request->decimals > CARTSUM_MAX_DECIMALS)
        return cs_reject_request(rows, "decimals", "must be from 0 to %d", CARTSUM_MAX_DECIMALS);
    for (size_t i = 0; i < request->budget_count; i++) {
        if (!cs_check_numbers(rows, "weight", request->budgets[i].column)) return false;
    }
    return cs_check_numbers(rows, "value", request->value) &&
           check_text(rows, "group", request->group) && check_text(rows, "label", request->label) &&
           check_fees(rows) && check_rules(rows) &&
           (request->times == CARTSUM_NOWHERE || cs_check_numbers(rows, "times", request->times));
}

static bool read_prior(cartsum_rows *rows) {
    cartsum_table *prior = &rows->prior;
    if (!cs_read_tagged(&rows->context, CS_TABLE, rows->request.prior, prior)) return false;
    if (prior->column_count != 2 || !prior->columns ||
        !has_numbers(&prior->columns[0], prior->row_count) ||
        !has_numbers(&prior->columns[1], prior->row_count) || prior->row_count == 0)
        return cs_reject_request(rows, "prior", "needs two columns of numbers, and a row");
    return (rows->request.budget_count == 1 && rows->request.budgets->step <= 1) ||
           cs_reject_request(rows, "prior", "needs one %s, with no step",
                             cs_name_argument(rows, "weight"));
}

const char *cs_argument_for_rules(const cartsum_rows *rows) {
    const cartsum_request *request = &rows->request;
    if (request->slots) return "slots";
    if (request->fee != CARTSUM_NOWHERE) return "fee";
    if (request->target) return "target";
    if (request->differ) return "differ";
    if (request->max_uses) return "max-uses";
    return request->rule_count ? "rule" : request->budget_count > 1 ? "weight" : NULL;
}

static bool prepare_product(cartsum_rows *rows) {
    cartsum_request *request = &rows->request;
    if (request->times != CARTSUM_NOWHERE) return cs_reject_together(rows, "times", "product");
    if (request->decimals >= 0) return cs_reject_together(rows, "decimals", "product");
    request->decimals = CARTSUM_AS_DOUBLES;
    return true;
}

static bool check_together(cartsum_rows *rows) {
    cartsum_options *options = &rows->context.options;
    cartsum_request *request = &rows->request;
    bool multiplies = options->operation == CARTSUM_PRODUCT;
    const char *picks = request->pick_count                     ? "pick"
                        : request->set_size != CARTSUM_ANY_SIZE ? "size"
                                                                : NULL;
    const char *rules = cs_argument_for_rules(rows);
    const char *sets = rules ? rules : picks;
    const char *narrower = sets ? sets : request->budget_count ? "weight" : NULL;
    if (picks && request->slots) return cs_reject_together(rows, "slots", picks);
    if (sets && (request->prior || multiplies))
        return cs_reject_together(rows, sets, multiplies ? "product" : "prior");
    if (narrower && options->method != CARTSUM_AUTO)
        return cs_reject_request(rows, narrower, "needs %s auto", cs_name_argument(rows, "method"));
    for (size_t i = 0; rules && i < request->budget_count; i++) {
        if (request->budgets[i].step > 1)
            return cs_reject_request(rows, "total", "can't have a step beside %s",
                                     cs_name_argument(rows, rules));
    }
    if (multiplies && !prepare_product(rows)) return false;
    /* Rows that show their rank stay sorted, so that it is true. */
    if (request->detail != CARTSUM_SHOW_SUMS) options->order = CARTSUM_SORTED;
    return true;
}

bool cs_read_request(cartsum_rows *rows, const cartsum_table *table,
                     const cartsum_request *request) {
    return cs_read_tagged(&rows->context, CS_TABLE, table, &rows->table) &&
           cs_read_tagged(&rows->context, CS_REQUEST, request, &rows->request) &&
           check_fields(rows) && check_together(rows) && (!rows->request.prior || read_prior(rows));
}
