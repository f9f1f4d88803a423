# The binding of <cartsum/table.h>: a Request of _request.py goes in, and arrays come out.

# ---- Python's words in the library's messages ----

cdef dict KEYWORDS = {
    "product": "product=True", "rule": "rules", "fee-per": "fee_per", "max-uses": "max_uses"
}


cdef const char *name_argument(void *context, const char *argument) noexcept with gil:
    names = {"total": (<Rows>context).question.totals_name, **KEYWORDS}
    return text_of(names.get(decode(argument)), (<Rows>context).kept).bytes


cdef const char *name_group(void *context, size_t group) noexcept with gil:
    cdef Rows rows = <Rows>context
    return text_of(f"array {group}" if rows.question.on_arrays else None, rows.kept).bytes


cdef const char *name_cell(void *context, const cartsum_column *of, size_t row) noexcept with gil:
    cdef Rows rows = <Rows>context
    return text_of(rows.columns[of - rows.table.columns].name_cell(row), rows.kept).bytes


cdef void notify(void *context, const cartsum_report *notice) noexcept with gil:
    """A warning may raise, so it waits until the library returns."""
    cdef Rows rows = <Rows>context
    # with_prior ranks products rightly at any size, so it has nothing to warn of.
    if not (rows.question.on_arrays and notice.cause == CARTSUM_CAUSE_INEXACT):
        rows.notices.append(rows.with_advice(notice))


@cython.final
@cython.no_gc_clear
@cython.auto_pickle(False)
cdef class Rows:
    """A cursor over the results of a request. One thread at a time may use it."""

    cdef cartsum_rows *handle
    cdef const cartsum_layout *layout
    cdef cartsum_table table, prior
    cdef cartsum_request request
    cdef cartsum_report report
    cdef Call call
    cdef object question
    cdef list columns, kept, notices
    cdef bint is_stream, has_whole_sums
    cdef uint64_t remaining                 # at most
    cdef readonly list names                # of the rank, the sum, each place and each total
    cdef readonly list places               # for each place, the options that can fill it
    cdef readonly cnp.ndarray row_of_option  # or None, if those are the same numbers
    cdef readonly object next_rank

    def __cinit__(self, question, bint is_stream=False):
        self.question, self.is_stream = question, is_stream
        self.columns, self.kept, self.notices = list(question.named_columns), [], []
        self.call = new_call(
            question.threads, question.max_memory, question.largest, question.product
        )
        self.fill_request(&self.request, question)
        self.fill_rules(&self.request, question)
        self.fill_tables(question)
        self.open()
        self.read_layout()

    def __dealloc__(self):
        cartsum_rows_close(self.handle)

    cdef int open(self) except -1:
        """Only the library reads rules, so it says which columns they need."""
        while True:
            with nogil:
                status = cartsum_rows_open(
                    &self.table, &self.request, &self.call.options, &self.handle, &self.report
                )
            if status == CARTSUM_OK or self.report.cause != CARTSUM_CAUSE_COLUMN_NEEDED:
                return self.check(status)
            self.notices.clear()
            column = self.question.load_column(self.report.column)
            filled = <cartsum_column *>&self.table.columns[self.report.column]
            self.fill_column(filled, column, self.table.row_count)

    cdef str with_advice(self, const cartsum_report *report):
        advice = " (max_memory sets the limit)" if report.status == CARTSUM_MEMORY_LIMIT else ""
        if report.cause == CARTSUM_CAUSE_EXACT_TOTAL and not self.question.on_arrays:
            budget = self.question.budgets[0 if report.index == CARTSUM_NOWHERE else report.index]
            advice = f", and for at most that write totals=(None, {budget.high})"
        return decode(report.message) + advice

    cdef int check(self, cartsum_status status) except -1:
        while self.notices:
            warn(self.notices.pop(0))
        if status == CARTSUM_OK or status == CARTSUM_CANCELLED:
            return self.call.check(status)
        raise failure(status, self.with_advice(&self.report))

    # ---- The question ----

    cdef size_t add_column(self, column) except? 0:
        if column is None:
            return CARTSUM_NOWHERE
        self.columns.append(column)
        return len(self.columns) - 1

    cdef const char *string(self, text) except? NULL:
        return text_of(text, self.kept).bytes

    cdef int fill_request(self, cartsum_request *request, question) except -1:
        request.size = sizeof(cartsum_request)
        request.value = self.add_column(question.value)
        request.group = self.add_column(question.group)
        request.label = self.add_column(question.label)
        request.skip = whole_number(question.skip, "skip", 0)
        request.k = CARTSUM_ALL_ROWS if question.k is None else whole_number(question.k, "k", 0)
        request.limit = self.string(question.limit)
        request.detail = CARTSUM_SHOW_PACKED if question.on_arrays else CARTSUM_SHOW_OPTIONS
        request.kept_cell_bytes = 0 if self.is_stream else question.cell_bytes
        request.front_end = cartsum_front_end(
            name_argument, name_group, name_cell, notify, <void *>self
        )
        dtypes = {column.numbers.dtype.str[1:] for column in (question.value, *question.prior[1:])}
        self.has_whole_sums = dtypes == {"i8"} and question.decimals is None
        as_doubles = question.on_arrays and dtypes == {"f8"}
        request.decimals = CARTSUM_AS_DOUBLES if as_doubles else CARTSUM_EXACT
        if question.decimals is not None:
            request.decimals = read_places(question.decimals, question.product)
        request.set_size = CARTSUM_ANY_SIZE
        if question.size is not None:
            request.set_size = min(whole_number(question.size, "size", 0), INT64_MAX)

        picks = <cartsum_pick *>allocate(len(question.picks), sizeof(cartsum_pick), self.kept)
        for i, (group, least, most) in enumerate(question.picks):
            picks[i] = cartsum_pick(text_of(group, self.kept), least, most)
        request.picks, request.pick_count = picks, len(question.picks)

        request.budget_count = count = len(question.budgets)
        budgets = <cartsum_budget *>allocate(count, sizeof(cartsum_budget), self.kept)
        for i, (column, low, high, step) in enumerate(question.budgets):
            budgets[i] = cartsum_budget(
                self.add_column(column), self.string(low), self.string(high), step
            )
        request.budgets = budgets
        return 0

    cdef int fill_rules(self, cartsum_request *request, question) except -1:
        rules = <const char **>allocate(len(question.rules), sizeof(char *), self.kept)
        for i, rule in enumerate(question.rules):
            rules[i] = self.string(rule)
        request.rules, request.rule_count = rules, len(question.rules)
        request.slots, request.target = self.string(question.slots), self.string(question.target)
        request.times = self.add_column(question.times)
        request.fee = self.add_column(question.fee)
        request.fee_per = self.add_column(question.fee_per)
        if question.differ is not None:
            request.differ = whole_number(question.differ, "differ", 1)
        if question.max_uses is not None:
            request.max_uses = whole_number(question.max_uses, "max_uses", 1)
        return 0

    cdef int fill_column(self, cartsum_column *filled, column, size_t row_count) except -1:
        cdef cs_numbers numbers
        filled.name = text_of(column.name, self.kept)
        if column.texts is not None:
            filled.texts = texts_of(column.texts, self.kept)
        if column.numbers is not None:
            point_at_numbers(&numbers, column.numbers, self.kept)
            filled.numbers, filled.form = numbers.values, numbers.form
            if numbers.length != row_count:
                raise ValueError("an array changed its length during the call")
        return 0

    cdef int fill_tables(self, question) except -1:
        """The prior's columns follow the table's, so that one number finds any column's namer."""
        cdef size_t count = len(self.columns)
        self.columns += question.prior
        columns = <cartsum_column *>allocate(len(self.columns), sizeof(cartsum_column), self.kept)
        self.table.size = self.prior.size = sizeof(cartsum_table)
        self.table.columns, self.prior.columns = columns, columns + count
        self.table.column_count, self.prior.column_count = count, len(question.prior)
        self.table.row_count = len(question.value.numbers)
        if question.prior:
            self.prior.row_count = len(question.prior[0].numbers)
            self.request.prior = &self.prior
        for i, column in enumerate(self.columns):
            row_count = self.table.row_count if i < count else self.prior.row_count
            self.fill_column(&columns[i], column, row_count)
        groups = <cartsum_group *>allocate(len(question.groups), sizeof(cartsum_group), self.kept)
        for i, (name, length) in enumerate(question.groups):
            groups[i] = cartsum_group(text_of(name, self.kept), length)
        self.table.groups = groups if question.groups or question.on_arrays else NULL
        self.table.group_count = len(question.groups)
        return 0

    # ---- The results ----

    cdef int read_layout(self) except -1:
        self.layout = cartsum_rows_layout(self.handle)
        self.remaining = min(self.request.k, self.layout.row_count)
        self.next_rank = <object>self.request.skip + 1
        self.names, self.places = [], []
        for i in range(0 if self.question.on_arrays else self.cells_per_row()):
            column = &self.layout.columns[i]
            name, first = column.name.bytes[: column.name.length], column.first_option
            self.names.append(name.decode("utf-8", "surrogatepass"))
            if 2 <= i < 2 + self.layout.width:
                self.places.append(range(first, first + column.option_count))
        if self.layout.row_of_option != NULL:
            rows = (<const char *>self.layout.row_of_option)[: 4 * self.table.row_count]
            self.row_of_option = np.frombuffer(rows, np.uint32)
        return 0

    cdef size_t cells_per_row(self) noexcept:
        return 2 + self.layout.width + self.layout.total_count

    cdef size_t fetch(self, list arrays, size_t first) except? 0:
        """Writes rows to the sums, positions and totals from row `first` on, and counts them."""
        cdef size_t room = len(arrays[0]) - first, written = 0
        cdef void *sums = cnp.PyArray_GETPTR1(arrays[0], first)
        cdef uint32_t *positions = <uint32_t *>cnp.PyArray_GETPTR1(arrays[1], first)
        cdef int64_t *totals = <int64_t *>cnp.PyArray_GETPTR1(arrays[2], first)
        with nogil:
            status = cartsum_rows_next(
                self.handle, room, sums, positions, totals, &written, &self.report
            )
        self.check(status)
        self.remaining = self.remaining - written if written else 0
        return written

    cdef cnp.ndarray finished(self, cnp.ndarray numbers, size_t index, bint is_whole):
        """A column of sums or totals, which is int64 only if it may be and has no places."""
        column = &self.layout.columns[index]
        if column.type == CARTSUM_I64 and (column.places or not is_whole):
            room = cnp.PyArray_DATA(numbers)
            units_to_doubles(self.call, CARTSUM_I64, room, len(numbers), column.places)
        elif column.type == CARTSUM_I64:
            return numbers
        return numbers.view(np.float64)

    def read(self, batch=None):
        """(sums, positions, a list of totals) for the next `batch` rows, or fewer at the end.

        With no batch it gives all rows, or in a stream those that one call finds. The positions
        have a row for each result if they are packed, and otherwise for each place.
        """
        cdef size_t row_bytes = 4 * self.cells_per_row(), count = 0, capacity
        cdef uint64_t wanted = UINT64_MAX if batch is None else batch
        cdef bint takes_any = self.is_stream and batch is None
        cdef bint is_known = self.layout.row_count != CARTSUM_UNKNOWN_ROWS
        cdef double kept_bytes = self.cells_per_row() * self.question.cell_bytes * self.is_stream
        wanted = min(BATCH_BYTES // row_bytes + 1 if takes_any else wanted, self.remaining)
        capacity = wanted if is_known else min(wanted, FIRST_ROWS_BYTES // row_bytes + 1)
        self.call.afford(kept_bytes * capacity * is_known)
        arrays = [
            np.empty(capacity, np.int64),
            np.empty((capacity, self.layout.width), np.int32),  # so an empty place is -1
            np.empty((capacity, self.layout.total_count), np.int64),
        ]
        while count < wanted and self.remaining > 0 and not (takes_any and count > 0):
            if count == capacity:
                capacity = min(wanted, 2 * capacity)
                resize(arrays, capacity)
            count += self.fetch(arrays, count)
            self.call.afford(kept_bytes * count)
        resize(arrays, count)
        self.next_rank += count
        sums, positions, totals = arrays
        if not self.question.on_arrays:  # a block at a time, so that each row is fetched once
            blocks = np.array_split(positions.T, count * row_bytes // BATCH_BYTES + 1, axis=1)
            positions = np.concatenate(blocks, 1, np.empty(positions.T.shape, np.int32))
        first = 2 + self.layout.width
        totals = [self.finished(total.copy(), first + i, True) for i, total in enumerate(totals.T)]
        return self.finished(sums, 1, self.has_whole_sums), positions, totals


cdef int resize(list arrays, size_t rows) except -1:
    for array in arrays if rows != len(arrays[0]) else ():
        array.resize((rows, *array.shape[1:]), refcheck=False)
    return 0
