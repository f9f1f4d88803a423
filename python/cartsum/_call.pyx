"""Around every library call: options, Ctrl-C, room for results, and statuses as exceptions."""

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.number cimport PyNumber_Index
from libc.stdint cimport SIZE_MAX, UINT64_MAX, int64_t, uint64_t

from cartsum._float_mode cimport cs_float_mode, cs_restore_float_mode, use_callers_mode
from cartsum.libcartsum cimport (
    CARTSUM_CANCELLED,
    CARTSUM_MEMORY_LIMIT,
    CARTSUM_NO_MEMORY,
    CARTSUM_OK,
    cartsum_available_memory,
    cartsum_default_memory_limit,
    cartsum_kernel_name,
    cartsum_version,
)

from cartsum._memory import describe_bytes

cnp.import_array()

cdef extern from "os/clock.h" nogil:
    double cs_clock_seconds()

# Looking for signals takes the GIL, which a busy thread gives up only after 5 ms.
cdef double SECONDS_BETWEEN_SIGNAL_CHECKS = 0.05

# Finding the default limit reads files, which would dominate a small job.
cdef double ALWAYS_AFFORDABLE_BYTES = 32e6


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
        message = self.error.message.decode("utf-8", "replace")
        if status == CARTSUM_NO_MEMORY or status == CARTSUM_MEMORY_LIMIT:
            raise MemoryError(message)
        raise ValueError(message)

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
    (<Call>call).next_signal_check = now + SECONDS_BETWEEN_SIGNAL_CHECKS
    if due == 0:  # short calls never take the GIL
        return 0
    with gil:
        return run_signal_handlers(<Call>call)


cdef Call new_call(threads, max_memory):
    cdef Call call = Call.__new__(Call)  # zeroed, which is every option's default
    call.options.size = sizeof(cartsum_options)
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


cdef uint64_t whole_number(value, str name, uint64_t least) except? 0:
    cdef int overflow = 0
    cdef int64_t plain = PyLong_AsLongLongAndOverflow(value, &overflow) if type(value) is int else -1
    if plain >= 0 and <uint64_t>plain >= least:  # the usual case needs no Python arithmetic
        return plain
    number = big_whole_number(value, name, least)
    if number > UINT64_MAX:
        return UINT64_MAX
    return number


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


def check_whole_number(value, str name, uint64_t least):
    """`whole_number`, for Python code."""
    return whole_number(value, name, least)


def afford(double result_bytes, max_memory):
    """`Call.afford`, for Python code."""
    new_call(None, max_memory).afford(result_bytes)


def default_memory_limit():
    return cartsum_default_memory_limit()


def version():
    return cartsum_version().decode()


def kernel_name():
    """The vector kernels in use: "portable", "avx2", "avx512" or "neon"."""
    return cartsum_kernel_name().decode()
