/* A step merges two sorted lists: the states as they are, and the states with the new flip. It
 * writes into a spare array, and the two arrays then change roles. */
#include "server/solver/zero_one/front.h"

#include "common/base/least.h"
#include "common/base/memory.h"
#include "server/solver/array.h"

#include <string.h>

enum {
    FIRST_STATES = 1600,
    SECOND_STATES = 1 << 15,
    GROWTH = 4,
    WORK_PER_STEP = 8,
    LINKS_PER_STATE = 4,
    FIRST_LINKS = 1024,
    ROOT_LINK = 0, /* the link of the greedy packing */
};

struct link {
    uint32_t before; /* an earlier link */
    uint32_t place;  /* of the flip */
};

/* Less room than any state has, even after a flip. */
static const int64_t end_mark = -(INT64_C(5) << (RELAXATION_BITS - 1));

/* A block for both arrays, each with one state more to mark its end. A short solve touches too
 * little of its block for huge pages to be worth clearing. */
static struct state *block_new(size_t states)
{
    return states > SECOND_STATES ? array_new(2 * (states + 1), sizeof(struct state))
                                  : memory_resize(NULL, 2 * (states + 1), sizeof(struct state));
}

static void set_block(struct front *front, struct state *block, size_t allocated)
{
    front->states = front->block = block;
    front->spare = block + allocated + 1;
    front->allocated = allocated;
}

void front_init(struct front *front, struct flips *flips, size_t most_states)
{
    const struct relaxation *relaxation = flips->relaxation;
    *front = (struct front){
        .flips = flips, .count = 1, .most = most_states, .link_count = ROOT_LINK + 1};
    size_t allocated = least(most_states + 1, FIRST_STATES);
    set_block(front, block_new(allocated), allocated);
    front->states[0] = (struct state){(int64_t)relaxation->greedy.room, relaxation->gain,
                                      (int32_t)relaxation->spare, ROOT_LINK};
}

void front_clear(struct front *front)
{
    free(front->links);
    free(front->block);
}

/* Makes room for twice the states, as far as their limit allows. False if the meter refuses. */
static bool make_room(struct front *front)
{
    if (2 * front->count <= front->allocated || front->allocated >= front->most)
        return true;
    size_t wanted = front->allocated < SECOND_STATES ? SECOND_STATES : GROWTH * front->allocated;
    wanted = least(wanted, front->most);
    if (!meter_afford_memory(front->flips->best->meter, 2 * wanted * sizeof *front->states))
        return false;
    struct state *block = block_new(wanted);
    memcpy(block, front->states, front->count * sizeof *block);
    free(front->block);
    set_block(front, block, wanted);
    return true;
}

static void drop_unused_links(struct front *front)
{
    struct link *links = front->links;
    uint32_t *moved =
        memory_new(front->link_count, sizeof *moved); /* at first, whether it is used */
    for (size_t i = 0; i < front->count; i++)
        moved[front->states[i].link] = true;
    for (size_t link = front->link_count - 1; link > ROOT_LINK; link--)
        moved[links[link].before] |= moved[link];
    moved[ROOT_LINK] = ROOT_LINK;
    uint32_t next = ROOT_LINK + 1;
    for (size_t link = next; link < front->link_count; link++) {
        uint32_t used = moved[link];
        links[next] = (struct link){moved[links[link].before], links[link].place};
        moved[link] = next;
        next += used;
    }
    for (size_t i = 0; i < front->count; i++)
        front->states[i].link = moved[front->states[i].link];
    front->link_count = next;
    free(moved);
}

/* Makes room for a new link from each state. False if that takes too much memory. */
static bool reserve_links(struct front *front)
{
    struct best *best = front->flips->best;
    size_t count = front->count, most = LINKS_PER_STATE * front->most;
    if (front->link_count + count < front->links_allocated)
        return true;
    /* Dropping links is not worth its work while most are in use. */
    if (front->links && (front->link_count > 16 * count || front->links_allocated == most)) {
        best->work += front->link_count;
        drop_unused_links(front);
    }
    size_t needed = front->link_count + count, wanted = least(2 * needed + FIRST_LINKS, most);
    if (wanted > front->links_allocated) {
        size_t bytes_per_link = sizeof *front->links + sizeof(uint32_t); /* for drop_unused_links */
        if (!meter_afford_memory(best->meter, (wanted - front->links_allocated) * bytes_per_link))
            return false;
        front->links = memory_resize(front->links, wanted, sizeof *front->links);
        front->links_allocated = wanted;
    }
    return needed < front->links_allocated;
}

/* Bounds what later flips can make of a state: at best, they fill its room or take out its excess
 * at their least rate. */
struct state_bound {
    double per_size[2]; /* of room, and of excess */
    double per_item, target;
    int64_t least_room;
};

static struct state_bound bound_after(const struct flips *flips, const struct flip *flip)
{
    const struct relaxation *relaxation = flips->relaxation;
    return (struct state_bound){
        .per_size = {fmax(0, relaxation->per_size - flip->after.in_rate),
                     relaxation->per_size + flip->after.out_rate},
        .per_item = relaxation->per_item,
        .target = (double)best_target(flips->best) - relaxation->margin,
        .least_room = -flip->after.removable,
    };
}

static inline bool promising(const struct state_bound *bound, const struct state *state)
{
    return (double)state->gain + bound->per_item * state->spare +
               bound->per_size[state->room < 0] * (double)state->room >=
           bound->target;
}

/* Merges the states as they are with the states flipped, into the spare array. Gives how many
 * there are, or more than are allocated if they do not fit. */
static size_t merge(struct front *front, const struct flip *flip)
{
    const struct state_bound bound = bound_after(front->flips, flip);
    const int64_t size = flip->size, value = flip->value;
    const struct state *kept = front->states, *flipped = front->states;
    struct state *out = front->spare, *full = out + front->allocated;
    struct link *links = front->links;
    uint32_t link_count = (uint32_t)front->link_count, place = (uint32_t)front->place;
    front->states[front->count] = (struct state){.room = end_mark};
    for (int64_t top = INT64_MIN; out <= full;) {
        int64_t room = flipped->room - size, gain = flipped->gain + value;
        if (room > kept->room || (room == kept->room && gain > kept->gain)) {
            if (room < bound.least_room)
                break;
            if (gain > top) {
                top = gain;
                *out = (struct state){room, gain, flipped->spare - flip->count, link_count};
                links[link_count] = (struct link){flipped->link, place};
                bool keep = promising(&bound, out);
                out += keep;
                link_count += keep;
            }
            flipped++;
        } else {
            if (kept->room < bound.least_room)
                break;
            if (kept->gain > top) {
                top = kept->gain;
                *out = *kept;
                out += promising(&bound, kept);
            }
            kept++;
        }
    }
    front->link_count = link_count;
    return (size_t)(out - front->spare);
}

/* Offering a state as the best packing takes time for every row, and every step may have a better
 * one. That state stays in the front, so the offer can wait until the steps have done as much work
 * as the last offer did. */
static void offer_when_paid_for(struct front *front)
{
    const struct best *best = front->flips->best;
    uint64_t start = best->work;
    if (start < front->next_offer)
        return;
    front_offer_fitting(front);
    front->next_offer = best->work + (best->work - start);
}

bool front_advance(struct front *front)
{
    struct flips *flips = front->flips;
    const struct flip *flip = &flips->list[front->place];
    if (flip->loss <= flips_allowance(flips)) {
        if (!make_room(front) || !reserve_links(front))
            return false;
        size_t links = front->link_count, count = merge(front, flip);
        flips->best->work += WORK_PER_STEP + 2 * front->count;
        if (count > front->allocated) {
            front->link_count = links;
            return false;
        }
        struct state *merged = front->spare;
        front->spare = front->states;
        front->states = merged;
        front->count = count;
        /* If this flip made no new state, then no flip that it dominates can make one. */
        if (front->link_count == links && flips->count - front->place < 4 * count)
            flips_drop_dominated(flips, front->place);
        offer_when_paid_for(front);
    }
    front->place++;
    return true;
}

const struct state *front_best_with_room(const struct front *front, int64_t room)
{
    const struct state *state = front->states;
    if (front->count == 0 || state->room < room)
        return NULL;
    for (size_t count = front->count; count > 1; count -= count / 2) {
        __builtin_prefetch(state + count / 4);
        __builtin_prefetch(state + count / 2 + count / 4);
        state += state[count / 2].room >= room ? count / 2 : 0;
    }
    return state;
}

void front_offer(const struct front *front, const struct state *state, int64_t more)
{
    const struct flips *flips = front->flips;
    const struct link *links = front->links;
    best_replace(flips->best, flips->relaxation->packed, state->gain + more);
    for (uint32_t link = state->link; link != ROOT_LINK; link = links[link].before)
        flips_apply(flips, &flips->list[links[link].place]);
}

void front_offer_fitting(const struct front *front)
{
    const struct state *fitting = front_best_with_room(front, 0);
    if (fitting && fitting->gain > front->flips->best->gain)
        front_offer(front, fitting, 0);
}
