/* cartsum: the k smallest or largest values of X1 + X2 + ... + Xm.
 *
 * A tuple picks one element of each array. Its sum is taken over a balanced tree, and tuples have
 * one total order, so every CPU and thread count gives equal results (docs/contract.md).
 * Ranks count from 1 and positions from 0.
 *
 * A result depends on the question alone, down to the order inside an unsorted page: not on earlier
 * queries, threads, the CPU or the caller's floating-point mode. That mode is as the caller had it
 * on return and inside callbacks.
 *
 * The library never modifies its input, prints, exits or aborts. Calls that share no handle and
 * no output buffer may run at the same time. If the arrays' values change during a call, it gives
 * unspecified results or an error, but touches no memory outside its buffers. */
#ifndef CARTSUM_CARTSUM_H
#define CARTSUM_CARTSUM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define CARTSUM_API __attribute__((visibility("default")))
#else
#define CARTSUM_API
#endif

#define CARTSUM_VERSION "0.2.0"

#define CARTSUM_MAX_ARRAYS 1048576                     /* 2^20 */
#define CARTSUM_MAX_LENGTH 2147483647                  /* 2^31 - 1 */
#define CARTSUM_MAX_RANK UINT64_C(9223372036854775807) /* 2^63 - 1 */
#define CARTSUM_MAX_DECIMALS 18

/* ---- Errors ---- */

typedef enum cartsum_status {
    CARTSUM_OK = 0,
    CARTSUM_BAD_ARGUMENT = 1, /* a null pointer, or an option or rank out of range */
    CARTSUM_BAD_INPUT = 2,    /* NaN, an empty array, opposite infinities, a malformed formula */
    CARTSUM_OVERFLOW = 3,     /* a sum could leave int64, or a rank or count passes 2^63 - 1 */
    CARTSUM_NO_MEMORY = 4,    /* the allocator failed */
    CARTSUM_MEMORY_LIMIT = 5, /* the job needs more than options.memory_limit */
    CARTSUM_CANCELLED = 6     /* the progress callback asked to stop */
} cartsum_status;

#define CARTSUM_NOWHERE SIZE_MAX

/* The place and cause of a failure. Every call takes one last, or NULL, and fills it on failure. */
typedef struct cartsum_error {
    cartsum_status status;
    size_t array;      /* the array at fault, from 0, or CARTSUM_NOWHERE */
    size_t position;   /* the position in that array or text, from 0, or CARTSUM_NOWHERE */
    char message[488]; /* one readable line that names both */
} cartsum_error;

/* ---- Input ---- */

typedef enum cartsum_type {
    CARTSUM_F64 = 0, /* double */
    CARTSUM_I64 = 1  /* int64_t */
} cartsum_type;

typedef struct cartsum_array {
    const void *values;
    size_t length;
} cartsum_array;

/* The m arrays of a problem. Every `void *` to a value, in or out, has this type. */
typedef struct cartsum_input {
    cartsum_type type;
    const cartsum_array *arrays;
    size_t array_count;
} cartsum_input;

/* ---- Options ---- */

typedef enum cartsum_method {
    CARTSUM_AUTO = 0, /* the band engine */
    CARTSUM_SOFT_TENSOR = 1,
    CARTSUM_SOFT_TREE = 2,
    CARTSUM_SORT_TENSOR = 3,
    CARTSUM_SORT_TREE = 4,
    CARTSUM_FAST_SOFT_TREE = 5
} cartsum_method;

typedef enum cartsum_direction { CARTSUM_SMALLEST = 0, CARTSUM_LARGEST = 1 } cartsum_direction;

typedef enum cartsum_order { CARTSUM_SORTED = 0, CARTSUM_UNSORTED = 1 } cartsum_order;

typedef enum cartsum_operation {
    CARTSUM_SUM = 0,
    CARTSUM_PRODUCT = 1 /* of doubles that are zero or more, such as probabilities */
} cartsum_operation;

/* Set both functions or neither. `allocate` returns memory aligned as malloc's is, or NULL.
 * Worker threads may call them, but never two at once for one call or handle. */
typedef struct cartsum_allocator {
    void *(*allocate)(void *context, size_t bytes);
    void (*release)(void *context, void *block, size_t bytes);
    void *context;
} cartsum_allocator;

/* Called on the calling thread, about once a millisecond during long work, with the results
 * finished and the results wanted (0 when unknown). Return nonzero to cancel. */
typedef int (*cartsum_progress)(void *context, uint64_t done, uint64_t total);

/* Start from CARTSUM_OPTIONS_INIT. Zero is the default of every field after `size`, and a NULL
 * options pointer means all defaults. Later releases only add fields at the end. */
typedef struct cartsum_options {
    size_t size; /* sizeof(cartsum_options) */
    cartsum_method method;
    cartsum_direction direction;
    cartsum_order order;
    cartsum_operation operation;
    double alpha;        /* FastSoftTree's layer ratio, in (1, 2]; 0 means 1.1 */
    size_t threads;      /* at most this many; 0 means as many as the process may use */
    size_t memory_limit; /* bytes of working memory; 0 means cartsum_default_memory_limit() */
    cartsum_allocator allocator;
    cartsum_progress progress;
    void *progress_context;
} cartsum_options;

/* clang-format off */
#define CARTSUM_OPTIONS_INIT                                                               \
    {sizeof(cartsum_options), CARTSUM_AUTO, CARTSUM_SMALLEST, CARTSUM_SORTED, CARTSUM_SUM, \
     0.0, 0, 0, {NULL, NULL, NULL}, NULL, NULL}
/* clang-format on */

/* ---- The main job ---- */

/* Writes the sums of ranks skip + 1 to skip + k, or as many of them as exist, and sets *written
 * (unless it is NULL) to their number. `values` has room for that number. `indices` is NULL, or has
 * room for as many rows of array_count positions. After a failure *written is 0 and the buffers'
 * contents are unspecified. With k = 0 the call only checks the input. */
CARTSUM_API cartsum_status cartsum_top(const cartsum_input *input, uint64_t skip, size_t k,
                                       const cartsum_options *options, void *values,
                                       uint32_t *indices, size_t *written, cartsum_error *error);

/* The product of the lengths, or UINT64_MAX when it is that or more. It reads no values. */
CARTSUM_API uint64_t cartsum_tuple_count(const cartsum_input *input);

/* Sets values[r] to the sum of the tuple in row r of `indices`, which holds row_count rows of
 * array_count positions. It has the bits that cartsum_top gives for that tuple, so it can be the
 * limit of cartsum_count; adding doubles in another order may not. The input is checked as for
 * cartsum_top, and a position past the end of its array is CARTSUM_BAD_ARGUMENT. */
CARTSUM_API cartsum_status cartsum_value_of(const cartsum_input *input, const uint32_t *indices,
                                            size_t row_count, const cartsum_options *options,
                                            void *values, cartsum_error *error);

/* ---- Batches ---- */

typedef enum cartsum_element {
    CARTSUM_ELEMENT_F64 = 0, /* double */
    CARTSUM_ELEMENT_I64 = 1, /* int64_t */
    CARTSUM_ELEMENT_F32 = 2  /* float, which is widened exactly: the sums are doubles */
} cartsum_element;

/* A block of shape (..., m, n): for each index over the leading axes, a problem of m arrays of n
 * values. Start from CARTSUM_BATCH_INIT. Later releases only add fields at the end. */
typedef struct cartsum_batch {
    size_t size;        /* sizeof(cartsum_batch) */
    const void *values; /* the element whose indices are all 0 */
    cartsum_element element;
    unsigned axis_count;      /* from 2 to 64 */
    const size_t *shape;      /* the length of each axis */
    const ptrdiff_t *strides; /* each axis's step in elements, of any sign; NULL for row-major */
} cartsum_batch;

#define CARTSUM_BATCH_INIT                                                                         \
    { sizeof(cartsum_batch), NULL, CARTSUM_ELEMENT_F64, 0, NULL, NULL }

/* cartsum_top for each problem, with the same bits. Every problem has the same number of results,
 * which *written is set to, and the buffers get them end to end, in row-major order of the
 * problems. Threads take different problems, and share the memory limit.
 *
 * Of several problems that fail, the first is reported, whatever the number of threads. The message
 * starts with its index, and *failed_problem (unless it is NULL) is set to its place in that order,
 * or to CARTSUM_NOWHERE when no problem is at fault. */
CARTSUM_API cartsum_status cartsum_top_batch(const cartsum_batch *batch, uint64_t skip, size_t k,
                                             const cartsum_options *options, void *values,
                                             uint32_t *indices, size_t *written,
                                             size_t *failed_problem, cartsum_error *error);

/* ---- Exact decimals ---- */

/* Restates an input of doubles in whole units of 10^-decimals, whose sums are exact. Each value is
 * read as the shortest decimal that prints it, and rounded half to even: to two places, 2.675 is
 * 268 units and 0.125 is 12.
 *
 * `units` has room for all the values, at 8 bytes each, and gets the arrays end to end. *type is
 * set to their type: CARTSUM_I64, or CARTSUM_F64 if some value is infinite and so stays a double.
 * The greatest finite magnitudes of the arrays may add up to 2^63 - 1 units, or to 2^53 as doubles.
 * More is CARTSUM_OVERFLOW, and the message says how many decimals would fit. Integers and
 * CARTSUM_PRODUCT are CARTSUM_BAD_ARGUMENT. */
CARTSUM_API cartsum_status cartsum_to_units(const cartsum_input *input, unsigned decimals,
                                            const cartsum_options *options, void *units,
                                            cartsum_type *type, cartsum_error *error);

/* Sets values[i] to the double nearest to units[i] * 10^-decimals, for `count` units of the given
 * type. `values` may be the same buffer as `units`. */
CARTSUM_API cartsum_status cartsum_from_units(cartsum_type type, const void *units, size_t count,
                                              unsigned decimals, const cartsum_options *options,
                                              double *values, cartsum_error *error);

/* ---- Streams and repeated queries ---- */

/* A problem, with the work done on it so far. One thread at a time may use a solver. After any
 * failure but CARTSUM_BAD_ARGUMENT or CARTSUM_OVERFLOW, every later query fails the same way. */
typedef struct cartsum_solver cartsum_solver;

/* Checks the input and sets *solver, to NULL on failure. The options and the list of arrays are
 * copied; the arrays' values must stay in place, unchanged, until cartsum_close. The method must
 * be CARTSUM_AUTO. */
CARTSUM_API cartsum_status cartsum_open(const cartsum_input *input, const cartsum_options *options,
                                        cartsum_solver **solver, cartsum_error *error);

/* Frees a solver in any state. NULL is allowed. */
CARTSUM_API void cartsum_close(cartsum_solver *solver);

/* As cartsum_top, reusing earlier work. It does not move the stream. */
CARTSUM_API cartsum_status cartsum_page(cartsum_solver *solver, uint64_t skip, size_t k,
                                        void *values, uint32_t *indices, size_t *written,
                                        cartsum_error *error);

/* The next k sums of the stream, always sorted, into buffers as for cartsum_top. *written is less
 * than k only at the end. Batches of any size are cheap. */
CARTSUM_API cartsum_status cartsum_next(cartsum_solver *solver, size_t k, void *values,
                                        uint32_t *indices, size_t *written, cartsum_error *error);

/* Makes the stream go on from rank skip + 1. */
CARTSUM_API cartsum_status cartsum_seek(cartsum_solver *solver, uint64_t skip,
                                        cartsum_error *error);

/* The sum of one rank. Rank 0, or a rank past the last tuple, is CARTSUM_BAD_ARGUMENT. */
CARTSUM_API cartsum_status cartsum_kth(cartsum_solver *solver, uint64_t rank, void *value,
                                       cartsum_error *error);

/* How many sums are at or better than *limit; that many from cartsum_page lists them. */
CARTSUM_API cartsum_status cartsum_count(cartsum_solver *solver, const void *limit, uint64_t *count,
                                         cartsum_error *error);

/* ---- About the library ---- */

/* The version of the library that is running, such as "0.2.0". */
CARTSUM_API const char *cartsum_version(void);

/* A few words for a status, such as "memory limit". */
CARTSUM_API const char *cartsum_status_name(cartsum_status status);

/* A method's name on the command line, such as "sort-tree", or NULL past the last method. */
CARTSUM_API const char *cartsum_method_name(cartsum_method method);

/* The vector kernels in use: "portable", "avx2", "avx512" or "neon". The environment variable
 * CARTSUM_KERNEL, set to one of these before the first call, caps the choice. */
CARTSUM_API const char *cartsum_kernel_name(void);

/* Three quarters of the least of physical memory, the process's resource limits, and the limits of
 * its cgroup and of every cgroup above that one (version 1 or 2, memory.high included). */
CARTSUM_API size_t cartsum_default_memory_limit(void);

/* The bytes that this process could take now: the least of the machine's available memory and swap,
 * and the room left under each cgroup limit. It is SIZE_MAX where the system does not say. */
CARTSUM_API size_t cartsum_available_memory(void);

#ifdef __cplusplus
}
#endif

#endif
