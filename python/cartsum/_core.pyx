"""The bindings of everything but isotopes. They are one module, so they share one library."""

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.float cimport DBL_MAX, DBL_MIN
from libc.math cimport INFINITY, nextafter
from libc.stdint cimport INT64_MAX, UINT64_MAX
from libc.string cimport memcpy

from cartsum._call cimport *
from cartsum._float_mode cimport callers_mode, enter_default_mode, leave_default_mode
from cartsum._tuning cimport *
from cartsum.libcartsum cimport *

from contextlib import suppress
from decimal import Decimal

import numpy as np

from cartsum._batch_input import as_block, first_shape, in_problem, problem_at, unwrap
from cartsum._call import warn
from cartsum._convert import (
    check_lengths, check_number, in_order, is_missing, listed, numeral, read_numbers,
    read_positions, split_arrays,
)
from cartsum._types import Converted

cnp.import_array()

# Each part uses only those before it.
include "_input.pxi"
include "_units.pxi"
include "_results.pxi"
include "_batch.pxi"
include "_solver.pxi"
include "_tally.pxi"
include "_stats.pxi"
include "_rows.pxi"
