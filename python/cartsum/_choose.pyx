"""The binding of <cartsum/picks.h>; _picks.py documents it."""

cimport numpy as cnp
from libc.stdint cimport SIZE_MAX, int64_t, uint32_t, uint64_t

from cartsum._call cimport Call, new_call, new_matrix, new_vector, whole_number
from cartsum._input cimport Input
from cartsum._units cimport finish_values, read_problem
from cartsum.libcartsum cimport (
    CARTSUM_LARGEST,
    cartsum_error,
    cartsum_input,
    cartsum_options,
    cartsum_status,
)

import numpy as np

cnp.import_array()

cdef extern from "cartsum/picks.h" nogil:
    const size_t CARTSUM_ANY_SIZE

    ctypedef struct cartsum_picks:
        size_t size
        const size_t *least
        const size_t *most
        size_t set_size
        const int64_t *const *weights
        int64_t low, high
        uint64_t step

    ctypedef struct cartsum_choose_stream

    size_t cartsum_choose_width(const cartsum_input *input, const cartsum_picks *picks)
    cartsum_status cartsum_choose_open(
        const cartsum_input *input, const cartsum_picks *picks, const cartsum_options *options,
        cartsum_choose_stream **stream, cartsum_error *error)
    cartsum_status cartsum_choose_peek(
        cartsum_choose_stream *stream, size_t k, size_t *count, cartsum_error *error)
    cartsum_status cartsum_choose_next(
        cartsum_choose_stream *stream, size_t k, void *values, uint32_t *indices, size_t *written,
        cartsum_error *error)
    void cartsum_choose_close(cartsum_choose_stream *stream)


cdef tuple take(cartsum_choose_stream *stream, Input problem, Call call, size_t k, size_t width):
    cdef size_t count = 0
    with nogil:
        status = cartsum_choose_peek(stream, k, &count, &call.error)
    call.check(status)
    call.afford(count * (8.0 + 4.0 * width))
    cdef cnp.ndarray values = new_vector(count, problem.value_type)
    cdef cnp.ndarray indices = new_matrix(count, width, cnp.NPY_INT32)
    cdef void *value_room = cnp.PyArray_DATA(values)
    cdef uint32_t *index_room = <uint32_t *>cnp.PyArray_DATA(indices)
    with nogil:
        status = cartsum_choose_next(stream, count, value_room, index_room, NULL, &call.error)
    call.check(status)
    finish_values(call, problem, value_room, count)
    return values, indices


def choose(groups, rules, k, *, bint largest, threads, max_memory):
    """The groups and the arrays of the rules must be private, and agree in their lengths."""
    cdef size_t wanted = min(whole_number(k, "k", 0), SIZE_MAX)
    cdef Call call = new_call(threads, max_memory)
    cdef Input problem = read_problem(call, groups, False, None)
    if largest:
        call.options.direction = CARTSUM_LARGEST
    cdef cnp.ndarray least = np.array(rules.least, np.uintp)
    cdef cnp.ndarray most = np.array(rules.most, np.uintp)
    cdef cnp.ndarray addresses = np.array(
        [<size_t>cnp.PyArray_DATA(row) for row in rules.weights or []], np.uintp
    )
    cdef cartsum_picks picks
    picks.size = sizeof(picks)
    picks.least = <const size_t *>cnp.PyArray_DATA(least)
    picks.most = <const size_t *>cnp.PyArray_DATA(most)
    picks.set_size = CARTSUM_ANY_SIZE if rules.size is None else rules.size
    picks.weights = NULL
    if rules.weights is not None:
        picks.weights = <const int64_t *const *>cnp.PyArray_DATA(addresses)
    picks.low, picks.high, picks.step = rules.totals
    cdef cartsum_choose_stream *stream = NULL
    with nogil:
        status = cartsum_choose_open(&problem.input, &picks, &call.options, &stream, &call.error)
    call.check(status)
    try:
        return take(stream, problem, call, wanted, cartsum_choose_width(&problem.input, &picks))
    finally:
        cartsum_choose_close(stream)
