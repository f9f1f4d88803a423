# The binding of <cartsum/stats.h>; stats.py documents it.

def location(list samples, double confidence, bint shift, bint drop_zeros, max_memory):
    cdef Input problem = read_input(samples, False)
    cdef Call call = new_call(None, max_memory)
    cdef cartsum_estimate result
    result.size = sizeof(result)
    with nogil:
        if shift:
            status = cartsum_shift(&problem.input, confidence, &call.options, &result, &call.error)
        elif drop_zeros:
            status = cartsum_nonzero_center(
                &problem.input, confidence, &call.options, &result, NULL, &call.error
            )
        else:
            status = cartsum_center(&problem.input, confidence, &call.options, &result, &call.error)
    call.check(status)
    return result.estimate, result.low, result.high, result.confidence


def scale(sample, *, bint qn, max_memory, bint small_sample=False):
    cdef Input problem = read_input([sample], False)
    cdef Call call = new_call(None, max_memory)
    cdef double result = 0
    with nogil:
        if small_sample:
            status = cartsum_small_sample_qn(&problem.input, &call.options, &result, &call.error)
        elif qn:
            status = cartsum_qn(&problem.input, &call.options, &result, &call.error)
        else:
            status = cartsum_shamos(&problem.input, &call.options, &result, &call.error)
    call.check(status)
    return result
