/* What a finished game came to, measured against the optimum. */
#pragma once

#include "common/game/algorithm.h"
#include "server/game/referee.h"
#include "server/solver/solution.h"

enum verdict {
    VERDICT_UNKNOWN, /* the ratio lies between what the best found and the upper bound give */
    VERDICT_HOLDS,
    VERDICT_BROKEN,
};

/* Whether optimum <= guarantee * gain, as far as the solution's bounds can tell. */
enum verdict judge(mpq_srcptr gain, mpq_srcptr guarantee, const struct solution *solution);

/* What a scheme claims. It borrows its ratio from the algorithm or the tape. */
struct claim {
    mpq_srcptr guarantee; /* NULL for none */
    bool in_expectation;  /* so that no single run can break the guarantee */
    bool bounds_bits;
    uint64_t bits;     /* the most that are read, however the coins fall */
    char outside[256]; /* if not empty, the assumption that fails, so that nothing is claimed */
};
/* What it claims for all simple instances, or for all, unless its encoder says otherwise. */
struct claim general_claim(const struct algorithm *algorithm, bool simple);
/* Every command judges by this: the claim on one instance, whose tape the encoder has written.
 * Nothing is claimed on an untrusted tape, which is also the only kind that needs no algorithm. */
struct claim claim_of(const struct algorithm *algorithm, const struct instance *instance,
                      bool simple, const struct tape *tape);
enum verdict judge_bits(size_t bits_read, struct claim claim);

/* The optimum, but where the solver was stopped, a player may well find the better packing. */
mpq_srcptr best_known(mpq_srcptr gain, const struct solution *solution);

/* Adds the fields from `gain` to `ratio_decimal`. */
void report_add_ratio(json_t *report, mpq_srcptr gain, const struct solution *solution);
/* Adds `guarantee`, `guarantee_in_expectation`, `bits_claimed` and `outside_assumptions`. */
void report_add_claim(json_t *report, struct claim claim);
/* The same, with `within_guarantee` and `within_bits`. */
void report_add_verdict(json_t *report, struct claim claim, enum verdict on_ratio,
                        enum verdict on_bits);

/* Adds the report's fields from `items` to `broken_rule`. */
void report_add_outcome(json_t *report, const struct referee *referee,
                        const struct solution *solution, struct claim claim);
