/* What a theorem assumes of every packable item: closed ranges for its size, as a share of the
 * capacity, for its value, and for its density, which is value / size. */
#pragma once

#include "common/base/buffer.h"
#include "common/instance/instance.h"

#include <jansson.h>

enum assumed {
    ASSUMED_SIZE,
    ASSUMED_VALUE,
    ASSUMED_DENSITY,
    ASSUMED_KINDS,
};

/* No number is negative, so a `low` of 0 leaves that end open. */
struct assumed_range {
    mpq_t low, high;
    bool has_high;
};

struct assumptions {
    struct assumed_range ranges[ASSUMED_KINDS];
};

/* Nothing is assumed. */
void assumptions_init(struct assumptions *assumptions);
void assumptions_clear(struct assumptions *assumptions);

/* Each of these four adds to what is assumed already. It fails if that leaves a range in which no
 * packable item lies, and the assumptions are then only fit to be cleared. */

/* The ends are NULL where they are open. */
bool assumptions_narrow(struct assumptions *assumptions, enum assumed kind, mpq_srcptr low,
                        mpq_srcptr high, struct error *error);
bool assumptions_intersect(struct assumptions *assumptions, const struct assumptions *others,
                           struct error *error);
/* One range, such as "size=..1/100", "density=1..100" or "value=1..". */
bool assumptions_parse(struct assumptions *assumptions, const char *text, struct error *error);
/* What assumptions_to_json gives. NULL and null assume nothing. */
bool assumptions_from_json(struct assumptions *assumptions, const json_t *object,
                           struct error *error);

bool assumptions_any(const struct assumptions *assumptions);
bool assumed_range_has(const struct assumed_range *range, mpq_srcptr number);
/* For an item's size and value in the units of the capacity, which is positive. */
bool assumptions_admit(const struct assumptions *assumptions, mpq_srcptr capacity, mpq_srcptr size,
                       mpq_srcptr value);
/* The index of the first packable item that lies outside them, or 0 if they hold. */
size_t assumptions_first_outside(const struct assumptions *assumptions,
                                 const struct instance *instance);
/* Of that item: "item 3 has density 1/2, and the scheme assumes density from 1 to 100". */
void assumptions_explain(struct buffer *text, const struct assumptions *assumptions,
                         const struct instance *instance, size_t index);

/* {"size": [null, "1/100"], "density": ["1", "100"]}, without the kinds that are left free. */
json_t *assumptions_to_json(const struct assumptions *assumptions);
/* "size at most 1/100 of the capacity, density from 1 to 100", or nothing. */
void assumptions_append(struct buffer *text, const struct assumptions *assumptions);
