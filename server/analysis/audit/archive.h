/* For each way in which the scheme was seen to behave, the candidate that came nearest to breaking
 * a claim. A flaw often lies behind a behaviour that looks harmless at first, which a search that
 * kept only the worst candidate would throw away. */
#pragma once

#include "server/analysis/audit/sampler.h"
#include "server/analysis/audit/trial.h"

enum {
    ARCHIVE_SLOTS = 4096,
};

struct specimen {
    struct candidate candidate;
    double nearness;
    unsigned climbs; /* that started here */
};

/* A zeroed archive is empty. Behaviours that hash to one slot compete for it. */
struct archive {
    struct specimen *specimens;
    size_t count, allocated;
    uint16_t slots[ARCHIVE_SLOTS]; /* a specimen's position plus 1, or 0 */
};

void archive_clear(struct archive *archive);
void archive_offer(struct archive *archive, const struct trial *trial, enum aim aim);
/* Of an archive that is not empty: the most promising of so many random ones. */
struct specimen *archive_draw(struct archive *archive, struct sampler *sampler,
                              uint64_t contenders);
struct specimen *archive_nearest(struct archive *archive);

/* Whether it closes a fair part of the gap to the claim. */
bool is_progress(double from, double to);
/* Positive if the first is the better to go on from: it is nearer, or as near with fewer items.
 * More items cost more to try, so they must bring progress. */
int compare_nearness(double nearness, const struct candidate *candidate,
                     const struct specimen *other);
