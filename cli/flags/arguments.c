/* The parsers of flags' arguments. Numbers are spelled as in files, with a decimal point. */
#include <math.h>

#include "flags/flags.h"
#include "read/numeral.h"

void parse_switch(const flag *self, const char *argument) {
    (void)argument;
    *(bool *)self->target = true;
}

void parse_string(const flag *self, const char *argument) {
    *(const char **)self->target = argument;
}

void parse_count(const flag *self, const char *argument) {
    int64_t value = 0;
    if (!read_int64(text_of(argument), &value) || value < 0)
        fail_flag(self, argument,
                  "a whole number from 0 to 2^63 - 1, such as 1000, 1e6 or 1_000_000");
    *(uint64_t *)self->target = (uint64_t)value;
}

void parse_whole(const flag *self, const char *argument) {
    if (!read_int64(text_of(argument), self->target)) fail_flag(self, argument, "a whole number");
}

static bool read_double(text spelled, double *value) {
    numeral n;
    return scan_numeral(trimmed(spelled), DECIMAL_POINT, &n) && numeral_real(&n, value);
}

void parse_real(const flag *self, const char *argument) {
    if (!read_double(text_of(argument), self->target)) fail_flag(self, argument, "a number");
}

void parse_bytes(const flag *self, const char *argument) {
    static const char *const units[] = {"|b", "k|kb|kib", "m|mb|mib", "g|gb|gib", "t|tb|tib"};
    text amount = text_of(argument);
    while (amount.length && is_letter(amount.bytes[amount.length - 1])) amount.length--;
    double count = 0;
    for (int power = 0; power < (int)(sizeof units / sizeof *units); power++) {
        if (!is_one_of(text_of(text_end(amount)), units[power])) continue;
        double bytes = read_double(amount, &count) ? ldexp(count, 10 * power) : 0;
        if (bytes < 1) break;
        *(size_t *)self->target = (size_t)fmin(bytes, (double)(SIZE_MAX / 2));
        return;
    }
    fail_flag(self, argument, "a size such as 500M or 2G");
}

void parse_choice(const flag *self, const char *argument) {
    const char *choices = self->argument;
    cs_nearest nearest = {.typed = text_of(argument)};
    for (int place = 0; *choices; place++) {
        text choice = {choices, strcspn(choices, "|")};
        if (cs_same_letters(choice, text_of(argument))) {
            *(int *)self->target = place;
            return;
        }
        cs_consider_word(&nearest, choice);
        choices += choice.length + (choices[choice.length] != '\0');
    }
    fail_usage("--%s needs one of %s, not %s%s", self->name, self->argument, quoted(nearest.typed),
               did_you_mean(&nearest, ""));
}

void parse_svg_path(const flag *self, const char *argument) {
    text extension = extension_of(argument);
    if (extension.length && !is_one_of(extension, ".svg"))
        fail_flag(self, argument, "a name that ends in .svg, since it draws only SVG");
    parse_string(self, argument);
}
