/* An engine is one of the solver's algorithms. solve() uses them all. Tests switch some off, so
 * that each can be checked against the others. */
#pragma once

#include "server/solver/solver.h"

struct method;

struct engines {
    const struct method *method; /* one for few items (few/method.h) to run first, or NULL */
    bool words;                  /* use the engines on machine words, not only those on rationals */
    bool limited_attempts;       /* an engine that takes long gives way to the others */
    bool eager;                  /* the 0-1 solver uses every bound from its first step on */
    /* Use the heuristics that find good packings ahead of a dynamic program: words/probe.h and
     * words/singles.h, and in 0-1 the window of cardinality.h and all pairing. */
    bool shortcuts;
    size_t most_states; /* of a dynamic program, before it goes on in a way that needs no more */
    /* A small gap stops a solve only after this much work, unless an estimate of the work that a
     * proof needs says otherwise. */
    uint64_t work_before_gap;
};

struct solution *solve_with(const struct instance *instance, const struct solver_options *options,
                            const struct engines *engines);
