/* Losses are exact here. The break item is the densest that the greedy packing leaves out. With its
 * size W and value P, an item loses size * P - value * W, and a unit of room left empty loses P. */
#include "server/solver/zero_one/divisibility.h"

#include "common/base/least.h"
#include "common/instance/quantity.h"

enum {
    WORK_PER_POINT = 6,
};

struct point {
    uint64_t size; /* modulo the period */
    wide loss;
};

/* The lattice of the points (size, loss) that (period, 0) and the step span. */
struct lattice {
    uint64_t period;
    struct point step;
};

static uint64_t times(wide a, uint64_t b, uint64_t period)
{
    return (uint64_t)((a >> 64 ? a % period : a) * b % period);
}

/* Extends the lattice by a point. Euclid's algorithm on the losses leaves a point that loses
 * nothing, whose size is a period too. */
static void include(struct lattice *lattice, struct point point)
{
    while (point.loss > 0) {
        if (lattice->step.loss > 0) {
            wide steps = point.loss / lattice->step.loss;
            point.loss -= steps * lattice->step.loss;
            point.size = minus_modulo(point.size, times(steps, lattice->step.size, lattice->period),
                                      lattice->period);
        }
        if (point.loss > 0) {
            struct point step = lattice->step;
            lattice->step = point;
            point = step;
        }
    }
    if (point.size > 0) {
        lattice->period = word_gcd(lattice->period, point.size);
        lattice->step.size %= lattice->period;
    }
}

static struct lattice span(const struct relaxation *relaxation, struct best *best)
{
    const struct word_instance *instance = relaxation->instance;
    const struct greedy *greedy = &relaxation->greedy;
    struct lattice lattice = {.period = greedy->break_size};
    double target = (double)best_target(best);
    for (size_t row = 0; row < instance->count; row++) {
        if (!relaxation_leaves_open(relaxation, row, target))
            continue;
        wide par = (wide)instance->sizes[row] * greedy->break_value;
        wide worth = (wide)instance->values[row] * greedy->break_size;
        uint64_t size = instance->sizes[row] % lattice.period;
        include(&lattice, par >= worth
                              ? (struct point){size, par - worth}
                              : (struct point){minus_modulo(0, size, lattice.period), worth - par});
        best->work += WORK_PER_POINT;
        /* The lattice now has every pair of a whole size and a whole value, and cannot grow. */
        if (lattice.step.loss <= greedy->break_size &&
            lattice.step.loss * lattice.period == greedy->break_size)
            break;
    }
    return lattice;
}

/* This many steps change the slack by this much. The slack is the room modulo the period. */
struct move {
    uint64_t steps, change;
};

static void add_moves(struct move *move, uint64_t count, struct move opposite)
{
    move->steps += count * opposite.steps;
    move->change -= count * opposite.change;
}

/* Makes `down` the shortest move that lowers the slack without passing 0, if any does. These are
 * the intermediate fractions of Euclid's algorithm. */
static bool find_move(struct move *down, struct move *up, uint64_t slack)
{
    while (down->change > slack) {
        add_moves(up, (up->change - 1) / down->change, *down);
        uint64_t needed = (down->change - slack - 1) / up->change + 1;
        uint64_t most = down->change / up->change;
        add_moves(down, least(needed, most), *up);
    }
    return down->change > 0;
}

/* More steps lose more, so only those counts matter that leave less slack than all before them.
 * They come in a few arithmetic progressions, and along each the loss is linear. */
static wide least_loss(const struct lattice *lattice, uint64_t room, uint64_t price)
{
    struct move down = {1, lattice->step.size}, up = {0, lattice->period};
    uint64_t slack = room % lattice->period;
    wide loss = (wide)slack * price;
    while (find_move(&down, &up, slack)) {
        wide saved = (wide)down.change * price;
        /* Later moves are longer and save less. */
        if (lattice->step.loss > saved / down.steps)
            break;
        loss -= slack / down.change * (saved - down.steps * lattice->step.loss);
        slack %= down.change;
    }
    return loss;
}

void divisibility_bound(const struct relaxation *relaxation, struct best *best)
{
    const struct greedy *greedy = &relaxation->greedy;
    struct lattice lattice = span(relaxation, best);
    wide loss = least_loss(&lattice, greedy->room, greedy->break_value);
    wide fraction = ((wide)greedy->room * greedy->break_value - loss) / greedy->break_size;
    best_bound(best, relaxation->gain + (int64_t)fraction);
}
