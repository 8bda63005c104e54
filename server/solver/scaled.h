/* Brings an unbounded problem into machine words, and solves it there (words/rounds.h). Each
 * packing that is found is checked in exact numbers. */
#pragma once

#include "server/solver/job.h"

/* Solves the job if its numbers become words when multiplied by their common denominator. Else
 * false, with nothing done. */
bool solve_in_words(struct solver_job *job);

/* For rows that all fit and have a value. Solves the job exactly if their numbers are words times a
 * common factor. Else it rounds them, which still proves the optimum unless very many packings come
 * close to it. */
void solve_scaled_down(struct solver_job *job, const struct rows *rows);
