#include "common/schemes/gain_records.h"

struct gain_records gain_records_none(akp_context *context)
{
    return (struct gain_records){.best = akp_rational(context), .copies = akp_integer(context)};
}

void gain_records_forget(struct gain_records *records)
{
    records->count = 0;
    mpq_set_ui(records->best, 0, 1);
}

bool gain_records_watch(struct gain_records *records, const akp_item *item, mpq_srcptr room)
{
    akp_copies(records->copies, room, item->size);
    if (!akp_gains_more(records->copies, item->value, records->best))
        return false;
    akp_copies(records->copies, room, item->size);
    akp_times(records->best, records->copies, item->value);
    records->count++;
    return true;
}

bool sylvester_sum_rounded_up(akp_context *context, mpq_ptr ratio)
{
    (void)context;
    mpq_set_ui(ratio, 16911, 10000);
    return true;
}

void claim_three_halves_if_simple(akp_context *context, akp_oracle *oracle)
{
    mpq_ptr ratio = akp_rational(context);
    mpq_set_ui(ratio, 3, 2);
    if (akp_is_simple(oracle))
        akp_claim_ratio(oracle, ratio);
}
