/* What compilers spell differently from one system to the next. */
#ifndef CS_OS_COMPILER_H
#define CS_OS_COMPILER_H

/* Checks a function's arguments as printf's. On Windows, GCC would take `printf` for Microsoft's
 * old one, which lacks %zu; we link MinGW's own. */
#if defined(_WIN32) && !defined(__clang__)
#define CS_PRINTF(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#else
#define CS_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#endif

#endif
