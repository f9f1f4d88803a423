// What rivals.cpp defines. `data` is m rows of n >= 2 values, and k is at most the number of
// tuples.
#ifndef BENCH_RIVALS_H
#define BENCH_RIVALS_H

#include <cstddef>

extern "C" void heap_select(const double *data, size_t m, size_t n, size_t k, double *out);
extern "C" void layer_tree_select(const double *data, size_t m, size_t n, size_t k, double *out,
                                  double alpha);

#endif
