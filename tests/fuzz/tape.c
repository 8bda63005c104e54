/* Any tape, with any small instance, through any built-in decoder. The run ends or is refused, it
 * never overfills the knapsack, and its gain is that of its packing. */
#include "tests/fuzz/fuzzing.h"

#include "common/game/algorithm_new.h"
#include "common/instance/number.h"
#include "common/schemes/builtin.h"
#include "server/game/local.h"

enum {
    MOST_ITEMS = 16,
};

struct input {
    const uint8_t *at, *end;
};

static unsigned take(struct input *input)
{
    return input->at < input->end ? *input->at++ : 0;
}

/* A small fraction, now and then made too long for two words. */
static void take_number(struct input *input, mpq_ptr number)
{
    unsigned numerator = take(input), denominator = take(input);
    mpq_set_ui(number, numerator, denominator % 128 + 1);
    mpq_canonicalize(number);
    if (denominator >= 128)
        mpq_div_2exp(number, number, take(input));
}

static struct instance *take_instance(struct input *input)
{
    struct instance *instance = instance_new();
    struct error error;
    mpq_t size, value;
    mpq_inits(size, value, NULL);
    take_number(input, size);
    instance_set_capacity(instance, size);
    for (unsigned left = take(input) % (MOST_ITEMS + 1); left > 0; left--) {
        take_number(input, size);
        take_number(input, value);
        must(instance_add_numbers(instance, size, mpq_sgn(size) ? value : size, &error));
    }
    mpq_clears(size, value, NULL);
    return instance;
}

/* NULL if a parameter is out of its range. */
static struct algorithm *take_algorithm(struct input *input)
{
    size_t count = 1;
    while (builtin_schemes[count])
        count++;
    const akp_scheme *scheme = builtin_schemes[take(input) % count];
    json_t *params = json_object();
    for (const akp_parameter *each = scheme->parameters; each && each->name; each++) {
        unsigned numerator = take(input), denominator = each->integer ? 1 : take(input) + 1;
        if (numerator)
            json_object_set_new(params, each->name, json_sprintf("%u/%u", numerator, denominator));
    }
    struct error error;
    struct algorithm *algorithm = algorithm_new(scheme, NULL, params, &error);
    json_decref(params);
    return algorithm;
}

static void take_tape(struct input *input, struct tape *tape)
{
    mpz_t bits;
    mpz_init(bits);
    size_t length = (size_t)(input->end - input->at);
    mpz_import(bits, length, 1, 1, 0, 0, input->at);
    tape_write(tape, bits, 8 * length);
    mpz_clear(bits);
}

static void check_outcome(const struct referee *referee)
{
    mpq_t used, gain, each;
    mpq_inits(used, gain, each, NULL);
    for (size_t i = 0; i < referee->knapsack.packing.length; i++) {
        const struct packing_entry *entry = &referee->knapsack.packing.entries[i];
        must(referee->knapsack.rules->copies == ANY_COPIES || mpz_cmp_ui(entry->count, 1) == 0);
        instance_size(referee->instance, entry->index, each);
        number_times(each, entry->count, each);
        mpq_add(used, used, each);
        instance_value(referee->instance, entry->index, each);
        number_times(each, entry->count, each);
        mpq_add(gain, gain, each);
    }
    must(mpq_cmp(used, instance_capacity(referee->instance)) <= 0);
    must(mpq_equal(gain, referee->knapsack.gain));
    mpq_clears(used, gain, each, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, data + size};
    struct algorithm *algorithm = take_algorithm(&input);
    if (!algorithm)
        return 0;
    struct player_setup setup = {.algorithm = algorithm, .seed = take(&input)};
    struct instance *instance = take_instance(&input);
    struct tape tape = {0};
    take_tape(&input, &tape);

    struct referee referee;
    struct error error;
    referee_init(&referee, instance, algorithm_rules(algorithm), &tape);
    must(local_play(&referee, setup, &error) || error.kind == ERROR_ILLEGAL);
    check_outcome(&referee);

    referee_clear(&referee);
    tape_clear(&tape);
    instance_free(instance);
    algorithm_free(algorithm);
    return 0;
}
