/* What a heading says about its column. People write one thing in many ways, such as "Unit Price",
 * unit_price, UnitPrice and "price (USD)", so a heading is taken word by word. */
#ifndef CLI_READ_HEADINGS_H
#define CLI_READ_HEADINGS_H

#include "core/text.h"

/* Whole headings of columns that name the arrays, and of those that name the options. */
#define GROUP_WORDS "group|array|part|component|category|slot|stage|variable"
#define LABEL_WORDS "label|option|choice|supplier|vendor|alternative"

/* Takes the next word off *rest. It is blank if there is none. */
text take_word(text *rest);

/* Whether a word of the heading is one of `words`, as in "adduct|ion", in any case. */
bool heading_has_word(text heading, const char *words);

/* Prices, costs and scores: what a person is likely to want added up. */
bool names_prices(text heading);

/* How many of a thing there are. */
bool names_quantities(text heading);

/* Things, as "Part" and "region" do, and not a measurement of them. */
bool names_things(text heading);

/* The currency in a heading such as "Price (USD)", or a blank. */
text heading_currency(text heading);

#endif
