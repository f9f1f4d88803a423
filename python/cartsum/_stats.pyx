"""The binding of <cartsum/stats.h>; stats.py documents it."""

cimport numpy as cnp

from cartsum._call cimport Call, new_call
from cartsum._input cimport Input, read_input
from cartsum.libcartsum cimport cartsum_error, cartsum_input, cartsum_options, cartsum_status

cnp.import_array()

cdef extern from "cartsum/stats.h" nogil:
    ctypedef struct cartsum_estimate:
        size_t size
        double estimate, low, high, confidence

    cartsum_status cartsum_center(
        const cartsum_input *samples, double confidence, const cartsum_options *options,
        cartsum_estimate *result, cartsum_error *error)
    cartsum_status cartsum_nonzero_center(
        const cartsum_input *samples, double confidence, const cartsum_options *options,
        cartsum_estimate *result, size_t *kept, cartsum_error *error)
    cartsum_status cartsum_shift(
        const cartsum_input *samples, double confidence, const cartsum_options *options,
        cartsum_estimate *result, cartsum_error *error)
    cartsum_status cartsum_shamos(
        const cartsum_input *samples, const cartsum_options *options, double *result,
        cartsum_error *error)
    cartsum_status cartsum_qn(
        const cartsum_input *samples, const cartsum_options *options, double *result,
        cartsum_error *error)
    cartsum_status cartsum_small_sample_qn(
        const cartsum_input *samples, const cartsum_options *options, double *result,
        cartsum_error *error)


def location(list samples, double confidence, *, bint shift, max_memory, bint drop_zeros=False):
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
