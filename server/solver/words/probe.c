/* A half is some copies of up to three items. The table keeps one half for each range of residues
 * modulo the base's size. Each new half looks there for a mate that takes up its slack, which is
 * the room that copies of the base would leave empty beside it. */
#include "server/solver/words/probe.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/solver/array.h"

#include <string.h>

enum {
    WORK_OF_DRAW = 16,
    FEWEST_HALVES = 128,
    MOST_HALVES = 1 << 18,
    TABLE_GROWTH = 4,
    DRAWS_PER_HALF = 12,
    MOST_PICKS = 3,
    DRAWS_PER_CHOICE = 4,
};

struct half {
    struct word_item whole; /* as if it were one item; of size 0 where there is none */
    struct pick picks[MOST_PICKS];
};

void probe_clear(struct probe *probe)
{
    free(probe->halves);
    share_clear(&probe->share);
}

static void grow_table(struct probe *probe, const struct base *base)
{
    size_t count = probe->halves ? TABLE_GROWTH * probe->half_count : FEWEST_HALVES;
    probe->cramped = probe->halves && !meter_cover_memory(probe->meter, &probe->share,
                                                          count * sizeof *probe->halves);
    if (probe->cramped)
        return;
    free(probe->halves);
    probe->halves = array_new(count, sizeof *probe->halves);
    memset(probe->halves, 0, count * sizeof *probe->halves);
    probe->half_count = count;
    probe->range_bits = residue_range_bits(base, count);
}

static bool table_outgrown(const struct probe *probe)
{
    return !probe->halves ||
           (probe->draws > DRAWS_PER_HALF * probe->half_count && probe->half_count < MOST_HALVES &&
            probe->range_bits > 0 && !probe->cramped);
}

static uint64_t draw_below(struct probe *probe, uint64_t count)
{
    return (uint64_t)((wide)random_word(&probe->random) * count >> 64);
}

/* Each copy lowers the slack by its residue, or raises it by the base's size less that. Gives the
 * most copies before the slack wraps around. */
static uint64_t copies_within_slack(const struct word_item *item, const struct partial *partial,
                                    uint64_t base_size)
{
    return item->residue <= partial->slack
               ? partial->slack / item->residue
               : (base_size - partial->slack) / (base_size - item->residue);
}

/* Draws among four kinds of count: one copy, copies_within_slack, some number up to that, or any
 * number that fits. */
static uint64_t draw_count(struct probe *probe, const struct word_item *item,
                           const struct partial *partial, uint64_t base_size)
{
    uint64_t kind = draw_below(probe, 4);
    if (kind == 0)
        return item->size <= partial->room;
    uint64_t most = partial->room / item->size;
    if (kind < 3)
        most = least(most, copies_within_slack(item, partial, base_size));
    return kind == 1 || most == 0 ? most : 1 + draw_below(probe, most);
}

/* Halves get one item more once there have been enough draws to try each choice of fewer items a
 * few times. */
static size_t most_in_half(const struct probe *probe, size_t item_count)
{
    size_t items = 1;
    for (wide draws = (wide)DRAWS_PER_CHOICE * item_count;
         items < MOST_PICKS && draws < probe->draws; items++)
        draws *= item_count;
    return items;
}

/* Also gives the partial packing that holds just this half. */
static struct partial draw_half(struct probe *probe, const struct word_item *items,
                                size_t item_count, const struct incumbent *incumbent,
                                struct half *half)
{
    struct partial partial = incumbent->empty;
    uint64_t base_size = incumbent->base.size;
    size_t picks = 1 + draw_below(probe, most_in_half(probe, item_count));
    for (size_t i = 0; i < picks; i++) {
        const struct word_item *item = &items[draw_below(probe, item_count)];
        uint64_t count = draw_count(probe, item, &partial, base_size);
        half->picks[i] = (struct pick){item->row, count};
        partial.loss += item->loss * count;
        partial.room -= item->size * count;
        partial.slack = partial.room % base_size;
    }
    half->whole.loss = partial.loss - incumbent->empty.loss;
    half->whole.size = incumbent->empty.room - partial.room;
    half->whole.residue = half->whole.size % base_size;
    return partial;
}

static void try_pair(struct incumbent *incumbent, const struct partial *partial,
                     const struct half *drawn, const struct half *mate)
{
    if (mate->whole.size > partial->room)
        return;
    struct partial both = partial_with(partial, &mate->whole, &incumbent->base);
    if (!incumbent_beaten_by(incumbent, &both))
        return;
    incumbent_replace(incumbent, &both);
    for (size_t i = 0; i < COUNT_OF(drawn->picks); i++) {
        incumbent_pick(incumbent, drawn->picks[i].row, drawn->picks[i].count);
        incumbent_pick(incumbent, mate->picks[i].row, mate->picks[i].count);
    }
}

static void keep(struct probe *probe, const struct half *half)
{
    const struct word_item *new = &half->whole;
    struct half *place = &probe->halves[new->residue >> probe->range_bits];
    const struct word_item *old = &place->whole;
    if (old->size == 0 || new->loss < old->loss || (new->loss == old->loss &&new->size < old->size))
        *place = *half;
}

uint64_t probe_run(struct probe *probe, const struct word_item *items, size_t item_count,
                   struct incumbent *incumbent, uint64_t work)
{
    uint64_t done = 0;
    for (; done + WORK_OF_DRAW <= work && item_count > 0 && !incumbent_proven(incumbent);
         done += WORK_OF_DRAW) {
        if (table_outgrown(probe))
            grow_table(probe, &incumbent->base);
        probe->draws++;
        struct half half = {0};
        struct partial partial = draw_half(probe, items, item_count, incumbent, &half);
        if (half.whole.size == 0 || partial.loss >= incumbent->ceiling)
            continue;
        try_pair(incumbent, &partial, &half, &probe->halves[partial.slack >> probe->range_bits]);
        keep(probe, &half);
    }
    return done;
}
