#include "table/terms.h"

#include "table/cells.h"
#include "table/conditions.h"
#include "table/report.h"

/* A term with its cells looked up. All the terms of a rule are in units of one scale. */
typedef struct bound_term {
    const cs_rule_term *term;
    bool *meets;
    const cs_amounts *amounts;
    const cs_categories *categories;
    int64_t factor;
} bound_term;

typedef struct rule_writer {
    cs_program_builder *builder;
    size_t rule;
    bound_term *terms;
    size_t term_count;
    int64_t constant;  /* on the right side */
    uint32_t *meeting; /* scratch */
} rule_writer;

static bool fail_too_large(const rule_writer *w) {
    cartsum_rows *rows = w->builder->rows;
    cs_fault fault = cs_fault_in(CARTSUM_CAUSE_INEXACT, "rule");
    fault.index = w->rule;
    if (rows->context.error.status == CARTSUM_OVERFLOW) rows->context.error.status = CARTSUM_OK;
    return cs_reject_rule(
        rows, fault, 0,
        "its numbers have too many digits to be added exactly; round or rescale them");
}

static bool bind_term(const rule_writer *w, const cs_rule_term *term, bound_term *bound) {
    cartsum_rows *rows = w->builder->rows;
    *bound = (bound_term){.term = term};
    if (term->kind == CS_SUM) {
        if (!cs_require_numbers(rows, w->rule, term->column) ||
            !cs_add_total(rows, "rule", term->column->column))
            return false;
        bound->amounts = cs_amounts_of(rows, "rule", term->column->column);
    } else if (term->kind == CS_DISTINCT) {
        bound->categories = cs_categories_of(rows, term->column->column);
        if (!bound->categories) return false;
    }
    return term->kind == CS_CONSTANT ||
           (bound->meets = cs_options_meeting(rows, w->rule, term->condition));
}

static int scale_of(const bound_term *bound) { return bound->amounts ? bound->amounts->scale : 0; }

static bool scale_factors(rule_writer *w) {
    int scale = 0;
    for (size_t i = 0; i < w->term_count; i++) {
        int own = cs_decimal_places(w->terms[i].term->factor) + scale_of(&w->terms[i]);
        scale = own > scale ? own : scale;
    }
    for (bound_term *bound = w->terms; bound < w->terms + w->term_count; bound++) {
        if (!cs_round_decimal(bound->term->factor, scale - scale_of(bound), CS_NO_ROUNDING,
                              &bound->factor) ||
            (bound->term->kind == CS_CONSTANT &&
             __builtin_sub_overflow(w->constant, bound->factor, &w->constant)))
            return fail_too_large(w);
    }
    return true;
}

/* A cell may be missing only where the term's condition leaves its option out. */
static bool check_cell(const rule_writer *w, const bound_term *bound, size_t option) {
    cartsum_rows *rows = w->builder->rows;
    const cartsum_column *column = &rows->table.columns[bound->term->column->column];
    const cs_categories *cells = bound->categories;
    size_t row = cs_row_of(rows, option);
    bool is_missing = cells ? cells->texts.names[cells->number_of[option]].length == 0
                            : cs_is_missing(column, row);
    return !is_missing || cs_reject_missing(rows, "rule", column, row);
}

static bool add_distinct(const rule_writer *w, const bound_term *bound, size_t count) {
    const uint32_t *number_of = bound->categories->number_of;
    if (!cs_sort_by_category(w->builder, number_of, w->meeting, count)) return false;
    for (size_t first = 0, length = 0; first < count; first += length) {
        length = cs_category_length(w->builder, number_of, w->meeting + first, count - first);
        if (!cs_add_any(w->builder, w->meeting + first, length, bound->factor)) return false;
    }
    return true;
}

static bool add_term(const rule_writer *w, const bound_term *bound, const uint32_t *variables,
                     size_t count) {
    cs_program_builder *b = w->builder;
    size_t met = 0;
    for (size_t i = 0; bound->meets && i < count; i++) {
        size_t option = b->option_of[variables[i]];
        if (!bound->meets[option]) continue;
        if (bound->term->column && !check_cell(w, bound, option)) return false;
        w->meeting[met++] = variables[i];
    }
    if (bound->term->kind == CS_ANY) return cs_add_any(b, w->meeting, met, bound->factor);
    if (bound->categories) return add_distinct(w, bound, met);
    for (size_t i = 0; i < met; i++) {
        int64_t factor = bound->amounts ? bound->amounts->units[b->option_of[w->meeting[i]]] : 1;
        if (__builtin_mul_overflow(factor, bound->factor, &factor)) return fail_too_large(w);
        if (!cs_add_variable(b, w->meeting[i], factor)) return false;
    }
    return true;
}

static bool write_rules(const rule_writer *w, const cs_parsed_rule *rule) {
    cs_program_builder *b = w->builder;
    const cs_categories *per =
        rule->per ? cs_full_categories_of(b->rows, "rule", rule->per->column) : NULL;
    const uint32_t *number_of = per ? per->number_of : NULL;
    uint32_t *variables = per || !rule->per ? cs_list_variables(b, number_of) : NULL;
    if (!variables) return false;
    for (size_t first = 0, length = 0; first < b->program.option_count; first += length) {
        length =
            cs_category_length(b, number_of, variables + first, b->program.option_count - first);
        for (size_t i = 0; i < w->term_count; i++) {
            if (!add_term(w, &w->terms[i], variables + first, length) ||
                !cs_tick(&b->rows->context, length))
                return false;
        }
        if (!cs_end_rule(b, rule->relation & CS_LESS ? INT64_MIN : w->constant,
                         rule->relation & CS_GREATER ? INT64_MAX : w->constant, w->rule))
            return fail_too_large(w);
    }
    cs_free(&b->rows->context, variables);
    return true;
}

bool cs_add_rule(cs_program_builder *b, size_t rule) {
    cs_context *context = &b->rows->context;
    const cs_parsed_rule *parsed = &b->rows->rules[rule];
    rule_writer w = {.builder = b, .rule = rule};
    size_t count = 0;
    for (const cs_rule_term *term = parsed->terms; term; term = term->next) count++;
    if (count == 0) return true;
    w.terms = cs_alloc(context, count, sizeof *w.terms);
    w.meeting = cs_alloc(context, b->program.option_count, sizeof *w.meeting);
    if (!w.terms || !w.meeting) return false;
    for (const cs_rule_term *term = parsed->terms; term; term = term->next) {
        if (!bind_term(&w, term, &w.terms[w.term_count++])) return false;
    }
    if (!scale_factors(&w) || !write_rules(&w, parsed)) return false;
    for (size_t i = 0; i < count; i++) cs_free(context, w.terms[i].meets);
    cs_free(context, w.terms);
    cs_free(context, w.meeting);
    return true;
}
