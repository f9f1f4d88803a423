/* C++17's to_chars and from_chars for C: exact, fast, and the same under every locale. */
#ifndef CLI_CORE_CHARCONV_H
#define CLI_CORE_CHARCONV_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* These print into at most 32 bytes, with no NUL, and return the end. */
char *print_real(char *out, double value);
char *print_single(char *out, float value); /* the fewest digits that read back as the same float */
char *print_rounded(char *out, double value, int digits); /* up to 17 significant digits */

/* Reads all of a number such as -1.5e3. False if it is something else or out of range. */
bool read_real(const char *begin, const char *end, double *value);

#ifdef __cplusplus
}
#endif

#endif
