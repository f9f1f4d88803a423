/* Queries on a molecule. Its slices are a union of staircases, whose keys are heights and whose
 * companions are masses. A query lowers the cutoff of the lists until they hold what is asked, and
 * leaves the rest to staircase/. */
#include <stdio.h>

#include "isotopes/tree.h"

/* Below this depth heights underflow, and the only step left is to take every peak. */
static const double max_depth = 660;

/* ---- Growing ---- */

/* How many peaks of the slices' two lists the known ones are made from. */
static double listed_peaks(const cs_cut *known) {
    double count = 0;
    for (size_t part = 0; part < known->edge_count; part++) {
        const cs_edge *edge = cs_edge_of(known, part);
        count += (double)cs_line_end(edge, 0, 0) + cs_line_end(edge, 1, 0);
    }
    return count;
}

/* Aims at several times the peaks there are, or at a little over `wanted` if that is less. Lists
 * are usually so short that going too far costs less than another step. */
static double next_depth(const cs_peak_queries *queries, double wanted) {
    const cs_peak_tree *tree = &queries->tree;
    if (queries->depth == 0) return tree->first_depth;
    double count = (double)queries->known.count;
    double listed = listed_peaks(&queries->known);
    bool costly = listed > 65536 && listed > count / 16;
    double target = fmin(fmax(count * (costly ? 1.5 : 8), 2048), wanted * 1.25);
    double power =
        log(count / queries->before.count) / log(queries->depth / queries->before.distance);
    power = count > 64 && power > 0 ? power * 1.1 : fmax(tree->power, power);
    double factor = pow(target / count, 1 / power);
    return queries->depth * fmax(fmin(factor, queries->depth < 1 ? 8 : 3), 1.0001);
}

static bool build_union(cs_peak_queries *queries) {
    const cs_peak_tree *tree = &queries->tree;
    cs_context *context = tree->workspace.context;
    if (!cs_buffer_reserve(context, &queries->parts, tree->slice_count * sizeof(cs_part)) ||
        !cs_buffer_reserve(context, &queries->slices, tree->slice_count * sizeof(cs_list_pair)))
        return false;
    cs_part *parts = queries->parts.data;
    cs_list_pair *slices = queries->slices.data;
    size_t count = 0;
    for (size_t i = 0; i < tree->slice_count; i++) {
        if (cs_pair_is_empty(tree->slices[i])) continue;
        slices[count] = tree->slices[i];
        parts[count++] = cs_pair_part(tree->slices[i]);
    }
    queries->peaks = (cs_union){.arithmetic = cs_heights, .parts = parts, .part_count = count};
    return true;
}

static bool grow_to(cs_peak_queries *queries, double depth, double cutoff) {
    cs_peak_tree *tree = &queries->tree;
    queries->before = (cs_growth_point){queries->depth, (double)queries->known.count};
    queries->depth = depth;
    queries->cutoff = cutoff;
    queries->counted.count = 0;
    cs_pager_forget(&queries->pager);
    return (cutoff >= tree->cutoff || cs_grow_peak_tree(tree, cutoff)) && build_union(queries) &&
           cs_cut_at(tree->workspace.context, &queries->peaks, cs_height_key(cutoff),
                     &queries->known);
}

/* One step toward `wanted` peaks, but not below `cutoff`. */
static bool grow(cs_peak_queries *queries, double wanted, double cutoff) {
    double depth = next_depth(queries, wanted);
    if (depth > max_depth && queries->depth < max_depth) depth = max_depth;
    double height = depth > max_depth ? 0 : queries->tree.tallest * exp(-depth);
    if (height < cutoff) depth = log(queries->tree.tallest / cutoff);
    return grow_to(queries, depth, fmax(height, cutoff));
}

static bool has_every_peak(const cs_peak_queries *queries) {
    return queries->known.count == queries->tree.peak_count && queries->known.count < CS_TOO_MANY;
}

static bool reach_rank(cs_peak_queries *queries, uint64_t rank) {
    if (rank == queries->tree.peak_count && !has_every_peak(queries)) {
        return grow_to(queries, INFINITY, 0);
    }
    while (queries->known.count < rank) {
        if (!grow(queries, (double)rank, 0)) return false;
    }
    return true;
}

/* ---- Counting ---- */

/* Refuses a result that could not be held, before the work of finding it. */
static bool afford_peaks(const cs_peak_queries *queries, double count) {
    cs_context *context = queries->tree.workspace.context;
    size_t peak_bytes = 2 * sizeof(double) + queries->tree.workspace.width * sizeof(uint32_t);
    if (cs_afford(context, fmin(count * (double)peak_bytes, 1e20))) return true;
    double limit = (double)cs_memory_limit(context);
    snprintf(context->error.message, sizeof context->error.message,
             "this asks for at least %.3g peaks, and the memory limit of %.3g GB holds under %.3g",
             fmin(count, (double)CS_TOO_MANY), limit / 1e9,
             fmin(count, limit / (double)peak_bytes));
    return false;
}

static bool add_up_known(cs_peak_queries *queries) {
    const cs_list_pair *slices = queries->slices.data;
    cs_part *parts = queries->parts.data;
    for (size_t i = 0; i < queries->peaks.part_count; i++) {
        if (!cs_pair_add_totals(queries->tree.workspace.context, slices[i], &parts[i]))
            return false;
    }
    cs_cut_add_up(&queries->peaks, &queries->known);
    return true;
}

/* Lowers the cutoff until the known peaks reach a total height, or lowers the total to theirs if
 * rounding leaves them short of it. */
static bool reach_total(cs_peak_queries *queries, double *total) {
    const cs_cut *known = &queries->known;
    for (double gain = INFINITY;;) {
        if (!add_up_known(queries)) return false;
        if (has_every_peak(queries) || gain < *total * 1e-17) *total = fmin(*total, known->total);
        if (known->total >= *total) return true;
        uint64_t count = known->count;
        double next = queries->cutoff; /* no other peak is as tall */
        double more = next > 0 ? (*total - known->total) / next : 0;
        if (!afford_peaks(queries, (double)count + more) ||
            !grow(queries, (double)count + 4 * more + 256, 0))
            return false;
        if (known->count > 2 * count) gain = (double)(known->count - count) * next;
    }
}

/* Totals round a little differently from one cut to another. So that earlier queries can't change
 * the count, this one takes the same steps as it would on a new molecule. */
static bool find_coverage(cs_peak_queries *queries, double coverage) {
    cs_search *search = &queries->pager.first.walker.search;
    cs_goal goal = {0, 0, ldexp(cs_coverage_goal(coverage), -queries->tree.exponent)};
    queries->depth = 0;
    queries->known.count = 0;
    memset(search->recent, 0, sizeof search->recent);
    if (!grow(queries, 1, 0) || !reach_total(queries, &goal.total)) return false;
    cs_cut none;
    cs_cut_none(&queries->peaks, &none);
    return cs_find_cut(queries->tree.workspace.context, search,
                       (cs_band){&queries->peaks, &none, &queries->known}, goal, &queries->counted);
}

static bool find_threshold(cs_peak_queries *queries, double threshold) {
    if (queries->depth == 0 && !grow(queries, 1, 0)) return false;
    double height = fmax(cs_key_height(cs_least_sum(&queries->peaks)) * threshold, 0x1p-1074);
    while (queries->cutoff > height && !has_every_peak(queries)) {
        if (!afford_peaks(queries, (double)queries->known.count) ||
            !grow(queries, INFINITY, height))
            return false;
    }
    return cs_cut_at(queries->tree.workspace.context, &queries->peaks, cs_height_key(height),
                     &queries->counted);
}

bool cs_count_peaks(cs_peak_queries *queries, cs_peak_request request, size_t *count) {
    cartsum_peak_query query = request.query;
    double value = request.value;
    uint64_t peaks = queries->tree.peak_count;
    if (query == CARTSUM_PEAKS_TOP) {
        if (value < (double)peaks) peaks = (uint64_t)value;
    } else if (query == CARTSUM_PEAKS_COVERAGE ? value < 1 : value > 0) {
        if (!(query == CARTSUM_PEAKS_COVERAGE ? find_coverage : find_threshold)(queries, value)) {
            return false;
        }
        peaks = queries->counted.count;
    }
    if (!afford_peaks(queries, (double)peaks)) return false;
    *count = (size_t)peaks;
    return true;
}

/* ---- Pages ---- */

typedef struct count_writer {
    const cs_list_pair *slices;
    cs_peaks out;
} count_writer;

static void write_counts(const void *owner, cs_cells cells, size_t count, size_t at) {
    const count_writer *writer = owner;
    uint32_t *row = writer->out.counts + at * writer->out.width;
    for (size_t i = 0; i < count; i++, row += writer->out.width) {
        cs_cell cell = cs_cell_in(cells, i);
        cs_pair_counts(writer->slices[cell.part], cell.origin, row);
    }
}

bool cs_write_peaks(cs_peak_queries *queries, uint64_t skip, size_t count, bool sorted,
                    cs_peaks out) {
    cs_context *context = queries->tree.workspace.context;
    context->total = count;
    if (!reach_rank(queries, skip + count)) return false;
    count_writer writer = {queries->slices.data, out};
    cs_page_job job = {.sums = &queries->peaks,
                       .known = queries->counted.count >= skip + count ? &queries->counted
                                                                       : &queries->known,
                       .skip = skip,
                       .count = count,
                       .sorted = sorted,
                       .values = out.heights,
                       .companions = out.masses,
                       .write_rows = out.width ? write_counts : NULL,
                       .owner = &writer,
                       .row_width = out.width};
    if (!cs_write_page(context, &queries->pager, &job)) return false;
    for (size_t i = 0; queries->tree.exponent != 0 && i < count; i++)
        out.heights[i].real = ldexp(out.heights[i].real, queries->tree.exponent);
    return true;
}
