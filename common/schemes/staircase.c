/* The algorithm in the proof of Theorem 3, which is the best there is on that theorem's family.
 * The threshold is X = (n + k)/2n for a step k from 0 to n. The paper's p_k are in the proportion
 * 1 for k = 0 and 1/(n + k) above. */
#include "common/schemes/thresholds.h"

/* Adds the weights of the steps from `first` to `last`. */
static void add_weights(mpq_ptr sum, unsigned long n, unsigned long first, unsigned long last,
                        mpq_ptr scratch)
{
    for (unsigned long k = first; k <= last; k++) {
        mpq_set_ui(scratch, 1, k == 0 ? 1 : n + k);
        mpq_add(sum, sum, scratch);
    }
}

/* The highest step that an item reaches on its own. There is one, as it fills more than 1/2. */
static unsigned long step_of(mpq_srcptr filled, unsigned long n, mpz_ptr scratch)
{
    mpz_mul_ui(scratch, mpq_numref(filled), 2 * n);
    mpz_fdiv_q(scratch, scratch, mpq_denref(filled));
    return mpz_get_ui(scratch) - n;
}

static void decode(akp_context *context, akp_player *player)
{
    unsigned long n = mpz_get_ui(mpq_numref(akp_param(context, "steps")));
    mpq_ptr open = akp_rational(context); /* the weight of the steps from `lowest` up */
    mpq_ptr reached = akp_rational(context), scratch = akp_rational(context);
    mpz_ptr integer = akp_integer(context);
    unsigned long lowest = 0;
    add_weights(open, n, lowest, n, scratch);

    for (struct fill_records records = fill_records_start(context, player);
         fill_records_next(&records);) {
        unsigned long step = step_of(records.latest, n, integer);
        mpq_set_ui(reached, 0, 1);
        add_weights(reached, n, lowest, step, scratch);
        mpq_div(scratch, reached, open);
        if (akp_flip(player, scratch)) {
            akp_fill(player);
            return;
        }
        mpq_sub(open, open, reached);
        lowest = step + 1;
    }
}

/* The exact probabilities have about 0.87 n digits, and summing them takes time n². */
static const akp_parameter parameters[] = {
    {.name = "steps",
     .help = "the n of Theorem 3",
     .fallback = "10",
     .range = "[1, 10000]",
     .integer = true},
    {0},
};

const akp_scheme staircase_scheme = {
    .name = "staircase",
    .version = 1,
    .source = "Theorem 3",
    .summary = "only the first item that alone fills a random step between 1/2 and 1",
    .parameters = parameters,
    .guarantee = {.simple_only = true}, /* it claims no ratio, but is meant for these */
    .decode = decode,
};
