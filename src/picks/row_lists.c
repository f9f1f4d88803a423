/* A set's row: the positions of its head, its tail and the settled options, merged in order.
 *
 * A head or tail recurs in many sets, so its sorted positions are kept while there is room. */
#include "picks/ranking.h"

#include "picks/tuning.h"

/* Sorts the first `count` of the unsorted positions into a new list. */
static bool add_list(cs_context *context, cs_row_lists *rows, size_t count,
                     cs_position_list *list) {
    cs_key *keys = rows->unsorted.data;
    if (!cs_sort(context, &rows->sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, keys, NULL,
                 count) ||
        !cs_reserve(context, &rows->positions, sizeof *rows->positions, &rows->position_capacity,
                    rows->position_count + count + 2)) {
        return false;
    }
    int32_t *positions = rows->positions + rows->position_count + 1;
    positions[-1] = -1;
    for (size_t i = 0; i < count; i++) positions[i] = (int32_t)keys[i].integer;
    positions[count] = INT32_MAX;
    *list = (cs_position_list){(uint32_t)rows->position_count + 1, (uint32_t)count};
    rows->position_count += count + 2;
    return true;
}

static bool list_path(cs_context *context, const cs_set_search *search, const cs_set_path *path,
                      cs_row_lists *rows, cs_position_list *list) {
    cs_key *keys = rows->unsorted.data;
    const cs_link *links = search->paths.links;
    size_t count = 0;
    for (uint32_t link = path->link; link != CS_NO_LINK; link = links[link].previous) {
        keys[count++].integer = search->core.options[links[link].option].position;
    }
    return add_list(context, rows, count, list);
}

static bool clear_lists(cs_context *context, cs_buffer *lists, size_t count) {
    if (!cs_buffer_reserve(context, lists, count * sizeof(cs_position_list))) return false;
    memset(lists->data, 0, count * sizeof(cs_position_list));
    return true;
}

static bool prepare(cs_context *context, const cs_set_search *search, cs_row_lists *rows) {
    rows->is_prepared = true;
    size_t room = search->question.width + 2;
    if (!clear_lists(context, &rows->heads, search->paths.heads.count) ||
        !clear_lists(context, &rows->tails, search->paths.tails.count) ||
        !cs_buffer_reserve(context, &rows->unsorted, room * sizeof(cs_key)) ||
        !cs_buffer_reserve(context, &rows->merged, room * sizeof(int32_t))) {
        return false;
    }
    cs_key *keys = rows->unsorted.data;
    for (size_t i = 0; i < search->core.settled_count; i++)
        keys[i].integer = search->core.settled[i];
    rows->position_count = 0;
    return add_list(context, rows, search->core.settled_count, &rows->settled);
}

/* The lists must have their end marks. Each step waits for the one before it, so working from both
 * ends at once halves the time. */
static inline void merge(const int32_t *a, size_t a_count, const int32_t *b, size_t b_count,
                         int32_t *out) {
    const int32_t *a_last = a + a_count - 1;
    const int32_t *b_last = b + b_count - 1;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)(a_count + b_count) - 1; low <= high; low++, high--) {
        int32_t a_low = *a;
        int32_t b_low = *b;
        int32_t a_high = *a_last;
        int32_t b_high = *b_last;
        size_t a_is_lowest = a_low < b_low;
        size_t a_is_highest = a_high > b_high;
        /* Masks, since a compiler would make `?:` a branch that is never predicted. */
        out[low] = b_low ^ ((a_low ^ b_low) & -(int32_t)a_is_lowest);
        out[high] = b_high ^ ((a_high ^ b_high) & -(int32_t)a_is_highest);
        a += a_is_lowest;
        b += 1 - a_is_lowest;
        a_last -= a_is_highest;
        b_last -= 1 - a_is_highest;
    }
}

static inline void write_row(const cs_row_lists *rows, cs_position_list head, cs_position_list tail,
                             size_t width, int32_t *row) {
    const int32_t *positions = rows->positions;
    size_t count = head.count + tail.count;
    int32_t *open = rows->settled.count == 0 ? row : (int32_t *)rows->merged.data + 1;
    merge(positions + head.first, head.count, positions + tail.first, tail.count, open);
    if (rows->settled.count > 0) {
        open[-1] = -1;
        open[count] = INT32_MAX;
        merge(open, count, positions + rows->settled.first, rows->settled.count, row);
    }
    for (size_t i = count + rows->settled.count; i < width; i++) row[i] = -1;
}

bool cs_merge_rows(cs_context *context, const cs_set_search *search, cs_row_lists *rows,
                   const uint64_t *sets, size_t count, uint32_t *out) {
    if (!rows->is_prepared && !prepare(context, search, rows)) return false;
    const cs_set_paths *paths = &search->paths;
    size_t width = search->question.width;
    for (size_t i = 0; i < count; i++) {
        size_t head = sets[i] >> 32;
        size_t tail = (uint32_t)sets[i];
        cs_position_list *kept[2] = {(cs_position_list *)rows->heads.data + head,
                                     (cs_position_list *)rows->tails.data + tail};
        cs_position_list lists[2] = {*kept[0], *kept[1]};
        size_t before = rows->position_count;
        if ((!lists[0].first &&
             !list_path(context, search, &paths->heads.paths[head], rows, &lists[0])) ||
            (!lists[1].first &&
             !list_path(context, search, &paths->tails.paths[tail], rows, &lists[1]))) {
            return false;
        }
        write_row(rows, lists[0], lists[1], width, (int32_t *)out + i * width);
        if (rows->position_count > MAX_KEPT_POSITIONS) {
            rows->position_count = before;
        } else {
            *kept[0] = lists[0];
            *kept[1] = lists[1];
        }
        if (!cs_tick(context, width)) return false;
    }
    return true;
}
