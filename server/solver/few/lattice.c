/* Solves the problem as an integer program (lenstra.h), in a time that hardly depends on how many
 * copies fit.
 *
 * A packing is a point (gain, room, count, count, ...) of a shifted lattice, to which each item
 * gives the vector (value, -size, 0, ..., 1). The items join the lattice one by one, by rising loss
 * (shortlist.h), and each time the best packing that holds the new item is sought. So every such
 * step starts from a good solution, and of two optima the one among fewer items stays. */
#include "common/base/least.h"
#include "common/instance/number.h"
#include "server/solver/few/lenstra.h"
#include "server/solver/few/method.h"

#include <math.h>

enum entry {
    GAIN,
    ROOM,
    FIRST_COUNT,
};

enum {
    MOST_ITEMS = 32,
    ITEMS_TO_SPAN = 4,
    MOST_LIMBS = 1024,
    /* What each number of the tableaux and bases takes beside its digits. */
    BYTES_BESIDE_LIMBS = 48,
};

/* Fitted to random instances: r items of one or two words take least_work * growth^r. */
static const double least_work = 5000, growth = 1.72;
/* Seeking only a packing that meets the upper bound takes about this share of that. */
static const double share_of_exact_fill = 0.2;

struct lattice {
    const struct shortlist *list;
    struct program program;
    struct matrix origin;
    const struct candidate *line[MOST_ITEMS];
    mpz_t top;       /* no packing that holds the item that joined last gains more */
    mpz_t low, high; /* the gains that are still in question */
};

static size_t limbs_in(mpq_srcptr number, mpq_srcptr unit)
{
    INTEGERS(units);
    number_copies(units, number, unit);
    return mpz_size(units);
}

/* The limbs of the widest entry of a point, or SIZE_MAX if the list has no units to count in. */
static size_t width(const struct shortlist *list)
{
    if (mpq_sgn(list->size_unit) == 0 || mpq_sgn(list->value_unit) == 0)
        return SIZE_MAX;
    size_t room = limbs_in(instance_capacity(list->job->instance), list->size_unit);
    size_t gain = limbs_in(list->job->solution->upper_bound, list->value_unit);
    return greatest(room, gain);
}

static double work_for(size_t rank, size_t limbs)
{
    double work = least_work * (limbs > 2 ? (double)(limbs * limbs) / 4 : 1);
    for (size_t i = 0; i < rank; i++)
        work *= growth;
    return work;
}

/* Puts the items in their order of joining, which is by rising loss, and gives how many there are.
 * Among those without loss, small ones have the most packings, but items of nearly one size fill
 * only rooms near its multiples. So those go first whose sizes lie far enough apart that the
 * packings of a few leave no such gaps. */
static size_t line_up(const struct candidate *line[MOST_ITEMS], const struct shortlist *list)
{
    size_t count = 0;
    double least_share = 0;
    for (size_t place = 0; place < list->lossless && count < MOST_ITEMS; place++) {
        double share = shortlist_share(list, list->by_loss[place]);
        if (share >= least_share) {
            line[count++] = list->by_loss[place];
            least_share = share + share * share / ITEMS_TO_SPAN;
        }
    }
    for (size_t place = 0, spread = count, next = 0; place < list->count && count < MOST_ITEMS;
         place++) {
        if (next < spread && line[next] == list->by_loss[place])
            next++;
        else
            line[count++] = list->by_loss[place];
    }
    return count;
}

/* The fewest items without loss that are likely to fill the knapsack exactly, judged by the number
 * of their packings; SIZE_MAX if all are too few. */
static size_t rank_of_exact_fill(const struct shortlist *list)
{
    const struct candidate *line[MOST_ITEMS];
    size_t count = line_up(line, list);
    double fills = 1 / shortlist_fineness(list);
    for (size_t rank = 1; rank <= list->lossless && rank <= count; rank++) {
        fills /= shortlist_share(list, line[rank - 1]);
        if (fills >= 1)
            return rank;
        fills /= (double)rank;
    }
    return SIZE_MAX;
}

static double estimate(const struct shortlist *list)
{
    size_t limbs = width(list), filling = rank_of_exact_fill(list);
    if (limbs > MOST_LIMBS)
        return INFINITY;
    if (filling < list->count)
        return share_of_exact_fill * work_for(filling + 1, limbs);
    return list->count <= MOST_ITEMS ? work_for(list->count, limbs) : INFINITY;
}

static void offer(void *context, mpz_t *point)
{
    const struct lattice *lattice = context;
    size_t rank = lattice->program.rank;
    struct packing packing = {0};
    for (size_t i = 0; i < rank; i++)
        packing_add(&packing, lattice->line[i]->index, point[FIRST_COUNT + i]);
    packing_add_ui(&packing, lattice->line[rank - 1]->index, 1);
    job_offer(lattice->list->job, &packing);
}

static void raise_low_above_solution(struct lattice *lattice)
{
    INTEGERS(gain);
    number_copies(gain, lattice->list->job->solution->optimum, lattice->list->value_unit);
    if (mpz_cmp(gain, lattice->low) >= 0)
        mpz_add_ui(lattice->low, gain, 1);
}

/* Adds the next item to the lattice, and one copy of it to the origin. False if no packing that
 * holds it can be good enough, which is then true of all later items too. */
static bool join(struct lattice *lattice)
{
    const struct candidate *item = lattice->line[lattice->program.rank];
    const struct shortlist *list = lattice->list;
    mpq_srcptr capacity = instance_capacity(list->job->instance);
    mpq_t top;
    mpq_init(top);
    mpq_mul(top, capacity, list->by_loss[0]->density);
    mpq_sub(top, top, item->loss);
    number_copies(lattice->top, top, list->value_unit);
    mpq_clear(top);
    raise_low_above_solution(lattice);
    if (mpz_cmp(lattice->top, lattice->low) < 0)
        return false;

    struct program *program = &lattice->program;
    mpz_t *vector = matrix_row(&program->basis, program->rank);
    number_copies(vector[GAIN], item->value, list->value_unit);
    number_copies(vector[ROOM], item->size, list->size_unit);
    mpz_neg(vector[ROOM], vector[ROOM]);
    mpz_set_ui(vector[program->length++], 1);
    program->rank++;
    mpz_set(program->origin[GAIN], vector[GAIN]);
    number_copies(program->origin[ROOM], capacity, list->size_unit);
    mpz_add(program->origin[ROOM], program->origin[ROOM], vector[ROOM]);
    return true;
}

/* Sets the target between `low` and `high`, at the geometric mean of their distances from the top,
 * since those span many orders of magnitude. */
static void bisect_target(struct lattice *lattice)
{
    INTEGERS(far, near);
    mpz_sub(far, lattice->top, lattice->low);
    mpz_sub(near, lattice->top, lattice->high);
    mpz_add_ui(near, near, 1);
    mpz_mul(far, far, near);
    mpz_sqrt(far, far);
    mpz_sub(lattice->program.target, lattice->top, far);
}

/* Asks for any better packing. If there are very many, it bisects the range of gains. */
static void find_best(struct lattice *lattice)
{
    struct solver_job *job = lattice->list->job;
    mpz_set(lattice->high, lattice->top);
    for (bool complete = true; mpz_cmp(lattice->low, lattice->high) <= 0 && !job_over(job);) {
        if (complete)
            mpz_set(lattice->program.target, lattice->low);
        else
            bisect_target(lattice);
        complete = lenstra_solve(&lattice->program, &job->meter);
        if (complete)
            mpz_sub_ui(lattice->high, lattice->program.target, 1);
        raise_low_above_solution(lattice);
    }
}

/* Finds the best packing among those that gain this much or more. False if it left items out. */
static bool find_best_from(const struct shortlist *list, mpq_srcptr least_gain)
{
    struct lattice lattice = {.list = list};
    struct program *program = &lattice.program;
    matrix_init(&lattice.origin, 1, FIRST_COUNT + MOST_ITEMS);
    *program = (struct program){lattice.origin.cells, .length = FIRST_COUNT, .found = offer,
                                .context = &lattice};
    matrix_init(&program->basis, MOST_ITEMS, FIRST_COUNT + MOST_ITEMS);
    mpz_inits(program->target, lattice.top, lattice.low, lattice.high, NULL);
    number_copies(lattice.low, least_gain, list->value_unit);

    size_t count = line_up(lattice.line, list);
    while (program->rank < count && !job_over(list->job) && join(&lattice))
        find_best(&lattice);
    bool complete = !job_over(list->job) && (program->rank < count || count == list->count);

    mpz_clears(program->target, lattice.top, lattice.low, lattice.high, NULL);
    matrix_clear(&program->basis);
    matrix_clear(&lattice.origin);
    return complete;
}

static void run(const struct shortlist *list)
{
    struct solver_job *job = list->job;
    size_t limbs = width(list), rank = least(list->count, MOST_ITEMS);
    size_t numbers = 2 * (rank + 2) * (rank + 2) * (rank + 2);
    if (limbs > MOST_LIMBS ||
        !meter_afford_memory(&job->meter,
                             numbers * (BYTES_BESIDE_LIMBS + 4 * limbs * sizeof(mp_limb_t))))
        return;
    /* Where an exact fill is likely, ask for that alone first. This saves finding the best packing
     * of each set of items that is too small to have one. */
    if (rank_of_exact_fill(list) <= list->count)
        find_best_from(list, job->solution->upper_bound);
    if (find_best_from(list, job->solution->optimum))
        job_prove(job);
}

const struct method lattice_method = {estimate, run};
