#include "server/analysis/audit/behaviour.h"

#include "common/base/least.h"
#include "common/base/random.h"

enum {
    /* Only the first runs that anyone packs are told apart, or each long instance would be new. */
    TOLD_APART = 5,
};

static uint64_t mix(uint64_t hash, uint64_t word)
{
    return random_word(&(struct random){hash ^ word});
}

/* 0, 1, 2 up to 7, 8 up to 63, ... */
static uint64_t magnitude(uint64_t count)
{
    uint64_t result = least(count, 2);
    for (; count >= 8; count /= 8)
        result++;
    return result;
}

/* Adds up the copies of the entries from `*entry` to the item `end`, and moves past them. */
static uint64_t take_copies(const struct packing *packing, size_t *entry, size_t end)
{
    uint64_t copies = 0;
    for (; *entry < packing->length && packing->entries[*entry].index <= end; ++*entry) {
        mpz_srcptr count = packing->entries[*entry].count;
        copies += mpz_fits_uint_p(count) ? mpz_get_ui(count) : UINT32_MAX;
    }
    return copies;
}

/* The set of the fields' names, with the value of each single bit. */
static uint64_t hash_fields(const struct tape *tape)
{
    uint64_t set = 0;
    for (size_t i = 0; i < tape->field_count; i++) {
        const struct field *field = &tape->fields[i];
        uint64_t hash = field->bits == 1 && mpq_sgn(field->value) == 0;
        for (const char *letter = field->name; letter && *letter; letter++)
            hash = mix(hash, (unsigned char)*letter);
        set |= UINT64_C(1) << mix(hash, 0) % 64;
    }
    return set;
}

uint64_t observe_behaviour(struct candidate *candidate, const struct packing *optimal,
                           const struct tape *tape, const struct expectation *expectation)
{
    uint64_t hash = mix(hash_fields(tape), magnitude(expectation->outcomes));
    size_t end = 0, optimal_entry = 0, packed_entry = 0, held = 0;
    double load = 0;
    for (size_t place = 0; place < candidate->length; place++) {
        struct run *run = &candidate->runs[place];
        end += run->count;
        run->optimal = take_copies(optimal, &optimal_entry, end);
        run->packed = take_copies(&expectation->worst_packing, &packed_entry, end);
        load += (double)run->packed * mpq_get_d(run->share) * (run->count > 1);
        if (run->optimal + run->packed > 0 && held++ < TOLD_APART)
            hash = mix(mix(hash, least(run->optimal, 2)),
                       run->packed > 0 ? 1 + (run->packed != run->optimal) : 0);
    }
    hash = mix(hash, end > CANDIDATE_SHORT ? (uint64_t)(8 * load) : 0);
    return mix(mix(hash, magnitude(held)), magnitude(end));
}
