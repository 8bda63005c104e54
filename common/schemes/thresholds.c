#include "common/schemes/thresholds.h"

enum {
    TERMS = 56, /* of a series in 1 - x <= 1/2; the rest is below a double's last bit */
};

/* ---- Records ---- */

struct fill_records fill_records_start(akp_context *context, akp_player *player)
{
    return (struct fill_records){
        .player = player,
        .capacity = akp_capacity(context),
        .latest = akp_rational(context),
        .before = akp_rational(context),
        .sizes = gain_records_none(context),
    };
}

/* What an item fills is what it would gain if its value were its size. */
static bool fill_records_watch(struct fill_records *records, const akp_item *item)
{
    akp_item simple = {item->index, item->size, item->size};
    if (!gain_records_watch(&records->sizes, &simple, records->capacity))
        return false;
    mpq_swap(records->before, records->latest);
    mpq_div(records->latest, records->sizes.best, records->capacity);
    return true;
}

bool fill_records_next(struct fill_records *records)
{
    for (const akp_item *item; (item = akp_next(records->player));)
        if (fill_records_watch(records, item))
            return true;
    return false;
}

void play_threshold_rule(akp_context *context, akp_player *player, threshold_test *is_reached,
                         const void *threshold)
{
    mpq_srcptr half = akp_share(context, 1, 2);
    struct fill_records records = fill_records_start(context, player);
    const akp_item *item;
    while ((item = akp_next(player)) && mpq_cmp(item->size, half) > 0)
        if (fill_records_watch(&records, item) && is_reached(threshold, &records)) {
            akp_fill(player);
            item = akp_next_within(player, half);
            break;
        }
    if (item)
        akp_fill(player);
}

/* ---- Coins for a continuous distribution ---- */

static double distance_to_one(mpq_srcptr x, mpq_ptr scratch)
{
    mpq_set_ui(scratch, 1, 1);
    mpq_sub(scratch, scratch, x);
    return mpq_get_d(scratch);
}

/* The k-th term has the factor a^(k+1) - b^(k+1), from which a - b is taken out: nothing cancels,
 * however close the two ends are. */
double integral(mpq_srcptr low, mpq_srcptr high, bool logarithm, mpq_ptr scratch)
{
    if (mpq_cmp(low, high) >= 0)
        return 0;
    double a = distance_to_one(low, scratch), b = distance_to_one(high, scratch);
    double sum = 0, coefficient = 1, power_of_b = 1, quotient = 1;
    for (int k = 1; k <= TERMS; k++) {
        sum += coefficient * quotient / k;
        power_of_b *= b;
        quotient = a * quotient + power_of_b;
        if (logarithm)
            coefficient += (k % 2 ? 1.0 : -1.0) / k;
    }
    mpq_sub(scratch, high, low);
    return sum * mpq_get_d(scratch);
}

/* The coin is for the less likely answer, whose probability a double holds best. */
bool flip_at_odds(akp_player *player, double yes, double no)
{
    if (no == 0)
        return true;
    return yes <= no ? akp_flip_real(player, yes / (yes + no))
                     : !akp_flip_real(player, no / (yes + no));
}
