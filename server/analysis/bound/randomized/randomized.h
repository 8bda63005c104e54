/* The adversary of the randomized game: a probability distribution over the members. */
#pragma once

#include "server/analysis/bound/answer.h"

/* Whether the adversary has a distribution against which the best deterministic strategy expects
 * just the share that the mix guarantees. By Yao's principle, both are then optimal. This does not
 * rely on the linear program. */
bool answer_is_proven(const struct answer *answer);

/* By node: about the probabilities of the adversary in bound_best_randomized, each in [0, 1]. The
 * work hardly depends on how long the numbers are. Gives NULL past a limit. */
double *rough_adversary_new(const struct graph *graph, const struct limits *limits);
