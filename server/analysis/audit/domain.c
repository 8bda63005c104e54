#include "server/analysis/audit/domain.h"

#include "common/instance/number.h"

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

static void choose_capacity(struct domain *domain)
{
    const struct assumed_range *values = range_of(domain, ASSUMED_VALUE);
    mpq_ptr capacity = domain->capacity;
    mpq_set_ui(capacity, SPREAD_OF_SHARES, 1);
    mpq_mul(capacity, capacity, values->low);
    if (values->has_high)
        mpq_set(capacity, values->high);
    if (mpq_sgn(capacity) == 0 || mpq_sgn(domain->density) == 0) {
        mpq_set_ui(capacity, 1, 1);
        return;
    }
    mpq_div(capacity, capacity, domain->density);
    mpq_div(capacity, capacity, domain->largest_share);
}

bool domain_init(struct domain *domain, const struct algorithm *algorithm,
                 const struct assumptions *given, bool simple, struct error *error)
{
    assumptions_init(&domain->assumptions);
    mpq_inits(domain->capacity, domain->density, domain->largest_share, NULL);
    domain->simple = simple || algorithm_scheme(algorithm)->guarantee.simple_only;
    if (!assumptions_intersect(&domain->assumptions, given, error))
        return false;
    const struct assumed_range *values = range_of(domain, ASSUMED_VALUE);
    mpq_set_ui(domain->largest_share, 1, 1);
    clamp(domain->largest_share, range_of(domain, ASSUMED_SIZE));
    mpq_set_ui(domain->density, !values->has_high || mpq_sgn(values->high) > 0, 1);
    clamp(domain->density, range_of(domain, ASSUMED_DENSITY));
    choose_capacity(domain);

    struct candidate largest;
    candidate_init(&largest);
    mpq_set(candidate_append(&largest)->share, domain->largest_share);
    domain_adopt(domain, &largest);
    bool possible = domain_has(domain, &largest);
    candidate_clear(&largest);
    return possible ||
           error_set(error, ERROR_INPUT, "no item has both a value and a density as assumed");
}

void domain_clear(struct domain *domain)
{
    assumptions_clear(&domain->assumptions);
    mpq_clears(domain->capacity, domain->density, domain->largest_share, NULL);
}

/* One end of a run, and room to work. */
struct end {
    mpq_t share, density, size, value;
};

static void end_measure(struct end *end, mpq_srcptr capacity)
{
    mpq_mul(end->size, end->share, capacity);
    mpq_mul(end->value, end->size, end->density);
}

static void end_load(struct end *end, const struct run *run, bool last, mpq_srcptr capacity)
{
    mpq_set(end->share, run->share);
    mpq_set(end->density, run->density);
    if (last) {
        mpq_mul(end->share, end->share, run->share_growth);
        mpq_mul(end->density, end->density, run->density_growth);
    }
    end_measure(end, capacity);
}

bool domain_has(const struct domain *domain, const struct candidate *candidate)
{
    if (!assumptions_any(&domain->assumptions))
        return true;
    struct end end;
    mpq_inits(end.share, end.density, end.size, end.value, NULL);
    bool has = true;
    for (size_t i = 0; i < 2 * candidate->length && has; i++) {
        end_load(&end, &candidate->runs[i / 2], i % 2, candidate->capacity);
        has = mpq_sgn(end.share) > 0 && mpq_cmp_ui(end.share, 1, 1) <= 0 &&
              assumptions_admit(&domain->assumptions, candidate->capacity, end.size, end.value);
    }
    mpq_clears(end.share, end.density, end.size, end.value, NULL);
    return has;
}

/* A value is mended by the density as far as that may move, and then by the size. */
static void end_confine(struct end *end, const struct domain *domain, mpq_srcptr capacity)
{
    if (mpq_sgn(end->share) == 0 || mpq_cmp(end->share, domain->largest_share) > 0)
        mpq_set(end->share, domain->largest_share);
    clamp(end->share, range_of(domain, ASSUMED_SIZE));
    clamp(end->density, range_of(domain, ASSUMED_DENSITY));
    end_measure(end, capacity);
    if (assumed_range_has(range_of(domain, ASSUMED_VALUE), end->value))
        return;
    clamp(end->value, range_of(domain, ASSUMED_VALUE));
    if (!domain->simple) {
        mpq_div(end->density, end->value, end->size);
        clamp(end->density, range_of(domain, ASSUMED_DENSITY));
    }
    if (mpq_sgn(end->density) > 0 && mpq_sgn(end->value) > 0) {
        mpq_div(end->share, end->value, end->density);
        mpq_div(end->share, end->share, capacity);
    }
}

void domain_confine(const struct domain *domain, struct candidate *candidate)
{
    if (!assumptions_any(&domain->assumptions))
        return;
    struct end end;
    mpq_inits(end.share, end.density, end.size, end.value, NULL);
    for (size_t place = 0; place < candidate->length; place++) {
        struct run *run = &candidate->runs[place];
        end_load(&end, run, false, candidate->capacity);
        end_confine(&end, domain, candidate->capacity);
        mpq_set(run->share, end.share);
        mpq_set(run->density, end.density);
        end_load(&end, run, true, candidate->capacity);
        end_confine(&end, domain, candidate->capacity);
        mpq_div(run->share_growth, end.share, run->share);
        if (mpq_sgn(run->density) > 0)
            mpq_div(run->density_growth, end.density, run->density);
    }
    mpq_clears(end.share, end.density, end.size, end.value, NULL);
}

void domain_adopt(const struct domain *domain, struct candidate *candidate)
{
    if (!assumptions_any(&domain->assumptions))
        return;
    mpq_mul(candidate->capacity, candidate->capacity, domain->capacity);
    mpq_t pieces;
    mpq_init(pieces);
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
    mpq_clear(pieces);
}
