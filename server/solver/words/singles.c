/* An item's residue is its size modulo the base's. Copies of the base fill the knapsack exactly
 * once the residues of the other items add up to the capacity's. So a table by residue tells at one
 * look which item, or pair of items, would complete a partial packing. */
#include "server/solver/words/singles.h"

#include "common/base/least.h"
#include "common/base/memory.h"

enum {
    MOST_ITEMS = 1 << 13,
    CELLS_PER_ITEM = 4,
    /* A triple starts with a few copies of one item, and each start takes a look for every item. */
    MOST_STARTS = 512,
    MOST_COPIES = 4,
    LOOKS_PER_WORK = 3,
    /* The table of pairs stays in the processor's cache. */
    MOST_PAIR_CELLS = 1 << 14,
    MOST_PAIRS = 1 << 16,
};

/* One item or two, and the residue of their size. */
struct entry {
    uint64_t residue;
    const struct word_item *first, *second;
};

/* A cell has one of the entries in its range of residues, or is zeroed. */
struct table {
    struct entry *cells;
    unsigned range_bits;
};

static struct table table_new(const struct base *base, size_t most_cells)
{
    unsigned bits = residue_range_bits(base, most_cells);
    return (struct table){memory_new(((base->size - 1) >> bits) + 1, sizeof(struct entry)), bits};
}

/* False if they do not fit. */
static bool add_pair(struct partial *partial, const struct word_item *first,
                     const struct word_item *second, const struct base *base)
{
    if ((wide)first->size + second->size > partial->room)
        return false;
    *partial = partial_with(partial, first, base);
    *partial = partial_with(partial, second, base);
    return true;
}

/* True if the partial packing with two more items has become the incumbent. The caller must then
 * name the items of the partial packing. */
static bool improves(struct incumbent *incumbent, struct partial partial,
                     const struct word_item *first, const struct word_item *second)
{
    if (!first || !add_pair(&partial, first, second, &incumbent->base) ||
        !incumbent_beaten_by(incumbent, &partial))
        return false;
    incumbent_replace(incumbent, &partial);
    incumbent_pick(incumbent, first->row, 1);
    incumbent_pick(incumbent, second->row, 1);
    return true;
}

/* Starts with copies of one item, and tries each of the list as the second. Gives its looks. */
static size_t complete(struct incumbent *incumbent, struct table table,
                       const struct word_item *item, uint64_t copies, const struct entry *list,
                       size_t count)
{
    const struct base base = incumbent->base;
    struct partial start = incumbent->empty;
    if ((wide)copies * item->size > start.room)
        return 0;
    for (uint64_t copy = 0; copy < copies; copy++)
        start = partial_with(&start, item, &base);
    if (start.loss >= incumbent->ceiling || incumbent_proven(incumbent))
        return 0;
    uint64_t most_slack =
        (uint64_t)wide_min((incumbent->ceiling - start.loss) / base.value, base.size);
    for (const struct entry *second = list; second < list + count; second++) {
        uint64_t slack = minus_modulo(start.slack, second->residue, base.size);
        const struct entry *third = &table.cells[slack >> table.range_bits];
        if (slack - third->residue <= most_slack &&
            improves(incumbent, start, third->first, second->first))
            incumbent_pick(incumbent, item->row, copies);
    }
    return count;
}

uint64_t try_triples(const struct pool *pool, struct incumbent *incumbent, wide limit)
{
    size_t most = least(pool->count, MOST_ITEMS), count = 0;
    SCOPED_MEMORY struct entry *list = memory_resize(NULL, most, sizeof *list);
    for (size_t i = 0; i < pool->count && count < most; i++)
        if (pool->items[i].least_loss < wide_to_double(limit))
            list[count++] = (struct entry){pool->items[i].residue, .first = &pool->items[i]};
    struct table table = table_new(&incumbent->base, CELLS_PER_ITEM * (count ? count : 1));
    for (size_t i = count; i-- > 0;) /* backwards, so that a cell keeps its earliest item */
        table.cells[list[i].residue >> table.range_bits] = list[i];
    /* The start with no copies comes first, since its packings have fewer distinct items. */
    uint64_t looks = count > 0 ? complete(incumbent, table, list->first, 0, list, count) : 0;
    for (size_t start = 0; start < least(MOST_STARTS, MOST_COPIES * count); start++) {
        size_t place = start % count, copies = start / count + 1, from = copies == 1 ? place : 0;
        looks += complete(incumbent, table, list[place].first, copies, list + from, count - from);
    }
    free(table.cells);
    return looks / LOOKS_PER_WORK;
}

uint64_t try_quadruples(const struct core *core)
{
    struct incumbent *incumbent = core->incumbent;
    const struct base base = incumbent->base;
    struct table table = table_new(&base, MOST_PAIR_CELLS);
    uint64_t tried = 0;
    /* By rising distance in the core, so that even a few pairs have items from all parts of it. */
    for (size_t apart = 0;
         apart < core->count && tried < MOST_PAIRS && !incumbent_proven(incumbent); apart++) {
        for (size_t place = apart; place < core->count && tried < MOST_PAIRS; place++) {
            const struct word_item *first = &core->items[place - apart],
                                   *second = &core->items[place];
            struct partial partial = incumbent->empty;
            tried++;
            if (!add_pair(&partial, first, second, &base))
                continue;
            if (partial.loss >= core_limit(core))
                break; /* later pairs lose more */
            const struct entry *mate = &table.cells[partial.slack >> table.range_bits];
            if ((wide)(partial.slack - mate->residue) * base.value < incumbent->ceiling &&
                improves(incumbent, partial, mate->first, mate->second)) {
                incumbent_pick(incumbent, first->row, 1);
                incumbent_pick(incumbent, second->row, 1);
            }
            uint64_t residue = minus_modulo(incumbent->empty.slack, partial.slack, base.size);
            table.cells[residue >> table.range_bits] = (struct entry){residue, first, second};
        }
    }
    free(table.cells);
    return tried;
}
