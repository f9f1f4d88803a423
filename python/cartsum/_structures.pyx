"""The calls of structures.h that Python offers. _layers.py gives them their public form."""

cimport numpy as cnp
from libc.stdint cimport uint64_t

from cartsum._call cimport Call, new_call, new_vector, real_number
from cartsum._input cimport read_vector
from cartsum.libcartsum cimport *

cnp.import_array()

cdef extern from "cartsum/structures.h" nogil:
    cartsum_status cartsum_lohify(
        cartsum_type type, void *values, uint64_t *tags, size_t length, double alpha,
        const cartsum_options *options, cartsum_error *error)
    cartsum_status cartsum_layer_starts(
        size_t length, double alpha, size_t *starts, size_t capacity, size_t *layer_count,
        cartsum_error *error)


cdef cnp.ndarray layer_starts(Call call, size_t length, double alpha):
    cdef size_t count = 0
    call.check(cartsum_layer_starts(length, alpha, NULL, 0, &count, &call.error))
    cdef cnp.ndarray starts = new_vector(count, cnp.NPY_INTP)
    cdef size_t *room = <size_t *>cnp.PyArray_DATA(starts)
    call.check(cartsum_layer_starts(length, alpha, room, count, &count, &call.error))
    return starts


def layer_order(values, alpha, bint largest, max_memory):
    cdef double ratio = real_number(alpha, "alpha")
    cdef Call call = new_call(None, max_memory)
    call.options.direction = CARTSUM_LARGEST if largest else CARTSUM_SMALLEST
    cdef cnp.ndarray vector = read_vector(values, "values")
    cdef size_t length = len(vector)
    call.afford(8.0 * length)
    cdef cnp.ndarray heap = vector.copy()
    cdef void *room = cnp.PyArray_DATA(heap)
    cdef cartsum_type type = CARTSUM_F64 if heap.dtype.kind == "f" else CARTSUM_I64
    with nogil:
        status = cartsum_lohify(type, room, NULL, length, ratio, &call.options, &call.error)
    call.check(status)
    return heap, layer_starts(call, length, ratio)
