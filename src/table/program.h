/* A request with rules, restated as a 0/1 program, and a set's cost as its sum. */
#ifndef CS_TABLE_PROGRAM_H
#define CS_TABLE_PROGRAM_H

#include "picks/scale.h"
#include "table/builder.h"

typedef struct cs_table_program {
    cs_program_builder
        builder;           /* the owners of its rules are the request's rules, then its budgets */
    cs_scale scale;        /* of doubles */
    int64_t cost_per_unit; /* of integers: negative for the largest, and finer for a fine target */
    cs_sum_limit max_distance; /* from the target, as a cost */
} cs_table_program;

/* For a cursor whose picks are sound and whose set_width is known. */
bool cs_write_program(cartsum_rows *rows, cs_table_program *written);

bool cs_sum_of_cost(const cs_table_program *written, cs_cost cost, cs_key *sum);

#endif
