#include "server/analysis/bound/optimizer.h"

#include "common/instance/number.h"

bool optimizer_improve(struct optimizer *optimizer, mpq_srcptr share, bool strictly)
{
    struct answer *answer = NULL;
    if (!optimizer->stopped)
        optimizer->stopped =
            !optimizer->search(optimizer->context, share, strictly, &answer, optimizer->error);
    if (!answer)
        return false;
    answer_free(optimizer->best);
    optimizer->best = answer;
    return true;
}

/* Halves the gap, or its logarithm while that is wide: values may span hundreds of digits. */
static void bisect(mpq_ptr middle, mpq_srcptr low, mpq_srcptr high)
{
    mpq_div(middle, high, low);
    size_t doublings =
        mpz_sizeinbase(mpq_numref(middle), 2) - mpz_sizeinbase(mpq_denref(middle), 2);
    if (doublings >= 2) {
        mpq_mul_2exp(middle, low, doublings / 2);
    } else {
        mpq_add(middle, low, high);
        mpq_div_2exp(middle, middle, 1);
    }
}

/* Each round asks for any share above the best so far, and the search ends when there is none. It
 * must end, as there are finitely many shares. The bisection between those questions only speeds it
 * up. */
void optimizer_raise_share(struct optimizer *optimizer)
{
    RATIONALS(refuted, middle);
    mpq_set_ui(refuted, 1, 1);
    if (!optimizer_improve(optimizer, refuted, false))
        while (
            optimizer_improve(optimizer, optimizer->best ? optimizer->best->share : middle, true)) {
            bisect(middle, optimizer->best->share, refuted);
            if (!optimizer_improve(optimizer, middle, false))
                mpq_set(refuted, middle);
        }
}

/* An answer from before the time ran out may not be the best, so only the message tells of it. */
struct answer *optimizer_conclude(struct optimizer *optimizer)
{
    struct answer *best = optimizer->best;
    if (!optimizer->stopped)
        return best;
    if (best)
        error_format(optimizer->error, optimizer->error->kind,
                     "%s (best so far, strategies: %zu, ratio: about %g)",
                     optimizer->error->message, best->strategy_count,
                     1 / number_to_double(best->share));
    answer_free(best);
    return NULL;
}
