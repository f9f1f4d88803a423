"""Keeps a user's array from being freed or reshaped under a call.

Another thread or a signal handler can run while the library holds a pointer into the array, and a
reference alone does not stop `resize(refcheck=False)` from moving the memory.
"""

cimport numpy as cnp
from cpython.buffer cimport PyObject_CheckBuffer
from cpython.memoryview cimport PyMemoryView_FromObject
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.weakref cimport PyWeakref_NewRef

cnp.import_array()

cdef extern from "numpy/arrayobject.h":
    PyTypeObject PyArray_Type
    object PyArray_NewFromDescr(
        PyTypeObject *subtype, cnp.dtype dtype, int dimensions, cnp.npy_intp *shape,
        cnp.npy_intp *strides, void *data, int flags, PyObject *parent)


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


cdef object borrow_buffer(owner):
    """A bytearray or a memory map can't be resized or closed while its buffer is lent."""
    try:
        return PyMemoryView_FromObject(owner)
    except BufferError:  # it gave NumPy its memory in some other way
        return None


cdef object pin(cnp.ndarray array):
    owner = array if cnp.PyArray_BASE(array) == NULL else owner_of(array)
    if cnp.PyArray_Check(owner):  # NumPy never resizes an array that has a weak reference
        return PyWeakref_NewRef(owner, None)
    return borrow_buffer(owner) if PyObject_CheckBuffer(owner) else None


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
