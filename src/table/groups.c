#include "table/groups.h"

#include "table/cells.h"
#include "table/report.h"

enum { MAX_NAMES_SHOWN = 8 };

/* ---- Groups ---- */

static bool check_texts(cartsum_rows *rows, const char *argument, size_t column) {
    for (size_t row = 0; column != CARTSUM_NOWHERE && row < rows->table.row_count; row++) {
        if (!rows->table.columns[column].texts[row].bytes)
            return cs_reject_missing(rows, argument, &rows->table.columns[column], row);
    }
    return true;
}

static bool notice_similar_groups(cartsum_rows *rows) {
    cs_context *context = &rows->context;
    cs_name_index seen = {.loose = true};
    for (size_t group = 0; group < rows->group_count; group++) {
        if (!cs_add_if_unlike(rows, &seen, rows->groups[group].name, CARTSUM_NOWHERE)) break;
    }
    cs_free_index(context, &seen);
    return context->error.status == CARTSUM_OK;
}

static bool find_starts(cartsum_rows *rows) {
    rows->starts = cs_alloc_zeroed(&rows->context, rows->group_count + 1, sizeof *rows->starts);
    if (!rows->starts) return false;
    for (size_t group = 0; group < rows->group_count; group++)
        rows->starts[group + 1] = cs_count_add(rows->starts[group], rows->groups[group].row_count);
    return rows->starts[rows->group_count] == rows->table.row_count ||
           cs_reject_request(rows, "group", "has another number of rows than the table");
}

/* A counting sort of the rows by group, which keeps each group's options in the table's order. */
static bool gather_groups(cartsum_rows *rows, const text *cells) {
    cs_context *context = &rows->context;
    size_t row_count = rows->table.row_count;
    cs_name_index names = {0};
    uint32_t *row_of_option = cs_alloc(context, row_count, sizeof *row_of_option);
    uint32_t *group_of = cs_alloc(context, row_count, sizeof *group_of);
    for (size_t row = 0;
         row < row_count && context->error.status == CARTSUM_OK && cs_tick(context, 8); row++)
        group_of[row] = (uint32_t)cs_index_name(context, &names, cells[row]);
    cartsum_group *groups = cs_alloc_zeroed(context, names.count, sizeof *groups);
    if (context->error.status != CARTSUM_OK) return false;
    for (size_t row = 0; row < row_count; row++) groups[group_of[row]].row_count++;
    rows->groups = groups;
    rows->group_count = names.count;
    if (!find_starts(rows)) return false;
    for (size_t group = 0; group < names.count; group++)
        groups[group] = (cartsum_group){names.names[group], 0};
    for (size_t row = 0; row < row_count; row++)
        row_of_option[rows->starts[group_of[row]] + groups[group_of[row]].row_count++] =
            (uint32_t)row;
    rows->layout.row_of_option = row_of_option;
    cs_free(context, group_of);
    cs_free_index(context, &names);
    return notice_similar_groups(rows);
}

bool cs_read_groups(cartsum_rows *rows) {
    const cartsum_table *table = &rows->table;
    const cartsum_request *request = &rows->request;
    rows->groups = table->groups;
    rows->group_count = table->groups ? table->group_count : 0;
    if (table->groups && request->group != CARTSUM_NOWHERE)
        return cs_reject_request(rows, "group",
                                 "names a column, but the table has its groups already");
    if (table->groups) return find_starts(rows);
    if (table->row_count == 0)
        return cs_fail(&rows->context, CARTSUM_BAD_INPUT, "the table has no options");
    if (!check_texts(rows, "group", request->group) || !check_texts(rows, "label", request->label))
        return false;
    if (request->group != CARTSUM_NOWHERE)
        return gather_groups(rows, table->columns[request->group].texts);
    cartsum_group *only = cs_alloc(&rows->context, 1, sizeof *only);
    if (!only) return false;
    size_t shown = request->label == CARTSUM_NOWHERE ? request->value : request->label;
    *only = (cartsum_group){table->columns[shown].name, table->row_count};
    rows->groups = only;
    rows->group_count = 1;
    return find_starts(rows);
}

/* ---- Picks ---- */

/* The names of the groups that `known` lacks, for a message. */
static const char *list_groups(cartsum_rows *rows, const cs_name_index *known) {
    const char *names = "";
    size_t count = 0;
    for (size_t group = 0; group < rows->group_count; group++) {
        text name = rows->groups[group].name;
        if (cs_find_name(known, name) != CARTSUM_NOWHERE || ++count > MAX_NAMES_SHOWN) continue;
        names = cs_format(&rows->context, "%s%s%s", names, count > 1 ? ", " : "",
                          cs_quoted(&rows->context, name));
    }
    return count > MAX_NAMES_SHOWN
               ? cs_format(&rows->context, "%s and %zu more", names, count - MAX_NAMES_SHOWN)
               : names;
}

/* Numbers the picks by their names, which must be just those of the groups. */
static bool index_picks(cartsum_rows *rows, cs_name_index *picked) {
    cs_context *context = &rows->context;
    cs_fault fault = cs_fault_in(CARTSUM_CAUSE_UNKNOWN_NAME, "pick");
    cs_name_index groups = {0};
    for (size_t group = 0; group < rows->group_count; group++) {
        if (cs_index_name(context, &groups, rows->groups[group].name) == CARTSUM_NOWHERE)
            return false;
    }
    for (size_t i = 0; i < rows->request.pick_count; i++) {
        text name = rows->request.picks[i].group;
        if (cs_index_name(context, picked, name) != i)
            return cs_reject_request(rows, "pick", "names %s twice", cs_quoted(context, name));
        if (cs_find_name(&groups, name) != CARTSUM_NOWHERE) continue;
        fault.index = i;
        return cs_reject(rows, fault, "%s names %s, but the groups are %s",
                         cs_name_argument(rows, "pick"), cs_quoted(context, name),
                         list_groups(rows, &(cs_name_index){0}));
    }
    return picked->count == groups.count ||
           cs_reject(rows, fault,
                     "%s must name every group, and lacks %s; a count of 0 leaves a group out",
                     cs_name_argument(rows, "pick"), list_groups(rows, picked));
}

bool cs_read_picks(cartsum_rows *rows) {
    const cartsum_pick *picks = rows->request.picks;
    size_t count = rows->request.pick_count;
    cs_name_index picked = {0};
    bool by_name = count > 0 && picks->group.bytes;
    if (by_name && !index_picks(rows, &picked)) return false;
    if (!by_name && count > 1 && count != rows->group_count) {
        return cs_reject_request(rows, "pick",
                                 "needs one entry for each group, which makes %zu, not %zu",
                                 rows->group_count, count);
    }
    rows->least = cs_alloc(&rows->context, 2 * rows->group_count, sizeof *rows->least);
    if (!rows->least) return false;
    rows->most = rows->least + rows->group_count;
    cartsum_pick usual = cs_picks_several(rows) ? (cartsum_pick){.most = SIZE_MAX}
                                                : (cartsum_pick){.least = 1, .most = 1};
    for (size_t group = 0; group < rows->group_count; group++) {
        size_t entry = by_name     ? cs_find_name(&picked, rows->groups[group].name)
                       : count > 1 ? group
                                   : 0;
        rows->least[group] = (count ? picks[entry] : usual).least;
        rows->most[group] = (count ? picks[entry] : usual).most;
    }
    return true;
}
