/* A decoder cannot be suspended at a coin, so each outcome is a run from the start. The runs walk
 * the tree depth first, tails before heads, and the sums move up as subtrees are finished. */
#include "server/analysis/expect/expect.h"

#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/analysis/expect/trace.h"

#include <inttypes.h>

enum {
    REPEATS = 24,
    WORK_FOR_REPEATS = 200000,
    LEAST_WORK_OF_A_REPEAT = 1000, /* as a plug-in takes a new process for each */
};

struct coin {
    mpq_t probability;
    bool heads;
    mpq_t after_tails;          /* the expected gain there, once the walk has turned to heads */
    uint64_t work, fingerprint; /* of a run up to this coin */
};

struct walk {
    const struct expect_setup *setup;
    struct expectation *result;

    struct coin *path;
    size_t length, allocated;
    uint64_t work_owed; /* of playing up to each coin of the path again, for its heads */
    uint64_t work_on_repeats;

    /* Of the current run. */
    struct trace trace;
    size_t depth;
    mpq_t gain;
};

void expectation_init(struct expectation *expectation)
{
    *expectation = (struct expectation){.exact = true};
    mpq_inits(expectation->gain, expectation->worst_gain, NULL);
}

void expectation_clear(struct expectation *expectation)
{
    mpq_clears(expectation->gain, expectation->worst_gain, NULL);
    packing_clear(&expectation->worst_packing);
    free(expectation->broken_rule);
}

static const char *name_of(const struct walk *walk)
{
    return algorithm_scheme(walk->setup->algorithm)->name;
}

static bool fail_as_unrepeatable(const struct walk *walk, struct error *error)
{
    return error_set(error, ERROR_ILLEGAL,
                     "%s: the decoder plays differently on the same items, advice and coins; it "
                     "must keep nothing from run to run, and take all randomness from its flips",
                     name_of(walk));
}

static bool check_work(const struct walk *walk, uint64_t current_run, struct error *error)
{
    if (walk->result->work + walk->work_owed + current_run <= walk->setup->max_work)
        return true;
    uint64_t outcomes = walk->result->outcomes + 1;
    for (size_t depth = 0; depth < walk->length; depth++)
        outcomes += !walk->path[depth].heads;
    return error_set(error, ERROR_TOO_LARGE,
                     "the coin tree of %s is too large: it has at least %" PRIu64
                     " outcomes, and playing them passes the limit of %" PRIu64 " steps",
                     name_of(walk), outcomes, walk->setup->max_work);
}

static void push_coin(struct walk *walk, mpq_srcptr probability)
{
    walk->path = memory_grow(walk->path, &walk->allocated, walk->length + 1, sizeof *walk->path);
    struct coin *coin = &walk->path[walk->length++];
    *coin = (struct coin){.work = walk->trace.work, .fingerprint = walk->trace.fingerprint};
    mpq_inits(coin->probability, coin->after_tails, NULL);
    mpq_set(coin->probability, probability);
    walk->work_owed += coin->work;
}

static void pop_coin(struct walk *walk)
{
    struct coin *coin = &walk->path[--walk->length];
    mpq_clears(coin->probability, coin->after_tails, NULL);
}

static bool flip(void *flipper, mpq_srcptr probability, bool rational, bool *heads,
                 struct error *error)
{
    struct walk *walk = flipper;
    trace_coin(&walk->trace, probability);
    walk->result->exact = walk->result->exact && rational;
    if (walk->depth == walk->length) {
        push_coin(walk, probability);
        if (!check_work(walk, walk->trace.work, error))
            return false;
    }
    const struct coin *coin = &walk->path[walk->depth++];
    *heads = coin->heads;
    return coin->fingerprint == walk->trace.fingerprint || fail_as_unrepeatable(walk, error);
}

/* The knapsack is about to be cleared, so its packing is taken and not copied. */
static void keep_if_worst(struct expectation *result, struct knapsack *knapsack)
{
    if (result->outcomes > 0 && mpq_cmp(knapsack->gain, result->worst_gain) >= 0)
        return;
    mpq_set(result->worst_gain, knapsack->gain);
    packing_clear(&result->worst_packing);
    result->worst_packing = knapsack->packing;
    knapsack->packing = (struct packing){0};
}

/* Plays one run, whose coins fall as the path says. Further coins show tails, and join the path. */
static bool play(struct walk *walk, struct error *error)
{
    const struct expect_setup *setup = walk->setup;
    struct referee referee;
    referee_init(&referee, setup->instance, algorithm_rules(setup->algorithm), setup->tape);
    walk->trace = trace_start(&referee);
    walk->depth = 0;
    struct player_setup player = {
        .algorithm = setup->algorithm,
        .capacity = instance_capacity(setup->instance),
        .transport = &walk->trace.transport,
        .flip = flip,
        .flipper = walk,
    };
    size_t counted_by_player;
    bool ok = player_run(&player, &counted_by_player, error);
    mpq_set(walk->gain, referee.knapsack.gain);
    keep_if_worst(walk->result, &referee.knapsack);
    if (referee.advice_bits > walk->result->most_advice_bits)
        walk->result->most_advice_bits = referee.advice_bits;
    if (referee.broken_rule && !walk->result->broken_rule)
        walk->result->broken_rule = memory_copy_string(referee.broken_rule);
    referee_clear(&referee);
    return ok && (walk->depth == walk->length || fail_as_unrepeatable(walk, error));
}

static bool repeat(struct walk *walk, struct error *error)
{
    uint64_t fingerprint = walk->trace.fingerprint;
    for (int round = 0; round < REPEATS && walk->work_on_repeats < WORK_FOR_REPEATS; round++) {
        if (!play(walk, error))
            return false;
        if (walk->trace.fingerprint != fingerprint)
            return fail_as_unrepeatable(walk, error);
        walk->work_on_repeats += LEAST_WORK_OF_A_REPEAT + walk->trace.work;
    }
    return true;
}

static bool visit_outcome(struct walk *walk, struct error *error)
{
    struct expectation *result = walk->result;
    bool ok = play(walk, error) && (!walk->setup->repeat || repeat(walk, error));
    result->work += walk->trace.work;
    result->outcomes++;
    if (walk->length > result->most_coin_flips)
        result->most_coin_flips = walk->length;
    return ok;
}

/* Finds the last coin of the path that shows tails, and turns it to heads. On the way back to it,
 * `gain` becomes the expected gain of each finished subtree. False if all show heads, and `gain` is
 * then that of the whole tree. */
static bool move_to_next_outcome(struct walk *walk)
{
    for (; walk->length > 0; pop_coin(walk)) {
        struct coin *coin = &walk->path[walk->length - 1];
        if (!coin->heads) {
            coin->heads = true;
            mpq_swap(coin->after_tails, walk->gain);
            walk->work_owed -= coin->work;
            return true;
        }
        mpq_sub(walk->gain, walk->gain, coin->after_tails);
        mpq_mul(walk->gain, walk->gain, coin->probability);
        mpq_add(walk->gain, walk->gain, coin->after_tails);
        walk->result->work += number_bytes(walk->gain) / sizeof(mp_limb_t);
    }
    return false;
}

bool expect(const struct expect_setup *setup, struct expectation *expectation, struct error *error)
{
    struct walk walk = {.setup = setup, .result = expectation};
    mpq_init(walk.gain);
    bool ok = visit_outcome(&walk, error);
    while (ok && move_to_next_outcome(&walk))
        ok = check_work(&walk, 0, error) && visit_outcome(&walk, error);
    mpq_swap(expectation->gain, walk.gain);

    while (walk.length > 0)
        pop_coin(&walk);
    free(walk.path);
    mpq_clear(walk.gain);
    return ok;
}
