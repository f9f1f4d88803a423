/* Answering a question from the tallies of two halves of the addends.
 *
 * The sums within a reach are counted in one pass up one tally and down the other's running totals.
 * Beside one tally of all the addends, the halves have half the range and half the digits, or as
 * lists the square root of the length. A k-th sum takes a few such passes. */
#ifndef CS_COUNTING_HALVES_H
#define CS_COUNTING_HALVES_H

#include "counting/question.h"
#include "counting/tally.h"

/* The most that the answer can cost. */
bool cs_forecast_halves(cs_context *context, const cs_lattice *lattice, const cs_question *question,
                        cs_cost *cost);

bool cs_ask_halves(cs_context *context, const cs_lattice *lattice, cs_question *question);

#endif
