"""The binding of <cartsum/inference.h>; _inference.py documents it."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from cartsum._call cimport Call, new_call, new_matrix, new_vector, whole_number
from cartsum._input cimport Input, read_vector
from cartsum._units cimport finish_values, read_problem
from cartsum.libcartsum cimport (
    CARTSUM_CANCELLED,
    CARTSUM_LARGEST,
    CARTSUM_PRODUCT,
    cartsum_error,
    cartsum_input,
    cartsum_options,
    cartsum_status,
)

import numpy as np

cnp.import_array()

cdef extern from "cartsum/inference.h" nogil:
    size_t cartsum_maxconv_length(const cartsum_input *input)
    cartsum_status cartsum_maxconv(
        const cartsum_input *input, const cartsum_options *options, void *values,
        uint32_t *indices, cartsum_error *error)

    ctypedef struct cartsum_prior:
        size_t size
        const int64_t *const *weights
        int64_t low, high
        const int64_t *totals
        const void *terms
        size_t total_count

    ctypedef struct cartsum_prior_stream

    cartsum_status cartsum_prior_open(
        const cartsum_input *input, const cartsum_prior *prior, const cartsum_options *options,
        cartsum_prior_stream **stream, cartsum_error *error)
    cartsum_status cartsum_prior_next(
        cartsum_prior_stream *stream, size_t k, void *values, uint32_t *indices, size_t *written,
        cartsum_error *error)
    void cartsum_prior_close(cartsum_prior_stream *stream)

# How many tuples are allowed is known only at the end, so room for a huge k is made in steps.
cdef size_t BATCH_CELLS = 1 << 20


cdef void *data_of(cnp.ndarray array) noexcept:
    return NULL if array is None else cnp.PyArray_DATA(array)


def maxconv(arrays, bint return_indices, bint product, decimals, threads, max_memory):
    cdef Call call = new_call(threads, max_memory)
    cdef Input problem = read_problem(call, arrays, product, decimals)
    if product:
        call.options.operation = CARTSUM_PRODUCT
    cdef size_t length = cartsum_maxconv_length(&problem.input)
    cdef size_t width = problem.input.array_count if return_indices else 0
    call.afford(length * (8.0 + 4.0 * width))
    cdef cnp.ndarray values = new_vector(length, problem.value_type)
    cdef cnp.ndarray indices = new_matrix(length, width, cnp.NPY_INT32) if return_indices else None
    cdef void *value_room = data_of(values)
    cdef uint32_t *index_room = <uint32_t *>data_of(indices)
    with nogil:
        status = cartsum_maxconv(&problem.input, &call.options, value_room, index_room, &call.error)
    call.check(status)
    finish_values(call, problem, value_room, length)
    return (values, indices) if return_indices else values


cdef tuple next_batch(cartsum_prior_stream *stream, Input problem, Call call, size_t count):
    cdef cnp.ndarray values = new_vector(count, problem.value_type)
    cdef cnp.ndarray indices = new_matrix(count, problem.input.array_count, cnp.NPY_INT32)
    cdef void *value_room = data_of(values)
    cdef uint32_t *index_room = <uint32_t *>data_of(indices)
    cdef size_t written = 0
    with nogil:
        status = cartsum_prior_next(stream, count, value_room, index_room, &written, &call.error)
    call.check(status)
    finish_values(call, problem, value_room, written)
    return values[:written], indices[:written]


cdef tuple drain(cartsum_prior_stream *stream, Input problem, Call call, uint64_t wanted):
    cdef size_t width = problem.input.array_count
    cdef size_t done = 0
    batches = []
    while True:
        count = min(wanted - done, BATCH_CELLS // width)
        batches.append(next_batch(stream, problem, call, count))
        written = len(batches[-1][0])
        done += written
        call.afford(2 * done * (8.0 + 4.0 * width))  # joining the batches copies them
        if done == wanted or written < count:
            return tuple(np.concatenate(parts) for parts in zip(*batches))


cdef int cancel(void *context, uint64_t done, uint64_t total) noexcept nogil:
    return 1


cdef int check_room(Call call, Input problem, const cartsum_prior *prior) except -1:
    """The library refuses too wide a range of totals before its work, which is cancelled."""
    cdef cartsum_options options = call.options
    cdef cartsum_prior_stream *stream = NULL
    options.progress = cancel
    with nogil:
        status = cartsum_prior_open(&problem.input, prior, &options, &stream, &call.error)
        cartsum_prior_close(stream)
    return 0 if status == CARTSUM_CANCELLED else call.check(status)


def with_prior(arrays, list weights, allowed, k, bint largest, bint product, threads, max_memory):
    """The library reads the weights and the prior several times, so all must be private copies."""
    cdef uint64_t wanted = whole_number(k, "k", 0)
    cdef Call call = new_call(threads, max_memory)
    cdef Input problem = read_problem(call, arrays, product, None)
    if largest:
        call.options.direction = CARTSUM_LARGEST
    if product:
        call.options.operation = CARTSUM_PRODUCT
    cdef cnp.ndarray addresses = np.array([<size_t>data_of(row) for row in weights], np.uintp)
    cdef cartsum_prior prior
    memset(&prior, 0, sizeof(prior))
    prior.size = sizeof(prior)
    prior.weights = <const int64_t *const *>data_of(addresses)
    prior.low, prior.high = allowed.low, allowed.high
    if isinstance(allowed.totals, range):
        check_room(call, problem, &prior)
        allowed = allowed._replace(totals=read_vector(allowed.totals, "the prior"))
    prior.totals = <const int64_t *>data_of(allowed.totals)
    prior.terms = data_of(allowed.terms)
    prior.total_count = 0 if allowed.totals is None else len(allowed.totals)
    cdef cartsum_prior_stream *stream = NULL
    with nogil:
        status = cartsum_prior_open(&problem.input, &prior, &call.options, &stream, &call.error)
    call.check(status)
    try:
        return drain(stream, problem, call, wanted)
    finally:
        cartsum_prior_close(stream)
