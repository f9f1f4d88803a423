"""The default floating-point mode, for the arithmetic that the package does around the library.

Another library in the process may have changed the rounding direction, or made subnormals zero.
Casts, `float(Decimal(...))` and even comparisons would follow it.
"""

cimport cython

cdef extern from *:
    """
    static _Thread_local callers_mode innermost; /* calls nest, as in a signal handler */
    """
    callers_mode innermost


cdef callers_mode enter_default_mode() noexcept:
    cdef callers_mode outer = innermost
    innermost.is_set_aside = True
    innermost.mode = cs_use_default_float_mode()
    return outer


cdef void leave_default_mode(callers_mode outer) noexcept:
    global innermost
    cs_restore_float_mode(innermost.mode)
    innermost = outer


cdef cs_float_mode use_callers_mode() noexcept:
    cdef cs_float_mode current = cs_use_default_float_mode()
    cs_restore_float_mode(innermost.mode if innermost.is_set_aside else current)
    return current


@cython.final
@cython.auto_pickle(False)
cdef class DefaultFloatMode:
    """The body of every public call runs in `with DefaultFloatMode():`."""

    cdef callers_mode outer

    def __enter__(self):
        self.outer = enter_default_mode()

    def __exit__(self, kind, error, traceback):
        leave_default_mode(self.outer)
