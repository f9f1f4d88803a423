/* Sets that differ from one another, and that share their options out. */
#ifndef CS_RULES_DIVERSE_H
#define CS_RULES_DIVERSE_H

#include "rules/program.h"

/* Each result is the first set, in the order of `open`, that differs from every earlier result in
 * `differ` options or more, and holds no option that is already in `max_uses` of them. Either may
 * be 0, for no such limit. Sets A and B differ in max(|A|, |B|) - |A and B| options.
 *
 * Closing the ranking frees it, with its costs and options. NULL after a failure. */
cs_set_ranking *cs_rank_diverse(cs_context *context, const cs_program *program,
                                cs_ranking_opener *open, size_t differ, size_t max_uses);

#endif
