/* What the schemes share that draw a random threshold, and pack the first item that reaches it. */
#pragma once

#include "common/schemes/gain_records.h"

/* Theorems 3 and 4 draw a threshold X and take the first item whose x* reaches it, where x* is what
 * the item fills on its own. Only an item that sets a record in x* can be that one. So X need never
 * be drawn: at each record, a coin says whether X <= x*, given that X is above the record before.
 * A run then has one outcome for each record, even where X is continuous. */
struct fill_records {
    akp_player *player;
    mpq_srcptr capacity;
    mpq_ptr latest, before; /* as shares of the capacity; 0 where there is none */
    struct gain_records sizes;
};

struct fill_records fill_records_start(akp_context *context, akp_player *player);
/* Declines items up to one that sets a record. False at the end. */
bool fill_records_next(struct fill_records *records);

/* Whether T is at most the latest record, given that it is above the one before. */
typedef bool threshold_test(const void *threshold, const struct fill_records *records);

/* The rule of best-threshold and fair-bits, for a random threshold T of at least 1/2. While all
 * sizes exceed 1/2, pack the first that reaches T. At the first size m <= 1/2, fill what room there
 * is with it, whatever T is, and stop. (Theorem 4 makes m pass the threshold too, and loses there.)
 *
 * Its ratio is R >= 3/2 if E[T; T <= t] >= t/R for each t in [1/2, 1]. Without such an m, the
 * optimum is the largest size t, and the gain is at least T if T <= t. With one, the load passes
 * 2/3 if m <= 1/3, and else is at least T clamped to [1 - m, 2m], whose mean is at least 1/R.
 * docs/randomized.md has that sum, and the source. */
void play_threshold_rule(akp_context *context, akp_player *player, threshold_test *is_reached,
                         const void *threshold);

/* The integral of 1/x from low to high, or with `logarithm`, of (1 + ln(2 - x))/x. It is 0 unless
 * low < high, and then both must lie in [1/2, 1]. It is summed as a power series, with only the
 * four operations that IEEE 754 fixes to the last bit, so that a seed gives the same run
 * everywhere. */
double integral(mpq_srcptr low, mpq_srcptr high, bool logarithm, mpq_ptr scratch);

/* True with the probability yes/(yes + no). */
bool flip_at_odds(akp_player *player, double yes, double no);
