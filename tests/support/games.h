/* Whole games in one call, and the seeded instances on which schemes are tested. */
#pragma once

#include "common/base/random.h"
#include "server/game/local.h"
#include "tests/support/testing.h"

/* A built-in scheme. `params` is JSON text, such as {"epsilon": "3/10"}, or NULL. */
struct algorithm *test_algorithm_new(const char *scheme, const char *params);
/* Solved to the end. */
struct solution *test_solution_new(const struct instance *instance);

struct game {
    struct tape tape;
    struct referee referee;
};

/* Encodes and plays, and fails the test on any error. */
void game_play(struct game *game, const struct algorithm *algorithm,
               const struct instance *instance, const struct solution *solution, uint64_t seed);
void game_clear(struct game *game);

/* Up to six items, with sizes at and beside 1/3, 1/2, 2/3 and 1/k of a random capacity, and now and
 * then one that is empty or too large. */
struct instance *crowded_instance_new(struct random *random, bool simple, unsigned k);
