/* The instances are numbered from 0, the shorter first. Threads try them in batches, and record the
 * batches in their order, so that what is recorded does not depend on who was faster. */
#include "server/analysis/audit/exhaustive.h"

#include "common/base/least.h"
#include "common/base/lock.h"
#include "common/game/algorithm_new.h"
#include "common/system/machine.h"

#include <inttypes.h>
#include <sched.h>

enum {
    BATCH = 128,
    /* For an instance of a small grid, on average. */
    MOST_STEPS = 200,
    MOST_STEPS_OF_A_PLUGIN = 40,
    STEPS_OF_NEW_PROCESSES = 2000,
};

static const uint64_t most_instances = 1000000000000000;

struct coverage {
    struct examiner *examiner;
    const struct audit_options *options; /* NULL for a small grid */
    struct registry *registry;           /* likewise */
    uint64_t grid, first, sizes;         /* the sizes are first/grid, (first + 1)/grid, ... */
    uint64_t total, most_work;

    pthread_mutex_t lock; /* over the rest, and the examiner */
    pthread_cond_t turn;
    uint64_t taken, recorded, work;
    uint64_t length;        /* up to which all instances are recorded */
    uint64_t end_of_length; /* the number after the last instance of the length in hand */
    bool stopped;
    size_t next_core;
    struct error error; /* of a thread that did not get to work */
};

static void load_instance(struct candidate *candidate, const struct coverage *coverage,
                          uint64_t number)
{
    const struct domain *domain = &coverage->examiner->audit->domain;
    candidate_reset(candidate);
    mpq_set(candidate->capacity, domain->capacity);
    for (number++; number-- > 0; number /= coverage->sizes) {
        struct run *run = candidate_append(candidate);
        number_set_fraction(run->share, coverage->first + number % coverage->sizes, coverage->grid);
        mpq_set(run->density, domain->density);
    }
}

/* The number of multiples of 1/grid up to this share. `divide` is a division of GMP. */
static uint64_t multiples(mpq_srcptr share, uint64_t grid,
                          void divide(mpz_ptr, mpz_srcptr, mpz_srcptr))
{
    INTEGERS(count);
    mpz_mul_ui(count, mpq_numref(share), grid);
    divide(count, count, mpq_denref(share));
    return mpz_get_ui(count);
}

/* The total saturates just past `most_instances`. */
static void start(struct coverage *coverage, struct examiner *examiner, uint64_t grid,
                  uint64_t length)
{
    *coverage = (struct coverage){.examiner = examiner,
                                  .grid = grid,
                                  .lock = PTHREAD_MUTEX_INITIALIZER,
                                  .turn = PTHREAD_COND_INITIALIZER};
    const struct domain *domain = &examiner->audit->domain;
    coverage->first =
        mpq_sgn(domain->least_share) ? multiples(domain->least_share, grid, mpz_cdiv_q) : 1;
    coverage->sizes = multiples(domain->largest_share, grid, mpz_fdiv_q) + 1 - coverage->first;
    coverage->end_of_length = coverage->sizes;
    for (; length > 0 && coverage->sizes > 0; length--)
        coverage->total = coverage->total < most_instances / coverage->sizes
                              ? (coverage->total + 1) * coverage->sizes
                              : most_instances + 1;
}

static void record(struct coverage *coverage, const struct trial *trial)
{
    examiner_record(coverage->examiner, trial);
    if (trial->finding != FINDING_MEASURED) {
        coverage->stopped = true;
        return;
    }
    coverage->work += trial->work + (coverage->examiner->runner.fresh ? STEPS_OF_NEW_PROCESSES : 0);
    if (++coverage->recorded < coverage->end_of_length)
        return;
    struct audit *audit = coverage->examiner->audit;
    audit->covered_count += coverage->length++ == 0;
    audit->covered[audit->covered_count - 1] =
        (struct covered_grid){coverage->grid, coverage->length, coverage->recorded};
    coverage->end_of_length = (coverage->end_of_length + 1) * coverage->sizes;
    coverage->stopped = coverage->most_work && coverage->work / coverage->recorded >
                                                   coverage->most_work / coverage->end_of_length;
}

/* No batch spans two lengths, so that no work is lost if the grid is given up after one. Call it
 * with the lock held, which it lets go while the scheme plays. */
static void try_batch(struct coverage *coverage, struct trial_runner *runner, struct trial *trials)
{
    uint64_t from = coverage->taken, end = coverage->end_of_length;
    while (end <= from)
        end = (end + 1) * coverage->sizes;
    size_t count = least(BATCH, end - from), tried = 0;
    coverage->taken += count;
    pthread_mutex_unlock(&coverage->lock);
    do {
        load_instance(&trials[tried].candidate, coverage, from + tried);
        trial_run(&trials[tried], runner);
    } while (trials[tried++].finding == FINDING_MEASURED && tried < count);

    pthread_mutex_lock(&coverage->lock);
    while (coverage->recorded < from && !coverage->stopped)
        pthread_cond_wait(&coverage->turn, &coverage->lock);
    for (size_t i = 0; i < tried && !coverage->stopped; i++)
        record(coverage, &trials[i]);
    const struct audit_options *options = coverage->options;
    if (options && options->progress)
        options->progress(options->context, coverage->recorded, coverage->total);
    pthread_cond_broadcast(&coverage->turn);
}

static void try_batches(struct coverage *coverage, struct trial_runner *runner)
{
    struct trial *trials = memory_new(BATCH, sizeof *trials);
    for (size_t i = 0; i < BATCH; i++)
        trial_init(&trials[i]);
    LOCKED(&coverage->lock);
    while (!coverage->stopped && coverage->taken < coverage->total)
        try_batch(coverage, runner, trials);
    for (size_t i = 0; i < BATCH; i++)
        trial_clear(&trials[i]);
    free(trials);
}

/* Where sizes must be small, the grids are finer in proportion. A grid is given up as soon as its
 * pace shows that it is too much work. */
void cover_small_grids(struct examiner *examiner)
{
    static const struct covered_grid grids[AUDIT_MOST_GRIDS] = {{.grid = 20, .length = 3},
                                                                {.grid = 6, .length = 4}};
    mpq_srcptr largest = examiner->audit->domain.largest_share;
    INTEGERS(grid);
    for (size_t i = 0; i < COUNT_OF(grids) && !audit_is_settled(examiner->audit); i++) {
        mpz_mul_ui(grid, mpq_denref(largest), grids[i].grid);
        mpz_fdiv_q(grid, grid, mpq_numref(largest));
        if (mpz_cmp_ui(grid, AUDIT_FINEST_GRID) > 0)
            continue;
        struct coverage coverage;
        start(&coverage, examiner, mpz_get_ui(grid), grids[i].length);
        coverage.most_work =
            coverage.total * (examiner->runner.policy ? MOST_STEPS_OF_A_PLUGIN : MOST_STEPS);
        try_batches(&coverage, &examiner->runner);
    }
}

/* ---- On all cores ---- */

/* The same plug-ins, with processes of their own. NULL on error. */
static struct algorithm *load_again(struct registry *registry, const struct coverage *coverage,
                                    struct error *error)
{
    const struct algorithm *algorithm = coverage->examiner->runner.algorithm;
    *registry_policy(registry) = *registry_policy(coverage->registry);
    const struct plugin *plugin;
    for (size_t i = 0; (plugin = registry_plugin(coverage->registry, i)); i++)
        if (!registry_load(registry, (const char *[]){plugin_path(plugin), NULL}, error))
            return NULL;
    json_auto_t *params = algorithm_params_to_json(algorithm);
    return registry_algorithm_new(registry, algorithm_scheme(algorithm)->name,
                                  variant_name(algorithm_variant(algorithm)), params, error);
}

static void take_core(struct coverage *coverage)
{
    LOCKED(&coverage->lock);
    coverage->next_core = keep_to_core(coverage->next_core);
}

/* Only one thread may reuse a plug-in's processes, so each loads it for itself. */
static void *work(void *context)
{
    struct coverage *coverage = context;
    struct trial_runner runner = coverage->examiner->runner;
    struct registry *registry = registry_new();
    struct algorithm *own = NULL;
    struct error error;
    if (runner.policy) {
        take_core(coverage);
        runner.policy = registry_policy(registry);
        runner.algorithm = own = load_again(registry, coverage, &error);
    }
    if (runner.algorithm) {
        try_batches(coverage, &runner);
    } else {
        LOCKED(&coverage->lock);
        coverage->error = error;
    }
    algorithm_free(own);
    registry_free(registry);
    return NULL;
}

bool cover_chosen_grid(struct examiner *examiner, struct registry *registry,
                       const struct audit_options *options, struct error *error)
{
    struct coverage coverage;
    start(&coverage, examiner, options->grid, options->length);
    if (coverage.sizes == 0)
        return error_set(error, ERROR_INPUT,
                         "no multiple of 1/%" PRIu64 " lies inside the assumptions", options->grid);
    if (coverage.total > most_instances)
        return error_set(error, ERROR_TOO_LARGE,
                         "this grid has over 10^15 instances; lower --grid or --length");
    coverage.options = options;
    coverage.registry = registry;
    coverage.next_core = (size_t)sched_getcpu();
    error_format(&coverage.error, ERROR_FAILED, "cannot start a thread");

    size_t wanted = least(machine_cores(), 1 + coverage.total / BATCH), count = 0;
    SCOPED_MEMORY pthread_t *threads = memory_new(wanted, sizeof *threads);
    while (count < wanted && pthread_create(&threads[count], NULL, work, &coverage) == 0)
        count++;
    while (count > 0)
        pthread_join(threads[--count], NULL);
    examiner->audit->grid_unfinished = coverage.recorded < coverage.total;
    /* One thread that gets to work is enough. */
    if (coverage.taken == 0)
        *error = coverage.error;
    return coverage.taken > 0;
}
