cdef extern from * nogil:
    """
    #include "os/float_mode.h" /* the library's own switch, which is all in a header */

    typedef struct callers_mode {
        int is_set_aside;
        cs_float_mode mode;
    } callers_mode;
    """
    ctypedef struct cs_float_mode:
        pass

    ctypedef struct callers_mode:
        bint is_set_aside
        cs_float_mode mode

    cs_float_mode cs_use_default_float_mode()
    void cs_restore_float_mode(cs_float_mode mode)


# `with DefaultFloatMode():` for calls too short to spare an object. Pass the result of the first
# to the second, in a `finally`.
cdef callers_mode enter_default_mode() noexcept
cdef void leave_default_mode(callers_mode outer) noexcept

# Gives the caller's mode back for a moment, and returns the mode to restore afterwards.
cdef cs_float_mode use_callers_mode() noexcept
