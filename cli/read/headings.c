/* A word is a run of letters, which also ends where a capital follows a small letter. */
#include "read/headings.h"

#include "read/numeral.h"

#define PRICE_WORDS                                                                                \
    "price|prices|unitprice|cost|costs|fee|fees|charge|amount|quote|salary|msrp|value|score|"      \
    "probability|preis|kosten|prix|precio|prezzo|prijs|pris|cena"

/* Beside a price word these name something else, as in "cost center". */
#define ATTRIBUTE_WORDS                                                                            \
    "center|centre|code|id|type|class|category|group|tier|band|date|basis|source|note|notes|"      \
    "name|currency"

/* Dollar signs, and all that is beyond ASCII, count as letters, so that a currency is a word. */
static bool is_in_word(char c) { return is_letter(c) || c == '$' || (signed char)c < 0; }

static bool starts_new_word(const char *at) {
    return is_within((uint32_t)at[0], 'A', 'Z') && is_within((uint32_t)at[-1], 'a', 'z');
}

text take_word(text *rest) {
    const char *begin = rest->bytes;
    const char *end = text_end(*rest);
    while (begin < end && !is_in_word(*begin)) begin++;
    const char *at = begin;
    while (at < end && is_in_word(*at) && !(at > begin && starts_new_word(at))) at++;
    *rest = text_between(at, end);
    return text_between(begin, at);
}

bool heading_has_word(text heading, const char *words) {
    while (heading.length) {
        text word = take_word(&heading);
        if (word.length && is_one_of(word, words)) return true;
    }
    return false;
}

bool names_prices(text heading) {
    bool priced = heading_has_word(heading, PRICE_WORDS) || heading_currency(heading).length;
    return priced && !heading_has_word(heading, ATTRIBUTE_WORDS);
}

bool names_quantities(text heading) {
    return !names_prices(heading) &&
           (is_one_of(heading, "pcs|pieces") ||
            heading_has_word(heading, "qty|quantity|quantities|menge|anzahl"));
}

bool names_things(text heading) {
    return is_one_of(heading, GROUP_WORDS "|" LABEL_WORDS "|name|item|product|region|country|city|"
                                          "store|customer|subject|patient|participant|player");
}

text heading_currency(text heading) {
    for (text rest = heading; rest.length;) {
        text word = take_word(&rest);
        if (word.length < heading.length && is_currency(word)) return word;
    }
    return text_of("");
}
