/* Our values in jansson's trees, for the API's messages and for --json. */
#pragma once

#include "common/instance/number.h"
#include "common/instance/packing.h"

#include <jansson.h>

/* Each of these gives a new reference. */
json_t *wire_number(mpq_srcptr number);
json_t *wire_integer(mpz_srcptr integer);
json_t *wire_count(uint64_t count);
/* The nearest double, or null past the largest. */
json_t *wire_decimal(mpq_srcptr number);
/* optimum / gain as a string, which may be "inf". */
json_t *wire_ratio(mpq_srcptr optimum, mpq_srcptr gain);
json_t *wire_packing(const struct packing *packing);
/* Any bytes: those that are not UTF-8 become question marks. */
json_t *wire_text(const char *text);

/* Each of these reads a member of an object. One that is absent or null leaves the result as it
 * was; one of the wrong kind gives an error that names it. */
bool wire_get_number(const json_t *object, const char *key, mpq_ptr number, struct error *error);
bool wire_get_integer(const json_t *object, const char *key, mpz_ptr integer, struct error *error);
bool wire_get_count(const json_t *object, const char *key, uint64_t *count, struct error *error);
bool wire_get_real(const json_t *object, const char *key, double *real, struct error *error);
bool wire_get_text(const json_t *object, const char *key, const char **text, struct error *error);
bool wire_get_packing(const json_t *object, const char *key, struct packing *packing,
                      struct error *error);
/* One {index, count} of a list. It borrows from the budget, since a count such as 1e99999 is far
 * longer than its text. */
bool wire_get_entry(const json_t *entry, uint64_t *index, mpz_ptr count, struct error *error);
/* For the entries of a packing. `*previous` starts at 0, and becomes this index. */
bool wire_check_rising(uint64_t index, uint64_t *previous, struct error *error);

bool wire_has(const json_t *object, const char *key);
/* For documents of our own making: a member that is not there reads as "" or 0. */
const char *wire_text_at(const json_t *object, const char *key);
uint64_t wire_count_at(const json_t *object, const char *key);

/* Appends the document on one line. */
void wire_append(struct buffer *text, const json_t *document);
