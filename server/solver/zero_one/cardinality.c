/* A side's bound is a convex function of the price of an item. The greedy packing for the values
 * less that price gives a tangent, and the next price is where two tangents meet. */
#include "server/solver/zero_one/cardinality.h"

#include "common/base/memory.h"
#include "server/solver/zero_one/keys.h"

enum {
    MOST_TRIALS = 40,
    WORK_PER_ROW = 3,
    /* Values are scaled up to about this many bits, so that whole prices are fine enough. */
    VALUE_BITS = 36,
};

struct pricing {
    const struct relaxation *plain;
    struct best *best;
    struct rows rows;
    struct word_instance charged; /* the open rows' room, and their values less the price */
    uint64_t *values;
    uint32_t *order;
    int64_t settled_gain; /* of the packed rows that are not open */
    size_t packed_count;  /* of the open rows */
    double scale, top_value;
    bool *packed; /* for the next trial */
};

/* At the price x for an item, the bound is at least gain + x * spare. The two are equal at `price`.
 */
struct tangent {
    double price, gain, spare;
};

static struct tangent tangent_of(const struct relaxation *relaxation)
{
    const struct greedy *greedy = &relaxation->greedy;
    double part = greedy->break_value ? (double)greedy->room / (double)greedy->break_size : 0;
    double value = relaxation->per_size * (double)greedy->break_size + relaxation->per_item;
    return (struct tangent){relaxation->per_item, (double)relaxation->gain + part * value,
                            (double)relaxation->spare - part};
}

static struct relaxation relax_at(struct pricing *pricing, double price, size_t limit)
{
    const uint64_t *values = pricing->plain->instance->values;
    const struct rows *rows = &pricing->rows;
    int64_t scale = (int64_t)pricing->scale, charge = (int64_t)(price * pricing->scale);
    size_t count = 0;
    for (size_t place = 0; place < rows->count; place++) {
        uint32_t row = rows->list[place];
        int64_t value = (int64_t)values[row] * scale - charge;
        pricing->values[row] = (uint64_t)value;
        pricing->packed[row] = false;
        pricing->order[count] = row;
        count += value > 0;
    }
    struct greedy greedy = greedy_pack(&pricing->charged, pricing->order, count, pricing->packed);
    struct relaxation relaxation = {
        .instance = pricing->plain->instance,
        .rows = *rows,
        .packed = pricing->packed,
        .greedy = greedy,
        .gain = pricing->settled_gain,
        .spare = (int64_t)limit - (int64_t)greedy.count,
        .per_size = (double)greedy.break_value / (double)greedy.break_size / pricing->scale,
        .per_item = (double)charge / pricing->scale,
    };
    for (size_t i = 0; i < greedy.count; i++)
        relaxation.gain += (int64_t)values[pricing->order[i]];
    relaxation_set_bound(&relaxation);
    return relaxation;
}

static bool *copy_of_packed(const struct relaxation *relaxation)
{
    size_t count = relaxation->instance->count;
    return memcpy(memory_resize(NULL, count, sizeof(bool)), relaxation->packed, count);
}

/* Keeps the relaxation at this price if it is the side's best. */
static struct tangent try_price(struct pricing *pricing, struct relaxation *side, double price,
                                size_t limit)
{
    struct relaxation trial = relax_at(pricing, price, limit);
    if (trial.bound < side->bound) {
        pricing->packed = side->packed;
        *side = trial;
    }
    return tangent_of(&trial);
}

/* Improves the side. Its best price lies between those of the two tangents. */
static void descend(struct pricing *pricing, struct relaxation *side, struct tangent low,
                    struct tangent high, size_t limit)
{
    for (int trial = 0; trial < MOST_TRIALS && low.spare < 0 && high.spare >= 0; trial++) {
        double price = (low.gain - high.gain) / (high.spare - low.spare);
        double hoped = low.gain + price * low.spare, target = (double)best_target(pricing->best);
        if (side->bound < target || side->bound - hoped < 2 * side->margin + 0.01 ||
            !(price > low.price && price < high.price) ||
            !best_spend(pricing->best, WORK_PER_ROW * pricing->rows.count))
            return;
        struct tangent tangent = try_price(pricing, side, price, limit);
        if (tangent.spare < 0)
            low = tangent;
        else
            high = tangent;
    }
}

static struct relaxation relax_side(struct pricing *pricing, bool more)
{
    size_t limit = pricing->packed_count + more;
    struct relaxation side = *pricing->plain;
    side.rows = pricing->rows;
    side.packed = copy_of_packed(&side);
    side.spare = more;
    struct tangent plain = tangent_of(&side);
    if (more) {
        /* With so large a reward for each item, the smallest are packed. */
        double reward = ldexp(1, RELAXATION_BITS - 1) / pricing->scale;
        descend(pricing, &side, try_price(pricing, &side, -reward, limit), plain, limit);
    } else {
        struct tangent empty = {pricing->top_value, (double)pricing->settled_gain, (double)limit};
        descend(pricing, &side, plain, empty, limit);
    }
    return side;
}

static void gather(struct pricing *pricing)
{
    const struct relaxation *plain = pricing->plain;
    const struct word_instance *instance = plain->instance;
    double target =
        (double)best_least_better(pricing->best); /* the sides must hold for all later passes */
    for (size_t row = 0; row < instance->count; row++) {
        if (!relaxation_leaves_open(plain, row, target))
            continue;
        pricing->rows.list[pricing->rows.count++] = (uint32_t)row;
        if ((double)instance->values[row] > pricing->top_value)
            pricing->top_value = (double)instance->values[row];
        pricing->charged.capacity += plain->packed[row] * instance->sizes[row];
        pricing->settled_gain -= plain->packed[row] * (int64_t)instance->values[row];
        pricing->packed_count += plain->packed[row];
    }
    pricing->scale = fmax(1, ldexp(1, VALUE_BITS - ilogb(pricing->top_value)));
}

void cardinality_init(struct cardinality *cardinality, const struct relaxation *plain,
                      struct best *best)
{
    size_t count = plain->instance->count;
    SCOPED_MEMORY uint64_t *values = memory_resize(NULL, count, sizeof *values);
    struct pricing pricing = {
        .plain = plain,
        .best = best,
        .rows = {.list = memory_resize(NULL, count, sizeof(uint32_t))},
        .charged = {plain->instance->sizes, values, count, plain->greedy.room, false},
        .values = values,
        .order = memory_resize(NULL, count, sizeof(uint32_t)),
        .settled_gain = plain->gain,
        .top_value = 1,
        .packed = copy_of_packed(plain),
    };
    gather(&pricing);
    cardinality->rows = pricing.rows;
    cardinality->fewer = relax_side(&pricing, false);
    cardinality->more = relax_side(&pricing, true);
    best_bound(best, (int64_t)fmax(0, fmax(cardinality->fewer.bound, cardinality->more.bound)));
    free(pricing.packed);
    free(pricing.order);
}

void cardinality_clear(struct cardinality *cardinality)
{
    relaxation_clear(&cardinality->fewer);
    relaxation_clear(&cardinality->more);
    free(cardinality->rows.list);
}

/* The open rows by size. Those from `first` to before `end` are packed. */
struct window {
    const struct word_instance *instance;
    uint64_t *keys;
    size_t count, first, end;
    int64_t room, gain;
};

static int64_t size_at(const struct window *window, size_t place)
{
    return (int64_t)window->instance->sizes[(uint32_t)window->keys[place]];
}

static int64_t value_at(const struct window *window, size_t place)
{
    return (int64_t)window->instance->values[(uint32_t)window->keys[place]];
}

/* Lists the open rows and takes them out. Gives how many of them the side would have packed. */
static int64_t list_open_rows(struct window *window, const struct relaxation *side, double target)
{
    int64_t wanted = side->spare;
    for (size_t place = 0; place < side->rows.count; place++) {
        size_t row = row_at(&side->rows, place);
        if (!relaxation_leaves_open(side, row, target))
            continue;
        window->keys[window->count++] = key_of((double)side->instance->sizes[row], row);
        window->room += side->packed[row] * size_at(window, window->count - 1);
        window->gain -= side->packed[row] * value_at(window, window->count - 1);
        wanted += side->packed[row];
    }
    return wanted;
}

static bool exchange_fits(const struct window *window, size_t out, size_t in)
{
    return in < window->count && size_at(window, in) - size_at(window, out) <= window->room;
}

/* Packs the smallest rows, and moves the window up for as long as it fits. False if not even the
 * smallest fit. */
static bool slide(struct window *window, size_t width)
{
    for (; window->end < width; window->end++) {
        if ((window->room -= size_at(window, window->end)) < 0)
            return false;
        window->gain += value_at(window, window->end);
    }
    for (; exchange_fits(window, window->first, window->end); window->first++, window->end++) {
        window->room -= size_at(window, window->end) - size_at(window, window->first);
        window->gain += value_at(window, window->end) - value_at(window, window->first);
    }
    return true;
}

/* Tries each packed row with the largest later one that fits in its place. */
static void exchange(struct window *window)
{
    size_t best_out = 0, best_in = 0;
    int64_t most = 0;
    for (size_t out = window->first, in = window->end; out < window->end; out++) {
        while (exchange_fits(window, out, in + 1))
            in++;
        if (exchange_fits(window, out, in) && value_at(window, in) - value_at(window, out) > most) {
            most = value_at(window, in) - value_at(window, out);
            best_out = out;
            best_in = in;
        }
    }
    uint64_t key = window->keys[best_out];
    window->keys[best_out] = window->keys[best_in];
    window->keys[best_in] = key;
    window->gain += most;
}

static void offer(const struct window *window, const struct relaxation *side, struct best *best)
{
    if (window->gain <= best->gain)
        return;
    best_replace(best, side->packed, window->gain);
    for (size_t place = 0; place < window->count; place++)
        best->packed[(uint32_t)window->keys[place]] = place >= window->first && place < window->end;
}

void cardinality_pack_window(const struct relaxation *side, double target, struct best *best)
{
    struct window window = {
        .instance = side->instance,
        .keys = memory_resize(NULL, side->rows.count, sizeof *window.keys),
        .room = (int64_t)side->greedy.room,
        .gain = side->gain,
    };
    int64_t width = list_open_rows(&window, side, target);
    if (width > 0 && (size_t)width <= window.count &&
        best_spend(best, WORK_PER_SORTED * window.count)) {
        keys_sort_least(window.keys, window.count, window.count, &(struct random){window.count});
        if (slide(&window, (size_t)width)) {
            exchange(&window);
            offer(&window, side, best);
        }
    }
    free(window.keys);
}
