#include "server/analysis/audit/archive.h"

#include <math.h>

enum {
    PARTS_OF_THE_GAP = 300,
};

/* A specimen is drawn by its nearness, less these costs: one for each climb that has started there,
 * and one for each of its runs, since a candidate with many runs has more neighbours to try. */
static const double cost_of_a_climb = 0.05, cost_of_a_run = 0.01;

void archive_clear(struct archive *archive)
{
    for (size_t i = 0; i < archive->count; i++)
        candidate_clear(&archive->specimens[i].candidate);
    free(archive->specimens);
}

bool is_progress(double from, double to)
{
    return to - from > fmax(fabs(1 - from) / PARTS_OF_THE_GAP, 1e-9);
}

int compare_nearness(double nearness, const struct candidate *candidate,
                     const struct specimen *other)
{
    int more_items = (int)candidate_items(candidate) - (int)candidate_items(&other->candidate);
    if (more_items > 0)
        return is_progress(other->nearness, nearness) ? 1 : -1;
    return nearness == other->nearness ? -more_items : nearness > other->nearness ? 1 : -1;
}

void archive_offer(struct archive *archive, const struct trial *trial, enum aim aim)
{
    double nearness = trial->nearness[aim];
    uint16_t *slot = &archive->slots[trial->behaviour % ARCHIVE_SLOTS];
    if (*slot == 0) {
        struct specimen *added = APPEND(archive->specimens, archive->count, archive->allocated);
        *added = (struct specimen){.nearness = -2}; /* below that of any trial */
        candidate_init(&added->candidate);
        *slot = (uint16_t)archive->count;
    }
    struct specimen *specimen = &archive->specimens[*slot - 1];
    if (compare_nearness(nearness, &trial->candidate, specimen) <= 0)
        return;
    if (nearness > specimen->nearness + cost_of_a_climb)
        specimen->climbs = 0;
    specimen->nearness = nearness;
    candidate_copy(&specimen->candidate, &trial->candidate);
}

static double promise(const struct specimen *specimen)
{
    return specimen->nearness - cost_of_a_climb * specimen->climbs -
           cost_of_a_run * (double)specimen->candidate.length;
}

struct specimen *archive_draw(struct archive *archive, struct sampler *sampler, uint64_t contenders)
{
    struct specimen *best = NULL;
    do {
        struct specimen *next = &archive->specimens[draw_between(sampler, 0, archive->count - 1)];
        if (!best || promise(next) > promise(best))
            best = next;
    } while (--contenders > 0);
    return best;
}

struct specimen *archive_nearest(struct archive *archive)
{
    struct specimen *best = archive->specimens;
    for (struct specimen *next = best; next < archive->specimens + archive->count; next++)
        if (next->nearness > best->nearness)
            best = next;
    return best;
}
