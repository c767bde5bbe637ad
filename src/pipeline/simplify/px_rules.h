/* SPDX-License-Identifier: MIT */

/* The simplifier's rules. Each looks at one op, and returns whether it changed
 * the program. None changes a bit of any result.
 */

#ifndef PX_RULES_H
#define PX_RULES_H

#include "pipeline/ops/px_program.h"

typedef bool px_rule(struct px_program *p, struct px_op *op,
                     const struct px_kernels *tier);

/* px_rules_lanes.c */
bool px_lanes_are_alike(const struct px_op *op, unsigned a, unsigned b);
px_rule px_sink_shuffle;
px_rule px_hoist_shuffle;
px_rule px_shuffle_into_fields;

/* px_rules_tables.c */
px_rule px_convert_into_fields;
px_rule px_fold_lookups;
px_rule px_convert_to_lookup;
px_rule px_fold_palette;
px_rule px_sum_into_gather;

/* px_rules_fused.c. Other rules cannot see into what these make. */
px_rule px_convert_to_repack;
px_rule px_convert_to_rescale;
px_rule px_join_into_gather;
px_rule px_depth_into_convert;

/* Not a rule: no rule may look at a byte map after it. */
void px_shuffles_into_map(struct px_program *p, struct px_op *op);

#endif
