#include "server/analysis/audit/climb.h"

#include "common/base/least.h"
#include "server/analysis/audit/neighbours.h"

#include <math.h>

enum {
    /* A climb ends after so many neighbours in a row that bring no progress. */
    SHORT_PATIENCE = 16,
    LONG_PATIENCE = 150,
    MOST_CONTENDERS = 256,
    MISSES_ON_A_LINE = 3,
    MOST_PROBED = 3,
};

struct climb {
    struct examiner *examiner;
    enum aim aim;
    struct specimen summit;  /* the best candidate of this climb */
    struct candidate before; /* the summit before this one */
};

/* Tries the examiner's candidate, and goes there unless it is worse: ratios are flat over wide
 * stretches. True if it is nearer. */
static bool step(struct climb *climb)
{
    const struct trial *trial = &climb->examiner->trial;
    if (!examine(climb->examiner))
        return false;
    double nearness = trial->nearness[climb->aim];
    if (isnan(nearness) || compare_nearness(nearness, &trial->candidate, &climb->summit) < 0)
        return false;
    bool nearer = nearness > climb->summit.nearness;
    candidate_copy(&climb->before, &climb->summit.candidate);
    candidate_copy(&climb->summit.candidate, &trial->candidate);
    climb->summit.nearness = nearness;
    return nearer;
}

/* Goes on in the direction from `from` to the summit, with strides that grow until one misses. A
 * ratio tends to rise up to the edge at which the scheme changes its mind. */
static void follow_line(struct climb *climb, const struct candidate *from)
{
    struct candidate *next = &climb->examiner->trial.candidate;
    int exponent = 1;
    for (int misses = 0; misses < MISSES_ON_A_LINE && examiner_may_go_on(climb->examiner);) {
        double nearness = climb->summit.nearness;
        if (extrapolate(next, from, &climb->summit.candidate, exponent) && step(climb) &&
            climb->summit.nearness > nearness + 1e-12) {
            from = &climb->before;
            exponent = misses ? -1 : 1;
        } else {
            exponent = exponent > 0 ? -1 : exponent - 1;
            misses++;
        }
    }
}

/* Moves each share a little, either way. Random neighbours may take long to try just that. */
static void probe_shares(struct climb *climb)
{
    struct candidate *next = &climb->examiner->trial.candidate;
    for (size_t probe = 0;
         probe < 2 * climb->summit.candidate.length && examiner_may_go_on(climb->examiner);
         probe++) {
        candidate_copy(next, &climb->summit.candidate);
        step_aside(next->runs[probe / 2].share, probe % 2 ? -1 : 1, 3);
        if (step(climb))
            follow_line(climb, &climb->before);
    }
}

static void climb_from(struct examiner *examiner, enum aim aim, struct specimen *start,
                       uint64_t patience)
{
    struct climb climb = {.examiner = examiner, .aim = aim, .summit.nearness = start->nearness};
    CANDIDATE(earlier); /* the summit at some earlier progress */
    candidate_init(&climb.summit.candidate);
    candidate_init(&climb.before);
    candidate_copy(&climb.summit.candidate, &start->candidate);
    if (start->climbs++ == 0 && start->candidate.length <= MOST_PROBED)
        probe_shares(&climb);
    for (uint64_t idle = 0; idle < patience && examiner_may_go_on(examiner); idle++) {
        double nearness = climb.summit.nearness;
        candidate_copy(&examiner->trial.candidate, &climb.summit.candidate);
        draw_neighbour(&examiner->sampler, &examiner->trial.candidate);
        if (!step(&climb))
            continue;
        follow_line(&climb, &climb.before);
        if (!is_progress(nearness, climb.summit.nearness))
            continue;
        /* Steps that zigzag along a ridge add up to its direction. */
        if (one_in(&examiner->sampler, 2)) {
            follow_line(&climb, &earlier);
            candidate_copy(&earlier, &climb.summit.candidate);
        }
        idle = 0;
    }
    candidate_clear(&climb.summit.candidate);
    candidate_clear(&climb.before);
}

static enum aim draw_aim(struct examiner *examiner)
{
    return examiner->archives[AIM_BITS].count > 0 && one_in(&examiner->sampler, 4) ? AIM_BITS
                                                                                   : AIM_RATIO;
}

static bool can_climb(const struct examiner *examiner)
{
    return examiner->archives[AIM_RATIO].count > 0 && examiner_may_go_on(examiner);
}

void climb_widely(struct examiner *examiner)
{
    while (can_climb(examiner)) {
        enum aim aim = draw_aim(examiner);
        uint64_t contenders = draw_magnitude(&examiner->sampler, MOST_CONTENDERS);
        climb_from(examiner, aim,
                   archive_draw(&examiner->archives[aim], &examiner->sampler, contenders),
                   SHORT_PATIENCE);
    }
}

/* The nearest may be a dead end, so it does not get the whole stage. */
void climb_to_the_top(struct examiner *examiner)
{
    for (bool first = true; can_climb(examiner); first = false) {
        enum aim aim = draw_aim(examiner);
        struct archive *archive = &examiner->archives[aim];
        climb_from(examiner, aim,
                   first ? archive_nearest(archive)
                         : archive_draw(archive, &examiner->sampler, archive->count),
                   SHORT_PATIENCE +
                       least(LONG_PATIENCE, (examiner->end - examiner_spent(examiner)) / 4));
    }
}
