// The only C++ in the command: the standard library's number conversions behind a C interface.
#include "core/charconv.h"

#include <charconv>
#include <cmath>

namespace {
constexpr int room = 32;
}

char *print_real(char *out, double value) {
    // Left to choose the shorter form, to_chars would print 100000 as 1e+05.
    double size = std::fabs(value);
    bool plain = size == 0 || (size >= 1e-4 && size < 1e16);
    auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
    return std::to_chars(out, out + room, value, format).ptr;
}

char *print_single(char *out, float value) {
    // The fixed form would spell a large value out in full, not in the fewest digits.
    return std::to_chars(out, out + room, value, std::chars_format::scientific).ptr;
}

char *print_rounded(char *out, double value, int digits) {
    return std::to_chars(out, out + room, value, std::chars_format::general, digits).ptr;
}

bool read_real(const char *begin, const char *end, double *value) {
    auto result = std::from_chars(begin, end, *value);
    return result.ec == std::errc() && result.ptr == end;
}
