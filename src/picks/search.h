/* The search for a cost that at least k sets are within, but not many more.
 *
 * It starts at the relaxation's bound and raises the limit in rounds. Each round settles the
 * options that the limit rules out, makes the graph of the rest, and lists the sets. The work grows
 * steeply with the limit, so the last round is most of it. */
#ifndef CS_PICKS_SEARCH_H
#define CS_PICKS_SEARCH_H

#include "picks/listing.h"
#include "picks/scale.h"

/* ---- question.c ---- */

typedef struct cs_pick_question {
    cs_pool pool;
    cs_scale scale;
    size_t width;        /* of a row */
    cartsum_picks rules; /* for messages; its arrays are not read again */
} cs_pick_question;

size_t cs_row_width(const cartsum_input *input, const cartsum_picks *picks);

/* It also opens the relaxation, with which it finds the extreme sets. Both must start as zeros. */
bool cs_read_question(cs_context *context, const cartsum_input *input, const cartsum_picks *picks,
                      cs_pick_question *question, cs_relaxation *relaxation);

/* Fails because no set's total is allowed, although some are lighter and some heavier. */
bool cs_fail_between_totals(cs_context *context, const cs_pick_question *question);

/* ---- search.c ---- */

/* Zero-initialise it, and read the question. Its memory is used again for each k. */
typedef struct cs_set_search {
    cs_pick_question question;
    cs_relaxation relaxation;
    cs_pool contenders; /* what dominance leaves of the question's pool, for this k */
    cs_pool core;       /* what the bounds leave of that, for this limit */
    cs_buffer verdicts;
    cs_graph graph;
    cs_finishes finishes;
    cs_set_paths paths;
} cs_set_search;

/* Leaves paths that hold the first k sets, or all if there are fewer. k is 1 or more. Sets after
 * the k-th may be among them, but not all such sets. */
bool cs_find_sets(cs_context *context, cs_set_search *search, size_t k);

/* ---- ranking.c and rows.c ---- */

/* Zero-initialise it, and read the search's question. */
typedef struct cs_ranking {
    cs_set_search search;
    cs_buffer sets;     /* by rank, a head's number and a tail's, as cs_cost_pairs has them */
    size_t count;       /* the ranks that are known */
    bool complete;      /* there are no others */
    bool rows_prepared; /* for the latest search */
    struct cs_row_writer *writer; /* NULL until a row is written */
} cs_ranking;

/* Makes the first `count` ranks known, as far as they exist. */
bool cs_rank_sets(cs_context *context, cs_ranking *ranking, uint64_t count);

/* Writes known ranks, from `first` on. `rows` may be NULL. */
bool cs_write_sets(cs_context *context, cs_ranking *ranking, size_t first, size_t count,
                   cs_key *values, uint32_t *rows);

/* Writes a row for each of some of the ranking's sets. */
bool cs_write_set_rows(cs_context *context, cs_ranking *ranking, const uint64_t *sets, size_t count,
                       uint32_t *rows);

#endif
