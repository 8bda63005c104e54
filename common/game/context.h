/* What a scheme's code runs in: it owns the scheme's memory, and catches a broken rule. */
#pragma once

#include "common/game/algorithm.h"

typedef void context_body(akp_context *context, void *argument);

/* Calls `body` in a new context. False if it left through akp_fail or context_abandon. */
bool context_call(const struct algorithm *algorithm, mpq_srcptr capacity, context_body *body,
                  void *argument, struct error *error);
/* The same within a context, for a caller that has something to clean up. */
bool context_try(akp_context *context, context_body *body, void *argument);

const struct algorithm *context_algorithm(const akp_context *context);

/* Copies a rational that a scheme made, into lowest terms. A denominator of 0 fails the run.
 * `copy` may be `number`. */
void context_admit(akp_context *context, mpq_ptr copy, mpq_srcptr number, const char *what);
/* The same for a ratio that it claims, which fails the run if it is below 1. */
void context_admit_ratio(akp_context *context, mpq_ptr copy, mpq_srcptr ratio);

/* Where a failure is described before one of the two below, of which the second puts the scheme's
 * name in front. */
struct error *context_error(akp_context *context);
__attribute__((noreturn)) void context_abandon(akp_context *context);
__attribute__((noreturn)) void context_blame(akp_context *context);
