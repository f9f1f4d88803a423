#include "table/builder.h"

#include <stdlib.h>

/* Returns the place for item `count`, with room made by doubling. */
static void *append(cs_context *context, cs_buffer *buffer, size_t count, size_t item_bytes) {
    if ((count + 1) * item_bytes > buffer->bytes) {
        void *data = cs_resize(context, buffer->data, 2 * count + 8, item_bytes);
        if (!data) return NULL;
        *buffer = (cs_buffer){data, (2 * count + 8) * item_bytes};
    }
    return (char *)buffer->data + count * item_bytes;
}

bool cs_add_variable(cs_program_builder *b, size_t variable, int64_t factor) {
    if (factor == 0) return true;
    cs_rule_addend *addend =
        append(&b->rows->context, &b->addends, b->addend_count, sizeof *addend);
    if (!addend) return false;
    *addend = (cs_rule_addend){(uint32_t)variable, factor};
    b->addend_count++;
    return true;
}

size_t cs_indicator_for(cs_program_builder *b, const uint32_t *variables, size_t count) {
    cs_context *context = &b->rows->context;
    text key = {(const char *)variables, count * sizeof *variables};
    if (count == 1) return *variables;
    size_t known = cs_find_name(&b->known_indicators, key);
    if (known != CARTSUM_NOWHERE) return b->program.option_count + known;
    uint32_t *copy = cs_alloc(context, count, sizeof *copy);
    cs_indicator *indicator =
        append(context, &b->indicators, b->program.indicator_count, sizeof *indicator);
    if (!copy || !indicator) return CARTSUM_NOWHERE;
    key.bytes = memcpy(copy, variables, key.length);
    *indicator = (cs_indicator){copy, count};
    b->program.indicators = b->indicators.data;
    if (cs_index_name(context, &b->known_indicators, key) == CARTSUM_NOWHERE)
        return CARTSUM_NOWHERE;
    return b->program.option_count + b->program.indicator_count++;
}

/* Of options that exclude each other, any is their count, which gives the solver tighter bounds. */
bool cs_add_any(cs_program_builder *b, const uint32_t *variables, size_t count, int64_t factor) {
    if (count == 0) return true;
    size_t group = b->group_of[*variables];
    if (group != b->group_of[variables[count - 1]] || b->rows->most[group] > 1) {
        size_t indicator = cs_indicator_for(b, variables, count);
        return indicator != CARTSUM_NOWHERE && cs_add_variable(b, indicator, factor);
    }
    for (size_t i = 0; i < count; i++) {
        if (!cs_add_variable(b, variables[i], factor)) return false;
    }
    return true;
}

static int compare_addends(const void *a, const void *b) {
    uint32_t first = ((const cs_rule_addend *)a)->variable;
    uint32_t second = ((const cs_rule_addend *)b)->variable;
    return (first > second) - (first < second);
}

bool cs_end_rule(cs_program_builder *b, int64_t low, int64_t high, size_t owner) {
    cs_context *context = &b->rows->context;
    cs_rule_addend *addends = b->addends.data;
    size_t count = b->addend_count;
    uint128 reach = 0;
    bool ascends = true;
    b->addend_count = 0;
    for (size_t i = 0; i < count; i++) {
        reach += magnitude(addends[i].factor);
        ascends &= i == 0 || addends[i - 1].variable <= addends[i].variable;
    }
    if (reach >> 62) return cs_fail(context, CARTSUM_OVERFLOW, "a total could reach 2^62 units");
    if (!ascends) qsort(addends, count, sizeof *addends, compare_addends);
    int64_t *factors = cs_alloc(context, count, sizeof *factors + sizeof(uint32_t));
    cs_linear_rule *rule = append(context, &b->rules, b->program.rule_count, sizeof *rule);
    size_t *owned_by = append(context, &b->owners, b->program.rule_count, sizeof owner);
    if (!factors || !rule || !owned_by) return false;
    uint32_t *variables = (uint32_t *)(factors + count);
    *rule = (cs_linear_rule){variables, factors, 0, low, high};
    *owned_by = owner;
    for (size_t i = 0; i < count;) {
        variables[rule->length] = addends[i].variable;
        factors[rule->length] = 0;
        for (; i < count && addends[i].variable == variables[rule->length]; i++)
            factors[rule->length] += addends[i].factor;
        rule->length += factors[rule->length] != 0;
    }
    b->program.rules = b->rules.data;
    b->program.rule_count++;
    return cs_tick(context, 16 * count + 64);
}

/* ---- Categories ---- */

bool cs_sort_by_category(cs_program_builder *b, const uint32_t *number_of, uint32_t *variables,
                         size_t count) {
    cs_context *context = &b->rows->context;
    cs_key *keys = cs_alloc(context, count, sizeof *keys);
    cs_sorter *sorter = &b->sorter.sorter;
    if (!keys) return false;
    for (size_t i = 0; i < count; i++)
        keys[i].integer = (int64_t)number_of[b->option_of[variables[i]]] << 32 | variables[i];
    if (count > 1 &&
        !cs_sort(context, sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, keys, NULL, count))
        return false;
    for (size_t i = 0; i < count; i++) variables[i] = (uint32_t)keys[i].integer;
    cs_free(context, keys);
    return true;
}

size_t cs_category_length(const cs_program_builder *b, const uint32_t *number_of,
                          const uint32_t *variables, size_t count) {
    size_t length = number_of ? 1 : count;
    while (length < count &&
           number_of[b->option_of[variables[length]]] == number_of[b->option_of[*variables]])
        length++;
    return length;
}

uint32_t *cs_list_variables(cs_program_builder *b, const uint32_t *number_of) {
    size_t count = b->program.option_count;
    uint32_t *variables = cs_alloc(&b->rows->context, count, sizeof *variables);
    for (size_t i = 0; variables && i < count; i++) variables[i] = (uint32_t)i;
    return variables && (!number_of || cs_sort_by_category(b, number_of, variables, count))
               ? variables
               : NULL;
}
