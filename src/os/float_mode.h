/* A thread's floating-point mode: its rounding direction, whether it flushes subnormals to zero,
 * and which exceptions trap. Any library in the process can change it, and results must not follow,
 * so every public call switches to the default and back:
 *
 *     cs_float_mode callers = cs_use_default_float_mode();
 *     ...
 *     cs_restore_float_mode(callers);
 *
 * Writing a control register is slow, so both calls write only when the mode differs. */
#ifndef CS_OS_FLOAT_MODE_H
#define CS_OS_FLOAT_MODE_H

#include <stdint.h>

#if defined(__x86_64__)

/* Arithmetic follows the SSE register, but printf and strtod round as the x87's says. */
typedef struct cs_float_mode {
    uint32_t sse;
    uint16_t x87;
} cs_float_mode;

static inline cs_float_mode cs_swap_float_mode(cs_float_mode wanted) {
    const uint32_t raised_flags = 0x3f; /* they record what happened, and are no part of the mode */
    cs_float_mode old;
    __asm__ volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(old.sse), "=m"(old.x87) : : "memory");
    if ((old.sse ^ wanted.sse) & ~raised_flags)
        __asm__ volatile("ldmxcsr %0" : : "m"(wanted.sse) : "memory");
    /* An x87 flag that is left raised would trap once its exception is unmasked. */
    if (old.x87 != wanted.x87)
        __asm__ volatile("fnclex\n\tfldcw %0" : : "m"(wanted.x87) : "memory");
    return old;
}

static inline cs_float_mode cs_use_default_float_mode(void) {
    return cs_swap_float_mode((cs_float_mode){0x1f80, 0x037f});
}

#elif defined(__aarch64__)

typedef uint64_t cs_float_mode;

static inline cs_float_mode cs_swap_float_mode(cs_float_mode wanted) {
    cs_float_mode old;
    __asm__ volatile("mrs %0, fpcr" : "=r"(old) : : "memory");
    if (old != wanted) __asm__ volatile("msr fpcr, %0" : : "r"(wanted) : "memory");
    return old;
}

static inline cs_float_mode cs_use_default_float_mode(void) { return cs_swap_float_mode(0); }

#else

#include <fenv.h>

typedef fenv_t cs_float_mode;

static inline cs_float_mode cs_swap_float_mode(cs_float_mode wanted) {
    cs_float_mode old;
    fegetenv(&old);
    fesetenv(&wanted);
    return old;
}

static inline cs_float_mode cs_use_default_float_mode(void) {
    cs_float_mode old;
    fegetenv(&old);
    fesetenv(FE_DFL_ENV);
    return old;
}

#endif

static inline void cs_restore_float_mode(cs_float_mode mode) { cs_swap_float_mode(mode); }

#endif
