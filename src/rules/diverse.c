/* A stream of sets is filtered while that pays. Once most of it is refused, it is opened again on a
 * program whose added rules refuse the same sets.
 *
 * B differs enough from a result A if it lacks `differ` of A's options, or has as many that A
 * lacks. The first test serves if |B| <= |A|, which is certain when A is as wide as can be. Each
 * other size of A gets a flag, an added option that B holds exactly when it is larger, to choose
 * the test. A second added option is the flag's opposite, so that a target's order by size stays as
 * it was. */
#include "rules/diverse.h"

#include <string.h>

#include "rules/best_sets.h"
#include "rules/blocks.h"
#include "rules/tuning.h"

typedef struct ranking {
    cs_set_ranking public;
    cs_context *context;
    const cs_program *program;
    cs_ranking_opener *open;
    size_t differ, max_uses, capacity;
    size_t *uses;   /* by option */
    uint8_t *marks; /* by option: scratch space, zero between uses */

    cs_blocks blocks; /* of `narrowed` */
    cs_program narrowed;
    cs_set_ranking *stream;
    size_t position, batch_end, accepted, refused; /* in the stream */
} ranking;

/* Rules under construction. With no arrays, it only counts. */
typedef struct rule_list {
    cs_linear_rule *rules;
    uint32_t *variables;
    int64_t *factors;
    size_t count, term_count, start;
} rule_list;

static void add_term(rule_list *list, size_t variable, int64_t factor) {
    if (list->rules) {
        list->variables[list->term_count] = (uint32_t)variable;
        list->factors[list->term_count] = factor;
    }
    list->term_count++;
}

static void end_rule(rule_list *list, int64_t low, int64_t high) {
    if (list->rules) {
        list->rules[list->count] =
            (cs_linear_rule){list->variables + list->start, list->factors + list->start,
                             list->term_count - list->start, low, high};
    }
    list->count++;
    list->start = list->term_count;
}

static const uint32_t *result(const ranking *r, size_t rank) {
    return r->public.options + rank * r->program->width;
}

/* It leaves out added options, as well as the padding. */
static size_t size_of(const ranking *r, const uint32_t *options) {
    size_t size = 0;
    while (size < r->program->width && options[size] < r->program->option_count) size++;
    return size;
}

static bool is_used_up(const ranking *r, size_t option) {
    return r->max_uses != 0 && r->uses[option] >= r->max_uses;
}

static size_t count_used_up(const ranking *r, const uint32_t *options, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++) count += is_used_up(r, options[i]);
    return count;
}

/* The flag is 1 exactly when the set has more than `size` options. */
static void add_flag_rules(const ranking *r, rule_list *list, size_t flag, int64_t size) {
    for (int is_upper = 0; is_upper < 2; is_upper++) {
        for (size_t j = 0; j < r->program->option_count; j++) add_term(list, j, 1);
        add_term(list, flag, is_upper ? size - (int64_t)r->program->width : -size - 1);
        end_rule(list, is_upper ? INT64_MIN : 0, is_upper ? size : INT64_MAX);
    }
    add_term(list, flag, 1);
    add_term(list, flag + 1, 1);
    end_rule(list, 1, 1);
}

/* `flags` has the flag for each size, or 0. */
static void add_differ_rules(const ranking *r, rule_list *list, const uint32_t *options,
                             const size_t *flags) {
    size_t size = size_of(r, options);
    int64_t differ = (int64_t)r->differ;
    if (count_used_up(r, options, size) >= r->differ) return;
    for (size_t i = 0; i < size; i++) add_term(list, options[i], 1);
    if (flags[size]) add_term(list, flags[size], -differ);
    end_rule(list, INT64_MIN, (int64_t)size - differ);
    if (!flags[size]) return;
    for (size_t j = 0, i = 0; j < r->program->option_count; j++) {
        if (i < size && options[i] == j) {
            i++;
        } else {
            add_term(list, j, 1);
        }
    }
    add_term(list, flags[size], -differ);
    end_rule(list, 0, INT64_MAX);
}

static bool list_rules(const ranking *r, rule_list *list, const size_t *flags) {
    const cs_program *program = r->program;
    size_t added = r->narrowed.option_count - program->option_count;
    for (const cs_linear_rule *rule = program->rules; rule < program->rules + program->rule_count;
         rule++) {
        for (size_t t = 0; t < rule->length; t++) {
            size_t j = rule->variables[t];
            add_term(list, j < program->option_count ? j : j + added, rule->factors[t]);
        }
        end_rule(list, rule->low, rule->high);
    }
    for (size_t j = 0; j < program->option_count; j++) {
        if (is_used_up(r, j)) add_term(list, j, 1);
    }
    if (list->term_count > list->start) end_rule(list, 0, 0);
    for (size_t size = 0; size < program->width; size++) {
        if (flags[size]) add_flag_rules(r, list, flags[size], (int64_t)size);
    }
    for (size_t rank = 0; r->differ > 1 && rank < r->public.count; rank++) {
        size_t before = list->term_count;
        add_differ_rules(r, list, result(r, rank), flags);
        if (!cs_tick(r->context, program->width + list->term_count - before)) return false;
    }
    return true;
}

/* Sets `narrowed` to the program with the rules that the results so far add. */
static bool narrow(ranking *r) {
    const cs_program *program = r->program;
    cs_program *narrowed = &r->narrowed;
    *narrowed = *program;
    size_t *flags = cs_take_block(&r->blocks, program->width + 1, sizeof(size_t));
    if (!flags) return false;
    for (size_t rank = 0; r->differ > 1 && rank < r->public.count; rank++) {
        size_t size = size_of(r, result(r, rank));
        if (flags[size] || size == program->width || size == program->option_count) continue;
        flags[size] = narrowed->option_count;
        narrowed->option_count += 2;
        narrowed->width++;
    }
    rule_list sizes = {0}, list = {0};
    if (!list_rules(r, &sizes, flags)) return false;
    list.rules = cs_take_block(&r->blocks, sizes.count, sizeof(cs_linear_rule));
    list.variables = cs_take_block(&r->blocks, sizes.term_count, sizeof(uint32_t));
    list.factors = cs_take_block(&r->blocks, sizes.term_count, sizeof(int64_t));
    cs_cost *costs = cs_take_block(&r->blocks, narrowed->option_count + program->indicator_count,
                                   sizeof(cs_cost));
    if (!costs) return false;
    for (size_t j = 0; j < program->option_count; j++) costs[j] = program->costs[j];
    for (size_t i = 0; i < program->indicator_count; i++) {
        costs[narrowed->option_count + i] = program->costs[program->option_count + i];
    }
    narrowed->costs = costs;
    narrowed->rules = list.rules;
    narrowed->rule_count = sizes.count;
    return list_rules(r, &list, flags);
}

static bool open_stream(ranking *r) {
    if (r->stream) r->stream->close(r->stream);
    r->stream = NULL;
    cs_free_blocks(&r->blocks);
    if (!narrow(r)) return false;
    r->position = r->accepted = r->refused = 0;
    /* With bans alone, the stream starts with the results that they spare. */
    for (size_t rank = 0; r->differ <= 1 && rank < r->public.count; rank++) {
        r->position += count_used_up(r, result(r, rank), size_of(r, result(r, rank))) == 0;
    }
    r->stream = r->open(r->context, &r->narrowed);
    return r->stream != NULL;
}

static bool differs_enough(ranking *r, const uint32_t *options, size_t size) {
    bool differs = true;
    for (size_t i = 0; i < size; i++) r->marks[options[i]] = 1;
    /* The stream's own rules cover the results from before it was opened. */
    for (size_t back = 1; differs && back <= r->accepted; back++) {
        const uint32_t *other = result(r, r->public.count - back);
        size_t other_size = size_of(r, other), shared = 0;
        for (size_t i = 0; i < other_size; i++) shared += r->marks[other[i]];
        differs = (size > other_size ? size : other_size) - shared >= r->differ;
    }
    for (size_t i = 0; i < size; i++) r->marks[options[i]] = 0;
    return differs;
}

static bool judge_next(ranking *r) {
    size_t width = r->program->width, rank = r->position++;
    const uint32_t *options = r->stream->options + rank * r->narrowed.width;
    size_t size = size_of(r, options);
    if (!cs_tick(r->context, (width + 8) * (r->differ > 1 ? r->accepted + 1 : 1))) return false;
    if (count_used_up(r, options, size) > 0 ||
        (r->differ > 1 && !differs_enough(r, options, size))) {
        r->refused++;
        return true;
    }
    if (r->public.count == r->capacity) {
        r->capacity = 2 * r->capacity + 16;
        if (!cs_resize_ranking(r->context, &r->public, r->capacity, width)) return false;
    }
    uint32_t *kept = r->public.options + r->public.count * width;
    for (size_t i = 0; i < width; i++) kept[i] = i < size ? options[i] : CARTSUM_NO_OPTION;
    for (size_t i = 0; i < size; i++) r->uses[options[i]]++;
    r->public.costs[r->public.count++] = r->stream->costs[rank];
    r->accepted++;
    return true;
}

/* Brings more sets to judge, from this stream or a new one. */
static bool refill(ranking *r, size_t needed) {
    /* The rest of a batch that is well along would cost as much as a new one. */
    bool is_due = r->position >= r->batch_end / CS_DIVERSE_BATCH_GROWTH;
    if (!r->stream || (is_due && r->refused > CS_MAX_REFUSALS_PER_SET * r->accepted)) {
        if (!open_stream(r)) return false;
        is_due = true;
    }
    if (is_due) {
        size_t batch = needed == 1 && r->refused == 0 ? 1 : CS_DIVERSE_BATCH;
        r->batch_end = CS_DIVERSE_BATCH_GROWTH * r->position + batch;
    }
    return r->stream->is_complete || r->stream->prove_more(r->stream, r->batch_end);
}

static bool prove_more(cs_set_ranking *self, size_t wanted) {
    ranking *r = (ranking *)self;
    size_t proved = self->count;
    while (self->count == proved && !self->is_complete) {
        if (r->stream && r->position < r->stream->count) {
            if (!judge_next(r)) return false;
        } else if (r->stream && r->stream->is_complete) {
            self->is_complete = true;
        } else if (!refill(r, wanted > proved ? wanted - proved : 1)) {
            return false;
        }
    }
    return true;
}

static void close_ranking(cs_set_ranking *self) {
    ranking *r = (ranking *)self;
    if (r->stream) r->stream->close(r->stream);
    cs_free_blocks(&r->blocks);
    cs_free(r->context, r->uses);
    cs_free(r->context, r->marks);
    cs_free(r->context, self->costs);
    cs_free(r->context, self->options);
    cs_free(r->context, r);
}

cs_set_ranking *cs_rank_diverse(cs_context *context, const cs_program *program,
                                cs_ranking_opener *open, size_t differ, size_t max_uses) {
    if (differ <= 1 && max_uses == 0) return open(context, program);
    ranking *r = cs_alloc(context, 1, sizeof *r);
    if (!r) return NULL;
    *r = (ranking){.public = {.prove_more = prove_more, .close = close_ranking},
                   .context = context,
                   .program = program,
                   .open = open,
                   .differ = differ > program->width ? program->width + 1 : differ,
                   .max_uses = max_uses,
                   .blocks = {.context = context}};
    r->uses = cs_alloc_zeroed(context, program->option_count, sizeof(size_t));
    r->marks = r->uses ? cs_alloc_zeroed(context, program->option_count, 1) : NULL;
    return r->marks ? &r->public : NULL;
}
