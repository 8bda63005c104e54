/* The memory that JSON takes, for the budget. Each is an estimate from above. */
#pragma once

#include "common/instance/packing.h"

#include <jansson.h>

enum {
    /* An entry of a packing, or another small object, as a document and as text. */
    WIRE_ENTRY_BYTES = 1 << 10,
};

/* What a number longer than a word adds to WIRE_ENTRY_BYTES. */
size_t wire_integer_bytes(mpz_srcptr integer);
size_t wire_packing_bytes(const struct packing *packing);
size_t wire_bytes(const json_t *document);
/* What parsing this text would take. */
size_t wire_parsed_bytes(const char *text, size_t length);
