#include "table/layout.h"

#include <inttypes.h>

#include "table/report.h"
#include "table/slots.h"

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

/* Several places of one name are numbered from 1, as in RB_1 and RB_2. */
static text name_place(cartsum_rows *rows, text name, size_t place, size_t places) {
    return places > 1 ? text_of(cs_format(&rows->context, "%.*s_%zu", (int)name.length, name.bytes,
                                          place + 1))
                      : name;
}

static size_t list_slots(cartsum_rows *rows, cartsum_result_column *columns) {
    const cs_slots *slots = rows->slots;
    size_t seen[CS_MAX_SLOT_KINDS] = {0};
    for (size_t place = 0; columns && place < slots->count; place++) {
        size_t kind = slots->kind_of[place];
        columns[place] = (cartsum_result_column){
            .name = name_place(rows, slots->kinds.names[kind], seen[kind]++, slots->capacity[kind]),
            .option_count = rows->table.row_count};
    }
    return slots->count;
}

/* With NULL, this only counts them. */
static size_t list_places(cartsum_rows *rows, cartsum_result_column *columns) {
    if (rows->slots) return list_slots(rows, columns);
    size_t spare = rows->request.set_size;
    size_t count = 0;
    for (size_t group = 0; group < rows->group_count; group++) spare -= rows->least[group];
    for (size_t group = 0; group < rows->group_count; group++) {
        text name = rows->groups[group].name;
        size_t places = count_places(rows, group, spare);
        for (size_t place = 0; columns && place < places; place++) {
            columns[count + place] =
                (cartsum_result_column){.name = name_place(rows, name, place, places),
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
        if (rows->slots) {
            cs_fill_slots(rows->slots, sets, positions);
            positions += rows->set_width;
            continue;
        }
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

static bool add_up(cartsum_rows *rows, const cs_total *total, const uint32_t *positions,
                   uint64_t rank, int64_t *sum) {
    const cartsum_result_column *places = rows->layout.columns + FIRST_PLACE;
    __extension__ __int128 wide = 0;
    for (size_t place = 0; place < rows->layout.width; place++) {
        if (positions[place] == CARTSUM_NO_OPTION) continue;
        size_t item = places[place].first_option + positions[place];
        if (total->last_paid) {
            item = rows->payee_of[item];
            if (total->last_paid[item] == rank) continue;
            total->last_paid[item] = rank;
        }
        wide += total->amounts.units[item];
    }
    *sum = (int64_t)wide;
    return *sum == wide ||
           cs_fail(&rows->context, CARTSUM_OVERFLOW, "the total of %s overflows int64; rescale it",
                   cs_quoted(&rows->context, total->name));
}

bool cs_write_totals(cartsum_rows *rows, const uint32_t *positions, size_t count, int64_t *totals) {
    for (size_t row = 0; row < count && rows->layout.total_count > 0; row++) {
        for (size_t i = 0; i < rows->layout.total_count; i++) {
            if (!add_up(rows, &rows->totals[i], positions + row * rows->layout.width,
                        rows->shown + row + 1, totals++))
                return false;
        }
    }
    return true;
}

static void notice_repeat(cartsum_rows *rows, text label, uint64_t rank) {
    cs_context *context = &rows->context;
    text column = rows->table.columns[rows->request.label].name;
    cs_notify(rows, cs_fault_in(CARTSUM_CAUSE_REPEATED_LABEL, "label"),
              "the label %s repeats among the picks at rank %" PRIu64
              ", since options with one %s count as different%s",
              cs_quoted(context, label), rank, cs_name_argument(rows, "label"),
              column.length
                  ? cs_format(context, "; the rule count() <= 1 per \"%.*s\" forbids that",
                              (int)column.length, column.bytes)
                  : "");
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
                notice_repeat(rows, label, rank);
                rows->label_check = NULL;
                return true;
            }
            check->last_rank[*known - 1] = rank;
        }
    }
    return true;
}
