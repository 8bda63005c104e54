/* An item's lone gain is what it gains when it fills the room on its own. A record is an item whose
 * lone gain is above 0 and above that of all items watched before it.
 *
 * Items in random order set about ln i records by the i-th, so a record's number takes log log i
 * bits where its index takes log i. Whatever lone gain an item has, a record had it no later. */
#pragma once

#include <advicekp.h>

struct gain_records {
    size_t count;
    mpq_ptr best; /* the lone gain of the last record */
    mpz_ptr copies;
};

struct gain_records gain_records_none(akp_context *context);
void gain_records_forget(struct gain_records *records);
/* Watches one more item. True if it is a record. */
bool gain_records_watch(struct gain_records *records, const akp_item *item, mpq_srcptr room);

/* The ratio of a scheme that packs only the last record; best_item.c has the reason. */
bool sylvester_sum_rounded_up(akp_context *context, mpq_ptr ratio);
/* Its ratio on a simple instance: a size of at most 1/2 fills more than 2/3 alone, and without one
 * the optimum is a single item. */
void claim_three_halves_if_simple(akp_context *context, akp_oracle *oracle);
