#include "server/analysis/bound/lp/guess.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/instance/number.h"

#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>

enum {
    /* A round makes progress if it shrinks the least fault so far by 2 to this power. */
    LEAST_PROGRESS = 8,
    MOST_IDLE_ROUNDS = 3,
    /* GLPK can cycle. Sound runs take about one iteration for each row. */
    ITERATIONS_PER_ROW = 50,
};

static const double negligible = 1e-13;
/* Magnified numbers are cut off here, lest the others be lost in their rounding errors. */
static const double remote = 1e6;

struct guess {
    const struct basis *basis;
    mpq_ptr primal_fault, dual_fault; /* the lowest level negated, the highest profit, or 0 */
    size_t *columns;                  /* of the basis that GLPK ends at */
    double *profits;                  /* by column, or NULL if they are not wanted */
    jmp_buf escape;
};

/* Sets the primal and the dual fault, and gives the larger. */
static mpq_srcptr find_faults(struct guess *guess)
{
    const struct basis *basis = guess->basis;
    mpq_set_ui(guess->primal_fault, 0, 1);
    mpq_set_ui(guess->dual_fault, 0, 1);
    for (size_t place = 0; place < basis->lp->row_count; place++)
        if (mpq_cmp(basis->levels[place], guess->primal_fault) < 0)
            mpq_set(guess->primal_fault, basis->levels[place]);
    mpq_neg(guess->primal_fault, guess->primal_fault);
    for (size_t column = 0; column < basis->lp->column_count; column++)
        if (mpq_cmp(basis->profits[column], guess->dual_fault) > 0)
            mpq_set(guess->dual_fault, basis->profits[column]);
    return mpq_cmp(guess->primal_fault, guess->dual_fault) > 0 ? guess->primal_fault
                                                               : guess->dual_fault;
}

static double magnify(mpq_srcptr number, mpq_srcptr fault)
{
    RATIONALS(magnified);
    if (mpq_sgn(fault) > 0)
        mpq_div(magnified, number, fault);
    return fmax(-remote, fmin(remote, number_to_double(mpq_sgn(fault) > 0 ? magnified : number)));
}

/* GLPK counts its arrays from 1. They come from its allocator, so that they are freed
 * even if an error in GLPK leaves this function by longjmp. */
static void load_column(const struct guess *guess, glp_prob *problem, size_t column)
{
    const struct sparse *terms = &guess->basis->lp->columns[column];
    int length = 0, number = (int)column + 1;
    int *rows = glp_alloc((int)terms->length + 1, sizeof *rows);
    double *values = glp_alloc((int)terms->length + 1, sizeof *values);
    for (size_t i = 0; i < terms->length; i++) {
        double value = mpq_get_d(terms->terms[i].value);
        if (fabs(value) < negligible)
            continue;
        rows[++length] = (int)terms->terms[i].index + 1;
        values[length] = value;
    }
    glp_set_mat_col(problem, number, length, rows, values);
    glp_free(rows);
    glp_free(values);
    glp_set_col_bnds(problem, number, GLP_LO, 0, 0);
    glp_set_obj_coef(problem, number, magnify(guess->basis->profits[column], guess->dual_fault));
}

/* The variables are the changes from the basic solution, which leave every row's sum alone. */
static glp_prob *load(struct guess *guess)
{
    const struct basis *basis = guess->basis;
    glp_prob *problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    glp_add_rows(problem, (int)basis->lp->row_count);
    glp_add_cols(problem, (int)basis->lp->column_count);
    for (size_t column = 0; column < basis->lp->column_count; column++)
        load_column(guess, problem, column);
    for (size_t place = 0; place < basis->lp->row_count; place++) {
        int row = (int)place + 1, number = (int)basis->columns[place] + 1;
        glp_set_row_bnds(problem, row, GLP_FX, 0, 0);
        glp_set_row_stat(problem, row, GLP_NS);
        glp_set_col_bnds(problem, number, GLP_LO,
                         -magnify(basis->levels[place], guess->primal_fault), 0);
        glp_set_col_stat(problem, number, GLP_BS);
    }
    return problem;
}

/* However GLPK ends, the basis at which it stands is the guess. */
static bool run_glpk(struct guess *guess, double deadline)
{
    const struct lp *lp = guess->basis->lp;
    glp_prob *problem = load(guess);
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.it_lim = (int)fmin(ITERATIONS_PER_ROW * (double)lp->row_count, INT_MAX);
    options.tm_lim = (int)fmin(fmax(1000 * (deadline - clock_now()), 0), INT_MAX);
    glp_simplex(problem, &options);

    for (size_t column = 0; guess->profits && column < lp->column_count; column++)
        guess->profits[column] = glp_get_col_dual(problem, (int)column + 1);
    size_t place = 0;
    for (size_t column = 0; column < lp->column_count && place < lp->row_count; column++)
        if (glp_get_col_stat(problem, (int)column + 1) == GLP_BS)
            guess->columns[place++] = column;
    return place == lp->row_count;
}

static int swallow(void *context, const char *text)
{
    (void)context, (void)text;
    return 1;
}

/* GLPK aborts the process if this returns. */
static void escape(void *guess)
{
    longjmp(((struct guess *)guess)->escape, 1);
}

static bool consult_glpk(struct guess *guess, double deadline)
{
    volatile bool ok = false;
    glp_term_hook(swallow, NULL);
    glp_error_hook(escape, guess);
    if (setjmp(guess->escape) == 0)
        ok = run_glpk(guess, deadline);
    /* This frees the problem too, and is the only way on after an error. */
    glp_free_env();
    return ok;
}

double *guess_profits_new(struct basis *basis, double deadline)
{
    RATIONALS(no_fault);
    SCOPED_MEMORY size_t *columns = memory_new(basis->lp->row_count, sizeof *columns);
    struct guess guess = {basis, no_fault, no_fault, columns,
                          .profits = memory_new(basis->lp->column_count, sizeof(double))};
    basis_price(basis, OBJECTIVE_OPTIMUM);
    consult_glpk(&guess, deadline);
    return guess.profits;
}

void guess_optimum(struct basis *basis, double deadline)
{
    RATIONALS(primal_fault, dual_fault, awaited);
    SCOPED_MEMORY size_t *columns = memory_new(basis->lp->row_count, sizeof *columns);
    struct guess guess = {basis, primal_fault, dual_fault, .columns = columns};
    for (int idle = 0; idle < MOST_IDLE_ROUNDS; idle++) {
        basis_price(basis, OBJECTIVE_OPTIMUM);
        mpq_srcptr fault = find_faults(&guess);
        if (mpq_sgn(fault) == 0 || !consult_glpk(&guess, deadline) ||
            !basis_move(basis, guess.columns, deadline))
            break;
        if (mpq_sgn(awaited) == 0 || mpq_cmp(fault, awaited) <= 0) {
            mpq_div_2exp(awaited, fault, LEAST_PROGRESS);
            idle = -1;
        }
    }
}
