#include "table/layout.h"

#include <inttypes.h>

#include "table/report.h"

enum { RANK_COLUMN, SUM_COLUMN, FIRST_PLACE };

/* Labels are numbered only as sets show them, since the best sets use few of a large table's. */
typedef struct cs_label_check {
    cs_name_index labels;
    size_t *label_of;    /* by option: its label's number plus one, or 0 */
    uint64_t *last_rank; /* by label: the last set that held it */
} cs_label_check;

/* ---- Columns ---- */

/* The most options that a set can have from a group, given the `spare` that no group must have. */
static size_t count_places(const cartsum_rows *rows, size_t group, size_t spare) {
    return cs_min(cs_min(rows->most[group], rows->groups[group].row_count),
                  rows->least[group] + spare);
}

/* Several places are numbered, as in RB_1 and RB_2. With NULL, this only counts them. */
static size_t list_places(cartsum_rows *rows, cartsum_result_column *columns) {
    size_t spare = rows->request.set_size;
    size_t count = 0;
    for (size_t group = 0; group < rows->group_count; group++) spare -= rows->least[group];
    for (size_t group = 0; group < rows->group_count; group++) {
        text name = rows->groups[group].name;
        size_t places = count_places(rows, group, spare);
        for (size_t place = 0; columns && place < places; place++) {
            columns[count + place] = (cartsum_result_column){
                .name = places > 1 ? text_of(cs_format(&rows->context, "%.*s_%zu", (int)name.length,
                                                       name.bytes, place + 1))
                                   : name,
                .first_option = rows->starts[group],
                .option_count = rows->groups[group].row_count};
        }
        count += places;
    }
    return count;
}

static bool open_label_check(cartsum_rows *rows) {
    cs_context *context = &rows->context;
    size_t count = rows->table.row_count;
    if (!cs_picks_several(rows) || rows->request.label == CARTSUM_NOWHERE) return true;
    rows->label_check = cs_alloc(context, 1, sizeof *rows->label_check);
    if (!rows->label_check) return false;
    *rows->label_check =
        (cs_label_check){.label_of = cs_alloc_zeroed(context, count, sizeof(size_t)),
                         .last_rank = cs_alloc_zeroed(context, count, sizeof(uint64_t))};
    return context->error.status == CARTSUM_OK;
}

bool cs_plan_layout(cartsum_rows *rows) {
    cartsum_layout *layout = &rows->layout;
    bool has_columns = rows->request.detail == CARTSUM_SHOW_OPTIONS;
    size_t places = has_columns ? list_places(rows, NULL) : 0;
    layout->width = places;
    if (rows->request.detail == CARTSUM_SHOW_PACKED)
        layout->width = rows->solver->gives_sets ? rows->set_width : rows->group_count;
    layout->total_count = has_columns ? rows->total_count : 0;
    size_t count = FIRST_PLACE + places + layout->total_count;
    cartsum_result_column *columns = cs_alloc(&rows->context, count, sizeof *columns);
    if (!columns) return false;
    layout->columns = columns;
    cs_number_type type = rows->values.type;
    columns[RANK_COLUMN] = (cartsum_result_column){.name = text_of("rank"), .type = CARTSUM_I64};
    columns[SUM_COLUMN] =
        (cartsum_result_column){.name = text_of("sum"),
                                .type = type.type,
                                .places = type.type == CARTSUM_I64 ? (unsigned)type.scale : 0};
    if (has_columns) list_places(rows, columns + FIRST_PLACE);
    for (size_t i = 0; i < layout->total_count; i++) {
        const cs_total *total = &rows->totals[i];
        columns[FIRST_PLACE + places + i] = (cartsum_result_column){
            .name = total->name, .type = CARTSUM_I64, .places = (unsigned)total->amounts.scale};
    }
    return cs_make_names_unique(&rows->context, columns, count, sizeof *columns) &&
           open_label_check(rows);
}

/* ---- Rows ---- */

void cs_deal_sets(const cartsum_rows *rows, const uint32_t *sets, size_t count,
                  uint32_t *positions) {
    const cartsum_result_column *places = rows->layout.columns + FIRST_PLACE;
    for (; count > 0; count--, sets += rows->set_width) {
        size_t next = 0;
        for (size_t place = 0; place < rows->layout.width; place++) {
            size_t position =
                next < rows->set_width ? sets[next] - places[place].first_option : SIZE_MAX;
            bool fills = position < places[place].option_count;
            *positions++ = fills ? (uint32_t)position : CARTSUM_NO_OPTION;
            next += fills;
        }
    }
}

void cs_write_totals(const cartsum_rows *rows, const uint32_t *positions, size_t count,
                     int64_t *totals) {
    const cartsum_layout *layout = &rows->layout;
    const cartsum_result_column *places = layout->columns + FIRST_PLACE;
    for (; count > 0 && layout->total_count > 0; count--, positions += layout->width) {
        for (size_t i = 0; i < layout->total_count; i++) {
            uint64_t total = 0; /* it fits in the end, but might not on the way */
            for (size_t place = 0; place < layout->width; place++) {
                if (positions[place] != CARTSUM_NO_OPTION)
                    total += (uint64_t)rows->totals[i]
                                 .amounts.units[places[place].first_option + positions[place]];
            }
            *totals++ = (int64_t)total;
        }
    }
}

bool cs_check_labels(cartsum_rows *rows, const uint32_t *sets, size_t count) {
    cs_label_check *check = rows->label_check;
    const text *labels = rows->table.columns[rows->request.label].texts;
    uint64_t rank = rows->request.skip + rows->shown + 1;
    for (; count > 0; count--, rank++, sets += rows->set_width) {
        for (size_t i = 0; i < rows->set_width && sets[i] != CARTSUM_NO_OPTION; i++) {
            text label = labels[cs_row_of(rows, sets[i])];
            size_t *known = &check->label_of[sets[i]];
            if (label.length == 0) continue;
            if (!*known) *known = cs_index_name(&rows->context, &check->labels, label) + 1;
            if (!*known) return false;
            if (check->last_rank[*known - 1] == rank) {
                cs_notify(rows, cs_fault_in(CARTSUM_CAUSE_REPEATED_LABEL, "label"),
                          "the label %s repeats among the picks at rank %" PRIu64
                          ", since %s and %s take options with one %s as different",
                          cs_quoted(&rows->context, label), rank, cs_name_argument(rows, "pick"),
                          cs_name_argument(rows, "size"), cs_name_argument(rows, "label"));
                rows->label_check = NULL;
                return true;
            }
            check->last_rank[*known - 1] = rank;
        }
    }
    return true;
}
