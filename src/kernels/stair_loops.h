/* Loops over the lines of a staircase: part of table.h. */
#ifndef CS_KERNELS_STAIR_LOOPS_H
#define CS_KERNELS_STAIR_LOOPS_H

INLINE bool within(cs_arithmetic arithmetic, cs_key base, cs_key key, cs_key limit) {
    return !cs_less(arithmetic, limit, cs_combine(arithmetic, base, key));
}

/* Binary searches for CS_PADDING lines at once, whose loads overlap. Each line holds its cell at
 * `low`, and none at low + width or after. */
INLINE void search_lines(cs_arithmetic arithmetic, const cs_key *bases, const cs_key *run,
                         cs_key limit, size_t low, size_t width, uint32_t *ends) {
    size_t inside[CS_PADDING];
    for (int i = 0; i < CS_PADDING; i++) inside[i] = low;
    for (size_t half = width / 2; half > 0; width -= half, half = width / 2) {
#pragma GCC unroll 8
        for (int i = 0; i < CS_PADDING; i++) {
            inside[i] += half & -(size_t)within(arithmetic, bases[i], run[inside[i] + half], limit);
        }
    }
    for (int i = 0; i < CS_PADDING; i++) ends[i] = (uint32_t)inside[i] + 1;
}

/* Ends fall from line to line, and each group of lines falls about as far as the group before. */
INLINE void find_ends_as(cs_kind kind, const cs_stair *stair, int side, cs_key limit,
                         cs_edge *edge) {
    cs_arithmetic arithmetic = {kind, stair->arithmetic.largest};
    const cs_key *run = stair->keys[!side];
    size_t high = stair->lengths[!side];
    size_t width = high;
    for (size_t line = 0; line < edge->lines[side]; line += CS_PADDING) {
        const cs_key *bases = stair->keys[side] + line;
        size_t last = cs_min(CS_PADDING, edge->lines[side] - line) - 1;
        while (width < high && !within(arithmetic, bases[last], run[high - width], limit))
            width *= 2;
        width = cs_min(width, high);
        search_lines(arithmetic, bases, run, limit, high - width, width, edge->ends[side] + line);
        size_t fall = high - edge->ends[side][line + last];
        high -= fall;
        width = (size_t)2 << (63 - __builtin_clzll(fall + fall / 4 + 1));
    }
}

static void find_ends(const cs_stair *stair, cs_key limit, cs_edge *edge) {
    for (int side = 0; side < 2; side++)
        BY_KIND(stair->arithmetic.kind, find_ends_as, stair, side, limit, edge);
}

/* cs_combine on each lane, for a base that emit_base has prepared. */
INLINE vec combine_lanes(cs_kind kind, vec base, vec keys) {
    if (kind == CS_INTEGER_SUM) return base + keys;
    return (vec)(kind == CS_REAL_SUM ? (real_vec)base + (real_vec)keys
                                     : (real_vec)base * (real_vec)keys);
}

INLINE vec emit_base(cs_arithmetic arithmetic, cs_key base) {
    if (arithmetic.kind == CS_REAL_PRODUCT) base.real = fabs(base.real);
    return splat(base) + (uint64_t)(arithmetic.kind == CS_INTEGER_SUM && arithmetic.largest);
}

/* One load takes a line's last cell and the next, in lanes 0 and 1. */
INLINE void measure_as(cs_kind kind, const cs_stair *stair, int side, cs_edge *edge) {
    cs_arithmetic arithmetic = {kind, stair->arithmetic.largest};
    const cs_key *bases = stair->keys[side];
    const cs_key *run = stair->keys[!side];
    const uint32_t *ends = edge->ends[side];
    uint64_t lines = edge->lines[side];
    uint32_t length = stair->lengths[!side];
    uint64_t sum_of_ends = 0;
    vec greatest = splat(edge->last);
    vec least = splat(edge->next);
    for (size_t line = 0; line < lines; line++) {
        uint32_t end = ends[line];
        vec sums = combine_lanes(kind, emit_base(arithmetic, bases[line]), load(run + end - 1));
        sum_of_ends += end;
        greatest = greater(kind, greatest, sums);
        if (end < length) least = lesser(kind, least, sums);
    }
    cs_arithmetic keys = {kind, false};
    cs_key next = cs_to_key(keys, lane(least, 1)); /* with no -0 */
    if (lines < stair->lengths[side] && lines + (size_t)side < length) {
        next = key_min(kind, next, cs_combine(arithmetic, bases[lines], run[lines + (size_t)side]));
    }
    uint64_t sum_of_starts = lines * (lines - 1) / 2 + lines * (uint64_t)side;
    edge->count = cs_count_add(edge->count, sum_of_ends - sum_of_starts);
    edge->last = cs_to_key(keys, lane(greatest, 0));
    edge->next = next;
}

static void measure(const cs_stair *stair, cs_edge *edge) {
    edge->count = 0;
    edge->last = cs_best_key(stair->arithmetic);
    edge->next = cs_worst_key(stair->arithmetic);
    for (int side = 0; side < (stair->triangle ? 1 : 2); side++) {
        BY_KIND(stair->arithmetic.kind, measure_as, stair, side, edge);
    }
}

/* Writes whole vectors past a line's end while `room` allows: later lines overwrite the excess,
 * and short lines need no loop for their tails. */
INLINE void emit_sums(cs_arithmetic arithmetic, bool flipped, cs_key base, const cs_key *run,
                      size_t length, size_t room, cs_key *out) {
    vec bases = emit_base(arithmetic, base);
    vec bits = flipped_bits(arithmetic.kind, flipped);
    size_t whole = length + CS_PADDING <= room ? length : length - length % CS_PADDING;
    size_t at = 0;
    for (; at < whole; at += CS_PADDING) {
        __builtin_prefetch(out + at + CS_PREFETCH_KEYS, 1, 2);
        for (size_t i = 0; i < CS_PADDING; i += LANES) {
            store(out + at + i,
                  convert_lanes(arithmetic.kind,
                                combine_lanes(arithmetic.kind, bases, load(run + at + i)), bits));
        }
    }
    for (; at < length; at++) {
        out[at] = cs_to_value((cs_arithmetic){arithmetic.kind, flipped},
                              cs_combine(arithmetic, base, run[at]));
    }
}

INLINE void shift_as(cs_kind kind, bool largest, cs_key with, cs_key *keys, size_t count) {
    emit_sums((cs_arithmetic){kind, largest}, false, with, keys, count, count, keys);
}

static void shift(cs_arithmetic arithmetic, cs_key with, cs_key *keys, size_t count) {
    BY_KIND(arithmetic.kind, shift_as, arithmetic.largest, with, keys, count);
}

INLINE void emit_origins(int side, uint32_t line, uint32_t start, size_t length, size_t room,
                         uint64_t *out) {
    static const uint64_t counting[CS_PADDING] = {0, 1, 2, 3, 4, 5, 6, 7};
    uint64_t first = side == 0 ? cs_origin(line, start) : cs_origin(start, line);
    int step_bits = 32 * side;
    vec origins = (load(counting) << step_bits) + first;
    size_t whole = length + CS_PADDING <= room ? length : length - length % CS_PADDING;
    size_t at = 0;
    for (; at < whole; at += CS_PADDING) {
        for (size_t i = 0; i < CS_PADDING; i += LANES, origins += (uint64_t)LANES << step_bits)
            store(out + at + i, origins);
    }
    for (; at < length; at++) out[at] = first + ((uint64_t)at << step_bits);
}

/* Emits from one side's lines, and returns how many cells it wrote. */
INLINE size_t emit_as(cs_kind kind, const cs_stair_band *band, cs_place *place, size_t count,
                      cs_tagged out) {
    cs_arithmetic arithmetic = {kind, band->stair->arithmetic.largest};
    bool flipped = band->as_values && arithmetic.largest;
    int side = place->side;
    const cs_key *bases = band->stair->keys[side];
    const cs_key *run = band->stair->keys[!side];
    const uint32_t *lows = band->low->ends[side];
    const uint32_t *highs = band->high->ends[side];
    uint32_t low_lines = band->low->lines[side];
    uint32_t lines = band->high->lines[side];
    uint32_t offset = place->offset;
    size_t done = 0;
    for (uint32_t line = place->line; line < lines; line++, offset = 0) {
        uint32_t start = (line < low_lines ? lows[line] : line + (uint32_t)side) + offset;
        size_t room = count - done;
        size_t length = cs_min(highs[line] - start, room);
        emit_sums(arithmetic, flipped, bases[line], run + start, length, room, out.keys + done);
        if (out.tags) emit_origins(side, line, start, length, room, out.tags + done);
        done += length;
        if (done == count) {
            *place = (cs_place){side, line, offset + (uint32_t)length};
            return done;
        }
    }
    *place = (cs_place){side + 1, 0, 0};
    return done;
}

static void emit(const cs_stair_band *band, cs_place *place, size_t count, cs_tagged out) {
    for (size_t done = 0; done < count && place->side < 2;) {
        done += BY_KIND(band->stair->arithmetic.kind, emit_as, band, place, count - done,
                        cs_tagged_at(out, done));
    }
}

/* Writes CS_PADDING sums, and counts the leading ones that are within the limit. */
INLINE uint32_t sweep_group(cs_kind kind, vec base, const cs_key *run, vec limit, cs_key *out) {
    unsigned over = 1U << CS_PADDING;
    for (int i = 0; i < CS_PADDING; i += LANES) {
        vec sums = combine_lanes(kind, base, load(run + i));
        if (kind == CS_REAL_PRODUCT) sums = convert_lanes(kind, sums, (vec){0});
        store(out + i, sums);
        over |= lane_bits(less(kind, limit, sums)) << i;
    }
    return (uint32_t)__builtin_ctz(over);
}

INLINE size_t sweep_as(cs_kind kind, const cs_stair *stair, cs_edge *edge, int side, cs_key limit,
                       size_t room, cs_tagged out) {
    cs_arithmetic arithmetic = {kind, stair->arithmetic.largest};
    const cs_key *bases = stair->keys[side];
    const cs_key *run = stair->keys[!side];
    uint32_t *ends = edge->ends[side];
    size_t length = stair->lengths[!side];
    size_t lines = edge->lines[side];
    vec limits = splat(limit);
    size_t done = 0;
    for (size_t line = 0; line < lines; line++) {
        size_t end = ends[line];
        vec base = emit_base(arithmetic, bases[line]);
        size_t taken = 0;
        /* Whole groups step by a constant, so that the next load need not wait for the count. */
        for (;; done += CS_PADDING, end += CS_PADDING) {
            taken = sweep_group(kind, base, run + end, limits, out.keys + done);
            if (out.tags)
                emit_origins(side, (uint32_t)line, (uint32_t)end, CS_PADDING, SIZE_MAX,
                             out.tags + done);
            if (taken < CS_PADDING || end + CS_PADDING > length || done + CS_PADDING > room) break;
        }
        done += taken;
        end += taken;
        if (__builtin_expect(end > length || done > room, 0)) {
            if (done > room) return done;
            done -= end - length;
            end = length;
        }
        ends[line] = (uint32_t)end;
    }
    return done;
}

static size_t sweep(const cs_stair *stair, cs_edge *edge, cs_key limit, size_t room,
                    cs_tagged out) {
    cs_kind kind = stair->arithmetic.kind;
    size_t done = 0;
    for (int side = 0; side < 2 && done <= room; side++) {
        done += out.tags ? BY_KIND(kind, sweep_as, stair, edge, side, limit, room - done,
                                   cs_tagged_at(out, done))
                         : BY_KIND(kind, sweep_as, stair, edge, side, limit, room - done,
                                   ((cs_tagged){out.keys + done, NULL}));
    }
    return done;
}

#endif
