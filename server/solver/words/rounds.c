/* The best packing so far loses about as much as the ceiling, and a bound shows that none loses
 * less than the floor (loss.h, incumbent.h). Each round asks for a packing below a limit between
 * the two. A low limit leaves few items in question, and only those are sorted. A round that finds
 * no packing raises the floor to its limit, and the next one has a higher limit. The first round
 * that finds a packing finds the best.
 *
 * step_off.h answers a round, or depth_first.h if that has too many states. In between, probe.h and
 * singles.h seek a packing that fills the knapsack exactly, which often ends the solve early. */
#include "server/solver/words/rounds.h"

#include "common/base/least.h"
#include "common/instance/quantity.h"
#include "server/solver/words/depth_first.h"
#include "server/solver/words/probe.h"
#include "server/solver/words/singles.h"
#include "server/solver/words/step_off.h"

enum {
    /* Where the numbers were rounded, gains that agree in this many bits count as equal. */
    NOISE_BITS = 48,
    /* A pool this small is searched in one round, with no probe beforehand. */
    SMALL_POOL = 12,
    /* The pool is probed whenever it has grown to this many items times a power of four. */
    FIRST_PROBED_POOL = 512,
    PROBE_WORK_PER_TIE = 32,
    WORK_TO_NARROW = 8, /* for each item */
    /* After the first round, the probe gets only one part in this many of the work. */
    LATE_PROBE_SHARE = 16,
    /* A round looks for quadruples once it has done several times the work that this takes. */
    WORK_BEFORE_QUADRUPLES = 1 << 18,
    /* The first limit is one part in this many of the way from the floor to the ceiling. */
    FIRST_ROUND_SHARE = 64,
    CHEAP_ROUND = 8000, /* in work */
    STEEP_GROWTH = 3,
};

struct rounds {
    const struct word_instance *instance;
    const struct engines *engines;
    struct meter *meter;
    struct listener listener;
    uint64_t value_unit; /* divides every gain */
    struct incumbent incumbent;
    struct pool pool;
    struct probe probe;
    uint64_t probe_share;    /* the probe gets one part in this many of the work */
    uint64_t quadruples_due; /* in work */
};

static void report(struct rounds *rounds)
{
    struct incumbent *incumbent = &rounds->incumbent;
    if (!incumbent->changed)
        return;
    incumbent->changed = false;
    wide most = (wide)incumbent->capacity * incumbent->base.value -
                wide_min(incumbent->floor, incumbent->ceiling);
    wide units = most / incumbent->base.size / rounds->value_unit;
    rounds->listener.report(rounds->listener.context, incumbent, units * rounds->value_unit);
}

/* Counts work. This and the other functions here that give a bool tell whether to go on. */
static bool spend(struct rounds *rounds, uint64_t work)
{
    if (rounds->meter->work + work >= rounds->meter->next_check)
        report(rounds);
    return meter_spend_work(rounds->meter, work) && !incumbent_proven(&rounds->incumbent);
}

/* Draws from the core of the current round if there is one, since its items are the likeliest to be
 * in a better packing. */
static uint64_t probe(struct rounds *rounds, const struct core *core, uint64_t work)
{
    if (!rounds->engines->shortcuts)
        return 0;
    return probe_run(&rounds->probe, core ? core->items : rounds->pool.items,
                     core ? core->count : rounds->pool.count, &rounds->incumbent, work);
}

/* No limit cuts this pass short, since solve() promises the best packing of one kind of item. */
static void fill_pool(struct rounds *rounds)
{
    const struct word_instance *instance = rounds->instance;
    struct incumbent *incumbent = &rounds->incumbent;
    const struct base base = incumbent->base;
    size_t probed_at = FIRST_PROBED_POOL;
    for (size_t row = 0; row < instance->count && incumbent->ceiling > 0; row++) {
        wide loss = loss_of_row(instance, row, &base);
        if (loss >= incumbent->ceiling || !worth_packing(instance, row))
            continue;
        struct word_item item = item_of(row, instance->sizes[row], loss, &base);
        if (!pool_offer(&rounds->pool, incumbent, item, rounds->meter))
            return;
        if (rounds->pool.count == probed_at) {
            probe(rounds, NULL, WORK_OF_SLICE);
            probed_at *= 4;
        }
    }
}

/* Called after each slice of an exact engine's work, to let those that seek exact fills do theirs.
 */
static bool after_slice(void *context, const struct core *core, uint64_t work)
{
    struct rounds *rounds = context;
    if (work >= WORK_OF_SLICE)
        work += probe(rounds, core, work / rounds->probe_share);
    if (!spend(rounds, work))
        return false;
    if (meter_searched(rounds->meter) < rounds->quadruples_due || !rounds->engines->shortcuts)
        return true;
    rounds->quadruples_due = UINT64_MAX;
    return spend(rounds, try_quadruples(core));
}

static void run_round(struct rounds *rounds, wide limit)
{
    struct core core;
    struct meter *meter = rounds->meter;
    size_t held = meter->bytes;
    report(rounds);
    core_init(&core, &rounds->pool, &rounds->incumbent, limit, meter);
    core.go_on = after_slice;
    core.context = rounds;
    rounds->quadruples_due = meter_searched(meter) + WORK_BEFORE_QUADRUPLES;
    if (!meter_stopped(meter) && (step_off(&core, rounds->engines->most_states, meter) ||
                                  (spend(rounds, 0) && depth_first(&core))))
        incumbent_raise_floor(&rounds->incumbent, limit);
    core_clear(&core);
    meter_release_memory(meter, held);
}

static bool narrow(struct rounds *rounds)
{
    uint64_t work = rounds->pool.count;
    if (rounds->pool.narrowed_for != rounds->incumbent.ceiling && spend(rounds, work)) {
        pool_narrow(&rounds->pool, &rounds->incumbent);
        work *= WORK_TO_NARROW;
    }
    return spend(rounds, work);
}

/* How far above the floor the next limit lies. A limit beyond the optimum wastes work, so the steps
 * are smaller where the work of a round grows steeply. */
static wide next_width(wide covered, uint64_t work, uint64_t previous_work)
{
    bool steep = work > CHEAP_ROUND && work > STEEP_GROWTH * previous_work;
    return (steep ? covered / STEEP_GROWTH : covered) + 1;
}

static wide first_width(const struct incumbent *incumbent)
{
    return (incumbent->ceiling - incumbent->floor) / FIRST_ROUND_SHARE + 1;
}

static bool probe_for(struct rounds *rounds, uint64_t work)
{
    while (work > 0) {
        uint64_t slice = least(work, WORK_OF_SLICE);
        work -= slice;
        if (!spend(rounds, probe(rounds, NULL, slice)))
            return false;
    }
    return true;
}

/* Many items near the floor are a sign that optima tie, and then a packing often meets the floor.
 * The probe or a triple finds it in less time than sorting the items would take. The probe's
 * packings have fewer distinct items, but it is likely to succeed only if pairs outnumber residues.
 */
static void try_to_meet_floor(struct rounds *rounds)
{
    struct incumbent *incumbent = &rounds->incumbent;
    wide limit = incumbent->floor + first_width(incumbent);
    size_t tied = pool_count_below(&rounds->pool, limit);
    uint64_t work = PROBE_WORK_PER_TIE * tied;
    bool probe_first = (wide)tied * tied > incumbent->base.size;
    if (probe_for(rounds, probe_first ? work : 0) &&
        spend(rounds, try_triples(&rounds->pool, incumbent, limit)))
        probe_for(rounds, probe_first ? 0 : work);
}

static void run_rounds(struct rounds *rounds)
{
    const struct incumbent *incumbent = &rounds->incumbent;
    wide first_floor = incumbent->floor;
    wide width = first_width(incumbent);
    for (uint64_t previous_work = 0; narrow(rounds);) {
        wide rest = incumbent->ceiling - incumbent->floor;
        bool last = rounds->pool.count <= SMALL_POOL || width + width / 2 >= rest;
        uint64_t start = meter_searched(rounds->meter);
        run_round(rounds, last ? incumbent->ceiling : incumbent->floor + width);
        uint64_t work = meter_searched(rounds->meter) - start;
        width = next_width(incumbent->floor - first_floor, work, previous_work);
        previous_work = work;
        rounds->probe_share = LATE_PROBE_SHARE;
    }
}

/* The greatest common divisor of the values, and so of all gains. */
static uint64_t find_value_unit(const struct word_instance *instance, const struct base *base)
{
    uint64_t divisor = base->value;
    for (size_t row = 0; row < instance->count && divisor > 1; row++)
        if (worth_packing(instance, row) && instance->values[row] % divisor != 0)
            divisor = word_gcd(divisor, instance->values[row]);
    return divisor;
}

void solve_in_rounds(const struct word_instance *instance, struct base base,
                     const struct engines *engines, struct meter *meter, struct listener listener)
{
    struct rounds rounds = {
        .instance = instance,
        .engines = engines,
        .meter = meter,
        .listener = listener,
        .probe = {.meter = meter},
        .probe_share = 1,
        .value_unit = find_value_unit(instance, &base),
    };
    wide stride = (wide)rounds.value_unit * base.size;
    wide noise = instance->rounded ? (wide)instance->capacity * base.value >> NOISE_BITS : 0;
    incumbent_init(&rounds.incumbent, base, instance->capacity, noise > stride ? noise : stride);

    size_t held = meter->bytes;
    fill_pool(&rounds);
    if (narrow(&rounds) && rounds.pool.count > SMALL_POOL && engines->shortcuts)
        try_to_meet_floor(&rounds);
    if (spend(&rounds, 0))
        run_rounds(&rounds);
    report(&rounds);

    probe_clear(&rounds.probe);
    pool_clear(&rounds.pool);
    incumbent_clear(&rounds.incumbent);
    meter_release_memory(meter, held);
}
