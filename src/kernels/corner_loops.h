/* Listing the corner of a staircase with no cut: part of table.h. */
#ifndef CS_KERNELS_CORNER_LOOPS_H
#define CS_KERNELS_CORNER_LOOPS_H

INLINE void update_next(cs_kind kind, cs_key sum, uint64_t origin, cs_corner *corner) {
    if (key_less(kind, sum, corner->next) ||
        (cs_equal(sum, corner->next) && origin < corner->next_origin)) {
        corner->next = sum;
        corner->next_origin = origin;
    }
}

/* Writes the leading cells of a whole row or column that are within the limit, up to `length`. */
INLINE size_t list_line(cs_arithmetic arithmetic, const cs_stair *stair, int side, uint32_t line,
                        size_t length, cs_key limit, cs_tagged out) {
    vec base = emit_base(arithmetic, stair->keys[side][line]);
    for (size_t end = 0;; end += CS_PADDING) {
        size_t taken = sweep_group(arithmetic.kind, base, stair->keys[!side] + end, splat(limit),
                                   out.keys + end);
        if (out.tags) emit_origins(side, line, (uint32_t)end, CS_PADDING, SIZE_MAX, out.tags + end);
        if (taken < CS_PADDING || end + CS_PADDING >= length) return cs_min(end + taken, length);
    }
}

/* Lines run along the longer array, and none is longer than the one before. */
INLINE size_t list_corner_as(cs_kind kind, const cs_stair *stair, cs_corner *state, size_t room,
                             cs_tagged out) {
    cs_arithmetic arithmetic = {kind, stair->arithmetic.largest};
    cs_corner corner = *state;
    int side = stair->lengths[1] < stair->lengths[0];
    const cs_key *bases = stair->keys[side];
    const cs_key *run = stair->keys[!side];
    size_t length = cs_min(stair->lengths[!side], corner.max_count);
    size_t done = 0;
    for (uint32_t line = 0; line < stair->lengths[side] && length > 0; line++) {
        size_t end = list_line(arithmetic, stair, side, line, cs_min(length, room + 1 - done),
                               corner.limit, cs_tagged_at(out, done));
        if (end < length) {
            cs_key head = cs_combine(arithmetic, bases[line], run[end]);
            if (out.tags)
                update_next(kind, head,
                            side ? cs_origin((uint32_t)end, line) : cs_origin(line, (uint32_t)end),
                            &corner);
            else
                corner.next = key_min(kind, corner.next, head);
        }
        length = end;
        done += end;
        if (done > room) return done;
        if (__builtin_expect((line + 1) * end >= corner.max_count, 0)) {
            /* This rectangle has enough cells, so later lines can stop at its last sum. */
            length = (corner.max_count + line) / (line + 1) - 1;
            corner.limit = cs_combine(arithmetic, bases[line], run[length]);
            if (side == 1 && out.tags) continue;
            if (cs_equal(corner.limit, cs_combine(arithmetic, bases[0], run[0]))) break;
            corner.limit = cs_key_before(arithmetic, corner.limit);
        }
    }
    *state = corner;
    return done;
}

static size_t list_corner(const cs_stair *stair, cs_corner *corner, size_t room, cs_tagged out) {
    cs_kind kind = stair->arithmetic.kind;
    return out.tags
               ? BY_KIND(kind, list_corner_as, stair, corner, room, out)
               : BY_KIND(kind, list_corner_as, stair, corner, room, ((cs_tagged){out.keys, NULL}));
}

#endif
