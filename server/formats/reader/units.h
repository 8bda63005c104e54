/* Currency signs and units of weight, as in $5 and 12 kg, and what looks like a number with them.
 */
#pragma once

#include "common/base/slice.h"

/* Takes a known unit off either end of a number, and gives it; else NULL. Equal units give equal
 * pointers. */
const char *unit_take(struct slice *number);

/* The kg of "Weight (kg)", whether it is known or not; else empty. */
struct slice unit_in_name(struct slice name);
bool unit_is_weight(struct slice unit);
/* Whether both name a unit, and not the same one. */
bool units_differ(struct slice one, struct slice other);

/* Like looks_like_number, but it may have a known unit. */
bool looks_like_quantity(struct slice text);
/* Whether all the line's words are numbers, whatever separates them; and whether any is. */
bool line_is_numbers(struct slice line);
bool line_has_number(struct slice line);
