/* The endless advice tape: past what was written it reads as zeros. A zeroed tape is blank. */
#pragma once

#include "common/base/buffer.h"

#include <gmp.h>
#include <jansson.h>

/* The same for every run, so that meeting one tells a player nothing. */
enum {
    TAPE_MAX_BITS = 1 << 20,
    TAPE_MAX_READ = 1 << 16,
};

/* A label for people. No player is ever shown one. */
struct field {
    char *name;
    size_t offset, bits;
    mpq_t value;
};

/* What the encoder claims for its instance. It tells of items to come, so no player is shown it. */
struct encoder_claim {
    bool has_ratio, has_bits;
    mpq_ptr ratio; /* NULL for no bound on the ratio */
    uint64_t bits;
};

struct tape {
    struct buffer bits; /* the characters 0 and 1 */
    struct field *fields;
    size_t field_count, fields_allocated;
    struct encoder_claim claim;

    /* Not as the scheme's encoder wrote it. Nothing is claimed on such a tape, and a decoder
     * that breaks a rule stops there with what it has packed. */
    bool untrusted;
    mpq_ptr noise; /* NULL for none */
    uint64_t noise_key;
};

void tape_clear(struct tape *tape);

/* Writes `code` in `width` bits, the highest first. */
void tape_write(struct tape *tape, mpz_srcptr code, size_t width);
/* Writes bits given as text, such as "0110". */
bool tape_write_text(struct tape *tape, const char *bits, struct error *error);
/* Makes the bits from `offset` to the end a field. */
void tape_label(struct tape *tape, size_t offset, const char *name, mpq_srcptr value);
/* Drops the bits from `length` on, and the fields that reach or start there. */
void tape_truncate(struct tape *tape, size_t length);

/* Copies the ratio, which may be NULL. */
void tape_claim_ratio(struct tape *tape, mpq_srcptr ratio);

/* Inverts one bit, which may lie past what was written. The tape becomes untrusted. */
void tape_invert(struct tape *tape, size_t offset);
/* The same for each bit, with this probability and independently of the seed's coins. */
void tape_add_noise(struct tape *tape, mpq_srcptr probability, uint64_t seed);

/* Fills bits[0..count) with the characters 0 and 1. */
void tape_read(const struct tape *tape, size_t offset, size_t count, char *bits);

json_t *tape_fields_to_json(const struct tape *tape);
