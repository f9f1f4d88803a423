cimport numpy as cnp

# An object that keeps the array's memory where it is for as long as both live.
cdef object pin(cnp.ndarray array)

# A plain view of the array that nobody else has, so that its shape and dtype stay as they are too.
cpdef cnp.ndarray pinned_view(cnp.ndarray array)
