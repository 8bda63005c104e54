#include "server/analysis/audit/known_cases.h"

#include "server/analysis/generate/lower_bounds.h"

enum {
    POINTS_PER_INTERVAL = 16,
    LAST_OF_SYLVESTER = 1807,
    MOST_MEMBERS = 64,
    MOST_BILLIONTHS = 999,
    MOST_K = 4,
};

static void try(struct examiner *examiner)
{
    domain_adopt(&examiner->audit->domain, &examiner->trial.candidate);
    if (examiner_may_go_on(examiner))
        examine(examiner);
}

/* Of a large family it takes members that are evenly spread. */
static void try_family(struct examiner *examiner, const struct construction *construction,
                       struct family_parameters parameters)
{
    struct error too_few;
    parameters.rules = algorithm_rules(examiner->runner.algorithm);
    struct family *family = family_new(construction, parameters, &too_few);
    for (size_t member = 0; family && member < family->member_count && examiner_may_go_on(examiner);
         member += 1 + family->member_count / MOST_MEMBERS) {
        struct instance *instance = family_member_new(family, member);
        candidate_load(&examiner->trial.candidate, instance);
        if (!examiner->audit->domain.simple || instance_is_simple(instance))
            try(examiner);
        instance_free(instance);
    }
    family_free(family);
}

/* A family that takes k is tried once, at several k, with one item more than it needs. */
static void try_construction(struct examiner *examiner, const struct construction *construction,
                             size_t n)
{
    if (!construction->takes_k && (n == 2 || construction->least_n > 0))
        try_family(examiner, construction, (struct family_parameters){.n = n});
    for (size_t k = 1; construction->takes_k && n == 4 && k <= MOST_K; k++)
        try_family(examiner, construction, (struct family_parameters){.n = k + 3, .k = k});
}

static void try_families(struct examiner *examiner, size_t n)
{
    enum variant variant = algorithm_variant(examiner->runner.algorithm);
    for (const struct construction *entry = constructions; entry->name; entry++)
        if (entry->variant == VARIANT_UNBOUNDED || entry->variant == variant || entry->takes_fee)
            try_construction(examiner, entry, n);
}

void try_smallest_families(struct examiner *examiner)
{
    try_families(examiner, 2);
}

/* With 34 items, Theorems 5 and 9 have more members than 5 bits can tell apart. */
void try_longer_families(struct examiner *examiner)
{
    try_families(examiner, 4);
    try_families(examiner, 10);
    try_families(examiner, 34);
}

/* Sizes just above 1/2, 1/3, 1/7, 1/43, ... fit together. With these densities, filling the
 * knapsack with copies of any one of them gains the same. */
void try_sylvester(struct examiner *examiner)
{
    CANDIDATE(sequence);
    for (uint64_t a = 2; a <= LAST_OF_SYLVESTER && !examiner->audit->domain.simple;
         a = a * (a - 1) + 1) {
        struct run *run = candidate_append(&sequence);
        number_set_fraction(run->share, 1, a);
        step_aside(run->share, 1, 9);
        number_set_fraction(run->density, a, a - 1);
        candidate_copy(&examiner->trial.candidate, &sequence);
        try(examiner);
    }
}

/* The points are numbered: below the first landmark, at it, above it, below the second, ... */
static void append_point(struct examiner *examiner, size_t point)
{
    mpq_ptr share = candidate_append(&examiner->trial.candidate)->share;
    mpq_set(share, examiner->sampler.landmarks.shares[point / 3]);
    int distance = (int)draw_between(&examiner->sampler, 1, MOST_BILLIONTHS);
    step_aside(share, distance * ((int)(point % 3) - 1), 9);
}

void try_landmarks(struct examiner *examiner)
{
    /* Just above 1/2, just below 2/3, 1, and 1/2. */
    static const size_t paired[] = {5, 9, 1, 4};
    struct candidate *candidate = &examiner->trial.candidate;
    for (size_t pair = 0; pair < COUNT_OF(paired) * COUNT_OF(paired); pair++) {
        candidate_reset(candidate);
        append_point(examiner, paired[pair / COUNT_OF(paired)]);
        append_point(examiner, paired[pair % COUNT_OF(paired)]);
        try(examiner);
    }
    for (size_t point = 0; point <= 3 * examiner->sampler.landmarks.count; point++) {
        candidate_reset(candidate);
        if (point > 0)
            append_point(examiner, point - 1);
        try(examiner);
    }
}

void try_intervals(struct examiner *examiner)
{
    uint64_t end = examiner->sampler.landmarks.finest / 2 * POINTS_PER_INTERVAL;
    for (uint64_t point = POINTS_PER_INTERVAL; point < end && examiner_may_go_on(examiner);
         point++) {
        candidate_reset(&examiner->trial.candidate);
        mpq_ptr share = candidate_append(&examiner->trial.candidate)->share;
        number_set_fraction(share, POINTS_PER_INTERVAL, point);
        mpq_mul(share, share, examiner->audit->domain.largest_share);
        try(examiner);
    }
}
