#include "server/analysis/bound/lp/factors.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

#include <stdint.h>
#include <string.h>

enum {
    /* If a sweep finds pivots for less than one in so many of the places left, the next accepts
     * pivots that create more new terms. */
    POOR_SWEEP = 8,
};

struct pivot {
    size_t row, place;
    mpq_t value;
    struct sparse multiples; /* by row: how often the pivot's row was taken from the others */
};

struct factors {
    size_t size, pivot_count;
    struct pivot *pivots;
    struct sparse *rows; /* by rising place. Once a row is a pivot's, it lacks that term */
    mpq_t *work;
};

/* Of one place: the rows that have ever had a term there, and how many unsettled ones have one now.
 * A row or a place is settled once it has its pivot. */
struct occurrences {
    size_t *rows;
    size_t length, allocated, count;
    bool settled;
};

struct elimination {
    struct factors *factors;
    struct occurrences *places;
    bool *row_settled;
};

static void add_term(struct elimination *elimination, size_t row, size_t place, mpq_srcptr value)
{
    struct sparse *terms = &elimination->factors->rows[row];
    sparse_add(terms, place, value);
    size_t at = terms->length - 1;
    struct term added = terms->terms[at];
    for (; at > 0 && terms->terms[at - 1].index > place; at--)
        terms->terms[at] = terms->terms[at - 1];
    terms->terms[at] = added;

    struct occurrences *list = &elimination->places[place];
    *APPEND(list->rows, list->length, list->allocated) = row;
    list->count++;
}

static int compare_terms(const void *a, const void *b)
{
    size_t left = ((const struct term *)a)->index, right = ((const struct term *)b)->index;
    return (left > right) - (left < right);
}

static struct term *find_term(const struct sparse *row, size_t place)
{
    struct term key = {.index = place};
    return row->length ? bsearch(&key, row->terms, row->length, sizeof key, compare_terms) : NULL;
}

static void remove_term(struct sparse *row, struct term *term)
{
    mpq_clear(term->value);
    row->length--;
    memmove(term, term + 1, (size_t)(row->terms + row->length - term) * sizeof *term);
}

/* The row -= multiple * pivot_row. */
static void subtract_row(struct elimination *elimination, size_t row, mpq_srcptr multiple,
                         const struct sparse *pivot_row)
{
    struct sparse *terms = &elimination->factors->rows[row];
    RATIONALS(change);
    for (size_t i = 0; i < pivot_row->length; i++) {
        size_t place = pivot_row->terms[i].index;
        mpq_mul(change, multiple, pivot_row->terms[i].value);
        mpq_neg(change, change);
        struct term *term = find_term(terms, place);
        if (!term) {
            add_term(elimination, row, place, change);
            continue;
        }
        mpq_add(term->value, term->value, change);
        if (mpq_sgn(term->value) == 0) {
            remove_term(terms, term);
            elimination->places[place].count--;
        }
    }
}

static void eliminate(struct elimination *elimination, size_t row, size_t place)
{
    struct factors *factors = elimination->factors;
    struct sparse *pivot_row = &factors->rows[row];
    struct pivot *pivot = &factors->pivots[factors->pivot_count++];
    *pivot = (struct pivot){.row = row, .place = place};
    mpq_init(pivot->value);
    struct term *term = find_term(pivot_row, place);
    mpq_swap(pivot->value, term->value);
    remove_term(pivot_row, term);

    struct occurrences *list = &elimination->places[place];
    elimination->row_settled[row] = list->settled = true;
    for (size_t i = 0; i < pivot_row->length; i++)
        elimination->places[pivot_row->terms[i].index].count--;
    for (size_t i = 0; i < list->length; i++) {
        size_t other = list->rows[i];
        term = elimination->row_settled[other] ? NULL : find_term(&factors->rows[other], place);
        if (!term)
            continue;
        mpq_div(term->value, term->value, pivot->value);
        sparse_add(&pivot->multiples, other, term->value);
        remove_term(&factors->rows[other], term);
        subtract_row(elimination, other, pivot->multiples.terms[pivot->multiples.length - 1].value,
                     pivot_row);
    }
}

/* Of the unsettled rows with a term at this place; there is one. */
static size_t shortest_row(const struct elimination *elimination, size_t place)
{
    const struct occurrences *list = &elimination->places[place];
    const struct sparse *rows = elimination->factors->rows;
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < list->length; i++) {
        size_t row = list->rows[i];
        if (!elimination->row_settled[row] &&
            (best == SIZE_MAX || rows[row].length < rows[best].length) &&
            find_term(&rows[row], place))
            best = row;
    }
    return best;
}

/* Takes each pivot that creates at most `most_fill` new terms, by Markowitz's bound. Exact
 * arithmetic needs no test for stability. False if the basis is singular or the time is up. */
static bool sweep(struct elimination *elimination, size_t most_fill, double deadline)
{
    struct factors *factors = elimination->factors;
    for (size_t place = factors->size; place-- > 0;) {
        const struct occurrences *list = &elimination->places[place];
        if (list->settled)
            continue;
        if (list->count == 0)
            return false;
        size_t row = shortest_row(elimination, place);
        size_t fill = (list->count - 1) * (factors->rows[row].length - 1);
        if (fill > most_fill)
            continue;
        if (fill > 0 && clock_now() >= deadline)
            return false;
        eliminate(elimination, row, place);
    }
    return true;
}

static bool factorize(struct factors *factors, const struct lp *lp, const size_t *basis,
                      double deadline)
{
    struct elimination elimination = {factors,
                                      memory_new(factors->size, sizeof(struct occurrences)),
                                      memory_new(factors->size, sizeof(bool))};
    for (size_t place = 0; place < factors->size; place++) {
        const struct sparse *column = &lp->columns[basis[place]];
        for (const struct term *term = column->terms; term < column->terms + column->length; term++)
            add_term(&elimination, term->index, place, term->value);
    }
    bool ok = true;
    for (size_t most_fill = 0; ok && factors->pivot_count < factors->size;) {
        size_t before = factors->pivot_count;
        ok = sweep(&elimination, most_fill, deadline);
        if ((factors->pivot_count - before) * POOR_SWEEP < factors->size - before)
            most_fill = 2 * most_fill + 1;
    }
    for (size_t place = 0; place < factors->size; place++)
        free(elimination.places[place].rows);
    free(elimination.places);
    free(elimination.row_settled);
    return ok;
}

struct factors *factors_new(const struct lp *lp, const size_t *basis, double deadline)
{
    struct factors *factors = memory_new(1, sizeof *factors);
    factors->size = lp->row_count;
    factors->pivots = memory_new(factors->size, sizeof(struct pivot));
    factors->rows = memory_new(factors->size, sizeof(struct sparse));
    factors->work = rationals_new(factors->size);
    if (factorize(factors, lp, basis, deadline))
        return factors;
    factors_free(factors);
    return NULL;
}

void factors_free(struct factors *factors)
{
    if (!factors)
        return;
    for (size_t i = 0; i < factors->pivot_count; i++) {
        mpq_clear(factors->pivots[i].value);
        sparse_clear(&factors->pivots[i].multiples);
    }
    for (size_t row = 0; row < factors->size; row++)
        sparse_clear(&factors->rows[row]);
    rationals_free(factors->work, factors->size);
    free(factors->pivots);
    free(factors->rows);
    free(factors);
}

static mpq_t *load(struct factors *factors, const struct sparse *vector)
{
    for (size_t i = 0; i < factors->size; i++)
        mpq_set_ui(factors->work[i], 0, 1);
    for (size_t i = 0; i < vector->length; i++)
        mpq_set(factors->work[vector->terms[i].index], vector->terms[i].value);
    return factors->work;
}

void factors_solve(struct factors *factors, const struct sparse *column, mpq_t *x)
{
    mpq_t *rest = load(factors, column);
    for (size_t i = 0; i < factors->size; i++)
        sparse_subtract_multiple(rest, rest[factors->pivots[i].row], &factors->pivots[i].multiples);
    for (size_t i = factors->size; i-- > 0;) {
        const struct pivot *pivot = &factors->pivots[i];
        sparse_subtract_product(rest[pivot->row], &factors->rows[pivot->row], x);
        mpq_div(x[pivot->place], rest[pivot->row], pivot->value);
    }
}

void factors_solve_transposed(struct factors *factors, const struct sparse *costs, mpq_t *y)
{
    mpq_t *rest = load(factors, costs);
    for (size_t i = 0; i < factors->size; i++) {
        const struct pivot *pivot = &factors->pivots[i];
        mpq_div(y[pivot->row], rest[pivot->place], pivot->value);
        sparse_subtract_multiple(rest, y[pivot->row], &factors->rows[pivot->row]);
    }
    for (size_t i = factors->size; i-- > 0;)
        sparse_subtract_product(y[factors->pivots[i].row], &factors->pivots[i].multiples, y);
}
