/* The public rank statistics. Each is an order statistic of the samples' pairs. */
#include <cartsum/stats.h>

#include "base/tagged.h"
#include "stats/interval.h"
#include "stats/pairs.h"

/* ---- Location ---- */

static bool check_request(cs_context *context, double confidence, const cartsum_estimate *result) {
    cartsum_estimate unused;
    if (!cs_read_tagged(context, CS_ESTIMATE, result, &unused)) return false;
    return (confidence >= 0 && confidence < 1) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT,
                   "the confidence is %g, but must be between 0 and 1, such as 0.95", confidence);
}

/* An interval of rank 0 is none. */
static bool estimate(cs_pairs *pairs, cs_interval interval, cartsum_estimate *result) {
    cartsum_estimate found = {.low = NAN, .high = NAN, .confidence = NAN};
    if (!cs_pairs_median(pairs, &found.estimate)) return false;
    if (interval.rank > 0) {
        found.confidence = interval.confidence;
        if (!cs_pairs_kth(pairs, interval.rank, &found.low) ||
            !cs_pairs_kth(pairs, pairs->count + 1 - interval.rank, &found.high)) {
            return false;
        }
    }
    cs_write_tagged(CS_ESTIMATE, &found, result);
    return true;
}

/* Leaves the sample, or the differences, in samples[0]. */
static bool center(cs_context *context, const cartsum_input *input, double confidence,
                   bool drops_zeros, cs_sorted *samples, cartsum_estimate *result) {
    cs_sorted *x = &samples[0];
    cs_interval interval = {0};
    cs_pairs pairs;
    return check_request(context, confidence, result) &&
           cs_samples_open(context, input, "center", 1, 2, samples) &&
           (input->array_count == 1 || cs_samples_pair(context, x, &samples[1])) &&
           cs_samples_sort(context, x, 1) && (!drops_zeros || cs_sample_drop_zeros(context, x)) &&
           cs_pair_means(context, x, &pairs) &&
           (confidence == 0 ||
            cs_signed_rank_interval(context, x->length, confidence, &interval)) &&
           estimate(&pairs, interval, result);
}

static bool shift(cs_context *context, const cartsum_input *input, double confidence,
                  cartsum_estimate *result) {
    cs_sorted samples[2];
    cs_sorted *x = &samples[0];
    cs_sorted *y = &samples[1];
    cs_interval interval = {0};
    cs_pairs pairs;
    return check_request(context, confidence, result) &&
           cs_samples_open(context, input, "shift", 2, 2, samples) &&
           cs_samples_sort(context, samples, 2) && cs_pair_differences(context, x, y, &pairs) &&
           (confidence == 0 ||
            cs_rank_sum_interval(context, x->length, y->length, confidence, &interval)) &&
           estimate(&pairs, interval, result);
}

cartsum_status cartsum_center(const cartsum_input *samples, double confidence,
                              const cartsum_options *options, cartsum_estimate *result,
                              cartsum_error *error) {
    cs_context context;
    cs_sorted sorted[2];
    if (cs_context_open(&context, options))
        center(&context, samples, confidence, false, sorted, result);
    return cs_context_close(&context, error);
}

cartsum_status cartsum_nonzero_center(const cartsum_input *samples, double confidence,
                                      const cartsum_options *options, cartsum_estimate *result,
                                      size_t *kept, cartsum_error *error) {
    cs_context context;
    cs_sorted sorted[2];
    if (cs_context_open(&context, options) &&
        center(&context, samples, confidence, true, sorted, result) && kept)
        *kept = sorted->length;
    return cs_context_close(&context, error);
}

cartsum_status cartsum_shift(const cartsum_input *samples, double confidence,
                             const cartsum_options *options, cartsum_estimate *result,
                             cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options)) shift(&context, samples, confidence, result);
    return cs_context_close(&context, error);
}

/* ---- Scale ---- */

static bool open_distances(cs_context *context, const cartsum_input *input, const char *statistic,
                           const double *result, cs_pairs *pairs) {
    cs_sorted x;
    if (!result) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the result is NULL");
    if (!cs_samples_open(context, input, statistic, 1, 1, &x)) return false;
    if (x.length < 2) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, 0, CARTSUM_NOWHERE,
                          "%s needs at least two values, and the sample has one", statistic);
    }
    return cs_samples_sort(context, &x, 1) && cs_pair_distances(context, &x, pairs);
}

cartsum_status cartsum_shamos(const cartsum_input *samples, const cartsum_options *options,
                              double *result, cartsum_error *error) {
    cs_context context;
    cs_pairs pairs;
    if (cs_context_open(&context, options) &&
        open_distances(&context, samples, "shamos", result, &pairs)) {
        cs_pairs_median(&pairs, result);
    }
    return cs_context_close(&context, error);
}

static bool qn_distance(cs_context *context, const cartsum_input *samples, double *result) {
    cs_pairs pairs;
    if (!open_distances(context, samples, "qn", result, &pairs)) return false;
    uint64_t half = samples->arrays[0].length / 2 + 1;
    return cs_pairs_kth(&pairs, half * (half - 1) / 2, result);
}

cartsum_status cartsum_qn(const cartsum_input *samples, const cartsum_options *options,
                          double *result, cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options) && qn_distance(&context, samples, result))
        *result *= CARTSUM_QN_FACTOR;
    return cs_context_close(&context, error);
}

/* The figures are Martin Maechler's, from his simulations for the R package robustbase: a factor
 * for each length up to 12, and then the mean bias as a series in 1 / n. */
static double without_small_sample_bias(double distance, size_t length) {
    static const double factors[] = {0.399356, 0.99365, 0.51321, 0.84401, 0.61220, 0.85877,
                                     0.66993,  0.87344, 0.72014, 0.88906, 0.75743};
    static const double series[2][4] = {{3.67561, 1.9654, 6.987, -77}, {1.60188, -2.1284, -5.172}};
    double estimate = 2.21914 * distance;
    if (length <= 12) return estimate * factors[length - 2];
    double bias = 0;
    for (int term = 3; term >= 0; term--) bias = (series[length % 2][term] + bias) / (double)length;
    return estimate / (1 + bias);
}

cartsum_status cartsum_small_sample_qn(const cartsum_input *samples, const cartsum_options *options,
                                       double *result, cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options) && qn_distance(&context, samples, result))
        *result = without_small_sample_bias(*result, samples->arrays[0].length);
    return cs_context_close(&context, error);
}
