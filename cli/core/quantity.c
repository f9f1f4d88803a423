/* Each kind of quantity has a list of units, from the smallest up. */
#include "core/quantity.h"

#include <stdio.h>

typedef struct unit {
    const char *name;
    double step; /* how many of it make the next unit; 0 for the last */
} unit;

static quantity spell(double value, const unit *u) {
    for (; u->step && value >= u->step; u++) value /= u->step;
    quantity result;
    snprintf(result.words, sizeof result.words, value >= 100 && value < 1e6 ? "%.0f%s" : "%.3g%s",
             value, u->name);
    return result;
}

quantity spell_count(double count) {
    static const unit units[] = {{"", 1e6}, {" million", 1e3}, {" billion", 1e3}, {" trillion", 0}};
    return spell(count, units);
}

quantity spell_seconds(double seconds) {
    static const unit units[] = {{" s", 60}, {" min", 60}, {" h", 24}, {" days", 0}};
    return spell(seconds, units);
}
