/* Random instances: uniform ones, and the benchmark families of the literature. The draw uses
 * integers alone, so a seed gives the same instance on every machine. */
#pragma once

#include "common/instance/instance.h"

struct draw;

struct distribution {
    const char *name;
    /* Sets the items, in any order, and the capacity. */
    void (*fill)(struct draw *draw);
    size_t default_n;
};

/* Ends with a zeroed entry. */
extern const struct distribution distributions[];

/* NULL for an unknown name. */
const struct distribution *distribution_find(const char *name);

/* By size, then by value. A seed gives the same items in each order. */
enum order {
    ORDER_RANDOM,
    ORDER_RISING,
    ORDER_FALLING,
};

bool order_parse(enum order *order, const char *name, struct error *error);

/* An instance of n items, where n is at least 1. Gives NULL on error. */
struct instance *sample_new(const struct distribution *distribution, size_t n, uint64_t seed,
                            enum order order, struct error *error);
