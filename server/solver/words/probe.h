/* A heuristic for instances whose optima tie, where the only hard part is to fill the knapsack
 * exactly. It draws halves of packings at random, from a fixed seed, and joins two whose sizes add
 * up to the capacity modulo the base's size W (loss.h). Copies of the base fill the rest. By the
 * birthday paradox, some sqrt(W) draws give an exact fill, as a rule by three distinct items. */
#pragma once

#include "common/base/random.h"
#include "server/solver/meter.h"
#include "server/solver/words/incumbent.h"

/* To start, set the meter and zero all else. */
struct probe {
    struct meter *meter;
    struct random random;
    uint64_t draws;
    struct half *halves; /* the best of each range of residues */
    size_t half_count;
    unsigned range_bits;
    struct share share;
    bool cramped; /* a larger table would exceed the memory budget, so this one stays */
};

void probe_clear(struct probe *probe);

/* Goes on drawing for about this much work, or until the incumbent is proven. Gives the work that
 * it did. */
uint64_t probe_run(struct probe *probe, const struct word_item *items, size_t item_count,
                   struct incumbent *incumbent, uint64_t work);
