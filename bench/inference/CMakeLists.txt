add_native_rival(bench_quadratic quadratic.c)
