/* A proof by cases that the members cannot be split into so few groups, as docs/bounds.md has it.
 *
 * It follows the steps of the search, but leaves out each member that no later conflict needs. */
#pragma once

#include "server/analysis/bound/answer.h"

/* {conflicts, order}, with members' numbers, for an answer whose log is not trivial. It is made at
 * the first call, and belongs to the answer. NULL if the proof is too long or the time is up. */
json_t *refutation_of(struct answer *answer, const struct limits *limits, struct error *error);
