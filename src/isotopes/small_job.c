/* The fine structure of a small molecule, without the staircases, which take longer to set up than
 * a hundred peaks take to list. It guesses a cutoff, multiplies out the mixtures' peaks that reach
 * it, and sorts them. It multiplies in the order of tree.h, so the digits are the same, and it
 * stops short of any tie, whose order only the staircases know. */
#include "isotopes/tree.h"

/* The staircases add up in another order, so a coverage this close to a total is left to them. */
static const double coverage_margin = 1e-12;

bool cs_prepare_mixture_peaks(cs_list_workspace *workspace, cs_mixture *mixture) {
    if (mixture->peaks) return true;
    cs_mixture_peaks *made = cs_arena_grow(workspace->context, NULL, 0, sizeof *made);
    if (!made || !cs_group_mixture(workspace->context, mixture, &made->element, &made->tallest))
        return false;
    cs_group *group = made->element.group;
    made->ways = cs_group_ways(group, 0);
    made->element.list = cs_group_peaks(workspace, group, 0, (cs_peak_start){1, 0, NULL}, 1);
    if (made->element.list) mixture->peaks = made;
    return mixture->peaks != NULL;
}

/* ---- Multiplying out ---- */

/* Peaks in no order. A length over the room that they had means that they did not fit. */
typedef struct side {
    cs_key *heights, *masses;
    size_t length, room;
} side;

/* Each peak is written, and kept only by moving on, which avoids a mispredicted branch. So
 * `out` has space for one row more than its room. */
static void multiply(const side *a, const side *b, double cutoff, side *out) {
    cs_key *restrict heights = out->heights;
    cs_key *restrict masses = out->masses;
    size_t length = 0;
    for (size_t i = 0; i < a->length && length <= out->room; i++) {
        double height = cs_key_height(a->heights[i]);
        double mass = a->masses[i].real;
        for (size_t j = 0; j < b->length; j++) {
            double key = height * b->heights[j].real;
            heights[length].real = key;
            masses[length].real = mass + b->masses[j].real;
            length += key <= -cutoff;
        }
    }
    out->length = length;
}

static side leaf_above(const cs_peak_list *list, double cutoff) {
    const cs_peaks *peaks = &list->store.peaks;
    size_t length = 0;
    while (length < list->store.length && cs_key_height(peaks->heights[length]) >= cutoff) length++;
    return (side){peaks->heights, peaks->masses, length, MAX_SIDE_PEAKS};
}

/* The peaks of these elements that reach the cutoff, as a share of their tallest. As in the tree,
 * the first leaf takes the start; the others have none. A lone leaf is not copied. */
static void join(cs_sized_group *elements, size_t count, const cs_peak_start *start, double cutoff,
                 side *out) {
    if (count <= 1 && !start) {
        *out = leaf_above(elements->list, cutoff);
        return;
    }
    cs_key room[4][2 * MAX_SIDE_PEAKS];
    side first = {room[0], room[1], 1, MAX_SIDE_PEAKS};
    side second = {room[2], room[3], 1, MAX_SIDE_PEAKS};
    size_t half = 0;
    if (count > 1) {
        half = cs_deal(elements, count);
        join(elements, half, start, cutoff, &first);
    } else {
        first.heights[0] = cs_height_key(start->height);
        first.masses[0].real = start->mass;
    }
    join(elements + half, count - half, NULL, cutoff, &second);
    out->length = SIZE_MAX;
    if (first.length > first.room || second.length > second.room) return;
    bool swap = first.length > second.length; /* longer rows are fewer */
    multiply(swap ? &second : &first, swap ? &first : &second,
             start ? cutoff * start->height : cutoff, out);
}

/* ---- Listing ---- */

/* Heights fall away like an exponential. Their bits, sorted as integers, are more evenly spread. */
static void sort_into_listing(side peaks, double min_height, double tallest, cs_listing *listing) {
    cs_peaks out = listing->store.peaks;
    for (size_t i = 0; i < peaks.length; i++) peaks.heights[i].integer ^= INT64_MAX;
    cs_key ends[] = {cs_height_key(tallest), cs_height_key(min_height)};
    cs_sort_between(&listing->sorter.sorter, (cs_arithmetic){CS_INTEGER_SUM, false},
                    (cs_key){.integer = ends[0].integer ^ INT64_MAX},
                    (cs_key){.integer = ends[1].integer ^ INT64_MAX}, peaks.length,
                    (cs_tagged){out.heights, (uint64_t *)out.masses});
    for (size_t i = 0; i < peaks.length; i++) out.heights[i].integer ^= INT64_MAX;
}

typedef struct small_job {
    cs_sized_group elements[MAX_SMALL_JOB_ELEMENTS]; /* largest first */
    size_t count;
    cs_peak_start start;
    uint64_t peak_count;
    bool stuck; /* no lower cutoff would help */
} small_job;

/* Keeps the sorted peaks that are surely the tallest, in an order that is not in doubt. */
static void settle_listing(small_job *job, size_t length, double min_height, cs_listing *listing) {
    const cs_key *heights = listing->store.peaks.heights;
    bool every_peak = length == job->peak_count;
    while (!every_peak && length > 0 && cs_key_height(heights[length - 1]) < min_height) length--;
    size_t untied = cs_best_kernels()->find_tie(heights, 0, length);
    job->stuck = every_peak || untied < length;
    listing->store.length = untied;
    listing->unlisted = untied < length ? cs_key_height(heights[untied])
                        : every_peak    ? 0
                                        : min_height;
}

static bool list_above(cs_list_workspace *workspace, small_job *job, double cutoff,
                       cs_listing *listing) {
    const double slack = 1e-9; /* far more than the rounding of a product */
    double lower = cutoff * (1 - slack);
    for (size_t i = 0; i < job->count; i++) {
        cs_peak_list *list = job->elements[i].list;
        /* Going farther than asked often serves the next molecule too. */
        if (lower < list->cutoff && !cs_grow_list(workspace, list, lower / 4)) return false;
    }
    cs_sized_group elements[MAX_SMALL_JOB_ELEMENTS];
    memcpy(elements, job->elements, sizeof elements);
    cs_tagged space = cs_sort_space(listing->context, &listing->sorter.sorter,
                                    MAX_SMALL_JOB_PEAKS + MAX_SIDE_PEAKS, true);
    if (!space.keys) return false;
    side all = {space.keys, (cs_key *)space.tags, 0, MAX_SMALL_JOB_PEAKS};
    join(elements, job->count, &job->start, lower, &all);
    job->stuck = all.length > all.room;
    if (job->stuck) return true;
    listing->store.length = 0;
    if (!cs_store_reserve(listing->context, &listing->store, all.length)) return false;
    double tallest = job->start.height;
    sort_into_listing(all, lower * tallest, tallest * (1 + slack), listing);
    settle_listing(job, all.length, cutoff * tallest, listing);
    return true;
}

/* ---- Choosing the cutoff ---- */

/* As a share of the tallest peak, or 0 for a job that looks too large. The peaks that cover 0.999
 * of an organic molecule number about 7 / tallest^2.3, and the last of them is about as tall as
 * what they leave out, shared among them. A poor guess costs only time. */
static double guess_cutoff(const small_job *job, cs_peak_request request) {
    double tallest = job->start.height;
    double usual_count = 7 / (tallest * tallest * sqrt(sqrt(tallest)));
    switch (request.query) {
    case CARTSUM_PEAKS_TOP: {
        double share = usual_count / request.value;
        if (4 * request.value > MAX_SMALL_JOB_PEAKS) return 0;
        return fmin(0.1, 1e-3 / (usual_count * tallest) * share * share * share);
    }
    case CARTSUM_PEAKS_COVERAGE:
        if (usual_count > MAX_SMALL_JOB_PEAKS) return 0;
        return fmin(0.1, 1.5 * (1 - request.value) / (usual_count * tallest));
    case CARTSUM_PEAKS_THRESHOLD:
        return usual_count > MAX_SMALL_JOB_PEAKS ? 0 : request.value * 0.999;
    }
    return 0;
}

/* Sets `stuck` if the job is not small. */
static bool open_job(cs_list_workspace *workspace, const cs_composition *composition,
                     small_job *job) {
    job->count = composition->mixture_count;
    job->start = (cs_peak_start){1, composition->fixed_mass, NULL};
    job->peak_count = 1;
    job->stuck = job->count == 0 || job->count > MAX_SMALL_JOB_ELEMENTS || composition->width > 0;
    for (size_t i = 0; i < job->count && !job->stuck; i++) {
        if (!cs_prepare_mixture_peaks(workspace, composition->mixtures[i])) return false;
        const cs_mixture_peaks *own = composition->mixtures[i]->peaks;
        cs_insert_by_size(job->elements, i, own->element);
        job->start.height *= own->tallest;
        job->peak_count = cs_count_multiply(job->peak_count, own->ways);
        job->stuck =
            own->element.size > MAX_UNSPLIT_SIZE || job->start.height < MIN_SMALL_JOB_TALLEST;
    }
    return true;
}

bool cs_try_small_job(cs_list_workspace *workspace, const cs_composition *composition,
                      cs_peak_request request, cs_listing *listing, size_t *count) {
    small_job job;
    size_t taken = 0;
    bool answered = cs_count_listed(listing, request, coverage_margin, &taken);
    if (!answered && !open_job(workspace, composition, &job)) return false;
    if (!answered && job.stuck) return true;
    double cutoff = answered ? 0 : guess_cutoff(&job, request);
    for (int tries = 1; !answered && cutoff >= MIN_SMALL_JOB_CUTOFF && tries <= MAX_CUTOFF_TRIES;
         tries++) {
        if (!list_above(workspace, &job, cutoff, listing)) return false;
        answered = cs_count_listed(listing, request, coverage_margin, &taken);
        if (job.stuck) break;
        cutoff /= 3 * tries;
    }
    if (answered) *count = taken;
    return true;
}
