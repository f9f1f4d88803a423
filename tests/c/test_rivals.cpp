// Large k against the benchmark's rivals. They add in other orders, so the values are whole
// numbers, whose sums don't round.
#include <cartsum/cartsum.h>

#include <algorithm>
#include <cstdio>
#include <random>
#include <vector>

#include "../../bench/select/rivals.h"

namespace {

struct Shape {
    size_t m, n, k;
    uint64_t range;
    int doublings; // of each array over the one before
};

std::vector<double> top(const std::vector<double> &data, Shape shape, cartsum_order order) {
    std::vector<cartsum_array> arrays(shape.m);
    for (size_t i = 0; i < shape.m; i++) arrays[i] = {&data[i * shape.n], shape.n};
    cartsum_input input = {CARTSUM_F64, arrays.data(), shape.m};
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.order = order;
    std::vector<double> sums(shape.k);
    size_t written = 0;
    cartsum_top(&input, 0, shape.k, &options, sums.data(), nullptr, &written, nullptr);
    sums.resize(written);
    return sums;
}

bool agrees(Shape shape) {
    std::mt19937_64 random(shape.m);
    std::vector<double> data(shape.m * shape.n);
    for (size_t i = 0; i < data.size(); i++)
        data[i] = static_cast<double>(random() % shape.range << (i / shape.n * shape.doublings));
    std::vector<double> heap(shape.k);
    std::vector<double> layers(shape.k);
    heap_select(data.data(), shape.m, shape.n, shape.k, heap.data());
    layer_tree_select(data.data(), shape.m, shape.n, shape.k, layers.data(), 1.1);
    std::vector<double> unsorted = top(data, shape, CARTSUM_UNSORTED);
    std::sort(layers.begin(), layers.end());
    std::sort(unsorted.begin(), unsorted.end());
    return top(data, shape, CARTSUM_SORTED) == heap && unsorted == layers;
}

} // namespace

int main() {
    const Shape shapes[] = {{256, 32, 1000000, 1ULL << 40, 0}, {2, 300000, 300000, 1ULL << 40, 0},
                            {32, 32, 300000, 100, 0},          {24, 32, 300000, 1ULL << 26, 1},
                            {4096, 2, 300000, 1ULL << 36, 0},  {5, 32, 300000, 1ULL << 40, 0}};
    for (Shape shape : shapes) {
        if (agrees(shape)) continue;
        std::fprintf(stderr, "m = %zu, n = %zu differs from the rivals\n", shape.m, shape.n);
        return 1;
    }
    return 0;
}
