/* The search for the price on weight that gives the highest bound, which is that of linear
 * programming. It is a template, since picks need exact prices and a prior uses doubles.
 *
 * Each choice of options is a line: its cost, plus the price times its weight over the budget. The
 * bound at a price is the lowest line there. The search keeps one choice that breaks the budget and
 * one that meets it, and tries the price where their lines cross, until no third choice is lower.
 *
 * Define the types price_number and price_solver before including this, and try_price after. */
#include "budget/tuning.h"

typedef struct price_line {
    price_number cost, overweight;
} price_line;

/* Makes this the solver's price, and finds the lowest line there. */
static bool try_price(price_solver *solver, price_number price, price_line *lowest);

/* `breaking` is the lowest line at the price 0, and `meeting` is the choice whose weight is
 * furthest the other way. The last price that it tries is the result. */
static bool search_price(price_solver *solver, price_line breaking, price_line meeting,
                         price_number max_price) {
    price_number sign = breaking.overweight > 0 ? 1 : -1;
    price_number last = 0;
    for (int round = 0; round < MAX_PRICE_ROUNDS && breaking.overweight != meeting.overweight;
         round++) {
        price_number crossing =
            (meeting.cost - breaking.cost) / (breaking.overweight - meeting.overweight);
        price_number price = sign * crossing < max_price ? crossing : sign * max_price;
        if (round > 0 && price == last) break;
        last = price;
        price_line lowest;
        if (!try_price(solver, price, &lowest)) return false;
        *(sign * lowest.overweight > 0 ? &breaking : &meeting) = lowest;
    }
    return true;
}
