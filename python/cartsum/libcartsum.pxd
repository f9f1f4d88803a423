# Cython's view of the library's headers, which document it and name the parameters.

from libc.stdint cimport int64_t, uint32_t, uint64_t

cdef extern from "cartsum/cartsum.h" nogil:
    const uint64_t CARTSUM_MAX_RANK
    const int CARTSUM_MAX_DECIMALS
    const size_t CARTSUM_NOWHERE

    ctypedef enum cartsum_status:
        CARTSUM_OK
        CARTSUM_BAD_ARGUMENT
        CARTSUM_BAD_INPUT
        CARTSUM_OVERFLOW
        CARTSUM_NO_MEMORY
        CARTSUM_MEMORY_LIMIT
        CARTSUM_CANCELLED

    ctypedef struct cartsum_error:
        cartsum_status status
        size_t array
        size_t position
        char message[488]

    ctypedef enum cartsum_type:
        CARTSUM_F64
        CARTSUM_I64

    ctypedef struct cartsum_array:
        const void *values
        size_t length

    ctypedef struct cartsum_input:
        cartsum_type type
        const cartsum_array *arrays
        size_t array_count

    ctypedef enum cartsum_method:
        CARTSUM_AUTO

    ctypedef enum cartsum_direction:
        CARTSUM_SMALLEST
        CARTSUM_LARGEST

    ctypedef enum cartsum_order:
        CARTSUM_SORTED
        CARTSUM_UNSORTED

    ctypedef enum cartsum_operation:
        CARTSUM_SUM
        CARTSUM_PRODUCT

    ctypedef int (*cartsum_progress)(void *context, uint64_t done, uint64_t total) noexcept nogil

    ctypedef struct cartsum_options:
        size_t size
        cartsum_method method
        cartsum_direction direction
        cartsum_order order
        cartsum_operation operation
        double alpha
        size_t threads
        size_t memory_limit
        cartsum_progress progress
        void *progress_context

    ctypedef struct cartsum_solver

    cartsum_status cartsum_top(
        const cartsum_input *, uint64_t, size_t, const cartsum_options *, void *, uint32_t *,
        size_t *, cartsum_error *)
    uint64_t cartsum_tuple_count(const cartsum_input *)
    cartsum_status cartsum_value_of(
        const cartsum_input *, const uint32_t *, size_t, const cartsum_options *, void *,
        cartsum_error *)

    ctypedef enum cartsum_element:
        CARTSUM_ELEMENT_F64
        CARTSUM_ELEMENT_I64
        CARTSUM_ELEMENT_F32

    ctypedef struct cartsum_batch:
        size_t size
        const void *values
        cartsum_element element
        unsigned axis_count
        const size_t *shape
        const ptrdiff_t *strides

    cartsum_status cartsum_top_batch(
        const cartsum_batch *, uint64_t, size_t, const cartsum_options *, void *, uint32_t *,
        size_t *, size_t *, cartsum_error *)

    cartsum_status cartsum_from_units(
        cartsum_type, const void *, size_t, unsigned, const cartsum_options *, double *,
        cartsum_error *)

    cartsum_status cartsum_open(
        const cartsum_input *, const cartsum_options *, cartsum_solver **, cartsum_error *)
    void cartsum_close(cartsum_solver *)
    cartsum_status cartsum_page(
        cartsum_solver *, uint64_t, size_t, void *, uint32_t *, size_t *, cartsum_error *)
    cartsum_status cartsum_next(
        cartsum_solver *, size_t, void *, uint32_t *, size_t *, cartsum_error *)
    cartsum_status cartsum_seek(cartsum_solver *, uint64_t, cartsum_error *)
    cartsum_status cartsum_kth(cartsum_solver *, uint64_t, void *, cartsum_error *)
    cartsum_status cartsum_count(cartsum_solver *, const void *, uint64_t *, cartsum_error *)

    const char *cartsum_version()
    const char *cartsum_method_name(cartsum_method)
    const char *cartsum_kernel_name()
    size_t cartsum_default_memory_limit()
    size_t cartsum_available_memory()


cdef extern from "cartsum/counts.h" nogil:
    ctypedef struct cartsum_distribution:
        pass

    ctypedef enum cartsum_tail:
        CARTSUM_AT_MOST
        CARTSUM_ABOVE

    size_t cartsum_big_length(const cartsum_input *)
    cartsum_status cartsum_big_count(cartsum_solver *, const void *, uint64_t *, cartsum_error *)
    cartsum_status cartsum_big_kth(
        cartsum_solver *, const uint64_t *, size_t, void *, cartsum_error *)
    cartsum_status cartsum_count_bounds(
        const cartsum_input *, const void *, double, const cartsum_options *, uint64_t *,
        uint64_t *, int *, cartsum_error *)
    cartsum_status cartsum_fitting_decimals(
        const cartsum_input *, const cartsum_options *, int *, cartsum_error *)

    cartsum_status cartsum_distribution_open(
        const cartsum_input *, const double *const *, const cartsum_options *,
        cartsum_distribution **, cartsum_error *)
    void cartsum_distribution_close(cartsum_distribution *)
    size_t cartsum_distribution_size(const cartsum_distribution *)
    cartsum_status cartsum_distribution_read(
        cartsum_distribution *, void *, double *, uint64_t *, cartsum_error *)
    cartsum_status cartsum_distribution_tails(
        cartsum_distribution *, cartsum_tail, const void *, size_t, double *, cartsum_error *)
    cartsum_status cartsum_distribution_quantiles(
        cartsum_distribution *, cartsum_tail, const double *, size_t, void *, cartsum_error *)


cdef extern from "cartsum/inference.h" nogil:
    size_t cartsum_maxconv_length(const cartsum_input *)
    cartsum_status cartsum_maxconv(
        const cartsum_input *, const cartsum_options *, void *, uint32_t *, cartsum_error *)

cdef extern from "cartsum/structures.h" nogil:
    cartsum_status cartsum_lohify(
        cartsum_type, void *, uint64_t *, size_t, double, const cartsum_options *, cartsum_error *)
    cartsum_status cartsum_layer_starts(size_t, double, size_t *, size_t, size_t *, cartsum_error *)


cdef extern from "cartsum/stats.h" nogil:
    ctypedef struct cartsum_estimate:
        size_t size
        double estimate, low, high, confidence

    cartsum_status cartsum_center(
        const cartsum_input *, double, const cartsum_options *, cartsum_estimate *, cartsum_error *)
    cartsum_status cartsum_nonzero_center(
        const cartsum_input *, double, const cartsum_options *, cartsum_estimate *, size_t *,
        cartsum_error *)
    cartsum_status cartsum_shift(
        const cartsum_input *, double, const cartsum_options *, cartsum_estimate *, cartsum_error *)
    cartsum_status cartsum_shamos(
        const cartsum_input *, const cartsum_options *, double *, cartsum_error *)
    cartsum_status cartsum_qn(
        const cartsum_input *, const cartsum_options *, double *, cartsum_error *)
    cartsum_status cartsum_small_sample_qn(
        const cartsum_input *, const cartsum_options *, double *, cartsum_error *)


cdef extern from "cartsum/table.h" nogil:
    const int CARTSUM_EXACT, CARTSUM_AS_DOUBLES
    const size_t CARTSUM_ANY_SIZE
    const uint64_t CARTSUM_ALL_ROWS, CARTSUM_UNKNOWN_ROWS
    const int CARTSUM_CAUSE_INEXACT, CARTSUM_CAUSE_EXACT_TOTAL, CARTSUM_CAUSE_COLUMN_NEEDED
    const int CARTSUM_SHOW_OPTIONS, CARTSUM_SHOW_PACKED

    ctypedef struct cartsum_text:
        const char *bytes
        size_t length

    ctypedef enum cartsum_number_form:
        CARTSUM_DOUBLES
        CARTSUM_FLOATS
        CARTSUM_UNITS
        CARTSUM_NUMERALS

    ctypedef struct cartsum_column:
        cartsum_text name
        const cartsum_text *texts
        const void *numbers
        cartsum_number_form form

    ctypedef struct cartsum_group:
        cartsum_text name
        size_t row_count

    ctypedef struct cartsum_table:
        size_t size, row_count, column_count, group_count
        const cartsum_column *columns
        const cartsum_group *groups

    ctypedef struct cartsum_report:
        cartsum_status status
        int cause
        size_t index, column
        char message[1024]

    ctypedef struct cartsum_front_end:
        const char *(*name_argument)(void *, const char *) noexcept
        const char *(*name_group)(void *, size_t) noexcept
        const char *(*name_cell)(void *, const cartsum_column *, size_t) noexcept
        void (*notify)(void *, const cartsum_report *) noexcept
        void *context

    ctypedef struct cartsum_pick:
        cartsum_text group
        size_t least, most

    ctypedef struct cartsum_budget:
        size_t column
        const char *low
        const char *high
        uint64_t step

    ctypedef struct cartsum_request:
        size_t size, value, group, label, pick_count, set_size, budget_count, kept_cell_bytes
        size_t rule_count, times, fee, fee_per, differ, max_uses
        uint64_t skip, k
        int decimals, detail
        const char *limit
        const char *slots
        const char *target
        const char *const *rules
        const cartsum_pick *picks
        const cartsum_budget *budgets
        const cartsum_table *prior
        cartsum_front_end front_end

    ctypedef struct cartsum_result_column:
        cartsum_text name
        cartsum_type type
        unsigned places
        size_t first_option, option_count

    ctypedef struct cartsum_layout:
        uint64_t row_count
        size_t width, total_count
        const cartsum_result_column *columns
        const uint32_t *row_of_option

    ctypedef struct cartsum_rows

    cartsum_status cartsum_rows_open(
        const cartsum_table *, const cartsum_request *, const cartsum_options *, cartsum_rows **,
        cartsum_report *)
    const cartsum_layout *cartsum_rows_layout(const cartsum_rows *)
    cartsum_status cartsum_rows_next(
        cartsum_rows *, size_t, void *, uint32_t *, int64_t *, size_t *, cartsum_report *)
    void cartsum_rows_close(cartsum_rows *)


cdef extern from "base/product_range.h":
    const char *cs_product_warning(const cartsum_array *, size_t, const cs_key *, size_t)


cdef extern from "decimal/units.h" nogil:
    const int64_t CS_MAX_EXACT_DOUBLE

    ctypedef union cs_key:
        double real
        int64_t integer

    ctypedef struct cs_sum_limit:
        cs_key value
        bint admits_none

    ctypedef struct cs_numbers:
        const void *values
        cartsum_number_form form
        size_t length

    ctypedef struct cs_context:
        pass

    ctypedef struct cs_decimal:
        pass

    ctypedef struct cs_number_type:
        cartsum_type type
        int scale

    ctypedef struct cs_unit_builder:
        cartsum_array *arrays
        size_t count
        cs_number_type type

    bint cs_context_open(cs_context *, const cartsum_options *)
    cartsum_status cs_context_close(cs_context *, cartsum_error *)
    bint cs_read_numbers(cs_context *, const cs_numbers *, int, cs_key *, cs_unit_builder *)
    bint cs_sums_fit(const cartsum_array *, size_t, int64_t, bint)
    bint cs_read_decimal(cartsum_text, cs_decimal *)
    cs_decimal cs_decimal_of_double(double)
    cs_decimal cs_decimal_of_units(int64_t, int)
    double cs_double_of_decimal(cs_decimal)
    cs_sum_limit cs_limit_in_units(cs_decimal, cs_number_type, bint)
    cs_sum_limit cs_limit_of_double(double, cs_number_type, bint)
