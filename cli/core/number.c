/* Printing exact decimals, and turning them into doubles. */
#include "core/number.h"

#include <string.h>

#include "core/charconv.h"

const int64_t powers_of_ten[MAX_SCALE + 1] = {1,
                                              10,
                                              100,
                                              1000,
                                              10000,
                                              100000,
                                              1000000,
                                              10000000,
                                              100000000,
                                              1000000000,
                                              10000000000,
                                              100000000000,
                                              1000000000000,
                                              10000000000000,
                                              100000000000000,
                                              1000000000000000,
                                              10000000000000000,
                                              100000000000000000,
                                              1000000000000000000};

static char *print_decimal(char *out, int64_t value, int scale) {
    if (value < 0) *out++ = '-';
    char *end = print_unsigned(out, magnitude(value));
    if (scale == 0) return end;
    ptrdiff_t missing = scale + 1 - (end - out);
    if (missing > 0) {
        memmove(out + missing, out, (size_t)(end - out));
        memset(out, '0', (size_t)missing);
        end += missing;
    }
    char carried = '.';
    for (char *digit = end - scale; digit < end; digit++) {
        char next = *digit;
        *digit = carried;
        carried = next;
    }
    *end = carried;
    return end + 1;
}

char *print_number(char *out, number value, number_type type) {
    return type.type == CARTSUM_F64 ? print_real(out, value.real)
                                    : print_decimal(out, value.integer, type.scale);
}

double real_of(number value, number_type type) {
    if (type.type == CARTSUM_F64) return value.real;
    /* One division rounds correctly when both of its operands are exact. */
    if (magnitude(value.integer) <= UINT64_C(1) << 53 || type.scale == 0)
        return (double)value.integer / (double)powers_of_ten[type.scale];
    char digits[NUMBER_BYTES];
    double real = 0;
    read_real(digits, print_number(digits, value, type), &real);
    return real;
}
