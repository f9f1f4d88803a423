/* The loops that count sums by value: part of table.h. A stretch of results stays in registers
 * while every shift is added to it, so a term costs one load and no store. */
#ifndef CS_KERNELS_TALLY_LOOPS_H
#define CS_KERNELS_TALLY_LOOPS_H

enum { STRETCH = CS_TALLY_VECTORS * LANES };

INLINE void add_group(const cs_shifted_sum *sum, size_t first, size_t last, size_t at,
                      bool is_first, double *out) {
    real_vec totals[CS_TALLY_VECTORS];
    for (int v = 0; v < CS_TALLY_VECTORS; v++) totals[v] = (real_vec)splat((cs_key){.real = -0.0});
    for (size_t j = first; j < last; j++) {
        const double *cells = sum->cells + (ptrdiff_t)(at - sum->shifts[j]);
        real_vec weight = (real_vec)splat((cs_key){.real = sum->weights[j]});
        for (int v = 0; v < CS_TALLY_VECTORS; v++)
            totals[v] += weight * (real_vec)load(cells + v * LANES);
    }
    for (int v = 0; v < CS_TALLY_VECTORS; v++) {
        double *to = out + at + v * LANES;
        store(to, (vec)(is_first ? totals[v] : (real_vec)load(to) + totals[v]));
    }
}

/* The first shift that is `least` or more. */
INLINE size_t find_shift(const cs_shifted_sum *sum, size_t least) {
    size_t low = 0;
    for (size_t high = sum->shift_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sum->shifts[middle] < least) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void add_shifted(const cs_shifted_sum *given, size_t begin, size_t end, double *out) {
    const cs_shifted_sum sum = *given;
    size_t written = begin;
    size_t group = find_shift(&sum, begin - cs_min(begin, sum.cell_count));
    for (size_t next = 0; group < sum.shift_count && sum.shifts[group] < end; group = next) {
        next = cs_min(group - group % CS_SHIFTS_PER_GROUP + CS_SHIFTS_PER_GROUP, sum.shift_count);
        size_t at = cs_min(written, cs_max(begin, sum.shifts[group] / STRETCH * STRETCH));
        size_t stop = cs_min(end, sum.shifts[next - 1] + sum.cell_count);
        for (size_t first = group, last = group; at < stop; at += STRETCH) {
            while (sum.shifts[first] + sum.cell_count <= at) first++;
            while (last < next && sum.shifts[last] < at + STRETCH) last++;
            add_group(&sum, first, last, at, at >= written, out);
        }
        written = cs_max(written, at);
    }
    for (; written < end; written += STRETCH) add_group(&sum, 0, 0, written, true, out);
}

static void carry(double base, double *digits, double *next_digits, size_t count) {
    double inverse = 1 / base;
    for (size_t at = 0; at < count; at += LANES) {
        real_vec number = (real_vec)load(digits + at);
        real_vec share = number * inverse;
        real_vec nearest = (share + 0x1p52) - 0x1p52;
        real_vec whole =
            (real_vec)choose(less_real((vec)share, (vec)nearest), (vec)(nearest - 1), (vec)nearest);
        store(digits + at, (vec)(number - whole * base));
        store(next_digits + at, (vec)((real_vec)load(next_digits + at) + whole));
    }
}

#endif
