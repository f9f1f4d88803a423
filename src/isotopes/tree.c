#include "isotopes/tree.h"

#include "base/arrays.h"

/* The most abundant isotope of a group has no size: it takes the atoms that the others leave. */
static double share_size(const cs_isotope_share *share, uint32_t atoms) {
    double abundance = share->variant.abundance;
    return log1p(5 * sqrt(atoms * abundance * (1 - abundance)));
}

static const cs_peak_start plain = {1, 0, NULL};

size_t cs_deal(cs_sized_group *elements, size_t count) {
    double sizes[2] = {0, 0};
    size_t first_count = 0;
    for (size_t i = 0; i < count; i++) {
        cs_sized_group next = elements[i];
        bool second = i == 1 || sizes[1] < sizes[0];
        sizes[second] += next.size;
        if (second) continue;
        for (size_t at = i; at > first_count; at--) elements[at] = elements[at - 1];
        elements[first_count++] = next;
    }
    return first_count;
}

/* What every peak starts from goes to one leaf. */
static cs_peak_list *join(cs_list_workspace *workspace, cs_sized_group *elements, size_t count,
                          cs_peak_start start) {
    if (count == 0) return cs_single_peak(workspace, start);
    if (count == 1) return cs_group_peaks(workspace, elements->group, 0, start, 1);
    size_t half = cs_deal(elements, count);
    cs_peak_list *first = join(workspace, elements, half, start);
    return first ? cs_product_peaks(workspace, first,
                                    join(workspace, elements + half, count - half, plain))
                 : NULL;
}

static bool add_slice(cs_peak_tree *tree, cs_peak_list *first, cs_peak_list *second) {
    if (!first || !second ||
        !cs_reserve(tree->workspace.context, &tree->slices, sizeof *tree->slices,
                    &tree->slice_capacity, tree->slice_count + 1)) {
        return false;
    }
    tree->slices[tree->slice_count++] = (cs_list_pair){{first, second}};
    return true;
}

/* ---- Splitting an element ---- */

static bool outweighs_the_rest(const cs_sized_group *elements, size_t count, double *rest_size) {
    *rest_size = 0;
    for (size_t i = 1; i < count; i++) *rest_size += elements[i].size;
    return count > 0 && elements->group->count > 2 && elements->size > MAX_UNSPLIT_SIZE &&
           elements->size > 2 * *rest_size;
}

static bool split_group(cs_context *context, const cs_group *whole, double rest_size,
                        cs_group halves[2]) {
    double sizes[2] = {rest_size, 0};
    cs_isotope_share *ends[2];
    for (int half = 0; half < 2; half++) {
        cs_isotope_share *room = cs_zeros(context, whole->count, sizeof *room);
        if (!room) return false;
        ends[half] = room + whole->count;
        halves[half] = (cs_group){ends[half], 0, whole->atoms, INFINITY, false};
    }
    for (size_t i = 0; i < whole->count; i++) {
        const cs_isotope_share *share = &whole->shares[whole->count - 1 - i];
        size_t half = i < 2 ? i : sizes[1] <= sizes[0];
        if (i >= 2) sizes[half] += share_size(share, whole->atoms);
        *--halves[half].shares = *share;
        halves[half].count++;
    }
    return true;
}

static bool build_split(cs_peak_tree *tree, cs_sized_group *elements, size_t count,
                        double rest_size, cs_peak_start start) {
    cs_split *split = tree->split = cs_zeros(tree->workspace.context, 1, sizeof *split);
    if (!split ||
        !split_group(tree->workspace.context, elements->group, rest_size, split->halves)) {
        return false;
    }
    split->shifts[1] = -1;
    split->start = start;
    if (count == 1) return true;
    split->rest = join(&tree->workspace, elements + 1, count - 1, plain);
    return split->rest != NULL;
}

static double slice_height(const cs_split *split, int64_t shift) {
    double first = cs_group_best(&split->halves[0], shift);
    double second = cs_group_best(&split->halves[1], -shift);
    return first < 0 || second < 0 ? -1 : first * second;
}

static bool add_split_slice(cs_peak_tree *tree, int64_t shift) {
    cs_split *split = tree->split;
    cs_group *halves = split->halves;
    cs_list_workspace *workspace = &tree->workspace;
    cs_peak_list *first =
        cs_group_peaks(workspace, halves, shift, split->start, cs_group_best(halves, shift));
    if (split->rest) first = cs_product_peaks(workspace, first, split->rest);
    return first && add_slice(tree, first,
                              cs_group_peaks(workspace, halves + 1, -shift, plain,
                                             cs_group_best(halves + 1, -shift)));
}

static bool add_slices(cs_peak_tree *tree, double cutoff) {
    cs_split *split = tree->split;
    cs_context *context = tree->workspace.context;
    cutoff = cs_allow_for_rounding(cutoff / split->start.height);
    if (!cs_group_extend(context, &split->halves[0], cutoff) ||
        !cs_group_extend(context, &split->halves[1], cutoff)) {
        return false;
    }
    for (;;) {
        bool down = slice_height(split, split->shifts[1]) > slice_height(split, split->shifts[0]);
        int64_t shift = split->shifts[down];
        if (slice_height(split, shift) < cutoff) return true;
        if (!add_split_slice(tree, shift) || !cs_tick(context, 64)) return false;
        split->shifts[down] += down ? -1 : 1;
    }
}

bool cs_grow_peak_tree(cs_peak_tree *tree, double cutoff) {
    if (tree->split && !add_slices(tree, cutoff)) return false;
    for (size_t i = 0; i < tree->slice_count; i++) {
        if (!cs_pair_grow(&tree->workspace, tree->slices[i], cutoff)) return false;
    }
    tree->cutoff = cutoff;
    return true;
}

/* ---- Building ---- */

/* Heights are plain probabilities unless the tallest is so small that its tail would underflow. */
static void include_mode(cs_peak_tree *tree, double probability) {
    tree->tallest *= probability;
    if (tree->tallest >= 0x1p-64) return;
    int exponent = 0;
    tree->tallest = frexp(tree->tallest, &exponent);
    tree->exponent += exponent;
}

bool cs_group_mixture(cs_context *context, const cs_mixture *mixture, cs_sized_group *made,
                      double *tallest) {
    size_t count = mixture->variant_count;
    cs_group *group =
        cs_arena_grow(context, NULL, 0, sizeof *group + count * sizeof(cs_isotope_share));
    if (!group) return false;
    *group = (cs_group){(cs_isotope_share *)(group + 1), count, mixture->atoms, INFINITY, true};
    *tallest = cs_find_mode(mixture, group->shares);
    *made = (cs_sized_group){group, 0, NULL};
    for (size_t i = 0; i + 1 < count; i++)
        made->size += share_size(&group->shares[i], group->atoms);
    return true;
}

void cs_insert_by_size(cs_sized_group *elements, size_t count, cs_sized_group next) {
    size_t at = count;
    for (; at > 0 && elements[at - 1].size < next.size; at--) elements[at] = elements[at - 1];
    elements[at] = next;
}

static void include_group(cs_peak_tree *tree, const cs_group *group) {
    tree->peak_count = cs_count_multiply(tree->peak_count, cs_group_ways(group, 0));
    for (size_t i = 0; i + 1 < group->count; i++) {
        double mean = group->atoms * group->shares[i].variant.abundance;
        tree->first_depth = fmin(tree->first_depth, 0.25 / mean);
        tree->power += fmin(0.5, 0.125 + 2 * mean);
    }
}

bool cs_fine_tree(cs_context *context, const cs_composition *composition, cs_peak_tree *tree) {
    *tree = (cs_peak_tree){.workspace = {.context = context, .width = composition->width},
                           .tallest = 1,
                           .cutoff = INFINITY,
                           .peak_count = 1,
                           .first_depth = 2};
    size_t count = composition->mixture_count;
    cs_sized_group *elements = cs_zeros(context, count + 1, sizeof *elements);
    if (!elements) return false;
    for (size_t i = 0; i < count; i++) {
        cs_sized_group next;
        double tallest = 0;
        if (!cs_group_mixture(context, composition->mixtures[i], &next, &tallest)) return false;
        include_mode(tree, tallest);
        include_group(tree, next.group);
        cs_insert_by_size(elements, i, next);
    }
    cs_peak_start start = {tree->tallest, composition->fixed_mass, composition->fixed_counts};
    double rest_size = 0;
    if (outweighs_the_rest(elements, count, &rest_size)) {
        return build_split(tree, elements, count, rest_size, start);
    }
    size_t half = cs_deal(elements, count);
    cs_peak_list *first = join(&tree->workspace, elements, half, start);
    return first &&
           add_slice(tree, first, join(&tree->workspace, elements + half, count - half, plain));
}
