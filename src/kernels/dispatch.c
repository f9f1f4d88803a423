/* Choosing the kernels: the widest that the CPU has, unless the environment caps them. */
#include <ctype.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "kernels/kernels.h"

enum { PORTABLE, AVX2, AVX512, NEON = 1 };

static const cs_kernels *const levels[] = {
    [PORTABLE] = &cs_portable_kernels,
#if defined(__x86_64__)
    [AVX2] = &cs_avx2_kernels,
    [AVX512] = &cs_avx512_kernels,
#elif defined(__aarch64__)
    [NEON] = &cs_neon_kernels,
#endif
};

static int supported_level(void) {
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("popcnt")) return PORTABLE;
    return __builtin_cpu_supports("avx512f") ? AVX512 : AVX2;
#elif defined(__aarch64__)
    return NEON;
#else
    return PORTABLE;
#endif
}

static bool equals_in_any_case(const char *text, const char *lower) {
    for (; *lower && tolower((unsigned char)*text) == *lower; text++) lower++;
    return !*text && !*lower;
}

static int choose_level(void) {
    const char *cap = getenv("CARTSUM_KERNEL");
    int best = supported_level();
    for (int level = PORTABLE; cap && level < best; level++) {
        if (equals_in_any_case(cap, levels[level]->name)) return level;
    }
    return best;
}

static int chosen_level(void) {
    static atomic_int chosen = -1;
    int level = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (level < 0) {
        level = choose_level();
        atomic_store_explicit(&chosen, level, memory_order_relaxed);
    }
    return level;
}

const cs_kernels *cs_best_kernels(void) { return levels[chosen_level()]; }
