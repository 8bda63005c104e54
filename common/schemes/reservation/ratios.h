/* The best ratio on simple instances in each game with reservation, for a fee above 0 and below 1.
 * It is rounded up to a multiple of 1/10000. docs/reservation.md has the proofs. */
#pragma once

#include <advicekp.h>

void zero_one_reservation_ratio(mpq_ptr ratio, mpq_srcptr fee);
void unbounded_reservation_ratio(mpq_ptr ratio, mpq_srcptr fee);
