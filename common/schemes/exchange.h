/* Ways to take parts out of an outline at little loss. docs/staircase.md has the proofs.
 *
 * The exchange follows Eisenbrand and Shmonin. Among d parts of total worth V, two disjoint sets
 * have worths within V/(2^d - 1). The set of larger size goes, and the other is doubled. The
 * outline has no less room than before, and fewer parts. The losses telescope: down to j parts,
 * it keeps 1 - 2^-j of its worth. */
#pragma once

#include "common/schemes/outline.h"
#include "common/schemes/subsets.h"

/* The search for the two sets stops once they are within V/(d K ceil(log K)), which costs under
 * 0.7 V/K more in all. It looks only at the MOST_NUMBERS parts of least worth. Up to this K, those
 * are sure to have two such sets. */
enum {
    EXCHANGE_MOST_K = 500000,
};

struct exchanger {
    struct subset_search search;
    size_t few_parts; /* ceil(log K) + 2: thinning out to so many loses under V/K */
    int64_t slack;    /* V/(K ceil(log K)), in units of V/2^62 */
    struct ranked_part *ranked;
    mpq_ptr total, each;
    mpz_ptr number;
};

/* For outlines no longer than the optimal packing, with delta = 1/K. */
struct exchanger exchanger_for(akp_context *context, akp_oracle *oracle, mpz_srcptr k);

/* One exchange among two or more parts. False, with no change, if it would lose too much. */
bool exchange(struct exchanger *exchanger, struct outline *outline);
/* Exchanges until `few_parts` are left. */
void thin_out(struct exchanger *exchanger, struct outline *outline);

/* Most outlines lose far less than the proof allows. This tries each part alone. It then takes out
 * one part after another, by whichever drop or exchange keeps the most. In each try, the room goes
 * to the part that gains most from it. Those that gain `least_gain` are handed to `take`. */
typedef void outline_taker(void *taker, const struct outline *outline);
void shorten(struct exchanger *exchanger, struct outline outline, mpq_srcptr least_gain,
             outline_taker *take, void *taker);
