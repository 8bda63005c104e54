/* A pass runs the dynamic program (front.h) over the flips (flips.h), from the greedy packing on.
 * Most solves end early in their first pass. So each costlier aid is brought in only once the pass
 * has done about as much work as the aid takes. Each time its work has doubled, a review seeks a
 * better packing (pairing.h) and a better bound (divisibility.h, cardinality.h). A review starts a
 * new pass if it finds better prices, or sizes that lie in clusters.
 *
 * A poor packing rules out few states. So a long solve guesses that the optimum is close to the
 * bound, and makes a pass that seeks only packings as good as the guess. Such a pass is quick. If
 * it finds one, it finds the optimum. If not, it has lowered the bound, and the next guess lies
 * twice as deep. Guessing ends once it saves little work.
 *
 * If the states reach their limit, the pass first raises its guess. Failing that, it keeps the
 * states that it has and pairs them with every set of the remaining flips. */
#include "server/solver/zero_one/passes.h"

#include "server/solver/zero_one/cardinality.h"
#include "server/solver/zero_one/divisibility.h"
#include "server/solver/zero_one/pairing.h"
#include "server/solver/zero_one/trim.h"

enum {
    /* When each aid is due, as a pass's work for each row that is still open. */
    REVIEW_AFTER = 2,
    CARDINALITY_AFTER = 16,
    TRIMMING_AFTER = 64,
    FRESH_START_AFTER = 256,
    LEAST_WORK_BEFORE_REVIEW = 1024,
    LEAST_STATES_FOR_SUMS = 256,
    /* Pairing and trim_by_fitting_flips each get one part in this many of the work. */
    PAIRING_SHARE = 16,
    FITTING_SHARE = 16,
    /* The work of the next two steps for each state, if they double the states. */
    WORK_OF_TWO_STEPS = 8,
    /* One pass that meets in the middle settles this many flips, so guessing would only repeat it.
     */
    FEW_FLIPS = 50,
    /* In work. That of shorter passes is mostly their start, and tells little about its growth. */
    LONG_PASS = 20000,
};

/* The guess is that some packing gains at least top - depth. The depth is 0 until guessing starts.
 */
struct guess {
    int64_t top;
    int64_t first_gain; /* of the best packing, when guessing started */
    double depth;
    uint64_t last_work; /* of the last pass that ruled a guess out */
};

struct word_solver {
    const struct relaxation *plain, *prices;
    const struct engines *engines;
    struct best best;
    struct guess guess;
    struct cardinality cardinality;
    int64_t least_priced;   /* the prices hold for packings that gain this much */
    int64_t lattice_target; /* the target at the last divisibility_bound */
    bool clusters_sought;
    int64_t cluster_distance; /* 0 unless the sizes lie in clusters */
    size_t held;              /* the meter's bytes between passes */
};

/* One run of the dynamic program, at one set of prices and for one guess. */
struct pass {
    struct flips flips;
    struct front front;
    struct sums sums;
    uint64_t start, next_review, next_sums, next_fitting; /* in work */
};

static uint64_t work_of(const struct pass *pass)
{
    return pass->flips.best->work - pass->start;
}

static bool is_due(const struct word_solver *solver, const struct pass *pass, uint64_t work_per_row)
{
    return solver->engines->eager || work_of(pass) >= work_per_row * flips_row_count(&pass->flips);
}

/* Computes the bounds of cardinality.h. True if it has changed to the prices of the side with the
 * higher bound, which it does if they leave far fewer rows open than the plain ones. They hold for
 * every packing above the bound of the other side. */
static bool price_items(struct word_solver *solver)
{
    struct best *best = &solver->best;
    struct cardinality *sides = &solver->cardinality;
    if (!meter_afford_memory(best->meter, best->count * CARDINALITY_BYTES_PER_ROW))
        return false;
    solver->held += best->count * CARDINALITY_BYTES_PER_ROW;
    cardinality_init(sides, solver->plain, best);
    bool more = sides->more.bound > sides->fewer.bound;
    const struct relaxation *side = more ? &sides->more : &sides->fewer;
    int64_t least = (int64_t)fmax(0, more ? sides->fewer.bound : sides->more.bound) + 1;
    /* Rows are counted as open for a gain a little below the bound. At the bound itself, rounding
     * errors would decide where all items lose next to nothing. */
    double top = (double)best->upper_bound;
    top -= (solver->plain->bound - top) / 256;
    if (solver->engines->shortcuts && best_spend(best, 0))
        cardinality_pack_window(side, top, best);
    if (least > best->upper_bound ||
        (!solver->engines->eager &&
         2 * relaxation_count_open(side, top) >= relaxation_count_open(solver->plain, top)))
        return false;
    solver->prices = side;
    solver->least_priced = least;
    if (side->gain > best->gain)
        best_replace(best, side->packed, side->gain);
    return true;
}

static bool find_clusters(struct word_solver *solver, struct pass *pass)
{
    if (solver->clusters_sought)
        return false;
    solver->clusters_sought = true;
    solver->cluster_distance = flips_find_clusters(&pass->flips);
    return solver->cluster_distance > 0;
}

/* Starts guessing, unless the bound is so close to the best packing that a guess would save little.
 */
static bool start_guessing(struct word_solver *solver, const struct pass *pass)
{
    const struct best *best = &solver->best;
    double gap = (double)(best->upper_bound - best_target(best));
    double certain_loss = solver->prices->bound - (double)best->upper_bound;
    if (solver->guess.depth > 0 || gap < 2 * (double)best->stride || gap < certain_loss ||
        (!solver->engines->eager && flips_count_open(&pass->flips, 0, FEW_FLIPS + 1) <= FEW_FLIPS))
        return false;
    solver->guess = (struct guess){best->upper_bound, best->gain,
                                   .depth = fmax((double)best->stride, certain_loss / 4)};
    return true;
}

/* After a pass of this much work has ruled the guess out. While each pass takes much more work than
 * the last, those that fail add little to the whole. Once the work grows slowly, a guess saves
 * none, and the next pass seeks any better packing. */
static void lower_guess(struct guess *guess, const struct best *best, uint64_t work)
{
    bool levelled_off = work >= LONG_PASS && work < guess->last_work + guess->last_work / 2;
    guess->depth = levelled_off ? (double)(guess->top - best->gain) : 2 * guess->depth;
    guess->last_work = work;
}

/* For a pass that is out of memory, which then goes on with fewer states. False if the guess is
 * already close to the bound. */
static bool raise_guess(struct guess *guess, struct best *best)
{
    int64_t step = (best->upper_bound - best_target(best)) / 4;
    if (guess->depth <= 0 || step < best->stride || (double)step < guess->depth / 32)
        return false;
    best->least_sought = best_target(best) + step;
    guess->depth = (double)(guess->top - best->least_sought);
    return true;
}

/* A small gap does not stop the solve if this pass is likely to prove the optimum within the time
 * limit. A pass with a guess, or on rounded numbers, may prove nothing. */
static void judge_gap(const struct word_solver *solver, double work_to_end_pass)
{
    struct meter *meter = solver->best.meter;
    bool proves =
        !solver->plain->instance->rounded && solver->best.least_sought <= solver->least_priced;
    meter->work_before_gap = proves && meter_has_time_for(meter, work_to_end_pass)
                                 ? UINT64_MAX
                                 : solver->engines->work_before_gap;
}

/* Seeks a better packing and a better bound. True if a new pass should start. */
static bool review(struct word_solver *solver, struct pass *pass)
{
    struct best *best = &solver->best;
    front_offer_fitting(&pass->front);
    if (solver->engines->shortcuts) {
        pair_single_flips(&pass->front);
        if (pair_sets_of_flips(&pass->front, work_of(pass) / PAIRING_SHARE))
            best_bound(best, best->gain);
    }
    if (best_target(best) != solver->lattice_target && best_spend(best, 0))
        divisibility_bound(solver->plain, best);
    solver->lattice_target = best_target(best);
    pass->next_review = solver->engines->eager ? 0 : 2 * work_of(pass);
    if (!best_spend(best, 0))
        return false;
    if (!solver->cardinality.rows.list && is_due(solver, pass, CARDINALITY_AFTER) &&
        price_items(solver))
        return true;
    if (!is_due(solver, pass, FRESH_START_AFTER))
        return false;
    bool clustered = find_clusters(solver, pass);
    /* The work left is that of pairing once the states have reached their limit. Until then, each
     * doubling of the states halves the sets to pair them with. */
    judge_gap(solver, pairing_work(&pass->front) * (double)pass->front.count /
                          (double)(pass->front.most + 1));
    return start_guessing(solver, pass) || clustered;
}

static void trim(const struct word_solver *solver, struct pass *pass)
{
    if (work_of(pass) >= pass->next_sums && is_due(solver, pass, TRIMMING_AFTER) &&
        (pass->front.count >= LEAST_STATES_FOR_SUMS || solver->engines->eager)) {
        sums_build(&pass->sums, &pass->front, work_of(pass));
        pass->next_sums = 3 * work_of(pass);
    }
    trim_by_sums(&pass->front, &pass->sums);
    uint64_t start = work_of(pass);
    if (start >= pass->next_fitting && is_due(solver, pass, TRIMMING_AFTER) &&
        pass->flips.list[pass->front.place - 1].after.removable == 0) {
        trim_by_fitting_flips(&pass->front);
        pass->next_fitting =
            solver->engines->eager ? 0 : start + FITTING_SHARE * (work_of(pass) - start);
    }
}

/* Whether so few flips are left that trying all their sets is quicker than going on. Counting them
 * takes time for every row, so it is done only for a large front. */
static bool halves_meet(const struct word_solver *solver, const struct front *front)
{
    return solver->engines->shortcuts && front->count > flips_row_count(front->flips) &&
           pairing_work(front) <= WORK_OF_TWO_STEPS * (double)front->count;
}

/* Takes in flips until nothing is left to seek, or the meter stops it. False if it ends early for a
 * new pass. */
static bool expand(struct word_solver *solver, struct pass *pass)
{
    struct front *front = &pass->front;
    while (front->count > 0 && flips_list_through(&pass->flips, front->place) &&
           best_spend(&solver->best, 0)) {
        bool met = halves_meet(solver, front);
        if (met || !front_advance(front)) {
            if (!met && raise_guess(&solver->guess, &solver->best))
                continue;
            judge_gap(solver, pairing_work(front));
            pair_single_flips(front);
            pair_sets_of_flips(front, UINT64_MAX);
            break;
        }
        trim(solver, pass);
        if (work_of(pass) >= pass->next_review && front->count > 0 && review(solver, pass))
            return false;
    }
    front_offer_fitting(front);
    return true;
}

static void make_pass(struct word_solver *solver)
{
    struct best *best = &solver->best;
    struct pass pass = {.start = best->work};
    flips_init(&pass.flips, solver->prices, best);
    if (solver->cluster_distance > 0)
        flips_order_by_cluster(&pass.flips, solver->cluster_distance);
    front_init(&pass.front, &pass.flips, solver->engines->most_states);
    if (!solver->engines->eager)
        pass.next_review = LEAST_WORK_BEFORE_REVIEW + REVIEW_AFTER * flips_row_count(&pass.flips);
    if (expand(solver, &pass) && !meter_stopped(best->meter)) {
        best_bound(best, best->gain);
        if (solver->guess.depth > 0)
            lower_guess(&solver->guess, best, work_of(&pass));
    }
    sums_clear(&pass.sums);
    front_clear(&pass.front);
    flips_clear(&pass.flips);
    best->least_sought = 0;
    meter_release_memory(best->meter, solver->held);
    best->meter->work_before_gap = solver->engines->work_before_gap;
}

static void set_least_sought(struct word_solver *solver)
{
    struct best *best = &solver->best;
    const struct guess *guess = &solver->guess;
    if (best->upper_bound < solver->least_priced) {
        solver->prices = solver->plain;
        solver->least_priced = 0;
    }
    /* A guess close to the best packing saves too little to risk a pass in vain. If guessing has
     * found no better packing so far, the best is probably optimal, and guessing ends much sooner.
     */
    double closeness = best->gain == guess->first_gain ? 8 : 1.5;
    int64_t gain = 0;
    if (guess->depth > 0 && closeness * guess->depth < (double)(guess->top - best->gain))
        gain = guess->top - (int64_t)guess->depth;
    gain = gain < best->upper_bound ? gain : best->upper_bound;
    best->least_sought = gain > solver->least_priced ? gain : solver->least_priced;
}

void solve_in_passes(const struct relaxation *plain, const struct engines *engines,
                     struct meter *meter, struct best_listener listener)
{
    struct word_solver solver = {
        .plain = plain, .prices = plain, .engines = engines, .held = meter->bytes};
    best_init(&solver.best, plain, meter, listener);
    while (best_spend(&solver.best, 0)) {
        set_least_sought(&solver);
        make_pass(&solver);
    }
    cardinality_clear(&solver.cardinality);
    best_clear(&solver.best);
}
