/* Numbers as the command holds and prints them: doubles, or exact decimals kept as integers. */
#ifndef CLI_CORE_NUMBER_H
#define CLI_CORE_NUMBER_H

#include <cartsum/cartsum.h>
#include <stdbool.h>

enum {
    MAX_SCALE = 18,   /* the most decimal places: 10^18 is the last power of ten in int64 */
    NUMBER_BYTES = 48 /* room for any printed number */
};

/* An array of int64_t or of double can be read as an array of these. */
typedef union number {
    int64_t integer;
    double real;
} number;

/* With CARTSUM_I64, a number stands for integer / 10^scale: 1211.40 is 121140 at scale 2. */
typedef struct number_type {
    cartsum_type type;
    int scale;
} number_type;

#define REAL_TYPE ((number_type){CARTSUM_F64, 0})
#define INTEGER_TYPE ((number_type){CARTSUM_I64, 0})

static inline bool is_whole(number_type type) { return type.type == CARTSUM_I64 && !type.scale; }

extern const int64_t powers_of_ten[MAX_SCALE + 1];

static inline uint64_t magnitude(int64_t value) {
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

/* The nearest double. */
double real_of(number value, number_type type);

/* Prints into NUMBER_BYTES of room, with no NUL, and returns the end, after which it may leave
 * anything. A decimal shows all of its scale, and a double the fewest digits that read back as the
 * same double. */
char *print_number(char *out, number value, number_type type);

/* These print in the same way: the fewest digits that read back as the same float, and a double
 * rounded to at most 17 significant digits. */
char *print_single(char *out, float value);
char *print_rounded(char *out, double value, int digits);

/* Reads all of a number such as -1.5e3 or inf as the nearest double. False if it is something else,
 * or so large or small that it would become infinite or 0. */
bool read_real(const char *begin, const char *end, double *value);

#endif
