#include "common/game/encoder.h"

#include "common/game/context.h"
#include "common/instance/item.h"

struct akp_oracle {
    const akp_scheme *scheme;
    const struct knowledge *knowledge;
    struct tape *tape;
    akp_context *context;
    struct item item;
    akp_item view;
};

static void encode(akp_context *context, void *argument)
{
    akp_oracle *oracle = argument;
    oracle->context = context;
    oracle->scheme->encode(context, oracle);
    if (oracle->scheme->claims_only && akp_written(oracle) > 0)
        akp_fail(context, "the encoder writes advice, so set the scheme's claims_only to false");
}

bool encoder_run(const struct algorithm *algorithm, const struct knowledge *knowledge,
                 struct tape *tape, struct error *error)
{
    akp_oracle oracle = {
        .scheme = algorithm_scheme(algorithm), .knowledge = knowledge, .tape = tape};
    if (!oracle.scheme->encode)
        return true;
    item_init(&oracle.item);
    bool ok =
        context_call(algorithm, instance_capacity(knowledge->instance), encode, &oracle, error);
    item_clear(&oracle.item);
    return ok;
}

akp_context *oracle_context(akp_oracle *oracle)
{
    return oracle->context;
}

const struct instance *oracle_instance(akp_oracle *oracle)
{
    return oracle->knowledge->instance;
}

struct tape *oracle_tape(akp_oracle *oracle)
{
    return oracle->tape;
}

size_t akp_item_count(akp_oracle *oracle)
{
    return instance_count(oracle->knowledge->instance);
}

const akp_item *akp_item_at(akp_oracle *oracle, size_t index)
{
    if (index < 1 || index > akp_item_count(oracle))
        akp_fail(oracle->context, "the encoder asks for item %zu, but indices run from 1 to %zu",
                 index, akp_item_count(oracle));
    if (!instance_packable(oracle->knowledge->instance, index))
        return NULL;
    item_load(&oracle->item, oracle->knowledge->instance, index);
    oracle->view = (akp_item){index, oracle->item.size, oracle->item.value};
    return &oracle->view;
}

bool akp_is_simple(akp_oracle *oracle)
{
    return instance_is_simple(oracle->knowledge->instance);
}

mpq_srcptr akp_optimum(akp_oracle *oracle)
{
    return oracle->knowledge->optimum;
}

mpq_srcptr akp_upper_bound(akp_oracle *oracle)
{
    return oracle->knowledge->upper_bound;
}

size_t akp_packing_length(akp_oracle *oracle)
{
    return oracle->knowledge->packing->length;
}

static const struct packing_entry *entry_at(akp_oracle *oracle, size_t entry)
{
    if (entry >= akp_packing_length(oracle))
        akp_fail(oracle->context, "the encoder asks for entry %zu of a packing of length %zu",
                 entry, akp_packing_length(oracle));
    return &oracle->knowledge->packing->entries[entry];
}

size_t akp_packing_index(akp_oracle *oracle, size_t entry)
{
    return entry_at(oracle, entry)->index;
}

mpz_srcptr akp_packing_count(akp_oracle *oracle, size_t entry)
{
    return entry_at(oracle, entry)->count;
}

size_t akp_written(akp_oracle *oracle)
{
    return oracle->tape->bits.length;
}

void akp_rewind(akp_oracle *oracle, size_t mark)
{
    if (mark > akp_written(oracle))
        akp_fail(oracle->context, "the encoder rewinds to bit %zu, but has written only %zu", mark,
                 akp_written(oracle));
    tape_truncate(oracle->tape, mark);
}

void akp_claim_ratio(akp_oracle *oracle, mpq_srcptr ratio)
{
    mpq_ptr admitted = ratio ? akp_rational(oracle->context) : NULL;
    if (ratio)
        context_admit_ratio(oracle->context, admitted, ratio);
    tape_claim_ratio(oracle->tape, admitted);
}

/* Every reader of JSON can hold the largest bound, and no run reads nearly as many bits. */
void akp_claim_bits(akp_oracle *oracle, uint64_t bits)
{
    static const uint64_t largest = (UINT64_C(1) << 53) - 1;
    oracle->tape->claim.has_bits = true;
    oracle->tape->claim.bits = bits < largest ? bits : largest;
}
