/* The dual simplex method, in doubles, on a model whose free variables may lie between 0 and 1.
 * It only proposes multipliers for the rows: bound.h proves what follows from them.
 *
 * The basis holds just the tight rows and as many variables, with a dense inverse, so a row costs
 * little until it is broken. Every variable and row has two ends. Any basis is therefore a valid
 * start once each stands at the end that its reduced cost favours, and backtracking restores none.
 */
#ifndef CS_RULES_SIMPLEX_H
#define CS_RULES_SIMPLEX_H

#include "rules/model.h"

#define CS_NO_PLACE UINT32_MAX

typedef struct cs_breakpoint cs_breakpoint;

/* A variable, or a row's sum scaled to a greatest factor of 1. */
typedef struct cs_quantity {
    double value, ends[2];
    double reduced_cost; /* a row's is its multiplier */
    uint32_t place;      /* in the basis: that of a basic variable, or of a tight row */
    bool end;            /* where it stands, if it is a variable outside the basis or a tight row */
} cs_quantity;

typedef struct cs_simplex {
    cs_blocks blocks;
    cs_model *model;
    cs_quantity *variables, *rows; /* one array, the variables first */
    double *scales, *norms; /* by row: what scales it, and a guess at its edge's squared length */
    double *changes;        /* by row: what was added to its multiplier, or else a ray */
    double *costs, objective;

    size_t size, capacity, pivot_count;
    uint32_t *basic, *tight; /* by place */
    double *inverse;         /* a line of `capacity` for each basic variable */

    uint32_t *free, *sparse_places; /* the rest is scratch space */
    size_t free_count, ray_length;
    double *pivot_row, *column, *sparse_values;
    cs_breakpoint *breakpoints;
} cs_simplex;

typedef enum cs_simplex_result {
    CS_SIMPLEX_STOPPED,    /* at the optimum, or out of pivots */
    CS_SIMPLEX_CUT_OFF,    /* the objective passed the cutoff */
    CS_SIMPLEX_INFEASIBLE, /* cs_simplex_ray says why */
    CS_SIMPLEX_FAILED      /* the context says why */
} cs_simplex_result;

bool cs_simplex_open(cs_model *model, cs_simplex *simplex);
void cs_simplex_close(cs_simplex *simplex);

/* Empties the basis, which stands for multipliers of 0. */
void cs_simplex_restart(cs_simplex *simplex);

/* The caller first sets the reduced costs of the free variables and the tight rows. */
cs_simplex_result cs_simplex_solve(cs_simplex *simplex, double cutoff);

/* Sets `changes` to multipliers under which the rows contradict each other. */
void cs_simplex_ray(cs_simplex *simplex);

/* Sets `changes` so as to cancel the reduced costs of the basic variables, which should be 0. */
void cs_simplex_refine(cs_simplex *simplex);

#endif
