#include "server/solver/words/pool.h"

#include "common/instance/quantity.h"
#include "server/solver/array.h"
#include "server/solver/words/bound.h"

void pool_clear(struct pool *pool)
{
    free(pool->items);
}

static void try_copies(struct incumbent *incumbent, const struct word_item *item, uint64_t count)
{
    struct partial partial = {item->loss * count, incumbent->empty.room - item->size * count, 0};
    if (partial.loss >= incumbent->ceiling)
        return;
    partial.slack = partial.room % incumbent->base.size;
    if (!incumbent_beaten_by(incumbent, &partial))
        return;
    incumbent_replace(incumbent, &partial);
    incumbent_pick(incumbent, item->row, count);
}

bool pool_add(struct pool *pool, struct word_item item, struct meter *meter)
{
    if (pool->count == pool->allocated) {
        if (!meter_afford_memory(meter, array_growth(pool->allocated, sizeof item)))
            return false;
        pool->items = array_grow(pool->items, &pool->allocated, sizeof item);
    }
    pool->items[pool->count++] = item;
    return true;
}

bool pool_offer(struct pool *pool, struct incumbent *incumbent, struct word_item item,
                struct meter *meter)
{
    /* It is worth no more than the copies of the base that fit into its size. */
    if (item.loss >= (wide)item.residue * incumbent->base.value)
        return true;
    try_copies(incumbent, &item, incumbent->empty.room / item.size);
    try_copies(incumbent, &item, 1);
    return pool_add(pool, item, meter);
}

static void drop_lossy(struct pool *pool, wide ceiling)
{
    size_t kept = 0;
    for (size_t i = 0; i < pool->count; i++) {
        pool->items[kept] = pool->items[i];
        kept += pool->items[i].loss < ceiling;
    }
    pool->count = kept;
}

/* A packing's size is a multiple of the greatest common divisor of all sizes. So the capacity's
 * remainder modulo that stays empty, and is lost. */
static void give_up_odd_room(const struct pool *pool, struct incumbent *incumbent)
{
    uint64_t divisor = incumbent->base.size;
    for (size_t i = 0; i < pool->count && divisor > 1; i++)
        if (pool->items[i].residue % divisor != 0)
            divisor = word_gcd(divisor, pool->items[i].residue);
    uint64_t odd = incumbent->empty.slack % divisor;
    struct word_item filler = {
        .loss = (wide)odd * incumbent->base.value, .size = odd, .residue = odd};
    incumbent->empty = partial_with(&incumbent->empty, &filler, &incumbent->base);
}

void pool_narrow(struct pool *pool, struct incumbent *incumbent)
{
    pool->narrowed_for = incumbent->ceiling;
    drop_lossy(pool, incumbent->ceiling);
    give_up_odd_room(pool, incumbent);
    struct bound bound;
    struct slopes slopes;
    bound_init(&bound, incumbent, pool->items, pool->count);
    slopes_init(&slopes, &bound, &incumbent->base);
    for (size_t i = 0; i < pool->count; i++)
        slopes_admit(&slopes, &bound, &pool->items[i]);
    incumbent_raise_floor(incumbent,
                          incumbent->empty.loss +
                              (wide)bound_further_loss(&bound, &slopes, &incumbent->empty));
    if (incumbent_proven(incumbent))
        return;

    size_t kept = 0;
    double ceiling = wide_to_double(incumbent->ceiling);
    for (size_t i = 0; i < pool->count; i++) {
        struct word_item *item = &pool->items[kept];
        *item = pool->items[i];
        struct partial alone = partial_with(&incumbent->empty, item, &incumbent->base);
        item->least_loss =
            safely_below(wide_to_double(alone.loss) + bound_further_loss(&bound, &slopes, &alone));
        kept += item->least_loss < ceiling;
    }
    pool->count = kept;
}

size_t pool_count_below(const struct pool *pool, wide limit)
{
    size_t count = 0;
    double most = wide_to_double(limit);
    for (size_t i = 0; i < pool->count; i++)
        count += pool->items[i].least_loss < most;
    return count;
}
