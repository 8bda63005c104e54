/* The methods for an unbounded problem of few items with long numbers. Each is exact, and can
 * estimate its work beforehand, so that unbounded.c can choose among them. shortlist.h explains the
 * base and losses. */
#pragma once

#include "server/solver/shortlist.h"

enum {
    /* The work of offering a packing of a few items to the job, beside its arithmetic. */
    WORK_OF_OFFER = 600,
};

struct method {
    /* The work to a proof, or INFINITY where the method does not apply. It uses only the four
     * operations on doubles, so that every machine chooses alike. */
    double (*estimate)(const struct shortlist *list);
    /* Does nothing where the method does not apply. May end without a proof. */
    void (*run)(const struct shortlist *list);
};

/* For up to some 20 items, however many copies fit. Of more items, it tries those that lose least.
 */
extern const struct method lattice_method;
/* For few copies, so that there are few packings. */
extern const struct method halves_method;
/* For a base of up to 10^7 units of size. */
extern const struct method residues_method;
/* For equally dense items and a capacity of up to 1.6 * 10^9 units of size. */
extern const struct method bitset_method;
/* For an exact fill by up to four items. Its estimate is the work of looking for one. */
extern const struct method pairs_method;
