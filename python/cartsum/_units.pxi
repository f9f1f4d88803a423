# Exact decimals: users' numbers and limits as the library's whole units, and sums as doubles.

# ---- Texts and numbers, as the library takes them. They last as long as `kept`. ----

cdef cartsum_text text_of(string, list kept) except *:
    if string is None:
        return cartsum_text(NULL, 0)
    cdef bytes encoded = string.encode("utf-8", "surrogatepass")
    kept.append(encoded)
    return cartsum_text(encoded, len(encoded))


cdef cartsum_text *texts_of(list strings, list kept) except NULL:
    cdef cartsum_text *texts = <cartsum_text *>allocate(len(strings), sizeof(cartsum_text), kept)
    for i, string in enumerate(strings):
        texts[i] = text_of(string, kept)
    return texts


cdef dict FORMS = {"f8": CARTSUM_DOUBLES, "f4": CARTSUM_FLOATS, "i8": CARTSUM_UNITS}


cdef int point_at_numbers(cs_numbers *numbers, vector, list kept) except -1:
    vector = pinned_view(vector).ravel()
    kind = vector.dtype.str[1:]
    numbers.length = len(vector)
    numbers.form = FORMS.get(kind, CARTSUM_NUMERALS)
    if kind in FORMS:
        kept.append(vector if cnp.PyArray_ISCARRAY_RO(vector) else vector.astype(kind))
        numbers.values = cnp.PyArray_DATA(kept[-1])
    else:
        numerals = [None if is_missing(number) else numeral(number) for number in vector]
        numbers.values = texts_of(numerals, kept)
    return 0


# ---- Problems ----

cdef Input in_units(Input problem, places):
    if places is not None:
        problem.places = places
        problem.value_type = cnp.NPY_FLOAT64
    return problem


cdef Input read_units(Call call, vectors, int decimals):
    """Rounded to `decimals`, or with CARTSUM_EXACT as they are, if that fits int64."""
    cdef list kept = []
    cdef size_t count = len(vectors), total = 0
    cdef cs_numbers *sources = <cs_numbers *>allocate(count, sizeof(cs_numbers), kept)
    cdef cs_unit_builder built = cs_unit_builder(NULL, count, cs_number_type(CARTSUM_I64, 0))
    built.arrays = <cartsum_array *>allocate(count, sizeof(cartsum_array), kept)
    bounds = [0]
    for i in range(count):
        point_at_numbers(&sources[i], vectors[i], kept)
        total += sources[i].length
        bounds.append(total)
    units = new_vector(total, cnp.NPY_INT64)
    cdef cs_key *room = <cs_key *>cnp.PyArray_DATA(units)
    cdef cs_context context
    with nogil:
        if cs_context_open(&context, &call.options):
            cs_read_numbers(&context, sources, decimals, room, &built)
        status = cs_context_close(&context, &call.error)
    call.check(status)
    units = units.view("float64") if built.type.type == CARTSUM_F64 else units
    problem = point_at([units[bounds[i] : bounds[i + 1]] for i in range(count)], False)
    return in_units(problem, built.type.scale)


cdef bint are_decimals(gathered) except -1:
    """Whether there are Decimals, and nothing else but integers."""
    cdef bint has_objects = False
    for vector in <list>gathered if type(gathered) is list else ():
        has_objects |= cnp.PyArray_ISOBJECT(<cnp.ndarray>vector)
    return has_objects and all([
        vector.dtype.kind == "i" or all([isinstance(item, (Decimal, int)) for item in vector])
        for vector in gathered
    ])


cdef bint are_exact(Call call, gathered, Input read) except -1:
    """Doubles with no places are the library's last resort, or whole numbers beside an infinity."""
    if read.input.type == CARTSUM_I64 or read.places > 0:
        return True
    finite = [np.where((row == INFINITY) | (row == -INFINITY), 0, row) for row in gathered]
    read = read_units(call, finite, CARTSUM_EXACT)
    is_whole = read.input.type == CARTSUM_I64 and read.places == 0
    return is_whole and cs_sums_fit(read.input.arrays, len(finite), CS_MAX_EXACT_DOUBLE, False)


cdef int read_places(decimals, bint product) except -1:
    places = whole_number(decimals, "decimals", 0)
    if places > CARTSUM_MAX_DECIMALS:
        raise ValueError(f"decimals must be {CARTSUM_MAX_DECIMALS} or less, not {decimals}")
    if product:
        raise ValueError("decimals applies to sums, and can't be used with product=True")
    return places


cdef Input read_problem(Call call, arrays, decimals):
    """The user's arrays or a Converted, in units if they are Decimals or `decimals` asks."""
    cdef bint product = call.options.operation == CARTSUM_PRODUCT
    if type(arrays) is Converted:
        return in_units(point_at(gather(arrays.arrays, product, False), product), arrays.places)
    if decimals is not None:
        places = read_places(decimals, product)
        gathered = gather(arrays, False, True)
        if all([array.dtype.kind == "i" for array in gathered]):  # scaling them could overflow
            return in_units(point_at(gathered, False), 0)
        return read_units(call, gathered, places)
    gathered = gather(arrays, product, False)
    if not are_decimals(gathered):
        return point_at(gathered, product)
    if product:
        warn("Decimals are multiplied as float64, so the products are not exact")
        return point_at(gathered, True)
    problem = read_units(call, gathered, CARTSUM_EXACT)
    if not are_exact(call, gathered, problem):
        problem.places = None
        warn(
            "the Decimals have too many digits to be added exactly, so they are added as float64; "
            "pass decimals=N to round them to N places first"
        )
    return problem


def snapshot(arrays, bint product, decimals):
    """A private copy of a problem, for work that goes on after the call or reads it twice."""
    cdef Input problem = read_problem(new_call(None, None, False, product), arrays, decimals)
    cdef int dtype = cnp.NPY_FLOAT64 if problem.input.type == CARTSUM_F64 else cnp.NPY_INT64
    copies = {}  # an array that is given many times is copied once
    vectors = []
    for i in range(problem.input.array_count):
        array = problem.input.arrays[i]
        key = (<size_t>array.values, array.length)
        if key not in copies:
            copies[key] = new_vector(array.length, dtype)
            memcpy(cnp.PyArray_DATA(copies[key]), array.values, 8 * array.length)
        vectors.append(copies[key])
    return Converted(vectors, problem.places)


# ---- Limits ----

cdef cs_decimal decimal_of(number) except *:
    cdef cs_decimal decimal
    if type(number) is float:
        return cs_decimal_of_double(number)
    if type(number) is int and -CS_MAX_EXACT_DOUBLE < number < CS_MAX_EXACT_DOUBLE:
        return cs_decimal_of_units(number, 0)
    kept = []
    cs_read_decimal(text_of(numeral(number), kept), &decimal)
    return decimal


cdef cs_sum_limit read_limit(Input problem, limit, bint largest) except *:
    """The user's limit in the type of the sums, rounded so that the same sums are within it."""
    cdef cs_number_type kind = cs_number_type(problem.input.type, problem.places or 0)
    if type(limit) is not int and (type(limit) is not float or limit != limit):
        limit = check_number(limit, "limit")
    if problem.places is not None and isinstance(limit, float):
        return cs_limit_of_double(limit, kind, largest)
    if problem.places is None and isinstance(limit, (float, cnp.floating)):
        # Without decimals a float stands for its binary value, which for a large one is whole.
        limit = int(limit) if CS_MAX_EXACT_DOUBLE < abs(float(limit)) < INFINITY else float(limit)
    if problem.places is not None or kind.type == CARTSUM_I64:
        return cs_limit_in_units(decimal_of(limit), kind, largest)
    cdef cs_sum_limit last
    last.admits_none = False
    last.value.real = limit if type(limit) is float else cs_double_of_decimal(decimal_of(limit))
    if isinstance(limit, int) and (last.value.real < limit if largest else last.value.real > limit):
        last.value.real = nextafter(last.value.real, INFINITY if largest else -INFINITY)
    return last


# ---- Results and refusals ----

cdef int units_to_doubles(
    Call call, cartsum_type type, void *values, size_t count, places
) except -1:
    """In place. With `places` of None the values are no units, and stay as they are."""
    if places is None:
        return 0
    cdef unsigned scale = places
    with nogil:
        status = cartsum_from_units(
            type, values, count, scale, &call.options, <double *>values, &call.error
        )
    return call.check(status)


class TooManySumsError(MemoryError, ValueError):
    """More memory would help, and so would other input, so callers may expect either."""


cdef int check_with_advice(
    Call call, Input problem, cartsum_status status, bint has_bounds
) except -1:
    """`call.check` for an exact query. A refusal says what would do instead."""
    if (
        status not in (CARTSUM_MEMORY_LIMIT, CARTSUM_OVERFLOW, CARTSUM_BAD_INPUT)
        or call.error.array != CARTSUM_NOWHERE  # one value is at fault
    ):
        return call.check(status)
    cdef int decimals = 0
    with nogil:
        fitting = cartsum_fitting_decimals(&problem.input, &call.options, &decimals, NULL)
    if fitting == CARTSUM_CANCELLED:
        call.check(fitting)
    decimals += problem.places or 0  # under 0 it stands for tens, hundreds and so on
    rounding = f"decimals={decimals}" if decimals >= 0 else f"np.round(values, decimals={decimals})"
    remedies = [f"{rounding} would fit"] if fitting == CARTSUM_OK else []
    if has_bounds:
        remedies.append("count_bounds gives the bounds")
    message = decode(call.error.message) + (f" ({'; '.join(remedies)})" if remedies else "")
    raise TooManySumsError(message) if status == CARTSUM_MEMORY_LIMIT else ValueError(message)
