# The binding of cartsum_distribution; _distribution.py documents it.

@cython.final
@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Tally(Problem):
    """A computed distribution. One thread at a time may query it, with a private vector."""

    cdef cartsum_distribution *handle
    cdef readonly size_t size
    cdef readonly tuple arguments  # which make it again, and share nothing with the user's

    def __init__(self, arrays, probabilities, decimals, threads, max_memory):
        arrays = snapshot(arrays, False, decimals)
        Problem.__init__(self, arrays, False, True, False, None, threads, max_memory)
        cdef const double **rows = NULL
        kept = []
        if probabilities is not None:
            try:
                given = read_input(in_order(probabilities, "the options"), True)
            except (TypeError, ValueError) as error:
                raise type(error)(f"probabilities: {error}") from None
            probabilities = snapshot(Converted(given.owner, None), True, None).arrays
            if len(probabilities) != len(arrays.arrays):
                counts = f"{len(probabilities)} arrays for {len(arrays.arrays)}"
                raise ValueError(f"probabilities must have the shape of arrays, but has {counts}")
            check_lengths([len(row) for row in arrays.arrays], probabilities, "probabilities")
            rows = <const double **>allocate(len(probabilities), sizeof(double *), kept)
            for i, row in enumerate(probabilities):
                rows[i] = <const double *>cnp.PyArray_DATA(row)
        self.arguments = arrays, probabilities, None, threads, max_memory
        with nogil:
            status = cartsum_distribution_open(
                &self.problem.input, rows, &self.call.options, &self.handle, &self.call.error
            )
            self.size = cartsum_distribution_size(self.handle)
        check_with_advice(self.call, self.problem, status, False)

    def __dealloc__(self):
        cartsum_distribution_close(self.handle)

    cdef int read(self, void *values, double *probabilities, uint64_t *counts) except -1:
        with nogil:
            status = cartsum_distribution_read(
                self.handle, values, probabilities, counts, &self.call.error
            )
        return self.call.check(status)

    cdef cnp.ndarray new_doubles(self, size_t size):
        self.call.afford(8.0 * size)
        return new_vector(size, cnp.NPY_FLOAT64)

    def values(self):
        results = place_results(self.call, self.problem, self.size, False, None)
        self.read(results.values, NULL, NULL)
        return self.finished(CARTSUM_OK, results, self.size)

    def probabilities(self):
        probabilities = self.new_doubles(self.size)
        self.read(NULL, <double *>cnp.PyArray_DATA(probabilities), NULL)
        return probabilities

    def counts(self):
        cdef size_t length = cartsum_big_length(&self.problem.input)
        cdef bint fits_int64 = cartsum_tuple_count(&self.problem.input) <= CARTSUM_MAX_RANK
        # Python's integers take 9 bytes for each word, and 48 with their places in the array.
        self.call.afford(self.size * (8.0 * length + (0 if fits_int64 else 9.0 * length + 48)))
        cdef cnp.ndarray words = new_matrix(self.size, length, cnp.NPY_UINT64)
        self.read(NULL, NULL, words_of(words))
        if fits_int64:
            return words[:, 0].view(np.int64)
        return np.array([integer_of(row) for row in words], object)

    def tails(self, given, bint above):
        cdef size_t count = len(given)
        cdef cnp.ndarray tails = self.new_doubles(count)
        kept, admit_none = [], []
        cdef cs_key *first = <cs_key *>allocate(count, sizeof(cs_key), kept)
        cdef size_t i
        # A buffer gives Python's own numbers, which are the quickest to read.
        for i, limit in enumerate(given.data if given.dtype in (np.float64, np.int64) else given):
            last = read_limit(self.problem, limit, False)
            first[i] = last.value
            if last.admits_none:
                admit_none.append(i)
        cdef double *room = <double *>cnp.PyArray_DATA(tails)
        with nogil:
            status = cartsum_distribution_tails(
                self.handle, CARTSUM_ABOVE if above else CARTSUM_AT_MOST, first, count, room,
                &self.call.error,
            )
        self.call.check(status)
        tails[admit_none] = above
        return tails

    def quantiles(self, cnp.ndarray probabilities, bint above):
        cdef size_t count = cnp.PyArray_SIZE(probabilities)
        cdef Results results = place_results(self.call, self.problem, count, False, None)
        cdef const double *first = <const double *>cnp.PyArray_DATA(probabilities)
        with nogil:
            status = cartsum_distribution_quantiles(
                self.handle, CARTSUM_ABOVE if above else CARTSUM_AT_MOST, first, count,
                results.values, &self.call.error,
            )
        return self.finished(status, results, count)
