// The usual heap search for the k least sums of r of n values, with two successors for each subset.
//
// The values are sorted, and the best subset is the first r. Its members move right one at a time,
// the last one first. A subset's successors move the same member one step further, or leave it for
// good and start on the member before it. So each subset is reached once, and costs one addition.
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <queue>
#include <vector>

namespace {

struct subset {
    double sum;
    uint32_t parent; // the rank of the subset that it was made from
    uint16_t member, place,
        barrier; // the member that moves, where it is, and where the next one is
    bool operator<(const subset &other) const { return sum > other.sum; }
};

// A row is its parent's with one position exchanged, and stays in ascending order.
void exchange(const int32_t *parent, size_t r, int32_t leaving, int32_t joining, int32_t *row) {
    size_t at = std::find(parent, parent + r, leaving) - parent;
    std::copy(parent, parent + r, row);
    for (; at > 0 && row[at - 1] > joining; at--) row[at] = row[at - 1];
    for (; at + 1 < r && row[at + 1] < joining; at++) row[at] = row[at + 1];
    row[at] = joining;
}

} // namespace

// There must be k subsets, and r < n < 65,536. `rows` may be null.
extern "C" void best_subsets(const double *values, size_t n, size_t r, size_t k, double *sums,
                             int32_t *rows) {
    std::vector<int32_t> order(n);
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return values[a] < values[b]; });
    std::vector<double> steps(n);
    for (size_t i = 1; i < n; i++) steps[i] = values[order[i]] - values[order[i - 1]];
    sums[0] = 0;
    for (size_t i = 0; i < r; i++) sums[0] += values[order[i]];
    if (rows) std::sort(rows, std::copy_n(order.begin(), r, rows));

    std::vector<subset> room;
    room.reserve(k + 1);
    std::priority_queue<subset> heap(std::less<subset>(), std::move(room));
    heap.push({sums[0] + steps[r], 0, uint16_t(r - 1), uint16_t(r), uint16_t(n)});
    for (uint32_t rank = 1; rank < k; rank++) {
        subset s = heap.top();
        heap.pop();
        sums[rank] = s.sum;
        if (rows) {
            exchange(rows + s.parent * r, r, order[s.place - 1], order[s.place], rows + rank * r);
        }
        uint16_t further = s.place + 1;
        if (further < s.barrier) {
            heap.push({s.sum + steps[further], rank, s.member, further, s.barrier});
        }
        if (s.member > 0) {
            heap.push({s.sum + steps[s.member], rank, uint16_t(s.member - 1), s.member, s.place});
        }
    }
}
