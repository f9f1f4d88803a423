#include "rules/simplex.h"

#include <math.h>
#include <string.h>

#include "rules/tuning.h"

/* A quantity that can mend the broken one, by moving to its other end. */
struct cs_breakpoint {
    double ratio, reach; /* the cost for each unit mended, and how many units */
    uint32_t quantity;
};

static double *line(const cs_simplex *s, size_t place) { return s->inverse + place * s->capacity; }

/* Makes room for one more place in the basis. */
static bool reserve(cs_simplex *s) {
    if (s->size < s->capacity) return true;
    size_t capacity = s->capacity + s->capacity / 2 + 16;
    double *inverse = cs_alloc(s->blocks.context, capacity, capacity * sizeof(double));
    if (!inverse) return false;
    for (size_t b = 0; b < s->size; b++) {
        memcpy(inverse + b * capacity, line(s, b), s->size * sizeof(double));
    }
    cs_free(s->blocks.context, s->inverse);
    s->inverse = inverse;
    s->capacity = capacity;
    return true;
}

bool cs_simplex_open(cs_model *model, cs_simplex *s) {
    size_t n = model->variable_count, m = model->row_count, places = (n < m ? n : m) + 1;
    *s = (cs_simplex){.blocks = {.context = model->blocks.context}, .model = model};
    s->variables = cs_take_block(&s->blocks, n + m, sizeof(cs_quantity));
    s->scales = cs_take_block(&s->blocks, m, sizeof(double));
    s->norms = cs_take_block(&s->blocks, m, sizeof(double));
    s->changes = cs_take_block(&s->blocks, m, sizeof(double));
    s->costs = cs_take_block(&s->blocks, n, sizeof(double));
    s->basic = cs_take_block(&s->blocks, places, sizeof(uint32_t));
    s->tight = cs_take_block(&s->blocks, places, sizeof(uint32_t));
    s->free = cs_take_block(&s->blocks, n, sizeof(uint32_t));
    s->sparse_places = cs_take_block(&s->blocks, places, sizeof(uint32_t));
    s->sparse_values = cs_take_block(&s->blocks, places, sizeof(double));
    s->pivot_row = cs_take_block(&s->blocks, n, sizeof(double));
    s->column = cs_take_block(&s->blocks, places, sizeof(double));
    s->breakpoints = cs_take_block(&s->blocks, n + places, sizeof(cs_breakpoint));
    if (s->blocks.has_failed) return false;
    s->rows = s->variables + n;
    for (size_t j = 0; j < n; j++) s->costs[j] = (double)model->costs[j];
    for (size_t i = 0; i < m; i++) {
        const cs_row *row = &model->rows[i];
        double scale = s->scales[i] = 1 / (double)row->max_factor;
        s->rows[i].ends[0] = (double)row->low * scale;
        s->rows[i].ends[1] = (double)row->high * scale;
        s->norms[i] = 1 + sqrt(row->length);
    }
    cs_simplex_restart(s);
    return true;
}

void cs_simplex_close(cs_simplex *s) {
    cs_free(s->blocks.context, s->inverse);
    s->inverse = NULL;
    cs_free_blocks(&s->blocks);
}

void cs_simplex_restart(cs_simplex *s) {
    for (cs_quantity *q = s->variables; q < s->rows + s->model->row_count; q++) {
        q->value = 0;
        q->place = CS_NO_PLACE;
    }
    s->size = s->pivot_count = 0;
    s->objective = 0;
}

static void move(cs_simplex *s, uint32_t variable, double value) {
    double step = value - s->variables[variable].value;
    if (step == 0) return;
    const cs_row_term *term = s->model->column_terms + s->model->column_starts[variable];
    const cs_row_term *end = s->model->column_terms + s->model->column_starts[variable + 1];
    s->model->work += 2 + (uint64_t)(end - term);
    s->variables[variable].value = value;
    s->objective += step * s->costs[variable];
    for (; term < end; term++) {
        s->rows[term->index].value += step * (double)term->factor * s->scales[term->index];
    }
}

/* Sets `column` to the inverse times the sparse vector of this length. */
static void apply_inverse(cs_simplex *s, size_t length) {
    for (size_t b = 0; b < s->size; b++) {
        const double *entries = line(s, b);
        double sum = 0;
        for (size_t t = 0; t < length; t++)
            sum += entries[s->sparse_places[t]] * s->sparse_values[t];
        s->column[b] = fabs(sum) > CS_ZERO_TOLERANCE ? sum : 0;
    }
    s->model->work += s->size * (length + 4) / 2;
}

/* Moves the basic variables so that each tight row stands at its end. */
static void settle(cs_simplex *s) {
    size_t length = 0;
    for (uint32_t r = 0; r < s->size; r++) {
        const cs_quantity *row = &s->rows[s->tight[r]];
        s->sparse_places[length] = r;
        s->sparse_values[length] = row->ends[row->end] - row->value;
        length += fabs(s->sparse_values[length]) > CS_FEASIBILITY_TOLERANCE / 1000;
    }
    apply_inverse(s, length);
    for (size_t b = 0; b < s->size; b++) {
        move(s, s->basic[b], s->variables[s->basic[b]].value + s->column[b]);
    }
}

/* Takes the ends from the model, and stands everything outside the basis at its cheaper one. */
static void start(cs_simplex *s) {
    const cs_model *model = s->model;
    double objective = 0;
    s->free_count = 0;
    for (uint32_t j = 0; j < model->variable_count; j++) {
        cs_quantity *q = &s->variables[j];
        uint8_t value = model->values[j];
        q->ends[0] = value == 1;
        q->ends[1] = value != 0;
        s->free[s->free_count] = j;
        s->free_count += value == CS_FREE;
        q->end = q->reduced_cost < 0;
        if (q->place == CS_NO_PLACE) move(s, j, q->ends[q->end]);
        objective += q->value * s->costs[j];
    }
    s->objective = objective;
    for (size_t r = 0; r < s->size; r++) {
        cs_quantity *row = &s->rows[s->tight[r]];
        if (fabs(row->reduced_cost) > CS_FEASIBILITY_TOLERANCE) row->end = row->reduced_cost < 0;
    }
    memset(s->changes, 0, model->row_count * sizeof(double));
    s->model->work += 2 * model->variable_count;
}

static double excess(const cs_quantity *q) {
    double below = q->ends[0] - q->value, above = q->value - q->ends[1];
    return below > above ? below : above;
}

/* The quantity that is furthest past an end, for the length of its edge, or NULL. Few edges are
 * shorter than 1, which spares measuring most of them. */
static cs_quantity *most_broken(cs_simplex *s) {
    cs_quantity *worst = NULL;
    double worst_score = 0;
    for (size_t b = 0; b < s->size; b++) {
        cs_quantity *q = &s->variables[s->basic[b]];
        double by = excess(q), norm = CS_ZERO_TOLERANCE;
        if (by <= CS_FEASIBILITY_TOLERANCE || by * by <= worst_score) continue;
        for (size_t r = 0; r < s->size; r++) norm += line(s, b)[r] * line(s, b)[r];
        s->model->work += s->size / 2;
        if (by * by > worst_score * norm) worst = q, worst_score = by * by / norm;
    }
    for (size_t i = 0; i < s->model->row_count; i++) {
        cs_quantity *q = &s->rows[i];
        double by = excess(q);
        if (by <= CS_FEASIBILITY_TOLERANCE || q->place != CS_NO_PLACE) continue;
        if (by * by > worst_score * s->norms[i]) worst = q, worst_score = by * by / s->norms[i];
    }
    s->model->work += s->size + s->model->row_count;
    return worst;
}

static void add_multiple(double *restrict to, const double *restrict from, double factor,
                         size_t n) {
    for (size_t i = 0; i < n; i++) to[i] += factor * from[i];
}

/* Gives a broken row a place, where its own sum stands in as the basic variable until the pivot. */
static void add_place(cs_simplex *s, uint32_t index) {
    const cs_row *row = &s->model->rows[index];
    size_t place = s->size++;
    double *entries = line(s, place);
    for (size_t b = 0; b < place; b++) entries[b] = line(s, b)[place] = 0;
    for (const cs_row_term *term = row->terms; term < row->terms + row->length; term++) {
        uint32_t b = s->variables[term->index].place;
        if (b == CS_NO_PLACE) continue;
        add_multiple(entries, line(s, b), (double)term->factor * s->scales[index], place);
        s->model->work += place / 4;
    }
    entries[place] = -1;
    s->tight[place] = index;
    s->rows[index].place = (uint32_t)place;
}

/* Removes the basic place `b` and the tight place `r`, by moving the last of each there. */
static void remove_places(cs_simplex *s, uint32_t b, uint32_t r) {
    size_t last = --s->size;
    s->rows[s->tight[r]].place = CS_NO_PLACE;
    if (b != last) {
        memcpy(line(s, b), line(s, last), (last + 1) * sizeof(double));
        s->variables[s->basic[b] = s->basic[last]].place = b;
    }
    if (r == last) return;
    for (size_t i = 0; i < last; i++) line(s, i)[r] = line(s, i)[last];
    s->rows[s->tight[r] = s->tight[last]].place = r;
}

static size_t add_breakpoint(cs_simplex *s, size_t count, const cs_quantity *q, double rate) {
    double direction = q->end ? -1 : 1, cost = q->reduced_cost * direction;
    rate *= direction;
    if (rate <= CS_PIVOT_TOLERANCE || q->ends[0] == q->ends[1]) return count;
    s->breakpoints[count] = (cs_breakpoint){
        cost > 0 ? cost / rate : 0, rate * (q->ends[1] - q->ends[0]), (uint32_t)(q - s->variables)};
    return count + 1;
}

/* Sets `pivot_row` to how the basic quantity at `place` moves with each variable, and lists what
 * can move it in the direction of `sign`. */
static size_t find_breakpoints(cs_simplex *s, const cs_quantity *broken, double sign) {
    double *entries = line(s, broken->place), *rates = s->pivot_row;
    size_t count = 0;
    memset(rates, 0, s->model->variable_count * sizeof(double));
    for (size_t r = 0; r < s->size; r++) {
        if (fabs(entries[r]) <= CS_ZERO_TOLERANCE) entries[r] = 0;
        if (entries[r] == 0) continue;
        const cs_row *row = &s->model->rows[s->tight[r]];
        const cs_quantity *q = &s->rows[s->tight[r]];
        double factor = entries[r] * s->scales[s->tight[r]];
        for (const cs_row_term *term = row->terms; term < row->terms + row->length; term++) {
            rates[term->index] -= factor * (double)term->factor;
        }
        s->model->work += 4 + row->length / 2;
        if (q != broken) count = add_breakpoint(s, count, q, sign * entries[r]);
    }
    for (size_t f = 0; f < s->free_count; f++) {
        const cs_quantity *q = &s->variables[s->free[f]];
        if (q->place == CS_NO_PLACE) count = add_breakpoint(s, count, q, sign * rates[s->free[f]]);
    }
    s->model->work += 2 * s->free_count + 8 * count;
    return count;
}

/* A weighted quickselect. It moves to the front the cheapest breakpoints that together fall short
 * of `need`, and then the next one, and returns how many fall short. */
static size_t select_breakpoint(cs_breakpoint *points, size_t count, double need) {
    size_t begin = 0, end = count;
    while (end - begin > 1) {
        double pivot = points[begin + (end - begin - 1) / 2].ratio, reach = 0;
        size_t left = begin, right = end - 1;
        for (;; left++, right--) {
            while (points[left].ratio < pivot) left++;
            while (points[right].ratio > pivot) right--;
            if (left >= right) break;
            cs_breakpoint point = points[left];
            points[left] = points[right];
            points[right] = point;
        }
        for (size_t i = begin; i <= right; i++) reach += points[i].reach;
        if (reach >= need) {
            end = right + 1;
        } else {
            need -= reach;
            begin = right + 1;
        }
    }
    return end == count && begin < end && points[begin].reach < need ? count : begin;
}

static void update_reduced_costs(cs_simplex *s, const double *entries, double step) {
    for (size_t f = 0; f < s->free_count; f++) {
        s->variables[s->free[f]].reduced_cost -= step * s->pivot_row[s->free[f]];
    }
    for (size_t r = 0; r < s->size; r++) {
        s->rows[s->tight[r]].reduced_cost -= step * entries[r];
        s->changes[s->tight[r]] -= step * entries[r];
    }
}

/* Puts a variable in the basis at `place`, or else lets a tight row go slack. */
static void exchange(cs_simplex *s, uint32_t place, uint32_t quantity) {
    const cs_model *model = s->model;
    bool is_row = quantity >= model->variable_count;
    size_t length = is_row;
    s->sparse_places[0] = s->variables[quantity].place;
    s->sparse_values[0] = -1;
    for (size_t t = is_row ? 0 : model->column_starts[quantity];
         !is_row && t < model->column_starts[quantity + 1]; t++) {
        cs_row_term term = model->column_terms[t];
        if (s->rows[term.index].place == CS_NO_PLACE) continue;
        s->sparse_places[length] = s->rows[term.index].place;
        s->sparse_values[length++] = (double)term.factor * s->scales[term.index];
    }
    apply_inverse(s, length);
    double *entries = line(s, place), scale = 1 / s->column[place];
    for (size_t r = 0; r < s->size; r++) entries[r] *= scale;
    for (size_t b = 0; b < s->size; b++) {
        if (b == place || s->column[b] == 0) continue;
        add_multiple(line(s, b), entries, -s->column[b], s->size);
        s->model->work += 2 + s->size / 4;
    }
    if (is_row) {
        remove_places(s, place, s->variables[quantity].place);
    } else {
        s->variables[s->basic[place] = quantity].place = place;
    }
}

/* Stands the broken quantity at the end that it passed. False if nothing can bring it there, and
 * then the scratch space holds the ray. */
static bool pivot(cs_simplex *s, cs_quantity *broken) {
    bool is_row = broken >= s->rows;
    if (is_row) {
        add_place(s, (uint32_t)(broken - s->rows));
        broken->reduced_cost = 0;
    }
    uint32_t place = broken->place;
    broken->end = broken->value > broken->ends[1];
    double sign = broken->end ? -1 : 1;
    size_t count = find_breakpoints(s, broken, sign);
    size_t flips =
        select_breakpoint(s->breakpoints, count, excess(broken) - CS_FEASIBILITY_TOLERANCE / 2);
    if (flips == count) {
        for (size_t r = 0; r < s->size; r++) s->sparse_values[r] = -sign * line(s, place)[r];
        memcpy(s->sparse_places, s->tight, s->size * sizeof(uint32_t));
        s->ray_length = s->size;
        if (is_row) remove_places(s, place, place);
        return false;
    }
    for (size_t i = 0; i < flips; i++) {
        cs_quantity *q = &s->variables[s->breakpoints[i].quantity];
        q->end = !q->end;
        if (q < s->rows) move(s, s->breakpoints[i].quantity, q->ends[q->end]);
    }
    double step = sign * s->breakpoints[flips].ratio;
    update_reduced_costs(s, line(s, place), step);
    if (!is_row) {
        move(s, s->basic[place], broken->ends[broken->end]);
        broken->place = CS_NO_PLACE;
        broken->reduced_cost = step;
    }
    exchange(s, place, s->breakpoints[flips].quantity);
    s->pivot_count++;
    return true;
}

cs_simplex_result cs_simplex_solve(cs_simplex *s, double cutoff) {
    start(s);
    for (size_t pivots = 0; pivots < CS_MAX_PIVOTS_PER_ROW * (s->size + 10); pivots++) {
        settle(s);
        if (s->objective > cutoff) return CS_SIMPLEX_CUT_OFF;
        cs_quantity *broken = most_broken(s);
        if (!broken) break;
        if (!reserve(s) || !cs_model_tick(s->model)) return CS_SIMPLEX_FAILED;
        if (!pivot(s, broken)) return CS_SIMPLEX_INFEASIBLE;
    }
    return CS_SIMPLEX_STOPPED;
}

void cs_simplex_ray(cs_simplex *s) {
    memset(s->changes, 0, s->model->row_count * sizeof(double));
    for (size_t r = 0; r < s->ray_length; r++)
        s->changes[s->sparse_places[r]] = s->sparse_values[r];
}

void cs_simplex_refine(cs_simplex *s) {
    memset(s->column, 0, s->size * sizeof(double));
    for (size_t b = 0; b < s->size; b++) {
        add_multiple(s->column, line(s, b), s->variables[s->basic[b]].reduced_cost, s->size);
    }
    for (size_t r = 0; r < s->size; r++) s->changes[s->tight[r]] = s->column[r];
    s->model->work += s->size * s->size / 4;
}
