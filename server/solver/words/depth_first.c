/* Each level of the path tries the items of a prefix of the core, one copy more at each step. The
 * level below may add only earlier items, so every packing comes up once. */
#include "server/solver/words/depth_first.h"

#include "common/base/memory.h"

enum {
    WORK_OF_STEP = 2,
};

/* Copies of one item, on top of the levels before. */
struct level {
    struct partial before, after;
    size_t item, prefix;
    uint64_t count;
};

struct path {
    const struct core *core;
    struct level *levels;
    size_t depth, allocated;
};

static void descend(struct path *path, struct partial partial, size_t prefix)
{
    if (!core_promising(path->core, &partial, prefix))
        return;
    path->levels =
        memory_grow(path->levels, &path->allocated, path->depth + 1, sizeof *path->levels);
    path->levels[path->depth++] = (struct level){partial, partial, .prefix = prefix};
}

static void make_incumbent(const struct path *path)
{
    struct incumbent *incumbent = path->core->incumbent;
    incumbent_replace(incumbent, &path->levels[path->depth - 1].after);
    for (const struct level *level = path->levels; level < path->levels + path->depth; level++)
        incumbent_pick(incumbent, path->core->items[level->item].row, level->count);
}

static void next_item(struct path *path, struct level *level)
{
    const struct core *core = path->core;
    level->after = level->before;
    level->count = 0;
    if (++level->item == level->prefix ||
        level->before.loss + core->items[level->item].loss >= core_limit(core))
        path->depth--;
}

static void step(struct path *path)
{
    const struct core *core = path->core;
    struct level *level = &path->levels[path->depth - 1];
    const struct word_item *item = &core->items[level->item];
    /* Copies that bring the slack back to where it was are no better than copies of the base. */
    bool cycled = !core->incumbent->exhaustive && level->count > 0 &&
                  level->after.slack == level->before.slack;
    if (cycled || item->size > level->after.room ||
        !core_promising(core, &level->after, level->item + 1)) {
        next_item(path, level);
        return;
    }
    level->after = partial_with(&level->after, item, &core->incumbent->base);
    level->count++;
    if (incumbent_beaten_by(core->incumbent, &level->after))
        make_incumbent(path);
    descend(path, level->after, core_affordable(core, &level->after, level->item));
}

bool depth_first(const struct core *core)
{
    struct path path = {.core = core};
    const struct incumbent *incumbent = core->incumbent;
    descend(&path, incumbent->empty, core->count);
    for (bool go_on = true; go_on && path.depth > 0;) {
        uint64_t work = 0;
        for (; work < WORK_OF_SLICE && path.depth > 0 &&
               !(incumbent->exhaustive && incumbent->changed);
             work += WORK_OF_STEP)
            step(&path);
        go_on = core->go_on(core->context, core, work);
    }
    free(path.levels);
    return path.depth == 0;
}
