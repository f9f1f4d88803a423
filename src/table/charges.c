#include "table/charges.h"

#include "table/cells.h"
#include "table/report.h"

static bool reject_second_fee(cartsum_rows *rows, size_t option, text payee, int64_t first,
                              cs_amounts fees) {
    cs_context *context = &rows->context;
    cs_number_type type = {CARTSUM_I64, fees.scale};
    const char *problem =
        cs_format(context, "%s has two fees, %.15g and %.15g, but each may have only one",
                  cs_quoted(context, payee), cs_double_of_units((cs_key){.integer = first}, type),
                  cs_double_of_units((cs_key){.integer = fees.units[option]}, type));
    return cs_reject_cell(rows, cs_fault_in(CARTSUM_CAUSE_OTHER, "fee"),
                          &rows->table.columns[rows->request.fee], cs_row_of(rows, option),
                          problem);
}

/* A payee's fee may stand in only some of its rows. */
static bool read_fees(cartsum_rows *rows) {
    const cartsum_column *column = &rows->table.columns[rows->request.fee];
    const cs_amounts *fees = cs_amounts_of(rows, "fee", rows->request.fee);
    const cs_categories *payees =
        fees ? cs_full_categories_of(rows, "fee-per", rows->request.fee_per) : NULL;
    size_t count = payees ? payees->texts.count : 0;
    int64_t *fee_of =
        payees ? cs_alloc_zeroed(&rows->context, count, sizeof *fee_of + sizeof(bool)) : NULL;
    if (!fee_of) return false;
    bool *is_known = (bool *)(fee_of + count);
    for (size_t option = 0; option < rows->table.row_count; option++) {
        size_t payee = payees->number_of[option];
        if (cs_is_missing(column, cs_row_of(rows, option))) continue;
        if (is_known[payee] && fee_of[payee] != fees->units[option])
            return reject_second_fee(rows, option, payees->texts.names[payee], fee_of[payee],
                                     *fees);
        fee_of[payee] = fees->units[option];
        is_known[payee] = true;
    }
    for (size_t option = 0; option < rows->table.row_count; option++) {
        if (!is_known[payees->number_of[option]])
            return cs_reject_missing(rows, "fee", column, cs_row_of(rows, option));
    }
    int scale = rows->request.decimals >= 0 && rows->request.decimals < fees->scale
                    ? rows->request.decimals
                    : fees->scale;
    for (size_t payee = 0; payee < count; payee++)
        cs_round_decimal(cs_decimal_of_units(fee_of[payee], fees->scale), scale, CS_HALF_EVEN,
                         &fee_of[payee]);
    rows->payee_of = payees->number_of;
    rows->extra =
        (cs_numbers){.values = fee_of, .form = CARTSUM_UNITS, .scale = scale, .length = count};
    return true;
}

static bool read_quantities(cartsum_rows *rows) {
    const cartsum_column *column = &rows->table.columns[rows->request.times];
    cs_numbers numbers =
        cs_numbers_of(column, 0, rows->table.row_count, rows->layout.row_of_option);
    return cs_check_present(rows, "times", column, numbers.length) &&
           cs_read_exactly(rows, "times", column, numbers, false, &rows->quantities);
}

bool cs_read_charges(cartsum_rows *rows) {
    if (rows->request.prior)
        rows->extra = cs_numbers_of(&rows->prior.columns[1], 0, rows->prior.row_count, NULL);
    return (rows->request.fee == CARTSUM_NOWHERE || read_fees(rows)) &&
           (rows->request.times == CARTSUM_NOWHERE || read_quantities(rows));
}

bool cs_add_fee_total(cartsum_rows *rows) {
    if (!rows->payee_of) return true;
    uint64_t *last_paid = cs_alloc_zeroed(&rows->context, rows->extra.length, sizeof *last_paid);
    rows->totals[rows->total_count++] = (cs_total){rows->table.columns[rows->request.fee].name,
                                                   {rows->extra.values, rows->extra.scale},
                                                   last_paid};
    return last_paid != NULL;
}
