#include "server/game/local.h"

#include "common/game/encoder.h"
#include "common/game/free_items.h"
#include "common/instance/number.h"

bool local_encode(const struct algorithm *algorithm, const struct instance *instance,
                  const struct solution *solution, struct tape *tape, struct error *error)
{
    RATIONALS(free_worth, optimum, upper_bound);
    struct knowledge knowledge = {instance, &solution->packing, optimum, upper_bound};
    SCOPED(packing_clear) struct packing rest = {0};
    if (instance_next_free_item(instance, 0)) {
        rest = free_items_omit(instance, &solution->packing, free_worth);
        knowledge.packing = &rest;
    }
    mpq_sub(optimum, solution->optimum, free_worth);
    mpq_sub(upper_bound, solution->upper_bound, free_worth);
    return encoder_run(algorithm, &knowledge, tape, error);
}

static bool next(struct transport *self, const struct move *move, struct item *item,
                 struct error *error)
{
    struct referee *referee = ((struct local_transport *)self)->referee;
    if (!referee_next(referee, move, error))
        return false;
    item_load(item, referee->instance, referee_current(referee));
    return true;
}

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    return referee_advice(((struct local_transport *)self)->referee, offset, count, bits, error);
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    return referee_finish(((struct local_transport *)self)->referee, move, error);
}

struct local_transport local_transport(struct referee *referee)
{
    return (struct local_transport){.transport = {.next = next, .advice = advice, .finish = finish},
                                    .referee = referee};
}

bool local_play(struct referee *referee, struct player_setup setup, struct error *error)
{
    struct local_transport local = local_transport(referee);
    setup.capacity = instance_capacity(referee->instance);
    setup.transport = &local.transport;
    size_t advice_bits;
    return player_run(&setup, &advice_bits, error);
}
