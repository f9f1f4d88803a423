#include "inference/convolve.h"

#include <string.h>

bool cs_convolve(cs_context *context, cs_convolution job) {
    if (job.a->exponents) return cs_convolve_wide(context, &job);
    bool swapped = job.a->length > job.b->length;
    if (swapped) job = (cs_convolution){job.arithmetic, job.b, job.a, job.out, job.splits};
    memset(job.out->holes, true, job.out->length);
    bool finished = false;
    if (!cs_convolve_best_first(context, &job, &finished)) return false;
    if (!finished && !cs_convolve_directly(context, &job)) return false;
    for (size_t t = 0; swapped && job.splits && t < job.out->length; t++) {
        if (job.out->holes[t]) continue;
        job.splits[t] = (uint32_t)(cs_first_diagonal(&job) + t - job.splits[t]);
    }
    return true;
}
