/* Numbers as the command holds and prints them: doubles, or exact decimals kept as integers. */
#ifndef CLI_CORE_NUMBER_H
#define CLI_CORE_NUMBER_H

#include "decimal/decimal.h"

enum {
    MAX_SCALE = CARTSUM_MAX_DECIMALS,
    NUMBER_BYTES = 48 /* room for any printed number */
};

typedef cs_key number;
typedef cs_number_type number_type;

#define REAL_TYPE ((number_type){CARTSUM_F64, 0})
#define INTEGER_TYPE ((number_type){CARTSUM_I64, 0})

static inline bool is_whole(number_type type) { return type.type == CARTSUM_I64 && !type.scale; }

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
