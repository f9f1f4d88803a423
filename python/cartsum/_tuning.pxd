# The tuning constants of the compiled modules, each with what it trades.

cdef enum:
    # Looking for signals takes the GIL, which a busy thread gives up only after 5 ms.
    SIGNAL_CHECKS_PER_SECOND = 20
    # Finding the default memory limit reads files, which would dominate a job this small.
    ALWAYS_AFFORDABLE_BYTES = 32_000_000
    # Copying up to this many values costs less than pinning them.
    MAX_COPIED_LENGTH = 64
    # The values of a batch that are rounded at once. More keep more threads busy, and take memory.
    VALUES_PER_CHUNK = 1 << 18
    # A stream's default batch, which stays in the cache while the caller reads it.
    BATCH_BYTES = 1 << 19
    # The first room for an unknown number of rows, which then doubles. More saves calls.
    FIRST_ROWS_BYTES = 1 << 22
