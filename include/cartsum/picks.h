/* The k best sets of options, with several picked from each group (docs/picks.md).
 *
 * Each array of the input is a group, and each of its elements an option. A set's value is the
 * exact sum of its options; for doubles that is then rounded once. Sets go by their exact sums. Of
 * two with equal sums, the first is the one that holds the first option in which they differ,
 * taking the groups in order, and a group's options best first and then by position.
 *
 * The output is always sorted. The method must be CARTSUM_AUTO and the operation CARTSUM_SUM. */
#ifndef CARTSUM_PICKS_H
#define CARTSUM_PICKS_H

#include <cartsum/cartsum.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CARTSUM_ANY_SIZE SIZE_MAX
#define CARTSUM_NO_OPTION UINT32_MAX /* fills the rest of a row; it is -1 as an int32_t */

/* Which sets are allowed. Start from CARTSUM_PICKS_INIT, and set at least `least`. */
typedef struct cartsum_picks {
    size_t size;                   /* sizeof(cartsum_picks) */
    const size_t *least;           /* a set has at least least[i] options of array i */
    const size_t *most;            /* and at most most[i]; NULL means exactly least[i] */
    size_t set_size;               /* the number of options in all, or CARTSUM_ANY_SIZE */
    const int64_t *const *weights; /* NULL, or weights[i][j] goes with position j of array i */
    int64_t low, high;             /* a set's total weight lies from `low` to `high` */
    uint64_t step;                 /* and is `low` plus a multiple of this; 0 means 1 */
} cartsum_picks;

/* clang-format off */
#define CARTSUM_PICKS_INIT \
    {sizeof(cartsum_picks), NULL, NULL, CARTSUM_ANY_SIZE, NULL, INT64_MIN, INT64_MAX, 0}
/* clang-format on */

/* The length of a row of indices: the most options that the counts let a set have. It reads no
 * values or weights, and gives 0 for NULL. */
CARTSUM_API size_t cartsum_choose_width(const cartsum_input *input, const cartsum_picks *picks);

/* As cartsum_top, over the allowed sets. `indices` is NULL, or has room for k rows of
 * cartsum_choose_width positions. A row lists a set's positions in the arrays laid end to end,
 * ascending, and then CARTSUM_NO_OPTION. If no set is allowed the status is CARTSUM_BAD_INPUT, and
 * the message says which rule can't be met. */
CARTSUM_API cartsum_status cartsum_choose(const cartsum_input *input, const cartsum_picks *picks,
                                          uint64_t skip, size_t k, const cartsum_options *options,
                                          void *values, uint32_t *indices, size_t *written,
                                          cartsum_error *error);

/* The same results in batches. One thread at a time may use a stream. After any failure but
 * CARTSUM_BAD_ARGUMENT, every later call fails the same way. */
typedef struct cartsum_choose_stream cartsum_choose_stream;

/* Checks the input and sets *stream, to NULL on failure. The stream copies all that it needs. That
 * no total falls within a narrow range may come to light only with the first results. */
CARTSUM_API cartsum_status cartsum_choose_open(const cartsum_input *input,
                                               const cartsum_picks *picks,
                                               const cartsum_options *options,
                                               cartsum_choose_stream **stream,
                                               cartsum_error *error);

/* Finds the next k results without moving past them, and sets *count to how many of them exist.
 * That says how much room they need, and batches that add up to k then need no further search. */
CARTSUM_API cartsum_status cartsum_choose_peek(cartsum_choose_stream *stream, size_t k,
                                               size_t *count, cartsum_error *error);

/* The next k results, into buffers as for cartsum_choose. *written is less than k only at the
 * end. */
CARTSUM_API cartsum_status cartsum_choose_next(cartsum_choose_stream *stream, size_t k,
                                               void *values, uint32_t *indices, size_t *written,
                                               cartsum_error *error);

/* Frees a stream in any state. NULL is allowed. */
CARTSUM_API void cartsum_choose_close(cartsum_choose_stream *stream);

#ifdef __cplusplus
}
#endif

#endif
