/* The cursor of cartsum/table.h, which its parts fill in turn: the groups, the numbers, a solver
 * and the layout. Options are numbered group after group, each group's in the table's order. */
#ifndef CS_TABLE_ROWS_H
#define CS_TABLE_ROWS_H

#include "base/memory.h"
#include "base/names.h"
#include "decimal/units.h"

/* A column as exact units, by option. */
typedef struct cs_amounts {
    const int64_t *units;
    int scale;
} cs_amounts;

/* A last column of the results, with each one's total. */
typedef struct cs_total {
    text name;
    cs_amounts amounts;
    uint64_t *last_paid; /* NULL, or the amounts are fees, and this is each one's latest result */
} cs_total;

typedef struct cs_budget {
    cs_amounts weights;
    int64_t low, high;
} cs_budget;

/* A solver has a context of its own, since it may free all that it has and start again. */
typedef struct cs_row_solver {
    /* It sets layout.row_count if that is known, and may itself apply `to_skip` and the limit. */
    bool (*open)(cartsum_rows *rows);
    /* Up to k results, and none only at the end. `positions` may be NULL. */
    bool (*next)(cartsum_rows *rows, size_t k, cs_key *sums, uint32_t *positions, size_t *count);
    void (*close)(void *handle);
    bool gives_sets; /* rows of `set_width` options, as cartsum_choose writes them */
} cs_row_solver;

struct cartsum_rows {
    cs_context context;
    cartsum_report report; /* of the failure, once it is worded */
    cartsum_table table, prior;
    cartsum_request request;

    size_t group_count;
    const cartsum_group *groups;
    size_t *starts; /* each group's first option, and then the number of options */
    size_t *least, *most;

    struct cs_slots *slots;
    struct cs_parsed_rule *rules;

    struct cs_column_cache *cache; /* by column */
    cs_amounts quantities;
    const uint32_t *payee_of; /* by option, with fees */
    cs_numbers extra;         /* what else a sum holds: the prior's terms, or each payee's fee */
    cs_unit_builder values;   /* an array for each group, and then any extra one */
    bool may_be_doubles;      /* if their exact sums turn out to overflow */
    cs_sum_limit limit;
    bool has_limit; /* that is still to be applied */
    cs_total *totals;
    size_t total_count;
    cs_budget *budgets;

    const cs_row_solver *solver;
    void *handle;
    size_t set_width;
    cartsum_layout layout;

    uint64_t to_skip, remaining, shown;
    bool is_explained; /* a notice has said why there are no rows, or that products are in doubt */
    uint32_t *sets;    /* room for a batch of them */
    struct cs_label_check *label_check;
};

static inline size_t cs_row_of(const cartsum_rows *rows, size_t option) {
    return rows->layout.row_of_option ? rows->layout.row_of_option[option] : option;
}

static inline cartsum_input cs_input_of(const cartsum_rows *rows) {
    return (cartsum_input){rows->values.type.type, rows->values.arrays, rows->group_count};
}

static inline bool cs_picks_several(const cartsum_rows *rows) {
    return rows->request.pick_count > 0 || rows->request.set_size != CARTSUM_ANY_SIZE ||
           rows->request.slots;
}

/* The counts, with no budget. */
static inline cartsum_picks cs_picks_of(const cartsum_rows *rows) {
    cartsum_picks picks = CARTSUM_PICKS_INIT;
    picks.least = rows->least;
    picks.most = rows->most;
    picks.set_size = rows->request.set_size;
    return picks;
}

static inline bool cs_is_largest(const cartsum_rows *rows) {
    return rows->context.options.direction == CARTSUM_LARGEST;
}

static inline bool cs_within_limit(const cartsum_rows *rows, cs_key sum) {
    cs_arithmetic plain = {rows->values.type.type == CARTSUM_I64 ? CS_INTEGER_SUM : CS_REAL_SUM,
                           false};
    cs_key limit = rows->limit.value;
    return !rows->limit.admits_none &&
           !(cs_is_largest(rows) ? cs_less(plain, sum, limit) : cs_less(plain, limit, sum));
}

/* A public call to a solver reads cs_returned(cartsum_call(..., cs_calling(rows))). It runs in
 * the caller's floating-point mode, which its callbacks must see, and fails into this context. */
static inline cartsum_error *cs_calling(cartsum_rows *rows) {
    cs_restore_float_mode(rows->context.callers_mode);
    return &rows->context.error;
}

static inline bool cs_returned(cartsum_status status) {
    cs_use_default_float_mode();
    return status == CARTSUM_OK;
}

#endif
