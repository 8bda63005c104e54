#include "server/analysis/bound/lp/simplex.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    /* Pivots that gain nothing before Bland's rule takes over, which is slow but cannot cycle. */
    STALL_LIMIT = 100,
};

#define NONE SIZE_MAX

struct basis *basis_new(const struct lp *lp, const size_t *columns)
{
    struct basis *basis = memory_new(1, sizeof *basis);
    basis->lp = lp;
    basis->columns = memory_new(lp->row_count, sizeof(size_t));
    basis->is_basic = memory_new(lp->column_count, sizeof(bool));
    basis->levels = rationals_new(lp->row_count);
    basis->duals = rationals_new(lp->row_count);
    basis->profits = rationals_new(lp->column_count);
    basis_move(basis, columns, HUGE_VAL);
    return basis;
}

void basis_free(struct basis *basis)
{
    free(basis->columns);
    free(basis->is_basic);
    factors_free(basis->factors);
    rationals_free(basis->levels, basis->lp->row_count);
    rationals_free(basis->duals, basis->lp->row_count);
    rationals_free(basis->profits, basis->lp->column_count);
    free(basis);
}

bool basis_move(struct basis *basis, const size_t *columns, double deadline)
{
    const struct lp *lp = basis->lp;
    struct factors *factors = factors_new(lp, columns, deadline);
    if (!factors)
        return false;
    factors_free(basis->factors);
    basis->factors = factors;
    memset(basis->is_basic, false, lp->column_count);
    for (size_t place = 0; place < lp->row_count; place++) {
        basis->columns[place] = columns[place];
        basis->is_basic[columns[place]] = true;
    }
    factors_solve(factors, &lp->bounds, basis->levels);
    basis->priced = OBJECTIVE_NONE;
    return true;
}

void basis_price(struct basis *basis, enum objective objective)
{
    if (basis->priced == objective)
        return;
    basis->priced = objective;
    const struct lp *lp = basis->lp;
    SCOPED(sparse_clear) struct sparse costs = {0};
    for (size_t place = 0; place < lp->row_count; place++)
        if (objective == OBJECTIVE_OPTIMUM ? basis->columns[place] == 0
                                           : mpq_sgn(basis->levels[place]) < 0)
            sparse_add_integer(&costs, place, 1);
    factors_solve_transposed(basis->factors, &costs, basis->duals);

    for (size_t column = 0; column < lp->column_count; column++) {
        bool basic = basis->is_basic[column];
        mpq_set_ui(basis->profits[column], !basic && objective == OBJECTIVE_OPTIMUM && column == 0,
                   1);
        if (!basic)
            sparse_subtract_product(basis->profits[column], &lp->columns[column], basis->duals);
    }
}

bool basis_is_feasible(const struct basis *basis)
{
    for (size_t place = 0; place < basis->lp->row_count; place++)
        if (mpq_sgn(basis->levels[place]) < 0)
            return false;
    return true;
}

/* ---- Pivots ---- */

static size_t choose_entering(const struct basis *basis, bool by_bland)
{
    size_t entering = NONE;
    for (size_t column = 0; column < basis->lp->column_count; column++) {
        if (mpq_sgn(basis->profits[column]) <= 0)
            continue;
        if (by_bland)
            return column;
        if (entering == NONE || mpq_cmp(basis->profits[column], basis->profits[entering]) > 0)
            entering = column;
    }
    return entering;
}

/* The place whose level is first to reach 0, from either side, as the entering variable rises.
 * There is one, as both objectives are bounded. */
static size_t choose_leaving(const struct basis *basis, size_t entering)
{
    size_t size = basis->lp->row_count, leaving = NONE;
    mpq_t *steps = rationals_new(size);
    factors_solve(basis->factors, &basis->lp->columns[entering], steps);
    for (size_t place = 0; place < size; place++) {
        int toward_zero = mpq_sgn(basis->levels[place]) < 0 ? -1 : 1;
        if (mpq_sgn(steps[place]) != toward_zero)
            continue;
        mpq_div(steps[place], basis->levels[place], steps[place]);
        int order = leaving == NONE ? -1 : mpq_cmp(steps[place], steps[leaving]);
        if (order < 0 || (order == 0 && basis->columns[place] < basis->columns[leaving]))
            leaving = place;
    }
    rationals_free(steps, size);
    return leaving;
}

static void exchange(struct basis *basis, size_t leaving, size_t entering, double deadline)
{
    SCOPED_MEMORY size_t *columns = memory_new(basis->lp->row_count, sizeof *columns);
    for (size_t place = 0; place < basis->lp->row_count; place++)
        columns[place] = place == leaving ? entering : basis->columns[place];
    basis_move(basis, columns, deadline);
}

bool simplex_optimize(struct basis *basis, const struct limits *limits, struct error *error)
{
    for (size_t stalled = 0; limits_allow_time(limits, error);) {
        basis_price(basis, basis_is_feasible(basis) ? OBJECTIVE_OPTIMUM : OBJECTIVE_FEASIBILITY);
        size_t entering = choose_entering(basis, stalled >= STALL_LIMIT);
        if (entering == NONE)
            return true;
        size_t leaving = choose_leaving(basis, entering);
        stalled = mpq_sgn(basis->levels[leaving]) == 0 ? stalled + 1 : 0;
        exchange(basis, leaving, entering, limits->deadline);
    }
    return false;
}
