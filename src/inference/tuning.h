/* The tuning constants of max-convolution and priors. They trade time and memory, and none changes
 * a value. Those marked "ties" help to decide which of two equal pairs a max-convolution reports.
 */
#ifndef CS_INFERENCE_TUNING_H
#define CS_INFERENCE_TUNING_H

enum {
    /* Costs, in sums of the direct stage's vector loop. Higher ones choose that loop more often. */
    CELL_COST = 24,                /* of one sum in the best-first stage; ties */
    SORTED_KEY_COST = 1024,        /* of sorting one key for that stage; ties */
    FOLD_COST = 3,                 /* of one sum in prior_fold.c */
    SUMS_PER_TICK = 32,            /* more poll less often, and delay a cancel */
    MIN_SUMS_PER_WORKER = 1 << 24, /* less work is not worth a thread */
    CS_BLOCK = 64, /* places for each minimum: fewer skip more sums, in more tests; ties */

    /* A prior's rounds. Higher values take fewer rounds, and build a larger last tree. */
    FIRST_CHOICES = 48, /* the first gap leaves this many arrays more than one option */
    GAP_GROWTH = 2,
    /* Work, in places of a profile. Rounds stop once they have cost as much as the whole tree. */
    WORK_PER_NODE = 8,
    WORK_PER_SORTED_OPTION = 1,
    WORK_PER_PRICED_OPTION = 8,
    WORK_PER_REPEATED_RESULT = 16,

    /* Opening splits. Each batch scans them all, so larger ones scan less but open unused splits.
     */
    FIRST_BATCH = 4,
    BATCH_GROWTH = 3,
    SCAN_SLACK = 32, /* extra room: more makes a scan sort less often, and sort more each time */
    SCAN_BLOCK = 64, /* longer blocks read memory in order, and shorter find a threshold sooner */
    TICKS_PER_RESULT = 16 /* fewer poll less often, and delay a cancel */
};

#endif
