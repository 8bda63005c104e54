/* Two subsets of some numbers whose sums are close. The pigeonhole principle says that they exist,
 * and this finds them by meeting in the middle. */
#pragma once

#include <advicekp.h>

enum {
    /* The search takes about 3^(count/2) steps, and at this count up to 150 MB. */
    MOST_NUMBERS = 28,
};

/* Two disjoint subsets, as masks, and the sum of the first less that of the second. */
struct difference {
    int64_t gap;
    uint32_t plus, minus;
};

/* Memory that one search leaves to the next. It starts with the context alone. */
struct subset_search {
    akp_context *context;
    struct difference *lists[MOST_NUMBERS + 1];
};

/* The closest two subsets, not both empty, of 1 to MOST_NUMBERS numbers that sum to at most 2^62.
 * It leaves out the later numbers once the earlier ones give a gap within `enough`. */
struct difference closest_subsets(struct subset_search *search, const int64_t *numbers,
                                  size_t count, int64_t enough);
