/* Making cuts through a staircase; kernels/geometry.h says what both are. */
#ifndef CS_ENGINE_STAIR_H
#define CS_ENGINE_STAIR_H

#include "base/context.h"
#include "kernels/geometry.h"

/* The cut of no cells, of all cells, and of the cells whose sums are at most `limit`. */
void cs_cut_none(const cs_stair *stair, cs_cut *cut);
bool cs_cut_all(cs_context *context, const cs_stair *stair, cs_cut *cut);
bool cs_cut_at(cs_context *context, const cs_stair *stair, cs_key limit, cs_cut *cut);

/* The cut of the cells whose sums are less than `limit`. */
bool cs_cut_under(cs_context *context, const cs_stair *stair, cs_key limit, cs_cut *cut);

/* Half of cs_cut_at: sets how many lines the cut has, and makes room for their ends. */
bool cs_cut_open_lines(cs_context *context, const cs_stair *stair, cs_key limit, cs_cut *cut);

/* Makes room for this many lines a side, keeping the ends. */
bool cs_cut_reserve(cs_context *context, cs_cut *cut, uint32_t lines);
bool cs_cut_copy(cs_context *context, const cs_cut *from, cs_cut *to);

/* Sets a cut's count, last and next from its ends. */
void cs_cut_measure(const cs_stair *stair, cs_cut *cut);

#endif
