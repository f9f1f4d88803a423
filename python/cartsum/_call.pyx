"""Around every library call: options, Ctrl-C, memory that stays in place, and exceptions."""

cimport cython
cimport numpy as cnp
from cpython.buffer cimport PyObject_CheckBuffer
from cpython.exc cimport PyErr_CheckSignals
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.number cimport PyNumber_Index
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.weakref cimport PyWeakref_NewRef
from libc.stdint cimport SIZE_MAX, UINT64_MAX, int64_t, uint64_t
from libc.string cimport memset

from cartsum._float_mode cimport cs_float_mode, cs_restore_float_mode, use_callers_mode
from cartsum._tuning cimport ALWAYS_AFFORDABLE_BYTES, SIGNAL_CHECKS_PER_SECOND
from cartsum.libcartsum cimport *

import sys
import warnings

cnp.import_array()

cdef extern from "os/clock.h" nogil:
    double cs_clock_seconds()

cdef extern from "base/memory.h" nogil:
    ctypedef struct cs_size_text:
        char text[32]

    cs_size_text cs_describe_bytes(double bytes)

cdef extern from "numpy/arrayobject.h":
    PyTypeObject PyArray_Type
    object PyArray_NewFromDescr(
        PyTypeObject *subtype, cnp.dtype dtype, int dimensions, cnp.npy_intp *shape,
        cnp.npy_intp *strides, void *data, int flags, PyObject *parent)


@cython.auto_pickle(False)
cdef class Call:
    cdef int check(self, cartsum_status status) except -1:
        if status == CARTSUM_OK:
            return 0
        if status == CARTSUM_CANCELLED and self.interruption is not None:
            try:
                raise self.interruption
            finally:
                self.interruption = None  # its traceback would keep the results alive
        raise failure(status, decode(self.error.message))

    cdef int afford(self, double result_bytes) except -1:
        cdef double limit = self.max_memory
        if self.max_memory == 0:
            if result_bytes <= ALWAYS_AFFORDABLE_BYTES:
                return 0
            # Linux grants more than is available, then kills the process that uses it.
            limit = min(cartsum_default_memory_limit(), cartsum_available_memory())
        if result_bytes > limit:
            raise MemoryError(
                f"the results need {describe_bytes(result_bytes)} of memory, and the memory limit "
                f"(max_memory) is {describe_bytes(limit)}"
            )
        if self.max_memory == 0:  # the results and the work share the machine
            self.options.memory_limit = <size_t>(limit - result_bytes) + 1
        return 0


cdef object failure(cartsum_status status, str message):
    is_memory = status == CARTSUM_NO_MEMORY or status == CARTSUM_MEMORY_LIMIT
    return MemoryError(message) if is_memory else ValueError(message)


cdef int run_signal_handlers(Call call) noexcept:
    cdef cs_float_mode own_mode = use_callers_mode()
    try:
        PyErr_CheckSignals()
    except BaseException as interruption:
        call.interruption = interruption
        return 1
    finally:
        cs_restore_float_mode(own_mode)
    return 0


cdef int cancel_on_signal(void *call, uint64_t done, uint64_t total) noexcept nogil:
    cdef double now = cs_clock_seconds()
    cdef double due = (<Call>call).next_signal_check
    if now < due:
        return 0
    (<Call>call).next_signal_check = now + 1.0 / SIGNAL_CHECKS_PER_SECOND
    if due == 0:  # short calls never take the GIL
        return 0
    with gil:
        return run_signal_handlers(<Call>call)


cdef Call new_call(threads, max_memory, bint largest=False, bint product=False):
    cdef Call call = Call.__new__(Call)  # zeroed, which is every option's default
    call.options.size = sizeof(cartsum_options)
    call.options.direction = CARTSUM_LARGEST if largest else CARTSUM_SMALLEST
    call.options.operation = CARTSUM_PRODUCT if product else CARTSUM_SUM
    call.options.progress = cancel_on_signal
    call.options.progress_context = <void *>call
    if threads is not None:
        call.options.threads = min(whole_number(threads, "threads", 1), SIZE_MAX)
    if max_memory is not None:
        call.max_memory = min(whole_number(max_memory, "max_memory", 1), SIZE_MAX // 2)
        call.options.memory_limit = call.max_memory
    return call


cdef object big_whole_number(value, str name, uint64_t least):
    if isinstance(value, (float, cnp.floating)):
        if not float(value).is_integer():
            raise ValueError(f"{name} must be a whole number, not {value}")
        value = int(value)
    try:
        number = PyNumber_Index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}") from None
    if number < least:
        raise ValueError(f"{name} must be {least} or more, not {value}")
    return number


def check_whole_number(value, str name, uint64_t least):
    """`whole_number`, for Python code."""
    return whole_number(value, name, least)


cdef uint64_t whole_number(value, str name, uint64_t least) except? 0:
    cdef int overflow = 0
    cdef int64_t plain
    plain = PyLong_AsLongLongAndOverflow(value, &overflow) if type(value) is int else -1
    if plain >= 0 and <uint64_t>plain >= least:  # the usual case needs no Python arithmetic
        return plain
    return min(big_whole_number(value, name, least), <object>UINT64_MAX)


cdef double real_number(value, str name) except? -1:
    try:
        return value
    except TypeError:
        raise TypeError(f"{name} must be a number, not {type(value).__name__}") from None
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None


cdef cnp.ndarray new_vector(size_t length, int value_type):
    cdef cnp.npy_intp shape = length
    return cnp.PyArray_EMPTY(1, &shape, value_type, False)


cdef cnp.ndarray new_matrix(size_t rows, size_t columns, int value_type):
    cdef cnp.npy_intp[2] shape = [rows, columns]
    return cnp.PyArray_EMPTY(2, shape, value_type, False)


def warn(message):
    """Warns at the first line outside this package, however deep the call is."""
    frame, level = sys._getframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == "cartsum":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def describe_bytes(double size):
    return decode(cs_describe_bytes(size).text)


def default_memory_limit():
    return cartsum_default_memory_limit()


def version():
    return cartsum_version().decode()


def kernel_name():
    """The vector kernels in use: "portable", "avx2", "avx512" or "neon"."""
    return cartsum_kernel_name().decode()


# ---- Memory that stays in place ----
#
# Another thread or a signal handler can run while the library holds a pointer into an array, and a
# reference alone does not stop `resize(refcheck=False)` from moving the memory.

cdef object owner_of(cnp.ndarray array):
    """The last array in a chain of views, or the object that lent it the memory."""
    cdef object owner = array
    while True:
        if cnp.PyArray_Check(owner) and cnp.PyArray_BASE(<cnp.ndarray>owner) != NULL:
            owner = <object>cnp.PyArray_BASE(<cnp.ndarray>owner)
        elif type(owner) is memoryview and owner.obj is not None:
            owner = owner.obj
        else:
            return owner


cdef object pin(cnp.ndarray array):
    owner = array if cnp.PyArray_BASE(array) == NULL else owner_of(array)
    if cnp.PyArray_Check(owner):  # NumPy never resizes an array that has a weak reference
        return PyWeakref_NewRef(owner, None)
    try:  # a bytearray or a memory map can't be resized or closed while its buffer is lent
        return memoryview(owner) if PyObject_CheckBuffer(owner) else None
    except BufferError:  # it gave NumPy its memory in some other way
        return None


cpdef cnp.ndarray pinned_view(cnp.ndarray array):
    keeper = (array, pin(array))
    cdef cnp.dtype dtype = array.descr
    Py_INCREF(dtype)  # the view takes this reference
    cdef cnp.ndarray view = PyArray_NewFromDescr(
        &PyArray_Type, dtype, cnp.PyArray_NDIM(array), cnp.PyArray_DIMS(array),
        cnp.PyArray_STRIDES(array), cnp.PyArray_DATA(array),
        cnp.PyArray_FLAGS(array) & cnp.NPY_ARRAY_WRITEABLE, NULL)
    cnp.set_array_base(view, keeper)
    return view


cdef void *allocate(size_t count, size_t item_bytes, list kept) except NULL:
    kept.append(new_vector(count * item_bytes // 8 + 1, cnp.NPY_INT64))
    return memset(cnp.PyArray_DATA(kept[-1]), 0, count * item_bytes)
