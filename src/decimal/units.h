/* Many numbers as whole units at one scale, so that their sums are exact. */
#ifndef CS_DECIMAL_UNITS_H
#define CS_DECIMAL_UNITS_H

#include "decimal/decimal.h"

/* Fills arrays in one pass, with integers at the largest scale met so far. A larger scale
 * multiplies the earlier ones up, and a number that doesn't fit turns them all into doubles. */
typedef struct cs_unit_builder {
    cartsum_array *arrays; /* each has room for its values, and its length counts those so far */
    size_t count;          /* the arrays that may have any */
    cs_number_type type;
} cs_unit_builder;

/* The place for an array's next value. */
static inline cs_key *cs_append_value(cartsum_array *array) {
    return (cs_key *)array->values + array->length++;
}

void cs_convert_to_doubles(cs_unit_builder *builder);

/* Adds a number that is written with `scale` places. False if it can't be exact: the arrays then
 * hold doubles, and the caller adds the nearest. */
bool cs_add_exactly(cs_unit_builder *builder, cartsum_array *array, cs_decimal number, int scale);

/* Whether no sum of one value from each of any of these arrays of int64 passes `max_size`. With
 * `any_signs`, that must hold whichever signs the values had. */
bool cs_sums_fit(const cartsum_array *arrays, size_t count, int64_t max_size, bool any_signs);

/* Some numbers of a column, in any of its forms. */
typedef struct cs_numbers {
    const void *values;
    cartsum_number_form form;
    int scale; /* of CARTSUM_UNITS */
    size_t length;
    size_t first;           /* they are those from `first` on, */
    const uint32_t *rows;   /* or if this is not NULL, those that it lists from `first` on */
    const int64_t *factors; /* NULL, or what to multiply each by, from `first` on */
    int factor_scale;
} cs_numbers;

/* False if it is missing or no number. */
bool cs_number_at(const cs_numbers *numbers, size_t position, cs_decimal *number);

/* The places that one of them is written with. Units keep their scale, so 1.50 does not become 1.5.
 */
int cs_shown_places(const cs_numbers *numbers, cs_decimal number);

/* Restates arrays in one type, as `decimals` in a cartsum_request asks. builder->arrays has room
 * for builder->count of them, and `room` for all their values. Errors name arrays and positions. */
bool cs_read_numbers(cs_context *context, const cs_numbers *sources, int decimals, cs_key *room,
                     cs_unit_builder *builder);

#endif
