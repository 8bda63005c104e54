#include "tests/support/games.h"

#include "common/plugin/registry.h"
#include "server/solver/solver.h"

struct algorithm *test_algorithm_new(const char *scheme, const char *params)
{
    struct error error;
    struct registry *registry = registry_new();
    json_t *document = json_loads(params ? params : "{}", 0, NULL);
    require(document);
    struct algorithm *algorithm = registry_algorithm_new(registry, scheme, NULL, document, &error);
    require_ok(algorithm, &error);
    json_decref(document);
    registry_free(registry);
    return algorithm;
}

struct solution *test_solution_new(const struct instance *instance)
{
    return solve(instance, &(struct solver_options){0});
}

void game_play(struct game *game, const struct algorithm *algorithm,
               const struct instance *instance, const struct solution *solution, uint64_t seed)
{
    struct error error;
    game->tape = (struct tape){0};
    require_ok(local_encode(algorithm, instance, solution, &game->tape, &error), &error);
    referee_init(&game->referee, instance, algorithm_rules(algorithm), &game->tape);
    struct player_setup setup = {.algorithm = algorithm, .seed = seed};
    require_ok(local_play(&game->referee, setup, &error), &error);
}

void game_clear(struct game *game)
{
    referee_clear(&game->referee);
    tape_clear(&game->tape);
}

/* Moves the share by 0 or by 10^-3, 10^-4 or 10^-30, to either side. */
static void nudge(mpq_ptr share, struct random *random)
{
    static const unsigned long places[] = {3, 4, 30};
    mpq_t step;
    mpq_init(step);
    mpz_set_si(mpq_numref(step), (long)random_between(random, 0, 2) - 1);
    mpz_ui_pow_ui(mpq_denref(step), 10, places[random_between(random, 0, 2)]);
    mpq_canonicalize(step);
    mpq_add(share, share, step);
    mpq_clear(step);
}

static void draw_share(mpq_ptr share, struct random *random, unsigned k)
{
    const uint64_t landmarks[][2] = {{1, 3}, {1, 2}, {2, 3}, {1, k}, {1, k}, {2, k}, {1, 1}};
    uint64_t kind = random_between(random, 0, 11);
    if (kind < COUNT_OF(landmarks)) {
        number_set_fraction(share, landmarks[kind][0], landmarks[kind][1]);
        nudge(share, random);
    } else if (kind < 9) {
        number_set_fraction(share, random_between(random, 60, 100), UINT64_C(100) * k);
    } else if (random_between(random, 0, 9) > 0) {
        number_set_fraction(share, random_between(random, 100, 1050), 1000);
    } else {
        number_set_fraction(share, 0, 1);
    }
}

struct instance *crowded_instance_new(struct random *random, bool simple, unsigned k)
{
    struct instance *instance = instance_new();
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    uint64_t numerator = random_between(random, 1, 300);
    number_set_fraction(size, numerator, random_between(random, 1, 3));
    if (random_between(random, 0, 1))
        instance_set_capacity(instance, size);

    uint64_t density = random_between(random, 1, 3) * 50;
    for (uint64_t left = random_between(random, 0, 6); left > 0; left--) {
        draw_share(size, random, k);
        mpq_mul(size, size, instance_capacity(instance));
        number_set_fraction(value, simple ? density : random_between(random, 90, 110), 100);
        mpq_mul(value, value, size);
        test_add_item(instance, size, value);
    }
    mpq_clears(size, value, NULL);
    return instance;
}
