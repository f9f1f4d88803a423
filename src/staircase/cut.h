/* A cut divides a union into its first cells and the rest, by one edge through each staircase.
 * Finding one costs a few steps for each line, however many cells it holds. */
#ifndef CS_STAIRCASE_CUT_H
#define CS_STAIRCASE_CUT_H

#include "base/context.h"
#include "staircase/union.h"

/* Zero-initialised, a cut is ready to be written to. Its memory lasts as long as the context. */
typedef struct cs_cut {
    uint64_t count;        /* of the cells inside, or in a weighted union of their tuples */
    uint64_t cells, lines; /* inside */
    cs_key last;           /* the greatest sum inside, if any is */
    cs_key next;           /* the least sum outside, if any is */
    double total;          /* of the values inside, once cs_cut_add_up has run */

    size_t edge_count;  /* later parts have no cell inside */
    cs_edge first_edge; /* apart, so that a cut of one staircase needs no list */
    cs_edge *more_edges;
    size_t more_capacity;
} cs_cut;

static inline cs_edge *cs_own_edge(cs_cut *cut, size_t part) {
    return part == 0 ? &cut->first_edge : &cut->more_edges[part - 1];
}

static inline const cs_edge *cs_edge_of(const cs_cut *cut, size_t part) {
    static const cs_edge empty;
    return part < cut->edge_count ? cs_own_edge((cs_cut *)cut, part) : &empty;
}

/* The cut of no cells, of the sums at or under a limit, and of those strictly under it. */
void cs_cut_none(const cs_union *sums, cs_cut *cut);
bool cs_cut_at(cs_context *context, const cs_union *sums, cs_key limit, cs_cut *cut);
bool cs_cut_under(cs_context *context, const cs_union *sums, cs_key limit, cs_cut *cut);

/* The cut that ends with a given cell, between two cuts that have only equal sums between them. */
bool cs_cut_through(cs_context *context, const cs_union *sums, const cs_cut *low,
                    const cs_cut *high, cs_cell last, cs_cut *cut);

bool cs_cut_copy(cs_context *context, const cs_cut *from, cs_cut *to);

/* Sets the cut's total, in a union of products whose parts have running totals. */
void cs_cut_add_up(const cs_union *sums, cs_cut *cut);

/* ---- For code that moves edges itself ---- */

bool cs_edge_reserve(cs_context *context, cs_edge *edge, uint32_t lines);

/* Gives `cut` the edges of `low`, and room for those of `high`. */
bool cs_cut_start_from(cs_context *context, const cs_cut *low, const cs_cut *high, cs_cut *cut);

/* Gives the cut an edge for each part, with nothing in it set. */
bool cs_cut_make_edges(cs_context *context, size_t edge_count, cs_cut *cut);

/* Sets which lines of a part have a sum within the limit, but not their ends. *own_limit is the
 * same limit before lifting. */
bool cs_edge_open_lines(cs_context *context, const cs_union *sums, const cs_part *part,
                        cs_key limit, cs_edge *edge, cs_key *own_limit);

/* Works out all the rest of a cut from the ends of its lines. */
void cs_cut_measure(const cs_union *sums, cs_cut *cut);

#endif
