"""The binding of cartsum_to_units and cartsum_from_units, and the choice of when to use them."""

cimport numpy as cnp
from libc.stdint cimport SIZE_MAX
from libc.string cimport memcpy

from cartsum._call cimport Call, new_call, new_vector, whole_number
from cartsum._input cimport Input, gather, point_at
from cartsum.libcartsum cimport *

from cartsum._advice import refusal
from cartsum._decimals import exact_units, printed_doubles, rounded_units
from cartsum._types import Converted

cnp.import_array()


cdef Input in_units(Input problem, places):
    if places is not None:
        problem.places = places
        problem.value_type = cnp.NPY_FLOAT64
    return problem


cdef Input point_at_converted(converted, bint product):
    return in_units(point_at(gather(converted.arrays, product, False), product), converted.places)


cdef bint holds_objects(gathered) noexcept:
    if type(gathered) is list:
        for vector in <list>gathered:
            if cnp.PyArray_ISOBJECT(<cnp.ndarray>vector):
                return True
    return False


cdef bint holds_only_integers(gathered) except -1:
    for array in gathered if type(gathered) is list else [gathered]:
        if not cnp.PyArray_ISINTEGER(<cnp.ndarray>array):
            return False
    return True


cdef Input round_doubles(Call call, Input doubles, unsigned places):
    cdef const cartsum_array *arrays = doubles.input.arrays
    cdef size_t start = 0, total = 0
    for i in range(doubles.input.array_count):
        total += arrays[i].length
    cdef cnp.ndarray units = new_vector(total, cnp.NPY_INT64)
    cdef void *room = cnp.PyArray_DATA(units)
    cdef cartsum_type units_type = CARTSUM_I64
    with nogil:
        status = cartsum_to_units(
            &doubles.input, places, &call.options, room, &units_type, &call.error
        )
    call.check(status)
    if units_type == CARTSUM_F64:
        units = units.view("float64")
    vectors = []
    for i in range(doubles.input.array_count):
        vectors.append(units[start : start + arrays[i].length])
        start += arrays[i].length
    return in_units(point_at(vectors, False), places)


cdef int read_places(decimals, bint product) except -1:
    places = whole_number(decimals, "decimals", 0)
    if places > CARTSUM_MAX_DECIMALS:
        raise ValueError(f"decimals must be {CARTSUM_MAX_DECIMALS} or less, not {decimals}")
    if product:
        raise ValueError("decimals applies to sums, and can't be used with product=True")
    return places


cdef Input read_rounded(Call call, arrays, bint product, decimals):
    places = read_places(decimals, product)
    gathered = gather(arrays, False, True)
    if holds_only_integers(gathered):  # rounding changes none, and scaling could overflow
        return in_units(point_at(gathered, False), 0)
    doubles = printed_doubles(gathered, places) if type(gathered) is list else gathered
    if doubles is None:
        return point_at_converted(rounded_units(gathered, places), False)
    return round_doubles(call, point_at(doubles, True), places)


cdef Input read_problem(Call call, arrays, bint product, decimals):
    if decimals is not None:
        return read_rounded(call, arrays, product, decimals)
    if type(arrays) is Converted:
        return point_at_converted(arrays, product)
    gathered = gather(arrays, product, False)
    exact = exact_units(gathered, product) if holds_objects(gathered) else None
    return point_at(gathered, product) if exact is None else point_at_converted(exact, product)


cdef int finish_values(Call call, Input problem, void *values, size_t count) except -1:
    if problem.places is None:
        return 0
    return units_to_doubles(call, problem.input.type, values, count, problem.places)


cdef int units_to_doubles(
    Call call, cartsum_type type, void *values, size_t count, unsigned places
) except -1:
    with nogil:
        status = cartsum_from_units(
            type, values, count, places, &call.options, <double *>values, &call.error
        )
    return call.check(status)


cdef object fitting_decimals(Call call, Input problem):
    cdef int decimals = 0
    with nogil:
        status = cartsum_fitting_decimals(&problem.input, &call.options, &decimals, NULL)
    if status == CARTSUM_CANCELLED:
        call.check(status)
    return decimals + (problem.places or 0) if status == CARTSUM_OK else None


cdef int check_with_advice(
    Call call, Input problem, cartsum_status status, bint has_bounds
) except -1:
    if (
        status not in (CARTSUM_MEMORY_LIMIT, CARTSUM_OVERFLOW, CARTSUM_BAD_INPUT)
        or call.error.array != SIZE_MAX  # one value is at fault
    ):
        return call.check(status)
    message = call.error.message.decode("utf-8", "replace")
    decimals = fitting_decimals(call, problem)
    raise refusal(message, status == CARTSUM_MEMORY_LIMIT, decimals, has_bounds)


cdef cnp.ndarray copy_array(cartsum_array array, cartsum_type type):
    cdef int value_type = cnp.NPY_FLOAT64 if type == CARTSUM_F64 else cnp.NPY_INT64
    cdef cnp.ndarray copy = new_vector(array.length, value_type)
    memcpy(cnp.PyArray_DATA(copy), array.values, 8 * array.length)
    return copy


def snapshot(arrays, bint product, decimals):
    """A private copy of a problem, for work that goes on after the call or reads it twice."""
    cdef Input problem = read_problem(new_call(None, None), arrays, product, decimals)
    cdef cartsum_array array
    copies = {}  # an array that is given many times is copied once
    vectors = []
    for i in range(problem.input.array_count):
        array = problem.input.arrays[i]
        key = (<size_t>array.values, array.length)
        if key not in copies:
            copies[key] = copy_array(array, problem.input.type)
        vectors.append(copies[key])
    return Converted(vectors, problem.places)
