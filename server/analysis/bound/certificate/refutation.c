#include "server/analysis/bound/certificate/refutation.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"
#include "server/analysis/bound/demand.h"

enum {
    MOST_CONFLICTS = 200000,
    /* demand_impose is asked about the ends in this group. All others are in group 0. */
    TAKEN = 1,
};

/* Members that no one strategy serves, by the nodes at which they end. */
struct conflict {
    struct conflict *next; /* with the same first end */
    bool is_listed;        /* in the proof */
    size_t length;
    size_t ends[];
};

/* What comes of putting an end into one group: a conflict, or else the cases for another end. */
struct outcome {
    struct conflict *conflict;
    struct step *next;
};

/* The cases for one end, by the search's groups. The last may be a new group. */
struct step {
    size_t end, case_count;
    struct outcome cases[];
};

struct prover {
    const struct tree *tree;
    const struct search_log *log;
    const struct limits *limits;
    struct error *error;

    /* For finding conflicts. */
    struct demand *demand;
    size_t *taken;           /* by node: TAKEN or 0 */
    struct conflict **known; /* by node: a list of the conflicts whose first end it is */
    size_t conflict_count;

    /* While the log is read. */
    size_t position;
    size_t *path;            /* by depth: the end placed there */
    size_t *groups, *depths; /* by node, for the ends on the path */
    size_t *scratch;

    /* While the proof is written. */
    size_t *open; /* the search's groups that are not empty in the proof, by age */
    bool *is_open;
    json_t *listed, *order;
};

/* ---- Conflicts ---- */

static void put(struct prover *prover, const size_t *ends, size_t count, size_t group)
{
    for (size_t i = 0; i < count; i++)
        prover->taken[ends[i]] = group;
}

static bool is_taken(const struct prover *prover, const struct conflict *conflict)
{
    for (size_t i = 0; i < conflict->length; i++)
        if (prover->taken[conflict->ends[i]] != TAKEN)
            return false;
    return true;
}

static struct conflict *recall(struct prover *prover, const size_t *ends, size_t count)
{
    struct conflict *found = NULL;
    put(prover, ends, count, TAKEN);
    for (size_t i = 0; !found && i < count; i++)
        for (found = prover->known[ends[i]]; found && !is_taken(prover, found);)
            found = found->next;
    put(prover, ends, count, 0);
    return found;
}

/* The length of the shortest prefix of `ends` that conflicts with those taken. All together do. */
static size_t fewest_to_conflict(struct prover *prover, const size_t *ends, size_t count)
{
    size_t least = 0;
    while (least < count) {
        size_t middle = (least + count) / 2;
        put(prover, ends, middle, TAKEN);
        if (demand_impose(prover->demand, prover->taken, TAKEN))
            least = middle + 1;
        else
            count = middle;
        put(prover, ends, middle, 0);
    }
    return count;
}

/* Of the shortest prefix of `ends` that conflicts with those taken, the last end is needed, and
 * none after it is. So that end is taken, and the rest of the prefix is searched again. */
static struct conflict *shrink(struct prover *prover, const size_t *ends, size_t count)
{
    struct conflict *conflict = memory_new(1, sizeof *conflict + count * sizeof *ends);
    /* One member alone is always served, so both of a pair are needed. */
    bool is_pair = count == 2;
    while (count > 0 && (is_pair || (count = fewest_to_conflict(prover, ends, count)) > 0)) {
        prover->taken[ends[--count]] = TAKEN;
        conflict->ends[conflict->length++] = ends[count];
    }
    put(prover, conflict->ends, conflict->length, 0);
    return memory_resize(conflict, 1, sizeof *conflict + conflict->length * sizeof *ends);
}

/* Given ends that no one strategy serves, it finds a conflict among them from which no end can be
 * left out. A conflict that is known already is preferred, so that the proof uses few. */
static struct conflict *conflict_within(struct prover *prover, const size_t *ends, size_t count)
{
    struct conflict *conflict = recall(prover, ends, count);
    if (conflict)
        return conflict;
    conflict = shrink(prover, ends, count);
    struct conflict **last = &prover->known[conflict->ends[0]];
    while (*last)
        last = &(*last)->next;
    prover->conflict_count++;
    return *last = conflict;
}

/* ---- From the log to a tree of cases ---- */

static void step_free(struct step *step)
{
    for (size_t group = 0; step && group < step->case_count; group++)
        step_free(step->cases[group].next);
    free(step);
}

static bool too_long(struct error *error, int limit, const char *what)
{
    return error_set(error, ERROR_TOO_LARGE,
                     "this answer has no short certificate: the proof that was found passes the "
                     "limit of %d %s",
                     limit, what);
}

/* Why the end at this depth cannot join a group. Sets the bits of `needed` for the depths of the
 * conflict's ends. */
static struct conflict *explain(struct prover *prover, size_t depth, size_t group, mpz_ptr needed)
{
    size_t count = 0;
    for (size_t earlier = 1; earlier <= depth; earlier++)
        if (earlier == depth || prover->groups[prover->path[earlier]] == group)
            prover->scratch[count++] = prover->path[earlier];
    struct conflict *conflict = conflict_within(prover, prover->scratch, count);
    for (size_t i = 0; i < conflict->length; i++)
        mpz_setbit(needed, prover->depths[conflict->ends[i]]);
    return conflict;
}

static bool explain_the_rest(struct prover *prover, struct step *step, size_t depth, mpz_ptr needed)
{
    for (size_t group = 0; group < step->case_count; group++) {
        if (step->cases[group].next)
            continue;
        if (!limits_allow_time(prover->limits, prover->error))
            return false;
        step->cases[group].conflict = explain(prover, depth, group, needed);
    }
    return prover->conflict_count <= MOST_CONFLICTS ||
           too_long(prover->error, MOST_CONFLICTS, "conflicts");
}

static bool is_below(const struct prover *prover, size_t depth)
{
    return prover->position < prover->log->length &&
           prover->log->placements[prover->position].depth > depth;
}

/* Reads a placement and all below it, when `open` groups are in use. Sets `needed` to the depths of
 * the ends on which the proof rests, as bits. Gives NULL on error. */
static struct step *read_step(struct prover *prover, size_t open, mpz_ptr needed)
{
    struct placement placement = prover->log->placements[prover->position++];
    size_t depth = placement.depth, count = open + (open < prover->log->most);
    struct step *step = memory_new(1, sizeof *step + count * sizeof(struct outcome));
    step->end = prover->path[depth] = placement.end;
    step->case_count = count;
    prover->depths[step->end] = depth;

    INTEGERS(so_far);
    struct step *result = step;
    while (result == step && is_below(prover, depth)) {
        size_t group = prover->groups[step->end] =
            prover->log->placements[prover->position].last_group;
        struct step *next = read_step(prover, open + (group == open), needed);
        /* If the proof of one case does not use this end, it takes the place of all the cases. */
        if (!next || !mpz_tstbit(needed, depth)) {
            result = next;
        } else {
            step->cases[group].next = next;
            mpz_ior(so_far, so_far, needed);
        }
    }
    while (is_below(prover, depth))
        prover->position++;
    if (result == step) {
        result = explain_the_rest(prover, step, depth, so_far) ? step : NULL;
        mpz_tdiv_r_2exp(needed, so_far, depth);
    }
    if (result != step)
        step_free(step);
    return result;
}

/* ---- From that tree to the proof ---- */

static void append_member(const struct prover *prover, json_t *list, size_t end)
{
    json_array_append_new(list, wire_count(prover->tree->nodes[end].member + 1));
}

static void list_conflict(const struct prover *prover, struct conflict *conflict)
{
    if (conflict->is_listed)
        return;
    conflict->is_listed = true;
    json_t *members = json_array();
    for (size_t i = conflict->length; i-- > 0;)
        append_member(prover, members, conflict->ends[i]);
    json_array_append_new(prover->listed, members);
}

/* With ends left out, several of the search's groups may be empty. Any one stands for them all. */
static size_t first_empty_group(const struct prover *prover)
{
    size_t group = 0;
    while (prover->is_open[group])
        group++;
    return group;
}

static void write_step(struct prover *prover, const struct step *step, size_t open)
{
    append_member(prover, prover->order, step->end);
    for (size_t i = 0; i <= open && i < prover->log->most; i++) {
        bool is_new = i == open;
        size_t group = prover->open[i] = is_new ? first_empty_group(prover) : prover->open[i];
        prover->is_open[group] = true;
        if (step->cases[group].next)
            write_step(prover, step->cases[group].next, open + is_new);
        else
            list_conflict(prover, step->cases[group].conflict);
        prover->is_open[group] = !is_new;
    }
}

static bool prove_by_cases(struct prover *prover)
{
    INTEGERS(needed);
    struct step *first = read_step(prover, 0, needed);
    if (!first)
        return false;
    write_step(prover, first, 0);
    step_free(first);
    return true;
}

/* One group is refuted by one conflict. */
static void prove_by_conflict(struct prover *prover)
{
    size_t count = 0;
    for (size_t node = 0; node < prover->tree->node_count; node++)
        if (prover->tree->nodes[node].is_end)
            prover->scratch[count++] = node;
    list_conflict(prover, conflict_within(prover, prover->scratch, count));
    json_array_extend(prover->order, json_array_get(prover->listed, 0));
}

static void prover_clear(struct prover *prover)
{
    for (size_t node = 0; node < prover->tree->node_count; node++)
        for (struct conflict *conflict; (conflict = prover->known[node]); free(conflict))
            prover->known[node] = conflict->next;
    free(prover->known);
    free(prover->taken);
    demand_free(prover->demand);
    free(prover->path);
    free(prover->groups);
    free(prover->depths);
    free(prover->scratch);
    free(prover->open);
    free(prover->is_open);
    json_decref(prover->listed);
    json_decref(prover->order);
}

static json_t *refutation_new(const struct answer *answer, const struct limits *limits,
                              struct error *error)
{
    const struct search_log *log = answer->log;
    size_t nodes = answer->graph->tree->node_count;
    SCOPED(prover_clear)
    struct prover prover = {.tree = answer->graph->tree,
                            .log = log,
                            .limits = limits,
                            .error = error,
                            .demand = demand_new(answer->graph, log->share, log->strictly),
                            .taken = memory_new(nodes, sizeof(size_t)),
                            .known = memory_new(nodes, sizeof(struct conflict *)),
                            .path = memory_new(nodes, sizeof(size_t)),
                            .groups = memory_new(nodes, sizeof(size_t)),
                            .depths = memory_new(nodes, sizeof(size_t)),
                            .scratch = memory_new(nodes, sizeof(size_t)),
                            .open = memory_new(log->most, sizeof(size_t)),
                            .is_open = memory_new(log->most, sizeof(bool)),
                            .listed = json_array(),
                            .order = json_array()};
    if (log->most == 1)
        prove_by_conflict(&prover);
    else if (!prove_by_cases(&prover))
        return NULL;
    return json_pack("{s:O, s:O}", "conflicts", prover.listed, "order", prover.order);
}

json_t *refutation_of(struct answer *answer, const struct limits *limits, struct error *error)
{
    if (answer->log->length == SEARCH_LOG_MOST)
        too_long(&answer->refutation_error, SEARCH_LOG_MOST, "cases");
    if (!answer->refutation && !*answer->refutation_error.message)
        answer->refutation = refutation_new(answer, limits, &answer->refutation_error);
    if (!answer->refutation)
        *error = answer->refutation_error;
    return answer->refutation;
}
