# Cython's view of <cartsum/cartsum.h>, which documents it.

from libc.stdint cimport uint32_t, uint64_t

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
        const cartsum_input *input, uint64_t skip, size_t k, const cartsum_options *options,
        void *values, uint32_t *indices, size_t *written, cartsum_error *error)
    uint64_t cartsum_tuple_count(const cartsum_input *input)
    cartsum_status cartsum_value_of(
        const cartsum_input *input, const uint32_t *indices, size_t row_count,
        const cartsum_options *options, void *values, cartsum_error *error)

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
        const cartsum_batch *batch, uint64_t skip, size_t k, const cartsum_options *options,
        void *values, uint32_t *indices, size_t *written, size_t *failed_problem,
        cartsum_error *error)

    cartsum_status cartsum_to_units(
        const cartsum_input *input, unsigned decimals, const cartsum_options *options, void *units,
        cartsum_type *type, cartsum_error *error)
    cartsum_status cartsum_from_units(
        cartsum_type type, const void *units, size_t count, unsigned decimals,
        const cartsum_options *options, double *values, cartsum_error *error)

    cartsum_status cartsum_open(
        const cartsum_input *input, const cartsum_options *options, cartsum_solver **solver,
        cartsum_error *error)
    void cartsum_close(cartsum_solver *solver)
    cartsum_status cartsum_page(
        cartsum_solver *solver, uint64_t skip, size_t k, void *values, uint32_t *indices,
        size_t *written, cartsum_error *error)
    cartsum_status cartsum_next(
        cartsum_solver *solver, size_t k, void *values, uint32_t *indices, size_t *written,
        cartsum_error *error)
    cartsum_status cartsum_seek(cartsum_solver *solver, uint64_t skip, cartsum_error *error)
    cartsum_status cartsum_kth(
        cartsum_solver *solver, uint64_t rank, void *value, cartsum_error *error)
    cartsum_status cartsum_count(
        cartsum_solver *solver, const void *limit, uint64_t *count, cartsum_error *error)

    const char *cartsum_version()
    const char *cartsum_method_name(cartsum_method method)
    const char *cartsum_kernel_name()
    size_t cartsum_default_memory_limit()
    size_t cartsum_available_memory()


cdef extern from "cartsum/counts.h" nogil:
    ctypedef struct cartsum_distribution:
        pass

    ctypedef enum cartsum_tail:
        CARTSUM_AT_MOST
        CARTSUM_ABOVE

    size_t cartsum_big_length(const cartsum_input *input)
    cartsum_status cartsum_big_count(
        cartsum_solver *solver, const void *limit, uint64_t *count, cartsum_error *error)
    cartsum_status cartsum_big_kth(
        cartsum_solver *solver, const uint64_t *rank, size_t rank_length, void *value,
        cartsum_error *error)
    cartsum_status cartsum_count_bounds(
        const cartsum_input *input, const void *limit, double bits, const cartsum_options *options,
        uint64_t *low, uint64_t *high, int *tied, cartsum_error *error)
    cartsum_status cartsum_fitting_decimals(
        const cartsum_input *input, const cartsum_options *options, int *decimals,
        cartsum_error *error)

    cartsum_status cartsum_distribution_open(
        const cartsum_input *input, const double *const *probabilities,
        const cartsum_options *options, cartsum_distribution **distribution, cartsum_error *error)
    void cartsum_distribution_close(cartsum_distribution *distribution)
    size_t cartsum_distribution_size(const cartsum_distribution *distribution)
    cartsum_status cartsum_distribution_read(
        cartsum_distribution *distribution, void *values, double *probabilities, uint64_t *counts,
        cartsum_error *error)
    cartsum_status cartsum_distribution_tails(
        cartsum_distribution *distribution, cartsum_tail tail, const void *values, size_t count,
        double *probabilities, cartsum_error *error)
    cartsum_status cartsum_distribution_quantiles(
        cartsum_distribution *distribution, cartsum_tail tail, const double *probabilities,
        size_t count, void *values, cartsum_error *error)
