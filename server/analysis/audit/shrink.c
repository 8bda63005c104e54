#include "server/analysis/audit/shrink.h"

#include "common/base/least.h"

enum {
    MOST_UNROLLED = 8,
    FINEST_GRID = 1000000000,
};

struct shrinking {
    struct candidate *best;
    struct candidate *proposal; /* equal to the best between proposals */
    shrink_test *test;
    void *context;
    bool progress;
};

static bool is_one(mpq_srcptr number)
{
    return mpq_cmp_ui(number, 1, 1) == 0;
}

static bool propose(struct shrinking *shrinking)
{
    bool accepted = shrinking->test(shrinking->context, shrinking->proposal);
    if (accepted)
        candidate_copy(shrinking->best, shrinking->proposal);
    else
        candidate_copy(shrinking->proposal, shrinking->best);
    shrinking->progress = shrinking->progress || accepted;
    return accepted;
}

/* ---- Fewer items ---- */

/* Stretches of runs, from long to short: two may be needed together, or not at all. */
static void drop_runs(struct shrinking *shrinking)
{
    struct candidate *proposal = shrinking->proposal;
    for (size_t length = proposal->length; length > 0; length /= 2)
        for (size_t place = 0; place + length <= proposal->length;) {
            for (size_t i = 0; i < length; i++)
                candidate_drop(proposal, place);
            if (!propose(shrinking))
                place += length;
        }
}

/* It doubles the count before it bisects, as short instances are the cheap ones to try. */
static void shorten_run(struct shrinking *shrinking, size_t place)
{
    for (size_t bad = 0, good = shrinking->best->runs[place].count; bad + 1 < good;) {
        size_t count = least(2 * bad + 1, (bad + good) / 2);
        shrinking->proposal->runs[place].count = count;
        *(propose(shrinking) ? &good : &bad) = count;
    }
}

/* Short runs are then taken apart, so that each of their items can be dropped and simplified. */
static void shorten_runs(struct shrinking *shrinking)
{
    struct candidate *proposal = shrinking->proposal;
    for (size_t place = 0; place < proposal->length; place++) {
        struct run *run = &proposal->runs[place];
        shorten_run(shrinking, place);
        if (!is_one(run->share_growth) || !is_one(run->density_growth)) {
            run_flatten(run);
            propose(shrinking);
        }
        if (run->count > 1 && run->count <= MOST_UNROLLED) {
            candidate_unroll(proposal, place);
            propose(shrinking);
        }
    }
}

/* ---- Plain units ---- */

/* The unit of value should not matter, so the first density may as well be 1. */
static void rescale_values(struct shrinking *shrinking)
{
    struct candidate *proposal = shrinking->proposal;
    if (proposal->length == 0)
        return;
    mpq_srcptr first = proposal->runs[0].density;
    if (mpq_sgn(first) == 0 || is_one(first))
        return;
    for (size_t place = proposal->length; place-- > 0;)
        mpq_div(proposal->runs[place].density, proposal->runs[place].density, first);
    propose(shrinking);
}

static void make_ones(struct shrinking *shrinking)
{
    struct candidate *proposal = shrinking->proposal;
    if (!is_one(proposal->capacity)) {
        mpq_set_ui(proposal->capacity, 1, 1);
        propose(shrinking);
    }
    bool changed = false;
    for (size_t place = 0; place < proposal->length; place++) {
        changed = changed || !is_one(proposal->runs[place].density);
        mpq_set_ui(proposal->runs[place].density, 1, 1);
    }
    if (changed)
        propose(shrinking);
}

/* ---- A common denominator ---- */

/* To the nearest multiple of 1/grid. */
static void round_share(mpq_ptr share, unsigned long grid)
{
    mpz_mul_ui(mpq_numref(share), mpq_numref(share), 2 * grid);
    mpz_fdiv_q(mpq_numref(share), mpq_numref(share), mpq_denref(share));
    mpz_cdiv_q_2exp(mpq_numref(share), mpq_numref(share), 1);
    mpz_set_ui(mpq_denref(share), grid);
    mpq_canonicalize(share);
}

/* No item of an exact fill can be simplified alone. So all are rounded at once, and if the optimum
 * left no room, its last item takes up the difference. */
static void round_shares(struct shrinking *shrinking)
{
    struct candidate *proposal = shrinking->proposal;
    RATIONALS(room);
    candidate_room(room, proposal, true);
    bool done = proposal->length < 2;
    for (unsigned long grid = 10; grid <= FINEST_GRID && !done; grid *= 10) {
        const struct run *last = NULL;
        for (struct run *run = proposal->runs; run < proposal->runs + proposal->length; run++) {
            round_share(run->share, grid);
            last = run->optimal > 0 ? run : last;
        }
        if (last && mpq_sgn(room) == 0)
            candidate_refill(proposal, (size_t)(last - proposal->runs), room);
        done = propose(shrinking);
    }
}

/* ---- Small denominators ----
 *
 * The simplest fraction of any interval around x lies on the way to x in the Stern-Brocot tree.
 * That way consists of legs, one for each term of x's continued fraction: the leg after the
 * convergents `older` and `newer` has the mediants older + t newer, for t from 1 to the term, and
 * they near x from one side. So the first leg whose end will do holds the answer. */

struct leg {
    mpq_ptr older, newer; /* as pairs of integers, which may be 1/0 */
    mpz_ptr term;
};

static void set_mediant(mpq_ptr number, const struct leg *leg, mpz_srcptr t)
{
    mpz_set(mpq_numref(number), mpq_numref(leg->older));
    mpz_set(mpq_denref(number), mpq_denref(leg->older));
    mpz_addmul(mpq_numref(number), t, mpq_numref(leg->newer));
    mpz_addmul(mpq_denref(number), t, mpq_denref(leg->newer));
}

/* For a leg whose end will do. It doubles t before it bisects, as a term may have many digits. */
static void search_leg(struct shrinking *shrinking, mpq_ptr number, const struct leg *leg)
{
    INTEGERS(bad, good, t);
    mpz_set(good, leg->term);
    for (;;) {
        mpz_mul_2exp(t, bad, 1);
        mpz_add_ui(t, t, 1);
        if (mpz_cmp(t, good) >= 0) {
            mpz_add(t, bad, good);
            mpz_fdiv_q_2exp(t, t, 1);
            if (mpz_cmp(t, bad) == 0)
                break;
        }
        set_mediant(number, leg, t);
        mpz_set(propose(shrinking) ? good : bad, t);
    }
}

/* `number` lies in the proposal. */
static void simplify(struct shrinking *shrinking, mpq_ptr number)
{
    RATIONALS(older, newer);
    INTEGERS(term, above, below);
    struct leg leg = {older, newer, term};
    mpz_swap(mpq_numref(newer), mpq_denref(newer));
    mpz_set(above, mpq_numref(number));
    mpz_set(below, mpq_denref(number));
    for (;;) {
        mpz_fdiv_qr(leg.term, above, above, below);
        mpz_swap(above, below);
        if (mpz_sgn(below) == 0)
            break;
        set_mediant(number, &leg, leg.term);
        if (propose(shrinking))
            break;
        set_mediant(leg.older, &leg, leg.term);
        mpq_swap(leg.older, leg.newer);
    }
    search_leg(shrinking, number, &leg);
}

static void simplify_run(struct shrinking *shrinking, struct run *run, bool simple)
{
    simplify(shrinking, run->share);
    if (!simple)
        simplify(shrinking, run->density);
    if (!is_one(run->share_growth))
        simplify(shrinking, run->share_growth);
    if (!is_one(run->density_growth))
        simplify(shrinking, run->density_growth);
}

void shrink(struct candidate *candidate, bool simple, shrink_test *test, void *context)
{
    CANDIDATE(proposal);
    candidate_copy(&proposal, candidate);
    struct shrinking shrinking = {
        .best = candidate, .proposal = &proposal, .test = test, .context = context};
    drop_runs(&shrinking);
    rescale_values(&shrinking);
    round_shares(&shrinking);
    do {
        shrinking.progress = false;
        shorten_runs(&shrinking);
        drop_runs(&shrinking);
        make_ones(&shrinking);
        simplify(&shrinking, proposal.capacity);
        for (size_t place = 0; place < proposal.length; place++)
            simplify_run(&shrinking, &proposal.runs[place], simple);
    } while (shrinking.progress);
}
