// The command reads and prints doubles as C++'s from_chars and to_chars do. An argument multiplies
// the number of random cases.
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

extern "C" {
#define _Noreturn [[noreturn]] // NOLINT(bugprone-reserved-identifier): C's spelling
#include "core/number.h"
#include "support/check.h"
}

#ifdef __cpp_lib_to_chars
namespace {

template <typename Real> std::string spelled(Real value, std::chars_format format) {
    char digits[NUMBER_BYTES];
    return {digits, std::to_chars(digits, digits + sizeof digits, value, format).ptr};
}

void check_reading(const std::string &text) {
    check_case("reading '%.200s'", text.c_str());
    const char *end = text.data() + text.size();
    number wanted = {0};
    number got = {0};
    auto result = std::from_chars(text.data(), end, wanted.real);
    bool valid = result.ec == std::errc() && result.ptr == end && !std::isnan(wanted.real);
    CHECK(read_real(text.data(), end, &got.real) == valid);
    CHECK(!valid || got.integer == wanted.integer);
}

void check_double(double real) {
    number value;
    value.real = real;
    bool plain = real == 0 || (std::fabs(real) >= 1e-4 && std::fabs(real) < 1e16);
    std::string wanted =
        spelled(real, plain ? std::chars_format::fixed : std::chars_format::scientific);
    check_case("printing %s", wanted.c_str());
    char digits[NUMBER_BYTES];
    CHECK(std::string(digits, print_number(digits, value, {CARTSUM_F64, 0})) == wanted);
    check_reading(wanted);
}

void check_float(uint32_t bits) {
    float value = 0;
    std::memcpy(&value, &bits, sizeof value);
    if (value == 0) return;
    check_case("the float with bits %x", bits);
    char digits[NUMBER_BYTES];
    CHECK(std::string(digits, print_single(digits, value)) ==
          spelled(value, std::chars_format::scientific));
}

void check_around(double value) {
    for (double near : {std::nextafter(value, 0), value, std::nextafter(value, INFINITY)})
        check_double(near);
}

// A long double holds the point halfway between two doubles, which has up to 768 digits.
void check_halfway(double value) {
    long double halfway = (static_cast<long double>(value) + std::nextafter(value, 0)) / 2;
    char digits[900];
    std::snprintf(digits, sizeof digits, "%.800Le", halfway);
    std::string text = digits;
    size_t mark = text.find('e');
    if (mark == std::string::npos) return;
    check_reading(text);
    check_reading(std::string(text).insert(mark, "1"));
    for (size_t kept : {18, 20, 21, 40}) check_reading(std::string(text).erase(kept, mark - kept));
}

std::string random_decimal(uint64_t *state) {
    std::string text(random_below(state, 4) ? 0 : random_below(state, 30), '0');
    for (size_t count = 1 + random_below(state, 24); count > 0; count--)
        text += static_cast<char>('0' + random_below(state, 10));
    text.insert(random_below(state, text.size() + 1), ".");
    int range = random_below(state, 2) ? 30 : 350;
    return text + "e" + std::to_string(static_cast<int>(random_below(state, 2 * range)) - range);
}

std::string random_characters(uint64_t *state) {
    static const char alphabet[] = "0019..--+eE xinf";
    std::string text;
    for (size_t count = random_below(state, 7); count > 0; count--)
        text += alphabet[random_below(state, sizeof alphabet - 1)];
    return text;
}

void test_edges() {
    for (int power = -1074; power <= 1023; power++) check_around(std::ldexp(1, power));
    for (int power = -323; power <= 308; power++)
        check_around(std::strtod(("1e" + std::to_string(power)).c_str(), nullptr));
    for (int steps = 0; steps < 1000; steps++) check_double(-steps * 0x1p-1074);
    for (uint32_t field = 0; field < 512; field++) {
        for (uint32_t fraction : {0U, 1U, 2U, 6U, 7U, 0x7FFFFFU})
            check_float(field << 23 | fraction);
    }
    check_double(-HUGE_VAL);
    for (const char *text :
         {"9007199254740993", "1.7976931348623158e308", "1.7976931348623159e308",
          "2.4703282292062327e-324", "2.4703282292062328e-324", "-Infinity", "nan",
          "0e99999999999999999999", "1e-99999999999999999999", "0x10", "1e+"})
        check_reading(text);
    check_reading("0." + std::string(5000, '0') + "15e5001");
    check_reading("15" + std::string(5000, '0') + "e-5001");
}

} // namespace

int main(int argc, char **argv) {
    test_edges();
    uint64_t state = 1;
    for (int round = 0; round < 50000 * (argc > 1 ? std::strtol(argv[1], nullptr, 10) : 1);
         round++) {
        number any;
        any.integer = static_cast<int64_t>(random_bits(&state));
        check_double(any.real);
        check_double(
            std::ldexp(static_cast<double>(random_bits(&state) >> round % 64), -round % 70));
        check_float(static_cast<uint32_t>(random_bits(&state)));
        check_reading(random_decimal(&state));
        check_reading(random_characters(&state));
        if (round % 50 == 0) check_halfway(any.real);
    }
    return 0;
}
#else
int main() { return SKIPPED_STATUS; } // this C++ library can't read doubles
#endif
