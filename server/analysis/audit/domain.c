#include "server/analysis/audit/domain.h"

enum {
    /* Where values have only a lower end, shares this much below the largest are still allowed. */
    SPREAD_OF_SHARES = 1000,
};

static const struct assumed_range *range_of(const struct domain *domain, enum assumed kind)
{
    return &domain->assumptions.ranges[kind];
}

static void clamp(mpq_ptr number, const struct assumed_range *range)
{
    if (!assumed_range_has(range, number))
        mpq_set(number, mpq_cmp(number, range->low) < 0 ? range->low : range->high);
}

/* Chooses the capacity so that the largest item has the highest value that is allowed. Smaller
 * items of the same density then stay allowed down to the smallest possible share. */
static void choose_units(struct domain *domain)
{
    const struct assumed_range *values = range_of(domain, ASSUMED_VALUE);
    mpq_ptr unit = domain->capacity; /* at first the value of the share 1 */
    mpq_set_ui(domain->largest_share, 1, 1);
    clamp(domain->largest_share, range_of(domain, ASSUMED_SIZE));
    mpq_set_ui(domain->density, !values->has_high || mpq_sgn(values->high) > 0, 1);
    clamp(domain->density, range_of(domain, ASSUMED_DENSITY));
    mpq_set_ui(unit, SPREAD_OF_SHARES, 1);
    mpq_mul(unit, unit, values->low);
    mpq_div(unit, values->has_high ? values->high : unit, domain->largest_share);
    if (mpq_sgn(unit) > 0 && mpq_sgn(domain->density) > 0) {
        mpq_div(domain->least_share, values->low, unit);
        mpq_div(domain->capacity, unit, domain->density);
    } else {
        mpq_set_ui(domain->capacity, 1, 1);
    }
    clamp(domain->least_share, range_of(domain, ASSUMED_SIZE));
}

bool domain_init(struct domain *domain, const struct algorithm *algorithm,
                 const struct assumptions *given, bool simple, struct error *error)
{
    assumptions_init(&domain->assumptions);
    mpq_inits(domain->capacity, domain->density, domain->least_share, domain->largest_share, NULL);
    domain->simple = simple || algorithm_scheme(algorithm)->guarantee.simple_only;
    if (!assumptions_intersect(&domain->assumptions, given, error))
        return false;
    if (!assumptions_intersect(&domain->assumptions, algorithm_assumptions(algorithm), error))
        return error_at(error, "--assume contradicts what %s assumes",
                        algorithm_scheme(algorithm)->name);
    choose_units(domain);
    const struct assumed_range *values = range_of(domain, ASSUMED_VALUE);
    bool possible = mpq_sgn(domain->density) > 0 ? !values->has_high || mpq_sgn(values->high) > 0
                                                 : mpq_sgn(values->low) == 0;
    return possible ||
           error_set(error, ERROR_INPUT, "no item has both a value and a density as assumed");
}

void domain_clear(struct domain *domain)
{
    assumptions_clear(&domain->assumptions);
    mpq_clears(domain->capacity, domain->density, domain->least_share, domain->largest_share, NULL);
}

/* A value is mended by the density as far as that may move, and then by the size. */
static bool confine_item(const struct domain *domain, mpq_srcptr capacity, mpq_ptr share,
                         mpq_ptr density)
{
    if (mpq_sgn(share) == 0 || mpq_cmp(share, domain->largest_share) > 0)
        mpq_set(share, domain->largest_share);
    clamp(share, range_of(domain, ASSUMED_SIZE));
    RATIONALS(size, value);
    mpq_mul(size, share, capacity);
    clamp(density, range_of(domain, ASSUMED_DENSITY));
    mpq_mul(value, size, density);
    clamp(value, range_of(domain, ASSUMED_VALUE));
    if (!domain->simple) {
        mpq_div(density, value, size);
        clamp(density, range_of(domain, ASSUMED_DENSITY));
    }
    if (mpq_sgn(density) > 0 && mpq_sgn(value) > 0) {
        mpq_div(size, value, density);
        mpq_div(share, size, capacity);
    }
    mpq_mul(value, size, density);
    return mpq_cmp(size, capacity) <= 0 &&
           assumptions_admit(&domain->assumptions, capacity, size, value);
}

bool domain_confine(const struct domain *domain, struct candidate *candidate)
{
    if (mpq_sgn(candidate->capacity) == 0)
        return false;
    if (!assumptions_any(&domain->assumptions))
        return true;
    for (size_t place = 0; place < candidate->length; place++) {
        struct run *run = &candidate->runs[place];
        /* For a moment, the growths are the share and the density of the last item. */
        mpq_mul(run->share_growth, run->share_growth, run->share);
        mpq_mul(run->density_growth, run->density_growth, run->density);
        if (!confine_item(domain, candidate->capacity, run->share, run->density) ||
            !confine_item(domain, candidate->capacity, run->share_growth, run->density_growth))
            return false;
        mpq_div(run->share_growth, run->share_growth, run->share);
        if (mpq_sgn(run->density) > 0)
            mpq_div(run->density_growth, run->density_growth, run->density);
        else
            mpq_set_ui(run->density_growth, 1, 1);
    }
    return true;
}

void domain_adopt(const struct domain *domain, struct candidate *candidate)
{
    if (!assumptions_any(&domain->assumptions))
        return;
    mpq_mul(candidate->capacity, candidate->capacity, domain->capacity);
    RATIONALS(pieces);
    for (size_t place = 0; place < candidate->length; place++) {
        struct run *run = &candidate->runs[place];
        mpq_mul(run->density, run->density, domain->density);
        mpq_div(pieces, run->share, domain->largest_share);
        mpz_cdiv_q(mpq_numref(pieces), mpq_numref(pieces), mpq_denref(pieces));
        mpz_set_ui(mpq_denref(pieces), 1);
        if (mpq_sgn(pieces) > 0 && mpq_cmp_ui(pieces, CANDIDATE_MAX_ITEMS, run->count) <= 0) {
            run->count *= mpz_get_ui(mpq_numref(pieces));
            mpq_div(run->share, run->share, pieces);
        }
    }
}
