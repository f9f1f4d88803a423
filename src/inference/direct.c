/* The direct stage of max-convolution: a tile of totals at a time, by branch and bound.
 *
 * The places of `a` are rows and those of `b` columns. A block of rows is skipped when its minimum,
 * plus the minimum of the columns that it meets, can't improve the tile's worst result. Smooth
 * input leaves a few blocks for each tile; two parallel ramps leave all, and run at the loop's
 * speed. */
#include "base/memory.h"
#include "base/parallel.h"
#include "inference/profile.h"
#include "kernels/kernels.h"

typedef struct stage {
    const cs_convolution *job;
    const cs_kernels *kernels;
    cs_block_minima row_minima, column_minima;
    cs_key *columns; /* as cs_tile_rows wants them, with CS_TILE empty ones at each end */
    int64_t *masks;  /* likewise, for integers */
    cs_key least_key, greatest_key;
    bool greatest_occurs; /* some pair's sum may be the greatest key, which improves on nothing */
} stage;

typedef struct tile {
    const stage *stage;
    cs_span places, diagonals, rows;
    cs_key buffers[2][CS_TILE];
    cs_key *best; /* one of the buffers */
    cs_key worst;
    uint32_t blocks[CS_TILE]; /* the block of rows that gave each result, when splits are wanted */
    uint64_t steps;
} tile;

static cs_span tile_places(const cs_convolution *job, size_t index) {
    return (cs_span){index * CS_TILE, cs_min(job->out->length, (index + 1) * CS_TILE)};
}

static cs_span diagonals_of(const cs_convolution *job, cs_span places) {
    return (cs_span){cs_first_diagonal(job) + places.begin, cs_first_diagonal(job) + places.end};
}

static size_t tile_count(const cs_convolution *job) {
    return (job->out->length + CS_TILE - 1) / CS_TILE;
}

/* One hole costs as much as a whole tile. Counting half of that by the hole shows the best-first
 * stage its progress before it has finished any tile. */
double cs_direct_cost(const cs_convolution *job) {
    double cost = 0;
    for (size_t index = 0; index < tile_count(job); index++) {
        cs_span places = tile_places(job, index);
        cs_span rows = cs_places_reaching(job->a, job->b, diagonals_of(job, places));
        size_t holes = cs_count_holes(job->out, places);
        if (holes > 0) cost += (double)(rows.end - rows.begin) * (double)(CS_TILE + holes) / 2;
    }
    return cost;
}

/* ---- The least key in each block of a profile, for blocks of every power-of-two size ---- */

bool cs_find_block_minima(cs_context *context, cs_arithmetic arithmetic,
                          const cs_key_profile *profile, cs_block_minima *minima) {
    size_t count = (profile->length + CS_BLOCK - 1) / CS_BLOCK;
    cs_minimum *level = cs_alloc(context, 2 * count + CS_MAX_LEVELS, sizeof *level);
    if (!level) return false;
    *minima = (cs_block_minima){arithmetic, {level}, 0};
    for (size_t block = 0; block < count; block++) {
        cs_minimum least = {.any = false};
        for (size_t i = block * CS_BLOCK; i < cs_min(profile->length, (block + 1) * CS_BLOCK);
             i++) {
            if (!cs_has_key(profile, i)) continue;
            least = cs_lesser_minimum(arithmetic, least, (cs_minimum){profile->keys[i], true});
        }
        level[block] = least;
    }
    for (; count > 1; count = (count + 1) / 2) {
        cs_minimum *above = level + count;
        for (size_t block = 0; block < count; block += 2) {
            above[block / 2] =
                cs_lesser_minimum(arithmetic, level[block], level[cs_min(block + 1, count - 1)]);
        }
        minima->levels[++minima->top] = level = above;
    }
    return cs_tick(context, profile->length);
}

/* ---- One tile ---- */

static cs_span overlap(cs_span a, cs_span b) {
    return (cs_span){cs_max(a.begin, b.begin), cs_min(a.end, b.end)};
}

static cs_span rows_of_block(const tile *t, unsigned level, size_t block) {
    return overlap(t->rows, (cs_span){block * CS_BLOCK << level, (block + 1) * CS_BLOCK << level});
}

static cs_minimum bound(const tile *t, unsigned level, size_t block) {
    const stage *s = t->stage;
    cs_span rows = rows_of_block(t, level, block);
    if (rows.begin >= rows.end) return (cs_minimum){.any = false};
    cs_span columns = {t->diagonals.begin < rows.end ? 0 : t->diagonals.begin - rows.end + 1,
                       cs_min(s->job->b->length, t->diagonals.end - rows.begin)};
    cs_minimum row = s->row_minima.levels[level][block];
    cs_minimum column = cs_minimum_over(&s->column_minima, level, columns);
    return (cs_minimum){cs_combine(s->job->arithmetic, row.key, column.key), row.any && column.any};
}

/* Lists the rows that have keys, repeating the last to fill a pass. Places count from the first. */
static size_t gather_rows(const cs_convolution *job, cs_span rows, cs_key *keys, uint32_t *places) {
    uint64_t carry = job->arithmetic.kind == CS_INTEGER_SUM && job->arithmetic.largest;
    cs_key_profile a = *job->a;
    size_t count = 0;
    for (size_t row = rows.begin; row < rows.end; row++) {
        if (!cs_has_key(&a, row)) continue;
        keys[count].integer = (int64_t)((uint64_t)a.keys[row].integer + carry);
        places[count++] = (uint32_t)(row - rows.begin);
    }
    for (; count % CS_TILE_ROWS != 0; count++) {
        keys[count] = keys[count - 1];
        places[count] = places[count - 1];
    }
    return count;
}

static void fold_block(tile *t, size_t block) {
    const stage *s = t->stage;
    const cs_convolution *job = s->job;
    cs_span span = rows_of_block(t, 0, block);
    cs_key keys[CS_BLOCK];
    uint32_t places[CS_BLOCK];
    size_t start = CS_TILE + t->diagonals.begin - span.begin;
    size_t count = gather_rows(job, span, keys, places);
    bool inside = t->diagonals.begin + 1 >= span.end && start <= job->b->length && !job->b->holes;
    const int64_t *masks = inside || !s->masks ? NULL : s->masks + start;
    cs_tile_rows rows = {job->arithmetic.kind, keys, places, count, s->columns + start, masks};
    cs_key *after = t->buffers[t->best == t->buffers[0]];
    t->worst = s->kernels->fold_tile(&rows, t->best, after);
    for (size_t i = 0; job->splits && i < CS_TILE; i++) {
        t->blocks[i] = cs_equal(after[i], t->best[i]) ? t->blocks[i] : (uint32_t)block;
    }
    t->best = after;
    t->steps += count * CS_TILE / SUMS_PER_TICK;
}

/* The more promising half goes first, so that its results rule out more of the other. */
static void search(tile *t, unsigned level, size_t block, cs_minimum least) {
    cs_arithmetic arithmetic = t->stage->job->arithmetic;
    if (!least.any || !cs_less(arithmetic, least.key, t->worst)) return;
    if (level == 0) {
        fold_block(t, block);
        return;
    }
    cs_minimum halves[2] = {bound(t, level - 1, 2 * block), bound(t, level - 1, 2 * block + 1)};
    size_t first =
        halves[0].any && halves[1].any && cs_less(arithmetic, halves[1].key, halves[0].key);
    search(t, level - 1, 2 * block + first, halves[first]);
    search(t, level - 1, 2 * block + !first, halves[!first]);
}

/* Finds a pair on a diagonal, in some rows, that has a given sum. */
static bool find_row(tile *t, size_t diagonal, cs_span rows, cs_key sum, size_t *found) {
    const cs_convolution *job = t->stage->job;
    rows = overlap(rows, cs_places_reaching(job->a, job->b, (cs_span){diagonal, diagonal + 1}));
    for (size_t row = rows.begin; row < rows.end; row++, t->steps++) {
        size_t column = diagonal - row;
        if (cs_has_key(job->a, row) && cs_has_key(job->b, column) &&
            cs_equal(cs_combine(job->arithmetic, job->a->keys[row], job->b->keys[column]), sum)) {
            *found = row;
            return true;
        }
    }
    return false;
}

static void settle(tile *t, size_t i) {
    const stage *s = t->stage;
    const cs_convolution *job = s->job;
    size_t place = t->places.begin + i;
    size_t diagonal = t->diagonals.begin + i;
    cs_key sum = t->best[i];
    size_t row = 0;
    if (job->arithmetic.kind == CS_REAL_PRODUCT) sum.real += 0.0; /* no key is -0 */
    if (cs_equal(sum, s->greatest_key)) {
        if (!s->greatest_occurs || !find_row(t, diagonal, t->rows, sum, &row)) return;
    } else if (job->splits) {
        find_row(t, diagonal, rows_of_block(t, 0, t->blocks[i]), sum, &row);
    }
    job->out->holes[place] = false;
    job->out->keys[place] = sum;
    if (job->splits) job->splits[place] = (uint32_t)row;
}

static bool run_tile(void *data, size_t index, const cs_worker *worker) {
    const stage *s = data;
    const cs_convolution *job = s->job;
    tile t = {.stage = s, .places = tile_places(job, index), .worst = s->greatest_key};
    if (cs_count_holes(job->out, t.places) == 0) return true;
    const bool *holes = job->out->holes + t.places.begin;
    size_t width = t.places.end - t.places.begin;
    t.diagonals = diagonals_of(job, t.places);
    t.rows = cs_places_reaching(job->a, job->b, t.diagonals);
    t.best = t.buffers[0];
    /* What is settled already takes the least key, so that it is never the worst. */
    for (size_t i = 0; i < CS_TILE; i++) {
        t.best[i] = i < width && holes[i] ? s->greatest_key : s->least_key;
    }
    search(&t, s->row_minima.top, 0, bound(&t, s->row_minima.top, 0));
    for (size_t i = 0; i < width; i++) {
        if (holes[i]) settle(&t, i);
    }
    return cs_worker_tick(worker, 0, CS_TILE + t.steps);
}

/* ---- The stage ---- */

static bool pad_columns(cs_context *context, stage *s) {
    const cs_key_profile *b = s->job->b;
    cs_kind kind = s->job->arithmetic.kind;
    size_t length = b->length + 2 * (size_t)CS_TILE;
    s->columns = cs_alloc(context, length, sizeof *s->columns);
    if (kind == CS_INTEGER_SUM) s->masks = cs_alloc(context, length, sizeof *s->masks);
    if (!s->columns || (kind == CS_INTEGER_SUM && !s->masks)) return false;
    for (size_t i = 0; i < length; i++) {
        size_t place = i - CS_TILE; /* wraps in the padding before the first */
        bool present = place < b->length && cs_has_key(b, place);
        s->columns[i] = present ? b->keys[place] : (cs_key){.real = NAN};
        if (kind == CS_REAL_PRODUCT) s->columns[i].real = fabs(s->columns[i].real);
        if (s->masks) s->masks[i] = -(int64_t)present;
    }
    return true;
}

static cs_key max_key(const stage *s, const cs_key_profile *profile) {
    cs_key max = s->least_key;
    for (size_t i = 0; i < profile->length; i++) {
        if (cs_has_key(profile, i)) max = cs_greater(s->job->arithmetic, max, profile->keys[i]);
    }
    return max;
}

bool cs_convolve_directly(cs_context *context, const cs_convolution *job) {
    cs_arithmetic arithmetic = job->arithmetic;

    stage s = {job, cs_best_kernels(), .least_key = cs_best_key(arithmetic),
               .greatest_key = cs_worst_key(arithmetic)};
    cs_key worst_sum = cs_combine(arithmetic, max_key(&s, job->a), max_key(&s, job->b));
    s.greatest_occurs = cs_equal(worst_sum, s.greatest_key);
    size_t workers =
        cs_worker_count(context, (uint64_t)(cs_direct_cost(job) / MIN_SUMS_PER_WORKER));
    return cs_find_block_minima(context, arithmetic, job->a, &s.row_minima) &&
           cs_find_block_minima(context, arithmetic, job->b, &s.column_minima) &&
           pad_columns(context, &s) && cs_parallel(context, workers, tile_count(job), run_tile, &s);
}
