/* The default method against the oracle, on arrays that the fuzzer spells out.
 *
 * Bytes: flags, the number of arrays, two for the queries, a length for each array, then values. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/compare.h"

enum { MOST_ARRAYS = 9, MOST_LENGTH = 256, MOST_RANKS = 1500 };

typedef struct bytes {
    const uint8_t *data;
    size_t size, at;
} bytes;

/* Short inputs repeat, which makes long arrays with many ties. */
static uint8_t next_byte(bytes *source) { return source->data[source->at++ % source->size]; }

static value next_value(bytes *source, bool integer, int style) {
    static const double odd_reals[] = {0,        -0.0,         INFINITY,  DBL_MAX,
                                       -DBL_MAX, DBL_TRUE_MIN, 1e16,      1 + DBL_EPSILON,
                                       0.1,      1e16 + 2,     -INFINITY, DBL_MIN};
    uint8_t byte = next_byte(source);
    value raw = {.integer = byte};
    if (style == 0) {
        for (int i = 1; i < 8; i++)
            raw.integer = (int64_t)((uint64_t)raw.integer << 8 | next_byte(source));
        return integer ? (value){.integer = raw.integer / 4} : raw;
    }
    if (style == 1) raw.integer = raw.integer * 256 + next_byte(source);
    if (style == 2) raw.integer = (INT64_C(1) << byte % 60) * (byte < 200 ? 1 : -1);
    if (integer) return raw;
    if (style == 3 && byte >= 244) return (value){.real = odd_reals[byte - 244]};
    return (value){.real = (double)raw.integer / 10};
}

/* Probabilities are scaled before they underflow, where the oracle's products would round. */
static void keep_from_scaling(value *values) { values[0].real = 2; }

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static value values[MOST_ARRAYS][MOST_LENGTH];
    if (size < 4) return 0;
    bytes source = {data, size, 4};
    cartsum_array arrays[MOST_ARRAYS];
    bool integer = data[0] & 1;
    test_case problem = {{integer ? CARTSUM_I64 : CARTSUM_F64, arrays, 1 + data[1] % MOST_ARRAYS},
                         CARTSUM_OPTIONS_INIT};
    problem.options.direction = data[0] & 2 ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    for (size_t i = 0; i < problem.input.array_count; i++)
        arrays[i] = (cartsum_array){values[i], 1 + (size_t)next_byte(&source)};
    for (size_t i = 0; i < problem.input.array_count; i++) {
        for (size_t j = 0; j < arrays[i].length; j++)
            values[i][j] = next_value(&source, integer, data[0] >> 2 & 3);
    }
    if (!integer && data[0] & 16) {
        problem.options.operation = CARTSUM_PRODUCT;
        keep_from_scaling(values[0]);
    }

    /* With k = 0 the values get the slow, full check, which the engine's quick one must match. */
    value best;
    cartsum_status status =
        cartsum_top(&problem.input, 0, 0, &problem.options, NULL, NULL, NULL, NULL);
    CHECK(cartsum_top(&problem.input, 0, 1, &problem.options, &best, NULL, NULL, NULL) == status);
    if (status != CARTSUM_OK) return 0;

    ranking truth = rank_first(&problem, 1 + (size_t)data[2] * MOST_RANKS / 255);
    size_t skip = data[3] < 128 ? 0 : truth.count * (data[3] - 128) / 128;
    check_top(&problem, &truth, skip, truth.count - skip);
    check_solver(&problem, &truth, data[3], 4);
    free_ranking(&truth);
    return 0;
}
