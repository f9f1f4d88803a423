#include "staircase/cut.h"

#include "base/arrays.h"
#include "base/parallel.h"
#include "kernels/kernels.h"
#include "staircase/tuning.h"

/* ---- Memory ---- */

bool cs_edge_reserve(cs_context *context, cs_edge *edge, uint32_t lines) {
    /* The kernel writes ends a whole group at a time. */
    size_t needed = (size_t)lines + CS_PADDING;
    if (needed <= edge->capacity) return true;
    size_t old = edge->capacity;
    size_t capacity = cs_min(needed + needed / 2, UINT32_MAX);
    if (!cs_regrow(context, &edge->ends[0], 2 * sizeof(uint32_t), old, capacity)) return false;
    edge->ends[1] = memmove(edge->ends[0] + capacity, edge->ends[0] + old, old * sizeof(uint32_t));
    edge->capacity = (uint32_t)capacity;
    return true;
}

bool cs_cut_make_edges(cs_context *context, size_t edge_count, cs_cut *cut) {
    if (edge_count > cut->more_capacity + 1 &&
        !cs_reserve_zeros(context, &cut->more_edges, sizeof(cs_edge), &cut->more_capacity,
                          cs_grown_capacity(edge_count)))
        return false;
    cut->edge_count = edge_count;
    return true;
}

static bool copy_edge(cs_context *context, const cs_edge *from, uint32_t room, cs_edge *to) {
    if (room > 0 && !cs_edge_reserve(context, to, room)) return false;
    for (int side = 0; side < 2; side++) {
        to->lines[side] = from->lines[side];
        if (from->lines[side] > 0)
            memcpy(to->ends[side], from->ends[side], from->lines[side] * sizeof(uint32_t));
    }
    to->count = from->count;
    return true;
}

bool cs_cut_start_from(cs_context *context, const cs_cut *low, const cs_cut *high, cs_cut *cut) {
    if (!cs_cut_make_edges(context, high->edge_count, cut)) return false;
    for (size_t part = 0; part < high->edge_count; part++) {
        if (!copy_edge(context, cs_edge_of(low, part), cs_edge_of(high, part)->lines[0],
                       cs_own_edge(cut, part)))
            return false;
    }
    return true;
}

bool cs_cut_copy(cs_context *context, const cs_cut *from, cs_cut *to) {
    memcpy(to, from, offsetof(cs_cut, edge_count));
    return cs_cut_start_from(context, from, from, to);
}

/* ---- Measuring ---- */

/* A running total that has saturated hides later weights, but an edge that reaches them also holds
 * the first row or column up to there, so its count saturates too. */
static uint64_t count_tuples(const cs_part *part, const cs_edge *edge) {
    uint64_t count = 0;
    for (int side = 0; side < 2; side++) {
        const uint64_t *bases = part->stair.weights[side];
        const uint64_t *run = part->stair.weights[!side];
        for (uint32_t line = 0; line < edge->lines[side]; line++) {
            uint64_t along = run[edge->ends[side][line]] - run[line + (uint32_t)side];
            count = cs_count_add(count, cs_count_multiply(bases[line + 1] - bases[line], along));
        }
    }
    return cs_count_multiply(count, part->weight);
}

static void update_next(const cs_union *sums, const cs_part *part, cs_key key, cs_cut *cut) {
    cs_key sum = cs_part_sum(sums, part, key);
    if (cs_less(sums->arithmetic, sum, cut->next)) cut->next = sum;
}

static void add_edge_totals(const cs_union *sums, const cs_part *part, cs_edge *edge, cs_cut *cut) {
    cs_best_kernels()->measure(&part->stair, edge);
    cut->cells = cs_count_add(cut->cells, edge->count);
    cut->count = cs_count_add(cut->count, sums->weighted ? count_tuples(part, edge) : edge->count);
    cut->lines += (uint64_t)edge->lines[0] + edge->lines[1];
    cs_key last = cs_part_sum(sums, part, edge->last);
    if (cs_less(sums->arithmetic, cut->last, last)) cut->last = last;
    if (edge->count < (uint64_t)part->stair.lengths[0] * part->stair.lengths[1])
        update_next(sums, part, edge->next, cut);
}

void cs_cut_measure(const cs_union *sums, cs_cut *cut) {
    cut->count = cut->cells = cut->lines = 0;
    cut->total = 0;
    cut->last = cs_best_key(sums->arithmetic);
    cut->next = cs_worst_key(sums->arithmetic);
    for (size_t at = 0; at < sums->part_count; at++) {
        const cs_part *part = &sums->parts[at];
        if (cs_edge_of(cut, at)->lines[0] > 0) {
            add_edge_totals(sums, part, cs_own_edge(cut, at), cut);
        } else {
            update_next(sums, part, cs_cell_key(&part->stair, 0, 0), cut);
        }
    }
}

/* The smallest terms come first, so that they are not rounded away. */
void cs_cut_add_up(const cs_union *sums, cs_cut *cut) {
    cut->total = 0;
    for (size_t at = cut->edge_count; at-- > 0;) {
        const cs_part *part = &sums->parts[at];
        const cs_edge *edge = cs_edge_of(cut, at);
        for (int side = 0; side < 2; side++) {
            const double *run = part->totals[!side];
            double total = 0;
            for (uint32_t line = edge->lines[side]; line-- > 0;) {
                total += fabs(part->stair.keys[side][line].real) *
                         (run[edge->ends[side][line]] - run[line + (uint32_t)side]);
            }
            cut->total += total;
        }
    }
}

/* ---- Cutting at a limit ---- */

static bool lifts_past(const cs_union *sums, const cs_part *part, cs_key key, cs_key limit) {
    return cs_less(sums->arithmetic, limit, cs_part_sum(sums, part, key));
}

/* The greatest key that a part lifts to within the limit, as it does its first. Lifting rounds, so
 * it is undone by search, not by subtraction. */
static cs_key limit_before_lifting(const cs_union *sums, const cs_part *part, cs_key limit) {
    const cs_stair *stair = &part->stair;
    cs_key last = cs_cell_key(stair, stair->lengths[0] - 1, stair->lengths[1] - 1);
    if (!lifts_past(sums, part, last, limit)) return last;
    int64_t within = cs_ordinal(sums->arithmetic, cs_cell_key(stair, 0, 0));
    for (int64_t past = cs_ordinal(sums->arithmetic, last); within + 1 < past;) {
        int64_t middle = cs_midpoint(within, past);
        bool over = lifts_past(sums, part, cs_from_ordinal(sums->arithmetic, middle), limit);
        past = over ? middle : past;
        within = over ? within : middle;
    }
    return cs_from_ordinal(sums->arithmetic, within);
}

/* How many cells of the diagonal are within the limit. */
static uint32_t diagonal_length(const cs_stair *stair, cs_key limit) {
    uint32_t low = 0;
    uint32_t high = (uint32_t)cs_min(stair->lengths[0], stair->lengths[1]);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (cs_less(stair->arithmetic, limit, cs_cell_key(stair, middle, middle))) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

bool cs_edge_open_lines(cs_context *context, const cs_union *sums, const cs_part *part,
                        cs_key limit, cs_edge *edge, cs_key *own_limit) {
    const cs_stair *stair = &part->stair;
    edge->count = edge->lines[0] = edge->lines[1] = 0;
    *own_limit = limit;
    if (lifts_past(sums, part, cs_cell_key(stair, 0, 0), limit)) return true;
    if (sums->lift_count > 0) *own_limit = limit_before_lifting(sums, part, limit);
    uint32_t rows = diagonal_length(stair, *own_limit);
    bool last_column = rows < stair->lengths[0] &&
                       !cs_less(stair->arithmetic, *own_limit, cs_cell_key(stair, rows, rows - 1));
    edge->lines[0] = rows;
    edge->lines[1] = stair->triangle ? 0 : rows - 1 + last_column;
    return cs_edge_reserve(context, edge, rows);
}

typedef struct shared_edge {
    const cs_stair *stair;
    cs_key limit;
    const cs_edge *edge;
} shared_edge;

/* To the kernel, a stretch is an edge with lines on only one side. */
static bool find_ends_of_stretch(void *argument, size_t task, const cs_worker *worker) {
    const shared_edge *job = argument;
    size_t side = task % 2;
    size_t first = cs_min(task / 2 * LINES_PER_TASK, job->edge->lines[side]);
    cs_stair stair = *job->stair;
    cs_edge stretch = {0};
    stair.keys[side] += first;
    stretch.ends[side] = job->edge->ends[side] + first;
    stretch.lines[side] = (uint32_t)cs_min(job->edge->lines[side] - first, LINES_PER_TASK);
    cs_best_kernels()->find_ends(&stair, job->limit, &stretch);
    return cs_worker_tick(worker, 0, 0);
}

static bool find_ends(cs_context *context, const cs_stair *stair, cs_key limit, cs_edge *edge) {
    size_t stretches = (edge->lines[0] + (size_t)LINES_PER_TASK - 1) / LINES_PER_TASK;
    size_t workers = stretches > 1 ? cs_worker_count(context, stretches) : 1;
    if (workers > 1)
        return cs_parallel(context, workers, 2 * stretches, find_ends_of_stretch,
                           &(shared_edge){stair, limit, edge});
    cs_best_kernels()->find_ends(stair, limit, edge);
    return true;
}

void cs_cut_none(const cs_union *sums, cs_cut *cut) {
    cut->edge_count = 0;
    cs_cut_measure(sums, cut);
}

bool cs_cut_at(cs_context *context, const cs_union *sums, cs_key limit, cs_cut *cut) {
    if (!cs_cut_make_edges(context, sums->part_count, cut)) return false;
    for (size_t at = 0; at < sums->part_count; at++) {
        cs_edge *edge = cs_own_edge(cut, at);
        cs_key own_limit;
        if (!cs_edge_open_lines(context, sums, &sums->parts[at], limit, edge, &own_limit))
            return false;
        if (!find_ends(context, &sums->parts[at].stair, own_limit, edge)) return false;
    }
    cs_cut_measure(sums, cut);
    /* Workers report their work themselves. */
    return context->lock || cs_tick(context, 16 * sums->part_count + cut->lines);
}

bool cs_cut_under(cs_context *context, const cs_union *sums, cs_key limit, cs_cut *cut) {
    if (!cs_equal(limit, cs_best_key(sums->arithmetic)))
        return cs_cut_at(context, sums, cs_key_before(sums->arithmetic, limit), cut);
    cs_cut_none(sums, cut);
    return true;
}

/* ---- Cutting through a tie ---- */

/* One line's cells from `from` to `to` - 1, which all have one sum. */
typedef struct tied_line {
    size_t part;
    int side;
    uint32_t line, from, to;
} tied_line;

static inline bool follows(const cs_union *sums, tied_line cells, uint32_t place, cs_cell last) {
    uint64_t origin = cells.side == 0 ? cs_origin(cells.line, place) : cs_origin(place, cells.line);
    return cs_tie_precedes(sums, last, (cs_cell){cells.part, origin});
}

/* Most lines lie wholly on one side of the cell, so their ends are tried first. */
static uint32_t end_through(const cs_union *sums, tied_line cells, cs_cell last) {
    if (cells.from == cells.to || follows(sums, cells, cells.from, last)) return cells.from;
    if (!follows(sums, cells, cells.to - 1, last)) return cells.to;
    uint32_t inside = cells.from;
    for (uint32_t outside = cells.to - 1; outside - inside > 1;) {
        uint32_t middle = inside + (outside - inside) / 2;
        *(follows(sums, cells, middle, last) ? &outside : &inside) = middle;
    }
    return inside + 1;
}

bool cs_cut_through(cs_context *context, const cs_union *sums, const cs_cut *low,
                    const cs_cut *high, cs_cell last, cs_cut *cut) {
    if (!cs_cut_start_from(context, low, high, cut)) return false;
    for (size_t part = 0; part < high->edge_count; part++) {
        const cs_edge *outer = cs_edge_of(high, part);
        cs_edge *edge = cs_own_edge(cut, part);
        for (int side = 0; side < 2; side++) {
            for (uint32_t line = 0; line < outer->lines[side]; line++) {
                tied_line cells = {part, side, line, cs_line_end(edge, side, line),
                                   outer->ends[side][line]};
                uint32_t end = end_through(sums, cells, last);
                if (end == line + (uint32_t)side) break;
                edge->ends[side][line] = end;
                edge->lines[side] += line == edge->lines[side];
            }
        }
    }
    cs_cut_measure(sums, cut);
    return true;
}
