#include "staircase/band.h"
#include "staircase/tuning.h"

bool cs_cells_reserve(cs_context *context, const cs_union *sums, cs_buffer *buffer, size_t count,
                      cs_cells *cells) {
    size_t padded = count + CS_PADDING;
    size_t key_count = cells->keys ? 0 : padded;
    size_t part_count = cs_is_one_stair(sums) ? 0 : padded;
    if (!cs_buffer_reserve(context, buffer,
                           (padded + key_count) * sizeof(cs_key) + part_count * sizeof(uint32_t)))
        return false;
    cells->origins = buffer->data;
    cells->parts = part_count ? (uint32_t *)(cells->origins + padded + key_count) : NULL;
    if (key_count) cells->keys = (cs_key *)(cells->origins + padded);
    return true;
}

/* ---- As it lies ---- */

static uint64_t cells_in_part(cs_band band, size_t part) {
    return cs_edge_of(band.high, part)->count - cs_edge_of(band.low, part)->count;
}

cs_band_place cs_band_find_place(cs_band band, uint64_t offset) {
    size_t part = 0;
    while (offset >= cells_in_part(band, part)) offset -= cells_in_part(band, part++);
    const cs_edge *low = cs_edge_of(band.low, part);
    const cs_edge *high = cs_edge_of(band.high, part);
    cs_band_place at = {part, offset, {0, 0, 0}};
    for (cs_place *place = &at.place;; place->line++) {
        if (place->line == high->lines[place->side]) *place = (cs_place){1, 0, 0};
        uint32_t length =
            high->ends[place->side][place->line] - cs_line_end(low, place->side, place->line);
        if (offset < length) break;
        offset -= length;
    }
    at.place.offset = (uint32_t)offset;
    return at;
}

void cs_band_sample(cs_band band, size_t count, cs_key *keys) {
    uint64_t cells = band.high->cells - band.low->cells;
    uint64_t step = cells / count;
    uint64_t ahead = (step + cells % count) / 2; /* of the next cell, from the start of this line */
    const cs_key *end = keys + count;
    for (size_t at = 0; at < band.sums->part_count; at++) {
        const cs_part *part = &band.sums->parts[at];
        const cs_edge *low = cs_edge_of(band.low, at);
        const cs_edge *high = cs_edge_of(band.high, at);
        for (int side = 0; side < 2; side++) {
            for (uint32_t line = 0; line < high->lines[side]; line++) {
                uint32_t start = cs_line_end(low, side, line);
                uint32_t length = high->ends[side][line] - start;
                for (; ahead < length && keys < end; ahead += step) {
                    cs_key key = cs_combine(band.sums->arithmetic, part->stair.keys[side][line],
                                            part->stair.keys[!side][start + ahead]);
                    *keys++ = cs_part_sum(band.sums, part, key);
                }
                ahead -= length;
            }
        }
    }
}

void cs_lift_cells(const cs_union *sums, size_t part, cs_cells cells, size_t count) {
    for (int level = sums->lift_count; level-- > 0;)
        cs_best_kernels()->shift(sums->arithmetic, sums->parts[part].lifts[level], cells.keys,
                                 count);
    for (size_t i = 0; cells.parts && i < count; i++) cells.parts[i] = (uint32_t)part;
}

static void emit_companions(const cs_part *part, cs_stair_band band, cs_place place, size_t count,
                            cs_key *out) {
    cs_stair stair = {.arithmetic = {CS_REAL_SUM, false},
                      .keys = {part->companions[0], part->companions[1]}};
    band.stair = &stair;
    cs_best_kernels()->emit(&band, &place, count, (cs_tagged){out, NULL});
}

void cs_band_emit(cs_band band, cs_band_place *at, size_t count, bool as_values, cs_cells out,
                  cs_key *companions) {
    const cs_kernels *kernels = cs_best_kernels();
    const cs_union *sums = band.sums;
    bool lifted = sums->lift_count > 0;
    for (size_t done = 0, size; done < count; done += size, at->passed += size) {
        while (at->passed == cells_in_part(band, at->part))
            *at = (cs_band_place){.part = at->part + 1};
        size = cs_min(count - done, cells_in_part(band, at->part) - at->passed);
        if (lifted) size = cs_min(size, LIFTED_BLOCK);
        const cs_part *part = &sums->parts[at->part];
        cs_stair_band own = {&part->stair, cs_edge_of(band.low, at->part),
                             cs_edge_of(band.high, at->part), as_values && !lifted};
        cs_cells cells = cs_cells_from(out, done);
        if (companions) emit_companions(part, own, at->place, size, companions + done);
        kernels->emit(&own, &at->place, size, (cs_tagged){cells.keys, cells.origins});
        cs_lift_cells(sums, at->part, cells, size);
        if (as_values && lifted && sums->arithmetic.largest)
            kernels->convert(sums->arithmetic, cells.keys, size, cells.keys);
    }
}

/* ---- In order ---- */

static bool place_precedes(const cs_union *sums, cs_cells cells, uint64_t a, uint64_t b) {
    return cs_tie_precedes(sums, cs_cell_in(cells, a), cs_cell_in(cells, b));
}

/* A merge sort of places in `cells`. Each line arrives in order, so many merges have no work. */
static void order_tie(const cs_union *sums, cs_cells cells, uint64_t *places, size_t count,
                      uint64_t *spare) {
    if (count < 2) return;
    size_t half = count / 2;
    order_tie(sums, cells, places, half, spare);
    order_tie(sums, cells, places + half, count - half, spare);
    if (place_precedes(sums, cells, places[half - 1], places[half])) return;
    memcpy(spare, places, half * sizeof *places);
    for (size_t left = 0, right = half; left < half;) {
        bool from_right = right < count && place_precedes(sums, cells, places[right], spare[left]);
        places[left + right - half] = from_right ? places[right] : spare[left];
        *(from_right ? &right : &left) += 1;
    }
}

bool cs_cell_sort_space(cs_context *context, const cs_union *sums, cs_cell_sorter *scratch,
                        size_t count, bool with_origins, cs_cells *space) {
    cs_tagged tagged = cs_sort_space(context, &scratch->key_sorter, count, with_origins);
    *space = (cs_cells){tagged.keys, tagged.tags, NULL};
    return tagged.keys && (!with_origins || cs_is_one_stair(sums) ||
                           cs_cells_reserve(context, sums, &scratch->unsorted, count, space));
}

/* The sort carries one word with each key. In one staircase that is the origin, which also breaks
 * ties. Otherwise it is the cell's place in `space`. */
void cs_cell_sort(const cs_union *sums, cs_cell_sorter *scratch, cs_cells space, size_t count,
                  cs_key least, cs_key greatest, cs_cells out) {
    uint64_t *tags = scratch->key_sorter.tags.data;
    for (size_t i = 0; space.parts && i < count; i++) tags[i] = i;
    cs_sort_between(&scratch->key_sorter, sums->arithmetic, least, greatest, count,
                    (cs_tagged){out.keys, out.origins});
    if (!space.parts) return;
    size_t end = 0;
    for (size_t begin; (begin = cs_best_kernels()->find_tie(out.keys, end, count)) < count;) {
        for (end = begin + 2; end < count && cs_equal(out.keys[end], out.keys[begin]);) end++;
        order_tie(sums, space, out.origins + begin, end - begin, tags);
    }
    for (size_t i = 0; i < count; i++) {
        out.parts[i] = space.parts[out.origins[i]];
        out.origins[i] = space.origins[out.origins[i]];
    }
}

/* A running total that has saturated hides later weights. Their cells come after a total that
 * saturates too, so any weight will do for them. */
static void weigh_cells(const cs_part *part, const uint64_t *origins, size_t count,
                        uint64_t *weights) {
    const uint64_t *rows = part->stair.weights[0];
    const uint64_t *columns = part->stair.weights[1];
    uint64_t factor = part->weight;
    uint64_t all = cs_count_multiply(rows[part->stair.lengths[0]], columns[part->stair.lengths[1]]);
    bool may_saturate = cs_count_multiply(all, factor) == CS_TOO_MANY;
    for (size_t i = 0; i < count; i++) {
        const uint64_t *row = rows + cs_origin_rank(origins[i], 0);
        const uint64_t *column = columns + cs_origin_rank(origins[i], 1);
        uint64_t a = row[1] - row[0];
        uint64_t b = column[1] - column[0];
        weights[i] = may_saturate ? cs_max(1, cs_count_multiply(cs_count_multiply(a, b), factor))
                                  : a * b * factor;
    }
}

size_t cs_cell_sort_as_runs(const cs_union *sums, cs_cell_sorter *scratch, cs_cells space,
                            size_t count, cs_key least, cs_key greatest, cs_cells out) {
    uint64_t *weights = scratch->key_sorter.tags.data;
    for (size_t begin = 0, end; begin < count; begin = end) {
        size_t part = cs_cell_in(space, begin).part;
        for (end = space.parts ? begin : count; end < count && space.parts[end] == part;) end++;
        weigh_cells(&sums->parts[part], space.origins + begin, end - begin, weights + begin);
    }
    return cs_sort_weighted(&scratch->key_sorter, sums->arithmetic, least, greatest, count,
                            (cs_tagged){out.keys, out.origins});
}

/* How many cells an edge holds of a row. *columns is how many of its column lines reach the row
 * before, and becomes that number for this one. */
static uint32_t row_length(const cs_edge *edge, uint32_t row, uint32_t *columns) {
    if (row < edge->lines[0]) return edge->ends[0][row];
    while (*columns > 0 && edge->ends[1][*columns - 1] <= row) --*columns;
    return *columns;
}

/* Equal sums of one staircase are in order when they are taken row by row. */
static void list_by_rows(const cs_edge *low, const cs_edge *high, uint64_t *origins) {
    const uint64_t *end = origins + (high->count - low->count);
    uint32_t columns[2] = {low->lines[1], high->lines[1]};
    for (uint32_t row = 0; origins < end; row++) {
        uint32_t from = row_length(low, row, &columns[0]);
        uint32_t to = row_length(high, row, &columns[1]);
        for (uint32_t column = from; column < to; column++) *origins++ = cs_origin(row, column);
        /* The edges run together until the low one next steps in. */
        if (from == to && row >= high->lines[0]) row = low->ends[1][from - 1] - 1;
    }
}

bool cs_band_sort(cs_context *context, cs_band band, cs_cell_sorter *scratch, cs_cells out) {
    size_t count = band.high->cells - band.low->cells;
    if (cs_equal(band.low->next, band.high->last) && !out.parts) {
        cs_best_kernels()->fill(band.high->last, count, out.keys);
        if (out.origins)
            list_by_rows(cs_edge_of(band.low, 0), cs_edge_of(band.high, 0), out.origins);
        return true;
    }
    if (band.high->lines == 1) {
        cs_band_emit(band, &(cs_band_place){0}, count, false, out, NULL);
        return true;
    }
    cs_cells space;
    if (!cs_cell_sort_space(context, band.sums, scratch, count, out.origins, &space)) return false;
    cs_band_emit(band, &(cs_band_place){0}, count, false, space, NULL);
    cs_cell_sort(band.sums, scratch, space, count, band.low->next, band.high->last, out);
    return true;
}
