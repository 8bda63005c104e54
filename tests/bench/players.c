/* Load from the client's own code: players on threads of their own, each with a connection and a
 * run open before any starts. Usage: players URL INSTANCE PLAYERS RUNS_EACH. They play one-bit, and
 * a JSON line gives the runs finished, their round trips, and the time that the steps took. */
#include "client/oracle/operator.h"
#include "client/play/remote_run.h"
#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/game/algorithm_new.h"
#include "common/game/player.h"
#include "common/plugin/registry.h"
#include "common/wire/wire.h"

#include <pthread.h>

struct load {
    struct endpoint endpoint;
    const char *instance;
    struct algorithm *algorithm;
    size_t runs_each;
    pthread_barrier_t all_seated;

    pthread_mutex_t lock;
    double *step_seconds;
    size_t steps, steps_allocated;
    size_t finished, round_trips;
};

struct timed {
    struct remote_run run;
    struct transport untimed;
    struct load *load;
};

static bool timed_next(struct transport *self, const struct move *move, struct item *item,
                       struct error *error)
{
    struct timed *timed = (struct timed *)self;
    struct load *load = timed->load;
    double start = clock_now();
    bool ok = timed->untimed.next(self, move, item, error);
    double seconds = clock_now() - start;
    pthread_mutex_lock(&load->lock);
    load->step_seconds =
        memory_grow(load->step_seconds, &load->steps_allocated, load->steps + 1, sizeof(double));
    load->step_seconds[load->steps++] = seconds;
    pthread_mutex_unlock(&load->lock);
    return ok;
}

static bool play(struct load *load, struct http *http, const json_t *opened, struct error *error)
{
    struct timed timed = {.load = load};
    struct remote_run *run = &timed.run;
    bool ok = remote_run_init(run, http, wire_text_at(opened, "ticket"), error);
    timed.untimed = run->transport;
    run->transport.next = timed_next;

    RATIONALS(capacity);
    size_t bits;
    struct player_setup setup = {
        .algorithm = load->algorithm, .capacity = capacity, .transport = &run->transport};
    ok = ok && wire_get_number(run->briefing, "capacity", capacity, error) &&
         player_run(&setup, &bits, error);
    pthread_mutex_lock(&load->lock);
    load->finished += json_is_true(json_object_get(run->report, "within_guarantee"));
    load->round_trips += wire_count_at(run->report, "round_trips");
    pthread_mutex_unlock(&load->lock);
    remote_run_clear(run);
    return ok;
}

static void *player(void *argument)
{
    struct load *load = argument;
    struct error error;
    struct http *http = http_new(&load->endpoint, &error);
    bool ok = true;
    for (size_t run = 0; ok && run < load->runs_each; run++) {
        json_t *opened =
            http ? operator_open_run(http, load->instance,
                                     operator_order_new(load->algorithm, 0, "lockstep"), &error)
                 : NULL;
        if (run == 0)
            pthread_barrier_wait(&load->all_seated);
        ok = opened && play(load, http, opened, &error);
        json_decref(opened);
    }
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    http_free(http);
    return NULL;
}

static int compare_seconds(const void *one, const void *other)
{
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

static void summarize(struct load *load)
{
    double total = 0;
    for (size_t i = 0; i < load->steps; i++)
        total += load->step_seconds[i];
    qsort(load->step_seconds, load->steps, sizeof(double), compare_seconds);
    printf("{\"finished\": %zu, \"round_trips\": %zu, \"mean\": %g, \"p99\": %g}\n", load->finished,
           load->round_trips, total / (double)load->steps,
           load->step_seconds[load->steps * 99 / 100]);
}

int main(int argc, char **argv)
{
    if (argc != 5)
        return EXIT_FAILURE;
    struct error error;
    struct registry *registry = registry_new();
    unsigned players = (unsigned)strtoul(argv[3], NULL, 10);
    struct load load = {.endpoint = {.url = argv[1], .timeout = 60},
                        .instance = argv[2],
                        .algorithm =
                            registry_algorithm_new(registry, "one-bit", NULL, NULL, &error),
                        .runs_each = strtoul(argv[4], NULL, 10),
                        .lock = PTHREAD_MUTEX_INITIALIZER};
    curl_global_init(CURL_GLOBAL_DEFAULT);
    pthread_barrier_init(&load.all_seated, NULL, players);
    pthread_t *threads = memory_new(players, sizeof *threads);
    for (unsigned i = 0; i < players; i++)
        if (pthread_create(&threads[i], NULL, player, &load) != 0)
            abort();
    for (unsigned i = 0; i < players; i++)
        pthread_join(threads[i], NULL);
    if (load.steps > 0)
        summarize(&load);
    free(threads);
    free(load.step_seconds);
    algorithm_free(load.algorithm);
    registry_free(registry);
    return load.finished == players * load.runs_each ? EXIT_SUCCESS : EXIT_FAILURE;
}
