#include "server/analysis/expect/trace.h"

#include "common/base/random.h"

enum {
    WORK_TO_START = 8,
    WORK_OF_A_COIN = 2,
    UNSEEN_ITEMS_PER_STEP = 16,
    TESTED_ITEMS_PER_STEP = 2,
    LIMBS_PER_STEP = 3,
    LIMB_PRODUCTS_PER_STEP = 512,
};

enum event {
    EVENT_MOVE,
    EVENT_READ,
    EVENT_COIN,
    EVENT_FINISH,
};

/* Keeping a fraction in lowest terms takes quadratic time. */
static uint64_t extra_work(mpq_srcptr number)
{
    uint64_t limbs = mpz_size(mpq_numref(number)) + mpz_size(mpq_denref(number));
    return limbs / LIMBS_PER_STEP + limbs * limbs / LIMB_PRODUCTS_PER_STEP;
}

static void note(struct trace *trace, uint64_t word)
{
    trace->fingerprint = random_word(&(struct random){trace->fingerprint ^ word});
}

static void note_integer(struct trace *trace, mpz_srcptr integer)
{
    note(trace, mpz_size(integer));
    for (size_t limb = 0; limb < mpz_size(integer); limb++)
        note(trace, mpz_getlimbn(integer, (mp_size_t)limb));
}

static void note_decision(struct trace *trace, const struct decision *decision)
{
    note(trace, decision->length);
    for (size_t i = 0; i < decision->length; i++) {
        note(trace, decision->actions[i].kind);
        note(trace, decision->actions[i].index);
        note_integer(trace, decision->actions[i].count);
    }
}

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct trace *trace = (struct trace *)self;
    const struct referee *referee = trace->local.referee;
    size_t from = referee->shown;
    if (!trace->local.transport.next(&trace->local.transport, move, item, error))
        return false;
    size_t to = item->index ? item->index : instance_count(referee->instance);
    trace->work += 1 +
                   (to - from) / (move->gain_test ? TESTED_ITEMS_PER_STEP : UNSEEN_ITEMS_PER_STEP) +
                   extra_work(referee->knapsack.room);
    if (item->index)
        trace->work += extra_work(item->size) + extra_work(item->value);
    note(trace, EVENT_MOVE);
    note_decision(trace, move->decision);
    note(trace, item->index);
    return true;
}

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    struct trace *trace = (struct trace *)self;
    trace->work += 1 + count / GMP_LIMB_BITS;
    note(trace, EVENT_READ);
    note(trace, count);
    return trace->local.transport.advice(&trace->local.transport, offset, count, bits, error);
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    struct trace *trace = (struct trace *)self;
    note(trace, EVENT_FINISH);
    note_decision(trace, move->decision);
    return trace->local.transport.finish(&trace->local.transport, move, error);
}

struct trace trace_start(struct referee *referee)
{
    return (struct trace){
        .transport = {.next = next, .advice = advice, .finish = finish},
        .local = local_transport(referee),
        .work = WORK_TO_START,
    };
}

void trace_coin(struct trace *trace, mpq_srcptr probability)
{
    trace->work += WORK_OF_A_COIN + extra_work(probability);
    note(trace, EVENT_COIN);
    note_integer(trace, mpq_numref(probability));
    note_integer(trace, mpq_denref(probability));
}
