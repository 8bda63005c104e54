#include "server/analysis/bound/random_bits/memo.h"

#include "common/base/least.h"
#include "common/base/memory.h"

enum {
    FIRST_SLOTS = 256,
    PROBES = 8,
    SLOTS_PER_STATE = 4, /* while the table may grow */
};

struct state {
    size_t node;
    struct tally tally;
    struct known known;
};

struct memo {
    struct state **slots;
    size_t size, most, used;
};

struct memo *memo_new(size_t most)
{
    struct memo *memo = memory_new(1, sizeof *memo);
    size_t size = least(most, FIRST_SLOTS);
    *memo = (struct memo){memory_new(size, sizeof(struct state *)), size, most, 0};
    return memo;
}

static void state_free(struct state *state)
{
    if (!state)
        return;
    tally_clear(&state->tally);
    mpz_clears(state->known.lower, state->known.upper, NULL);
    free(state);
}

void memo_free(struct memo *memo)
{
    for (size_t i = 0; i < memo->size; i++)
        state_free(memo->slots[i]);
    free(memo->slots);
    free(memo);
}

static uint64_t stir(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

static bool holds(const struct state *state, size_t node, const struct tally *tally)
{
    return state && state->node == node && tally_equal(&state->tally, tally);
}

/* The slot that has the state, else a free one, else the one to take over. A state that is lost
 * can cost a long search, so a few slots are tried. */
static struct state **slot_of(const struct memo *memo, size_t node, const struct tally *tally)
{
    uint64_t hash = stir(0, node);
    for (size_t i = 0; i < tally->length; i++)
        hash = stir(stir(hash, tally->entries[i].position), tally->entries[i].knapsacks);
    for (size_t probe = 0; probe < PROBES; probe++) {
        struct state **slot = &memo->slots[(hash + probe) % memo->size];
        if (!*slot || holds(*slot, node, tally))
            return slot;
    }
    return &memo->slots[hash % memo->size];
}

const struct known *memo_find(const struct memo *memo, size_t node, const struct tally *tally)
{
    const struct state *state = *slot_of(memo, node, tally);
    return holds(state, node, tally) ? &state->known : NULL;
}

static void grow(struct memo *memo)
{
    struct memo old = *memo;
    memo->size = least(2 * old.size, old.most);
    memo->slots = memory_new(memo->size, sizeof(struct state *));
    for (size_t i = 0; i < old.size; i++) {
        if (!old.slots[i])
            continue;
        struct state **slot = slot_of(memo, old.slots[i]->node, &old.slots[i]->tally);
        memo->used -= *slot != NULL;
        state_free(*slot);
        *slot = old.slots[i];
    }
    free(old.slots);
}

struct known *memo_enter(struct memo *memo, size_t node, const struct tally *tally)
{
    if (memo->size < memo->most && memo->used * SLOTS_PER_STATE > memo->size)
        grow(memo);
    struct state **slot = slot_of(memo, node, tally), *state = *slot;
    if (holds(state, node, tally))
        return &state->known;
    if (!state) {
        memo->used++;
        state = *slot = memory_new(1, sizeof *state);
        mpz_inits(state->known.lower, state->known.upper, NULL);
    }
    state->node = node;
    tally_set(&state->tally, tally);
    mpz_set_si(state->known.lower, 0);
    mpz_set_si(state->known.upper, -1);
    return &state->known;
}
