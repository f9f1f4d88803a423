#include "select/counts.h"

#include <math.h>

#include "core/memory.h"
#include "read/numeral.h"

/* ---- Decimals beside an infinity ---- */

static bool has_infinity(const number_arrays *reals) {
    for (size_t array = 0; array < reals->count; array++) {
        for (size_t i = 0; i < reals->arrays[array].length; i++) {
            if (isinf(number_at(reals, array, i).real)) return true;
        }
    }
    return false;
}

static void round_beside_infinity(problem *p, number_arrays reals) {
    size_t total = 0;
    for (size_t array = 0; array < reals.count; array++) total += reals.arrays[array].length;
    number *units = allocate(total, sizeof *units);
    cartsum_error error;
    p->input = input_of(&reals);
    check_call(p,
               cartsum_to_units(&p->input, (unsigned)reading.places, &p->options, units,
                                &p->input.type, &error),
               &error);
    for (size_t array = 0; array < reals.count; units += reals.arrays[array++].length)
        reals.arrays[array].values = units;
    p->arrays.values = reals;
    p->arrays.values.type = (number_type){CARTSUM_I64, reading.places};
}

problem read_counted_problem(char **paths, size_t path_count) {
    problem p = gather_problem(paths, path_count);
    if (reading.type == TYPE_ROUNDED) {
        number_arrays reals = read_reals(p.arrays.cells, p.arrays.count, &reading);
        if (has_infinity(&reals)) {
            round_beside_infinity(&p, reals);
            return p;
        }
        release_numbers(&reals);
    }
    read_problem_values(&p, NULL);
    return p;
}

static bool has_real_units(const problem *p) { return p->input.type != p->arrays.values.type.type; }

number_type shown_type(const problem *p) {
    return has_real_units(p) ? REAL_TYPE : p->arrays.values.type;
}

void show_sums(const problem *p, number *sums, size_t count) {
    if (!has_real_units(p)) return;
    cartsum_error error;
    check_call(p,
               cartsum_from_units(CARTSUM_F64, sums, count, (unsigned)reading.places, &p->options,
                                  &sums->real, &error),
               &error);
}

/* ---- Advice ---- */

/* NULL if there is none. */
static const char *rounding_advice(const problem *p) {
    int decimals = 0;
    if (cartsum_fitting_decimals(&p->input, &p->options, &decimals, NULL) != CARTSUM_OK)
        return NULL;
    decimals += p->arrays.values.type.scale;
    return decimals >= 0 ? formatted("--decimals %d would fit", decimals)
                         : formatted("multiples of 1e%d would fit", -decimals);
}

void check_exact_call(const problem *p, cartsum_status status, const cartsum_error *error,
                      bool has_bounds) {
    bool is_refusal =
        status == CARTSUM_MEMORY_LIMIT || status == CARTSUM_OVERFLOW || status == CARTSUM_BAD_INPUT;
    const char *advice = is_refusal && error->array == CARTSUM_NOWHERE ? rounding_advice(p) : NULL;
    if (!advice && !(is_refusal && has_bounds)) {
        check_call(p, status, error);
        return;
    }
    fail("%s (%s%s%s%s)", error->message, advice ? advice : "", advice && has_bounds ? "; " : "",
         has_bounds ? "--bounds gives the bounds" : "",
         status == CARTSUM_MEMORY_LIMIT ? "; --max-memory sets the limit" : "");
}

/* ---- Numbers of any size ---- */

big_number new_count(const problem *p) {
    size_t length = cartsum_big_length(&p->input);
    return (big_number){allocate(length, sizeof(uint64_t)), length};
}

text digits_of(big_number value) {
    char *digits = allocate(value.length + 1, 20);
    return (text){digits, cartsum_big_digits(value.words, value.length, digits)};
}

/* False if the result is too long. */
static bool multiply_and_add(big_number value, uint64_t factor, uint64_t term) {
    __uint128_t carried = term;
    for (size_t i = 0; i < value.length; i++, carried >>= 64) {
        carried += (__uint128_t)value.words[i] * factor;
        value.words[i] = (uint64_t)carried;
    }
    return carried == 0;
}

/* The rank is *digits, which have no separators and no zeros at the end, times 10^*exponent. */
static bool scan_rank(const char *rank, text *digits, int64_t *exponent) {
    numeral n;
    if (!scan_numeral(trimmed(text_of(rank)), DECIMAL_POINT, &n) || n.currency.length ||
        n.negative || n.infinite)
        return false;
    char *room = allocate(strlen(rank), 1);
    *digits = (text){room, (size_t)gather_digits(&n, room)};
    *exponent = n.exponent - (int64_t)n.fraction.length;
    while (take_suffix(digits, "0")) ++*exponent;
    return digits->length > 0 && *exponent >= 0;
}

void parse_rank(const flag *self, const char *argument) {
    text digits;
    int64_t exponent = 0;
    if (!scan_rank(argument, &digits, &exponent))
        fail_flag(self, argument, "a whole number of 1 or more, such as 1000, 1e30 or 1_000_000");
    parse_string(self, argument);
}

static bool is_less(big_number a, big_number b) {
    size_t at = a.length - 1;
    while (at > 0 && a.words[at] == b.words[at]) at--;
    return a.words[at] < b.words[at];
}

big_number read_rank(const problem *p, const char *rank) {
    text digits = {0};
    int64_t exponent = 0;
    big_number value = new_count(p);
    bool fits = scan_rank(rank, &digits, &exponent);
    for (size_t i = 0; fits && i < digits.length + (size_t)exponent; i++)
        fits = multiply_and_add(value, 10, i < digits.length ? digits.bytes[i] - '0' : 0);
    /* Counting the tuples is slow when there are very many, and a low rank does not need it. */
    if (fits && cartsum_tuple_count(&p->input) == UINT64_MAX && digits.length + exponent < 20)
        return value;
    big_number last = new_count(p);
    last.words[0] = 1;
    for (size_t i = 0; i < p->input.array_count; i++)
        multiply_and_add(last, p->input.arrays[i].length, 0);
    if (!fits || is_less(last, value)) {
        fail("there is no rank %s: the last is %s", fits ? string_of(digits_of(value)) : rank,
             string_of(digits_of(last)));
    }
    return value;
}
