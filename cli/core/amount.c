/* Each kind of amount is a ladder of units. */
#include "core/amount.h"

#include <stdio.h>

typedef struct unit {
    const char *name;
    double step; /* how many of it make the next unit; 0 for the last */
} unit;

static amount spell(double value, const unit *u) {
    for (; u->step && value >= u->step; u++) value /= u->step;
    amount result;
    snprintf(result.words, sizeof result.words, value >= 100 && value < 1e6 ? "%.0f%s" : "%.3g%s",
             value, u->name);
    return result;
}

amount spell_count(double count) {
    static const unit units[] = {{"", 1e6}, {" million", 1e3}, {" billion", 1e3}, {" trillion", 0}};
    return spell(count, units);
}

amount spell_seconds(double seconds) {
    static const unit units[] = {{" s", 60}, {" min", 60}, {" h", 24}, {" days", 0}};
    return spell(seconds, units);
}
