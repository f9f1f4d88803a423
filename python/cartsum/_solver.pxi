# The queries on one problem, with the GIL released. _selection.py documents them.

cdef inline uint64_t *words_of(cnp.ndarray number) noexcept:
    return <uint64_t *>cnp.PyArray_DATA(number)


cdef object integer_of(cnp.ndarray words):
    return int.from_bytes(words.tobytes(), "little")


@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Problem:
    """Arrays that have been read, with the queries that keep no work."""

    cdef Call call
    cdef Input problem

    def __init__(self, arrays, largest, sorted, product, decimals, threads, max_memory):
        self.call = new_call(threads, max_memory, largest, product)
        self.call.options.order = CARTSUM_SORTED if sorted else CARTSUM_UNSORTED
        self.problem = read_problem(self.call, arrays, decimals)

    cdef cs_sum_limit last_sum(self, limit) except *:
        last = read_limit(self.problem, limit, self.call.options.direction == CARTSUM_LARGEST)
        check_products(self.call, self.problem, &last.value, 1)
        return last

    cdef cnp.ndarray new_big_number(self):
        return new_vector(cartsum_big_length(&self.problem.input), cnp.NPY_UINT64)

    cdef object finished(self, cartsum_status status, Results results, size_t count):
        self.call.check(status)
        finish(self.call, self.problem, results.values, count)
        return results.arrays

    def values_of(self, indices):
        cdef cnp.ndarray positions = read_positions(indices, self.problem.input.array_count)
        cdef const uint32_t *rows = <const uint32_t *>cnp.PyArray_DATA(positions)
        cdef size_t count = 1 if positions.ndim == 1 else len(positions)
        cdef Results results = place_results(self.call, self.problem, count, False, None)
        with nogil:
            status = cartsum_value_of(
                &self.problem.input, rows, count, &self.call.options, results.values,
                &self.call.error,
            )
        values = self.finished(status, results, count)
        return values.item() if positions.ndim == 1 else values

    def bounds(self, limit, bits):
        """(low, high, whether a tie kept them apart)."""
        cdef double wanted = real_number(bits, "bits")
        cdef cs_sum_limit last = self.last_sum(limit)
        cdef cnp.ndarray low = self.new_big_number(), high = self.new_big_number()
        cdef uint64_t *low_words = words_of(low)
        cdef uint64_t *high_words = words_of(high)
        cdef int tied = 0
        with nogil:  # even if the limit admits no sum, so that the input and the bits are checked
            status = cartsum_count_bounds(
                &self.problem.input, &last.value, wanted, &self.call.options, low_words, high_words,
                &tied, &self.call.error,
            )
        self.call.check(status)
        return (0, 0, False) if last.admits_none else (integer_of(low), integer_of(high), tied != 0)

    def maxconv(self, bint return_indices):
        call, problem = self.call, self.problem
        cdef size_t count = cartsum_maxconv_length(&problem.input)
        cdef Results results = place_results(call, problem, count, return_indices, None)
        with nogil:
            status = cartsum_maxconv(
                &problem.input, &call.options, results.values, results.indices, &call.error
            )
        call.check(status)
        units_to_doubles(call, problem.input.type, results.values, count, problem.places)
        return results.arrays


@cython.final
@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Solver(Problem):
    """A problem with the work done on it so far. One thread at a time may use it."""

    cdef cartsum_solver *handle
    cdef uint64_t streamed

    def __init__(self, arrays, largest, sorted, product, decimals, threads, max_memory):
        Problem.__init__(self, arrays, largest, sorted, product, decimals, threads, max_memory)
        with nogil:
            status = cartsum_open(
                &self.problem.input, &self.call.options, &self.handle, &self.call.error
            )
        self.call.check(status)

    def __dealloc__(self):
        cartsum_close(self.handle)

    @property
    def arrays(self):
        """The input after conversion."""
        return Converted(list(self.problem.owner), self.problem.places)

    def size(self, uint64_t skip, uint64_t k):
        """How many of the k ranks after `skip` exist."""
        return result_count(self.problem, skip, k)

    def result_bytes(self, bint return_indices):
        """The size of one result."""
        return 8 + (4 * self.problem.input.array_count if return_indices else 0)

    def page(self, uint64_t skip, uint64_t k, bint return_indices, out=None):
        cdef uint64_t count = result_count(self.problem, skip, k)
        cdef Results results = place_results(self.call, self.problem, count, return_indices, out)
        with nogil:
            status = cartsum_page(
                self.handle, skip, count, results.values, results.indices, NULL, &self.call.error
            )
        return self.finished(status, results, count)

    def seek(self, uint64_t skip):
        """Moves the stream. Past the last tuple it is at its end."""
        if result_count(self.problem, skip, 1):
            with nogil:
                status = cartsum_seek(self.handle, skip, &self.call.error)
            self.call.check(status)
        self.streamed = skip

    def next_batch(self, k, bint return_indices):
        """The stream's next k results or fewer, or None at its end."""
        k = k or max(1, BATCH_BYTES // self.result_bytes(return_indices))
        cdef uint64_t count = result_count(self.problem, self.streamed, k)
        if count == 0:
            return None
        cdef Results results = place_results(self.call, self.problem, count, return_indices, None)
        with nogil:
            status = cartsum_next(
                self.handle, count, results.values, results.indices, NULL, &self.call.error
            )
        self.streamed += count
        return self.finished(status, results, count)

    def kth(self, k):
        rank = big_whole_number(k, "k", 1)
        cdef size_t length = (rank.bit_length() + 63) // 64
        words = np.frombuffer(rank.to_bytes(8 * length, "little"), np.uint64).copy()
        cdef uint64_t *first = words_of(words)
        cdef Results results = place_results(self.call, self.problem, 1, False, None)
        with nogil:
            status = cartsum_big_kth(self.handle, first, length, results.values, &self.call.error)
        check_with_advice(self.call, self.problem, status, False)
        return self.finished(status, results, 1).item()

    def count(self, limit):
        """How many sums are within the limit, at any size."""
        cdef cs_sum_limit last = self.last_sum(limit)
        if last.admits_none:
            return 0
        cdef cnp.ndarray words = self.new_big_number()
        cdef uint64_t *count = words_of(words)
        with nogil:
            status = cartsum_big_count(self.handle, &last.value, count, &self.call.error)
        check_with_advice(self.call, self.problem, status, True)
        return integer_of(words)

    def count_ranks(self, limit):
        """The same, for sums that are to be listed, whose ranks stop at 2^63 - 1."""
        cdef cs_sum_limit last = self.last_sum(limit)
        cdef uint64_t count = 0
        if not last.admits_none:
            with nogil:
                status = cartsum_count(self.handle, &last.value, &count, &self.call.error)
            self.call.check(status)
        return count


def layer_order(values, alpha, bint largest, max_memory):
    cdef double ratio = real_number(alpha, "alpha")
    cdef Call call = new_call(None, max_memory, largest)
    cdef cnp.ndarray vector = read_vector(values, "values")
    cdef size_t length = len(vector)
    call.afford(8.0 * length)
    cdef cnp.ndarray heap = vector.copy()
    cdef void *room = cnp.PyArray_DATA(heap)
    cdef cartsum_type type = CARTSUM_F64 if heap.dtype.kind == "f" else CARTSUM_I64
    with nogil:
        status = cartsum_lohify(type, room, NULL, length, ratio, &call.options, &call.error)
    call.check(status)
    cdef size_t count = 0
    call.check(cartsum_layer_starts(length, ratio, NULL, 0, &count, &call.error))
    cdef cnp.ndarray starts = new_vector(count, cnp.NPY_INTP)
    cdef size_t *first = <size_t *>cnp.PyArray_DATA(starts)
    call.check(cartsum_layer_starts(length, ratio, first, count, &count, &call.error))
    return heap, starts
