#include "server/solver/words/core.h"

#include "common/base/least.h"
#include "server/solver/array.h"
#include "server/solver/sort.h"

enum {
    WORK_TO_ADMIT = 4,
};

static bool loses_less(const void *left, const void *right)
{
    const struct word_item *a = left, *b = right;
    return a->loss < b->loss || (a->loss == b->loss && a->size < b->size);
}

static void choose_items(struct core *core, const struct pool *pool, struct meter *meter)
{
    if (!meter_afford_memory(meter, 2 * pool->count * sizeof(void *))) /* half of it for the sort */
        return;
    const void **chosen = array_new(pool->count, sizeof *chosen);
    size_t count = 0;
    double limit = wide_to_double(core->limit);
    for (size_t i = 0; i < pool->count; i++) {
        chosen[count] = &pool->items[i];
        count += pool->items[i].least_loss < limit;
    }
    sort_pointers(chosen, count, (struct sorting){loses_less, 1, meter});
    if (meter_afford_memory(meter, count * (sizeof *core->items + sizeof *core->prefixes)))
        core->items = array_new(count, sizeof *core->items);
    for (size_t i = 0; core->items && i < count && meter_spend_work(meter, 1); i++) {
        const struct word_item *item = chosen[i];
        /* Of items with the same loss and size, only the earliest is needed. */
        if (i == 0 || core->incumbent->exhaustive || loses_less(chosen[i - 1], item))
            core->items[core->count++] = *item;
    }
    free(chosen);
}

void core_init(struct core *core, const struct pool *pool, struct incumbent *incumbent, wide limit,
               struct meter *meter)
{
    *core = (struct core){.incumbent = incumbent, .limit = limit};
    choose_items(core, pool, meter);
    if (meter_stopped(meter))
        return;
    bound_init(&core->bound, incumbent, core->items, core->count);
    core->prefixes = array_new(core->count + 1, sizeof *core->prefixes);
    struct prefix prefix = {.least_size = UINT64_MAX};
    slopes_init(&prefix.slopes, &core->bound, &incumbent->base);
    core->prefixes[0] = prefix;
    for (size_t i = 0; i < core->count && meter_spend_work(meter, WORK_TO_ADMIT); i++) {
        const struct word_item *item = &core->items[i];
        slopes_admit(&prefix.slopes, &core->bound, item);
        prefix.least_size = least(prefix.least_size, item->size);
        core->prefixes[i + 1] = prefix;
    }
}

void core_clear(struct core *core)
{
    free(core->items);
    free(core->prefixes);
}

size_t core_affordable(const struct core *core, const struct partial *partial, size_t prefix)
{
    wide limit = core_limit(core);
    if (partial->loss >= limit || prefix == 0)
        return 0;
    wide budget = limit - partial->loss;
    if (core->items[prefix - 1].loss < budget)
        return prefix;
    size_t low = 0;
    while (low < prefix) {
        size_t middle = (low + prefix) / 2;
        if (core->items[middle].loss < budget)
            low = middle + 1;
        else
            prefix = middle;
    }
    return low;
}

size_t core_hopeless(const struct core *core, const struct partial *partial, size_t prefix)
{
    if (!core_promising(core, partial, prefix))
        return prefix;
    size_t low = 0;
    while (low + 1 < prefix) {
        size_t middle = (low + prefix) / 2;
        if (core_promising(core, partial, middle))
            prefix = middle;
        else
            low = middle;
    }
    return low;
}
