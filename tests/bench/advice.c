/* The advice bits of the schemes with ratio 1 + epsilon, and the time that compact takes to encode.
 * Usage: advice MOST_ITEMS [FOLDER], where the folder holds optima.tsv. */
#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/game/algorithm_new.h"
#include "common/plugin/registry.h"
#include "server/analysis/generate/sample.h"
#include "server/formats/read.h"
#include "server/game/local.h"
#include "server/solver/solver.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    EPSILONS = 3,
    GENERATED_ITEMS = 10000,
    SEEDS = 5,
    NAME_WIDTH = 32,
};

enum scheme {
    NEAR_OPTIMAL,
    SPARSE,
    COMPACT,
    SCHEMES,
};

static const char *const scheme_names[SCHEMES] = {"near-optimal", "sparse", "compact"};
static const char *const epsilons[EPSILONS] = {"0.1", "0.01", "0.001"};
static const char *const order_names[] = {"random", "rising", "falling"};
static const struct solver_options limits = {.time_limit = 10};

struct bench {
    struct algorithm *algorithms[EPSILONS][SCHEMES];
    struct error error;
};

struct row {
    size_t bits[EPSILONS][SCHEMES];
    size_t most_seen; /* items shown to a decoder in one run */
};

static void check(const struct bench *bench, bool ok)
{
    if (ok)
        return;
    fprintf(stderr, "bench-advice: %s\n", bench->error.message);
    exit(EXIT_FAILURE);
}

static struct algorithm *with_epsilon_new(struct bench *bench, const char *name,
                                          const char *epsilon)
{
    struct registry *registry = registry_new();
    json_t *params = json_pack("{s:s}", "epsilon", epsilon);
    struct algorithm *algorithm =
        registry_algorithm_new(registry, name, NULL, params, &bench->error);
    check(bench, algorithm);
    json_decref(params);
    registry_free(registry);
    return algorithm;
}

/* ---- Bits ---- */

/* Gives the bits that the referee counted. */
static size_t play(struct bench *bench, const struct algorithm *algorithm,
                   const struct instance *instance, const struct solution *solution, size_t *seen)
{
    struct tape tape = {0};
    check(bench, local_encode(algorithm, instance, solution, &tape, &bench->error));
    struct referee referee;
    referee_init(&referee, instance, variant_rules(VARIANT_UNBOUNDED), &tape);
    struct player_setup setup = {.algorithm = algorithm};
    check(bench, local_play(&referee, setup, &bench->error));
    size_t bits = referee.advice_bits;
    *seen = referee_items_seen(&referee);
    referee_clear(&referee);
    tape_clear(&tape);
    return bits;
}

static void add_row(struct row *sum, const struct row *row)
{
    for (size_t e = 0; e < EPSILONS; e++)
        for (size_t s = 0; s < SCHEMES; s++)
            sum->bits[e][s] += row->bits[e][s];
    if (row->most_seen > sum->most_seen)
        sum->most_seen = row->most_seen;
}

/* Frees the instance. */
static void add_instance(struct bench *bench, struct row *sum, struct instance *instance)
{
    check(bench, instance);
    struct solution *solution = solve(instance, &limits);
    for (size_t e = 0; e < EPSILONS; e++)
        for (size_t s = 0; s < SCHEMES; s++) {
            struct row row = {0};
            row.bits[e][s] =
                play(bench, bench->algorithms[e][s], instance, solution, &row.most_seen);
            add_row(sum, &row);
        }
    solution_free(solution);
    instance_free(instance);
}

static void print_head(void)
{
    printf("%-*s", NAME_WIDTH, "near-optimal, sparse, compact at");
    for (size_t e = 0; e < EPSILONS; e++)
        printf("%21s", epsilons[e]);
    printf("%12s\n", "most seen");
}

static void print_row(const char *name, const struct row *row)
{
    printf("%-*s", NAME_WIDTH, name);
    for (size_t e = 0; e < EPSILONS; e++)
        for (size_t s = 0; s < SCHEMES; s++)
            printf("%*zu", s == 0 ? 9 : 6, row->bits[e][s]);
    printf("%12zu\n", row->most_seen);
}

static void print_total(const struct row *total)
{
    print_row("total", total);
    printf("%-*s", NAME_WIDTH, "share of near-optimal's");
    for (size_t e = 0; e < EPSILONS; e++)
        for (size_t s = 0; s < SCHEMES; s++)
            printf("%*.3f", s == 0 ? 9 : 6,
                   (double)total->bits[e][s] / (double)total->bits[e][NEAR_OPTIMAL]);
    printf("\n\n");
}

static void compare_on_files(struct bench *bench, const char *folder)
{
    struct buffer path = {0};
    buffer_printf(&path, "%s/optima.tsv", folder);
    FILE *table = fopen(path.data, "r");
    check(bench,
          table || error_set(&bench->error, ERROR_INPUT, "%s: %s", path.data, strerror(errno)));
    printf("Advice bits on the files of optima.tsv\n");
    print_head();
    struct row total = {0};
    char *line = NULL;
    for (size_t allocated = 0, number = 0; getline(&line, &allocated, table) > 0; number++) {
        if (number == 0)
            continue;
        line[strcspn(line, "\t")] = '\0';
        buffer_set_length(&path, 0);
        buffer_printf(&path, "%s/%s", folder, line);
        struct row row = {0};
        struct reading reading;
        struct instance *instance = NULL;
        if (reading_load(&reading, &(struct read_options){.name = path.data}, &bench->error)) {
            instance = reading.instances[0];
            reading.instances[0] = NULL;
        }
        reading_clear(&reading);
        add_instance(bench, &row, instance);
        print_row(line, &row);
        add_row(&total, &row);
    }
    print_total(&total);
    free(line);
    fclose(table);
    buffer_clear(&path);
}

static void compare_on_families(struct bench *bench, enum order order)
{
    printf("Advice bits on %d generated items in %s order, summed over seeds 1 to %d\n",
           GENERATED_ITEMS, order_names[order], SEEDS);
    print_head();
    struct row total = {0};
    for (const struct distribution *family = distributions; family->name; family++) {
        struct row row = {0};
        for (uint64_t seed = 1; seed <= SEEDS; seed++)
            add_instance(bench, &row,
                         sample_new(family, GENERATED_ITEMS, seed, order, &bench->error));
        print_row(family->name, &row);
        add_row(&total, &row);
    }
    print_total(&total);
}

/* ---- Time ---- */

/* The mean over as many encodings as fit into 50 ms, and at least one. */
static double encoding_seconds(struct bench *bench, const struct algorithm *algorithm,
                               const struct instance *instance, const struct solution *solution)
{
    double start = clock_now(), seconds, rounds = 0;
    do {
        struct tape tape = {0};
        check(bench, local_encode(algorithm, instance, solution, &tape, &bench->error));
        tape_clear(&tape);
        rounds++;
    } while ((seconds = clock_now() - start) < 0.05);
    return seconds / rounds;
}

static void time_family(struct bench *bench, const char *name, enum order order, size_t most_items)
{
    for (size_t items = 10; items <= most_items; items *= items < 100000 ? 100 : 10) {
        struct instance *instance =
            sample_new(distribution_find(name), items, 1, order, &bench->error);
        check(bench, instance);
        struct solution *solution = solve(instance, &limits);
        printf("%-16s%-8s%8zu", name, order_names[order], items);
        for (size_t e = 0; e < EPSILONS; e++)
            printf("%14.3f", 1e3 * encoding_seconds(bench, bench->algorithms[e][COMPACT], instance,
                                                    solution));
        printf("\n");
        solution_free(solution);
        instance_free(instance);
    }
}

int main(int argc, char **argv)
{
    struct bench bench;
    check(&bench, argc > 1 || error_set(&bench.error, ERROR_INPUT, "give the most items to time"));
    for (size_t e = 0; e < EPSILONS; e++)
        for (size_t s = 0; s < SCHEMES; s++)
            bench.algorithms[e][s] = with_epsilon_new(&bench, scheme_names[s], epsilons[e]);
    if (argc > 2)
        compare_on_files(&bench, argv[2]);
    for (enum order order = ORDER_RANDOM; order <= ORDER_FALLING; order++)
        compare_on_families(&bench, order);

    size_t most_items = strtoull(argv[1], NULL, 10);
    printf("Milliseconds that compact takes to encode, at the same three epsilons\n");
    time_family(&bench, "uniform-general", ORDER_RANDOM, most_items);
    /* The worst case: the good items come last, and nearly every item before them is a record. */
    time_family(&bench, "breq", ORDER_RISING, most_items);
    for (size_t e = 0; e < EPSILONS; e++)
        for (size_t s = 0; s < SCHEMES; s++)
            algorithm_free(bench.algorithms[e][s]);
    return EXIT_SUCCESS;
}
