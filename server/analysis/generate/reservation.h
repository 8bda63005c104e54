/* The adversary of a game with reservation; docs/reservation.md has the argument. It offers a chain
 * of sizes, and a member is a start of that chain: alone, or followed by the size 1. Where the
 * chain falls, a start of two or more may also be followed by the room that its last size leaves.
 */
#pragma once

#include "server/analysis/generate/lower_bounds.h"

/* Sets n to the length of the chain. */
void plan_reservation(struct family *family);
size_t reservation_length(const struct family *family, size_t member);
void reservation_item(const struct family *family, size_t member, size_t position, mpq_ptr size,
                      mpq_ptr value);
