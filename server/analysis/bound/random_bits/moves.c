#include "server/analysis/bound/random_bits/moves.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

#include <math.h>

void moves_clear(struct moves *moves)
{
    free(moves->batches);
    free(moves->required);
    free(moves->others);
}

void moves_reset(struct moves *moves, const struct cuts *cuts)
{
    moves_clear(moves);
    *moves = (struct moves){.graph = moves->graph, .cuts = cuts, .node = moves->node};
}

static struct range choices_of(const struct moves *moves, size_t entry)
{
    return graph_choices_from(moves->graph, moves->node, moves->before->entries[entry].position);
}

static void add_yields(const struct moves *moves, double *sums, const double *yields, double times)
{
    for (size_t cut = 0; cut < moves->cuts->count; cut++)
        sums[cut] += times * yields[cut];
}

/* Adds a batch with one knapsack too many, as `advance` begins by taking one away. Gives its row of
 * `others`, which starts as the previous batch's row plus that batch's own yields. */
static double *push(struct moves *moves, struct batch batch)
{
    size_t width = moves->cuts->count, level = moves->length++;
    moves->batches = memory_grow(moves->batches, &moves->allocated, moves->length, sizeof batch);
    moves->others = memory_grow(moves->others, &moves->others_allocated, moves->length * width + 1,
                                sizeof(double));
    batch.knapsacks = batch.waiting + 1;
    moves->batches[level] = batch;
    double *others = moves->others + level * width;
    for (size_t cut = 0; cut < width; cut++)
        others[cut] = level > 0 ? (others - width)[cut] : 0;
    if (level > 0) {
        const struct batch *last = &moves->batches[level - 1];
        add_yields(moves, others, cuts_yields(moves->cuts, last->choice), (double)last->knapsacks);
    }
    return others;
}

static void add_best_of_position(const struct moves *moves, double *sums, size_t entry, double sign)
{
    add_yields(moves, sums, cuts_best_yields(moves->cuts, choices_of(moves, entry).end - 1),
               sign * (double)moves->before->entries[entry].knapsacks);
}

static double *push_position(struct moves *moves, size_t entry)
{
    struct range choices = choices_of(moves, entry);
    return push(moves, (struct batch){.choice = choices.end - 1,
                                      .entry = entry,
                                      .last_choice = choices.first,
                                      .waiting = moves->before->entries[entry].knapsacks});
}

void moves_start(struct moves *moves, const struct tally *before)
{
    moves->before = before;
    moves->length = 0;
    double *others = push_position(moves, 0);
    for (size_t entry = 1; entry < before->length; entry++)
        add_best_of_position(moves, others, entry, 1);
}

void moves_require(struct moves *moves, double share, mpz_srcptr gain)
{
    const struct cuts *cuts = moves->cuts;
    if (!moves->required)
        moves->required = memory_new(cuts->count, sizeof(double));
    double gained = rough_quotient(gain, moves->graph->stages[moves->node].optimum);
    for (size_t i = 0; i < moves->before->length; i++)
        share -= cuts->rounding * (double)moves->before->entries[i].knapsacks;
    for (size_t cut = 0; cut < cuts->count; cut++)
        moves->required[cut] = share - cuts->weights[cut] * gained;
}

/* How many knapsacks the last batch must at least give up to less greedy choices to pass the cuts.
 * Where that cannot help, it is all of them. */
static uint64_t excess(const struct moves *moves, const struct batch *batch)
{
    const struct cuts *cuts = moves->cuts;
    bool is_last = batch->choice == batch->last_choice;
    if (is_last && batch->knapsacks < batch->waiting)
        return batch->knapsacks;
    const double *others = moves->others + (moves->length - 1) * cuts->count;
    const double *own = cuts_yields(cuts, batch->choice);
    const double *later = is_last ? own : cuts_best_yields(cuts, batch->choice - 1);
    double sent = (double)batch->knapsacks, kept = (double)(batch->waiting - batch->knapsacks);
    for (size_t cut = 0; cut < cuts->count; cut++) {
        double lack = moves->required[cut] - others[cut] - sent * own[cut] - kept * later[cut];
        if (lack <= 0)
            continue;
        double each = later[cut] - own[cut];
        return lack >= sent * each ? batch->knapsacks : (uint64_t)fmax(1, lack / each);
    }
    return 0;
}

/* Takes the last batch to its next size or choice that passes the cuts, if it has one. */
static bool advance(struct moves *moves)
{
    struct batch *batch = &moves->batches[moves->length - 1];
    for (uint64_t fewer = 1; fewer > 0; fewer = excess(moves, batch)) {
        if (fewer < batch->knapsacks) {
            batch->knapsacks -= fewer;
        } else if (batch->choice > batch->last_choice) {
            batch->choice--;
            batch->knapsacks = batch->waiting;
        } else {
            return false;
        }
    }
    return true;
}

enum progress moves_next(struct moves *moves)
{
    if (!advance(moves))
        return --moves->length > 0 ? MOVE_PENDING : MOVES_OVER;
    struct batch batch = moves->batches[moves->length - 1];
    if (batch.knapsacks < batch.waiting) {
        batch.waiting -= batch.knapsacks;
        batch.choice--;
        push(moves, batch);
    } else if (batch.entry + 1 < moves->before->length) {
        add_best_of_position(moves, push_position(moves, batch.entry + 1), batch.entry + 1, -1);
    } else {
        return MOVE_READY;
    }
    return MOVE_PENDING;
}

void moves_outcome(const struct moves *moves, struct tally *after, mpz_ptr gain)
{
    after->length = 0;
    mpz_set_ui(gain, 0);
    for (size_t i = 0; i < moves->length; i++) {
        const struct choice *choice = &moves->graph->choices[moves->batches[i].choice];
        tally_add(after, choice->to, moves->batches[i].knapsacks);
        mpz_addmul_ui(gain, choice->gain, moves->batches[i].knapsacks);
    }
}
