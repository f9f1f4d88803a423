#include "decimal/units.h"

#include <stdio.h>

/* A double tells apart all decimals of up to 15 digits. Numbers under this bound have 14. */
#define FEW_DIGITS 1e14

static cs_key *values_of(const cartsum_array *array) { return (cs_key *)array->values; }

/* ---- Finding the scale ---- */

void cs_convert_to_doubles(cs_unit_builder *builder) {
    for (size_t array = 0; array < builder->count && builder->type.type == CARTSUM_I64; array++) {
        cs_key *values = values_of(&builder->arrays[array]);
        for (size_t i = 0; i < builder->arrays[array].length; i++)
            values[i].real = cs_double_of_units(values[i], builder->type);
    }
    builder->type = (cs_number_type){CARTSUM_F64, 0};
}

static bool raise_scale(cs_unit_builder *builder, int scale) {
    const cartsum_array *end = builder->arrays + builder->count;
    if (scale > CARTSUM_MAX_DECIMALS) return false;
    int64_t factor = cs_powers_of_ten[scale - builder->type.scale];
    uint64_t max_size = (uint64_t)(INT64_MAX / factor);
    for (const cartsum_array *array = builder->arrays; array < end; array++) {
        for (size_t i = 0; i < array->length; i++) {
            if (magnitude(values_of(array)[i].integer) > max_size) return false;
        }
    }
    for (const cartsum_array *array = builder->arrays; array < end; array++) {
        for (size_t i = 0; i < array->length; i++) values_of(array)[i].integer *= factor;
    }
    builder->type.scale = scale;
    return true;
}

bool cs_add_exactly(cs_unit_builder *builder, cartsum_array *array, cs_decimal number, int scale) {
    int64_t units = 0;
    if (builder->type.type != CARTSUM_I64) return false;
    bool fits = (scale <= builder->type.scale || raise_scale(builder, scale)) &&
                cs_round_decimal(number, builder->type.scale, CS_NO_ROUNDING, &units);
    if (fits) cs_append_value(array)->integer = units;
    if (!fits) cs_convert_to_doubles(builder);
    return fits;
}

/* A quick test that nearly all input passes: no value is over its share of the range. */
static bool all_are_small(const cartsum_array *arrays, size_t count, int64_t max_size) {
    uint64_t bits = 0;
    for (const cartsum_array *array = arrays; array < arrays + count; array++) {
        const cs_key *values = array->values;
        for (size_t i = 0; i < array->length; i++)
            bits |= (uint64_t)(values[i].integer ^ (values[i].integer >> 63));
    }
    return bits < (uint64_t)max_size / (count + 1);
}

bool cs_sums_fit(const cartsum_array *arrays, size_t count, int64_t max_size, bool any_signs) {
    if (all_are_small(arrays, count, max_size)) return true;
    uint128 below = 0;
    uint128 above = 0;
    for (const cartsum_array *array = arrays; array < arrays + count; array++) {
        uint64_t sizes[2] = {0, 0}; /* the greatest of each sign */
        for (size_t i = 0; i < array->length; i++) {
            int64_t value = values_of(array)[i].integer;
            uint64_t *size = &sizes[value < 0 && !any_signs];
            *size = cs_max(*size, magnitude(value));
        }
        above += sizes[0];
        below += sizes[1];
    }
    return above <= (uint64_t)max_size && below <= (uint64_t)max_size;
}

/* ---- Numbers in any form ---- */

static size_t row_of(const cs_numbers *numbers, size_t position) {
    return numbers->rows ? numbers->rows[numbers->first + position] : numbers->first + position;
}

static bool read_number(const cs_numbers *numbers, size_t position, cs_decimal *number) {
    size_t row = row_of(numbers, position);
    if (numbers->form == CARTSUM_NUMERALS) {
        text numeral = ((const text *)numbers->values)[row];
        return numeral.bytes && cs_read_decimal(numeral, number);
    }
    if (numbers->form == CARTSUM_UNITS) {
        *number = cs_decimal_of_units(((const int64_t *)numbers->values)[row], numbers->scale);
        return true;
    }
    bool narrow = numbers->form == CARTSUM_FLOATS;
    double value =
        narrow ? ((const float *)numbers->values)[row] : ((const double *)numbers->values)[row];
    if (isnan(value)) return false;
    *number = narrow ? cs_decimal_of_float((float)value) : cs_decimal_of_double(value);
    return true;
}

bool cs_number_at(const cs_numbers *numbers, size_t position, cs_decimal *number) {
    bool is_number = read_number(numbers, position, number);
    if (!is_number || !numbers->factors) return is_number;
    int64_t factor = numbers->factors[numbers->first + position];
    number->exponent -= numbers->factor_scale;
    number->negative ^= factor < 0;
    number->infinite &= factor != 0; /* none of a forbidden option costs nothing */
    bool fits = number->digits >> 64 == 0;
    number->digits *= magnitude(factor);
    return fits;
}

int cs_shown_places(const cs_numbers *numbers, cs_decimal number) {
    bool keeps_scale = numbers->form == CARTSUM_UNITS && -number.exponent <= CARTSUM_MAX_DECIMALS;
    return keeps_scale ? -number.exponent : cs_decimal_places(number);
}

typedef struct number_reader {
    cs_context *context;
    const cs_numbers *sources;
    int decimals;
    cs_key *room;
    cs_unit_builder *builder;
    bool has_infinity; /* each is 0 until the end, when the units become doubles */
    bool overflowed;
} number_reader;

/* The usual double needs no digits. The half above `below` has at most 15 of them, so the value
 * prints as that half if it is the half's nearest double, and otherwise on its own side of it. */
static inline bool add_plain_double(const number_reader *r, cartsum_array *array, double value) {
    cs_number_type type = r->builder->type;
    if (type.type == CARTSUM_F64) {
        if (!isnan(value)) cs_append_value(array)->real = value;
        return !isnan(value);
    }
    double unit = (double)cs_powers_of_ten[type.scale];
    double size = fabs(value);
    if (!(size * unit < FEW_DIGITS)) return false;
    int64_t below = (int64_t)(size * unit);
    double half = ((double)below + 0.5) / unit;
    int64_t units = below + (size == half ? below % 2 : size > half);
    if (r->decimals == CARTSUM_EXACT && (double)units / unit != size) return false;
    cs_append_value(array)->integer = value < 0 ? -units : units;
    return true;
}

/* A float and the decimal that it prints as round alike, unless a half lies between them. */
static inline bool add_plain_float(const number_reader *r, cartsum_array *array, float value) {
    if (r->decimals < 0) return false;
    double size = fabs((double)value) * (double)cs_powers_of_ten[r->decimals];
    return size < FEW_DIGITS && fabs(size - (double)(int64_t)size - 0.5) > size * 0x1p-23 &&
           add_plain_double(r, array, value);
}

static bool add_number(number_reader *r, size_t array, size_t position) {
    const cs_numbers *source = &r->sources[array];
    cartsum_array *out = &r->builder->arrays[array];
    cs_decimal number;
    if (!cs_number_at(source, position, &number)) {
        bool is_text = source->form == CARTSUM_NUMERALS &&
                       ((const text *)source->values)[row_of(source, position)].bytes;
        return cs_fail_at(r->context, CARTSUM_BAD_INPUT, array, position,
                          "array %zu, position %zu: the value is %s", array, position,
                          is_text ? "not a number" : "NaN");
    }
    if (number.infinite) {
        r->has_infinity = true;
        cs_append_value(out)->integer = 0;
    } else if (r->decimals >= 0) {
        int64_t *units = &cs_append_value(out)->integer;
        r->overflowed |= !cs_round_decimal(number, r->decimals, CS_HALF_EVEN, units);
    } else if (!cs_add_exactly(r->builder, out, number, cs_shown_places(source, number))) {
        cs_append_value(out)->real = cs_double_of_decimal(number);
    }
    return true;
}

static bool read_arrays(number_reader *r) {
    cs_unit_builder *builder = r->builder;
    builder->type.type = r->decimals == CARTSUM_AS_DOUBLES ? CARTSUM_F64 : CARTSUM_I64;
    builder->type.scale = r->decimals > 0 ? r->decimals : 0;
    r->overflowed = false;
    size_t value_count = 0;
    for (size_t array = 0; array < builder->count; value_count += r->sources[array++].length)
        builder->arrays[array] = (cartsum_array){r->room + value_count, 0};
    for (size_t array = 0; array < builder->count; array++) {
        const cs_numbers source = r->sources[array];
        const void *plain = source.factors ? NULL : source.values;
        const double *doubles = source.form == CARTSUM_DOUBLES ? plain : NULL;
        const float *floats = source.form == CARTSUM_FLOATS ? plain : NULL;
        for (size_t i = 0; i < source.length; i++) {
            if (!(doubles &&
                  add_plain_double(r, &builder->arrays[array], doubles[row_of(&source, i)])) &&
                !(floats &&
                  add_plain_float(r, &builder->arrays[array], floats[row_of(&source, i)])) &&
                !add_number(r, array, i))
                return false;
            if (!cs_tick(r->context, 1)) return false;
        }
    }
    int64_t max_size = r->has_infinity ? CS_MAX_EXACT_DOUBLE : INT64_MAX;
    if (builder->type.type == CARTSUM_I64 && !r->overflowed)
        r->overflowed = !cs_sums_fit(builder->arrays, builder->count, max_size, r->decimals >= 0);
    return cs_tick(r->context, value_count);
}

static void restore_infinities(const number_reader *r) {
    cs_unit_builder *builder = r->builder;
    for (size_t array = 0; array < builder->count; array++) {
        cs_key *values = values_of(&builder->arrays[array]);
        for (size_t i = 0; i < builder->arrays[array].length; i++) {
            cs_decimal number;
            if (values[i].integer == 0 && cs_number_at(&r->sources[array], i, &number) &&
                number.infinite) {
                values[i].real = number.negative ? -INFINITY : INFINITY;
            } else if (builder->type.type == CARTSUM_I64) {
                values[i].real = (double)values[i].integer;
            }
        }
    }
    builder->type.type = CARTSUM_F64;
}

/* It blames the finite value of greatest magnitude. The advice is found by reading again. */
static bool fail_overflow(number_reader *r) {
    size_t blamed_array = 0;
    size_t blamed_position = 0;
    double greatest = 0;
    for (size_t array = 0; array < r->builder->count; array++) {
        for (size_t i = 0; i < r->sources[array].length && cs_tick(r->context, 32); i++) {
            cs_decimal number;
            if (!cs_number_at(&r->sources[array], i, &number) || number.infinite) continue;
            double size = (double)number.digits * pow(10, number.exponent);
            if (!(size > greatest)) continue;
            greatest = size;
            blamed_array = array;
            blamed_position = i;
        }
    }
    int asked = r->decimals;
    char advice[64] = "no number of decimals fits, so rescale";
    while (r->overflowed && --r->decimals >= 0) {
        if (!read_arrays(r)) return false;
    }
    if (!r->overflowed)
        snprintf(advice, sizeof advice, "the most decimals that fit are %d", r->decimals);
    return cs_fail_at(r->context, CARTSUM_OVERFLOW, blamed_array, blamed_position,
                      "array %zu, position %zu: to %d decimals, a sum with this value could "
                      "overflow %s; %s",
                      blamed_array, blamed_position, asked,
                      r->has_infinity ? "53 bits, the limit beside an infinity" : "int64", advice);
}

bool cs_read_numbers(cs_context *context, const cs_numbers *sources, int decimals, cs_key *room,
                     cs_unit_builder *builder) {
    number_reader r = {context, sources, decimals, room, builder, false, false};
    if (!read_arrays(&r)) return false;
    if (r.overflowed && decimals >= 0) return fail_overflow(&r);
    if (r.overflowed) cs_convert_to_doubles(builder);
    if (r.has_infinity) restore_infinities(&r);
    return true;
}
