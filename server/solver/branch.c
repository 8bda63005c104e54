/* Items are taken by falling density, the most copies first. A branch is cut if even filling its
 * room at the next item's density would not beat the solution. Only the items of one packing are
 * ever added up, so the numbers do not grow with the number of distinct denominators in the
 * instance. */
#include "server/solver/branch.h"

#include "common/base/memory.h"
#include "common/instance/number.h"
#include "server/solver/effort.h"
#include "server/solver/shortlist.h"
#include "server/solver/sort.h"

enum {
    OPERATIONS_PER_STEP = 4,
};

struct level {
    size_t place; /* by density */
    mpz_t count;
};

struct tree {
    struct solver_job *job;
    struct shortlist list;
    const void **by_density; /* falling */
    size_t *next_smaller;    /* for each place by density, the next one that has a smaller size */
    struct level *path;
    size_t depth;
    mpq_t room, gain;
    mpq_t room_for_two; /* of the smallest item */
    mpq_t scratch;
    mpz_t one;
};

static const struct candidate *item_at(const struct tree *tree, size_t place)
{
    return tree->by_density[place];
}

/* Of equal densities the largest goes first, which leaves the small ones to fill up. */
static bool denser(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int order = mpq_cmp(a->density, b->density);
    return order > 0 || (order == 0 && mpq_cmp(a->size, b->size) > 0);
}

static bool fits(const struct tree *tree, const struct candidate *item, mpq_srcptr room)
{
    meter_spend_work(&tree->job->meter, effort_to_compare(item->size, room));
    return mpq_cmp(item->size, room) <= 0;
}

/* The most valuable item that fits into the room, or NULL. */
static const struct candidate *best_single(const struct tree *tree)
{
    size_t fitting = 0;
    for (size_t end = tree->list.count; fitting < end;) {
        size_t middle = (fitting + end) / 2;
        if (fits(tree, tree->list.by_size[middle], tree->room))
            fitting = middle + 1;
        else
            end = middle;
    }
    return fitting > 0 ? tree->list.by_size[fitting - 1] : NULL;
}

/* The first place by density, from this one on, whose item fits; the list's count for none. */
static size_t first_fit(const struct tree *tree, size_t place, mpq_srcptr room)
{
    while (place < tree->list.count && !meter_stopped(&tree->job->meter) &&
           !fits(tree, item_at(tree, place), room))
        place = tree->next_smaller[place];
    return place;
}

static void order_by_density(struct tree *tree)
{
    struct meter *meter = &tree->job->meter;
    for (size_t place = 0; place < tree->list.count; place++)
        tree->by_density[place] = tree->list.by_size[place];
    sort_pointers(tree->by_density, tree->list.count,
                  (struct sorting){denser, tree->list.candidates.work_to_compare, meter});
    /* No two sizes are equal, so an item that fits into another's size is smaller. */
    for (size_t place = tree->list.count; place-- > 0;)
        tree->next_smaller[place] = first_fit(tree, place + 1, item_at(tree, place)->size);
}

/* Offers the path, with one copy of `last` if there is one. */
static void offer(struct tree *tree, const struct candidate *last)
{
    if (last)
        mpq_add(tree->scratch, tree->gain, last->value);
    if (mpq_cmp(last ? tree->scratch : tree->gain, tree->job->solution->optimum) <= 0)
        return;
    struct packing packing = {0};
    for (const struct level *level = tree->path; level < tree->path + tree->depth; level++)
        packing_add(&packing, item_at(tree, level->place)->index, level->count);
    if (last)
        packing_add(&packing, last->index, tree->one);
    job_offer(tree->job, &packing);
}

static void put_in(struct tree *tree, size_t place)
{
    const struct candidate *item = item_at(tree, place);
    struct level *level = &tree->path[tree->depth++];
    level->place = place;
    number_copies(level->count, tree->room, item->size);
    number_times(tree->scratch, level->count, item->size);
    mpq_sub(tree->room, tree->room, tree->scratch);
    number_times(tree->scratch, level->count, item->value);
    mpq_add(tree->gain, tree->gain, tree->scratch);
    offer(tree, NULL);
}

static void take_out(struct tree *tree, struct level *level, mpz_srcptr copies)
{
    const struct candidate *item = item_at(tree, level->place);
    number_times(tree->scratch, copies, item->size);
    mpq_add(tree->room, tree->room, tree->scratch);
    number_times(tree->scratch, copies, item->value);
    mpq_sub(tree->gain, tree->gain, tree->scratch);
    mpz_sub(level->count, level->count, copies);
    tree->depth -= mpz_sgn(level->count) == 0;
}

/* Whether filling the room at this place's density would beat the solution. */
static bool promising(struct tree *tree, size_t place)
{
    if (place == tree->list.count)
        return false;
    mpq_mul(tree->scratch, tree->room, item_at(tree, place)->density);
    mpq_add(tree->scratch, tree->scratch, tree->gain);
    return mpq_cmp(tree->scratch, tree->job->solution->optimum) > 0;
}

/* Goes one level down, from a promising place. Gives the place to go on from, `count` for none. */
static size_t descend(struct tree *tree, size_t place)
{
    if (mpq_cmp(tree->room, tree->room_for_two) < 0) {
        offer(tree, best_single(tree));
        return tree->list.count;
    }
    size_t fitting = first_fit(tree, place, tree->room);
    if (meter_stopped(&tree->job->meter) || (fitting > place && !promising(tree, fitting)))
        return tree->list.count;
    put_in(tree, fitting);
    return fitting + 1;
}

/* Gives up one copy of the item packed last. If that is hopeless, then so is giving up more, since
 * what follows is no denser. Gives the promising place to go on from, `count` for none. */
static size_t backtrack(struct tree *tree)
{
    struct level *level = &tree->path[tree->depth - 1];
    take_out(tree, level, tree->one);
    if (promising(tree, level->place + 1))
        return level->place + 1;
    if (mpz_sgn(level->count) > 0)
        take_out(tree, level, level->count);
    return tree->list.count;
}

static void explore(struct tree *tree)
{
    struct solver_job *job = tree->job;
    size_t none = tree->list.count, place = 0;
    while (!job_over(job)) {
        if (place < none) {
            place = descend(tree, place);
            place = promising(tree, place) ? place : none;
        } else if (tree->depth > 0) {
            place = backtrack(tree);
        } else {
            job_prove(job);
        }
        meter_spend_work(&job->meter, OPERATIONS_PER_STEP * effort(tree->room, tree->gain));
    }
}

void branch_and_bound(struct solver_job *job, const struct rows *rows)
{
    struct tree tree = {.job = job};
    if (!meter_afford_memory(&job->meter,
                             rows->count * (sizeof *tree.next_smaller + sizeof *tree.path)))
        return;
    shortlist_init(&tree.list, job, rows);
    size_t count = tree.list.count;
    tree.by_density = memory_new(count, sizeof *tree.by_density);
    tree.next_smaller = memory_new(count, sizeof *tree.next_smaller);
    tree.path = memory_new(count, sizeof *tree.path);
    for (size_t depth = 0; depth < count; depth++)
        mpz_init(tree.path[depth].count);
    mpz_init_set_ui(tree.one, 1);
    mpq_inits(tree.room, tree.gain, tree.room_for_two, tree.scratch, NULL);
    mpq_set(tree.room, instance_capacity(job->instance));
    if (count > 0)
        mpq_mul_2exp(tree.room_for_two, tree.list.by_size[0]->size, 1);

    order_by_density(&tree);
    explore(&tree);

    mpq_clears(tree.room, tree.gain, tree.room_for_two, tree.scratch, NULL);
    mpz_clear(tree.one);
    for (size_t depth = 0; depth < count; depth++)
        mpz_clear(tree.path[depth].count);
    free(tree.path);
    free(tree.next_smaller);
    free(tree.by_density);
    shortlist_clear(&tree.list);
}
