/* A parsed rule as linear rules: one, or one for each value of its `per` column. */
#ifndef CS_TABLE_TERMS_H
#define CS_TABLE_TERMS_H

#include "table/builder.h"

bool cs_add_rule(cs_program_builder *b, size_t rule);

#endif
