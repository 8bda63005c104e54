#include "common/charts/look.h"

#include "common/base/memory.h"
#include "common/base/slice.h"

#include <string.h>

static const struct color palette[] = {
    {0x0072b2, 0x56b4e9}, {0xd55e00, 0xff8c42}, {0x00835f, 0x2fcf9f}, {0xaa4499, 0xe08ad0},
    {0x9a7009, 0xf0d442}, {0x5b4bc4, 0x9d91ff}, {0xd6336c, 0xff7aa2},
};
static const struct color paper = {0xffffff, 0x14181d};

static const int dashes[][8] = {
    {0}, {4, 3}, {1, 2}, {1, 2, 6, 2}, {2, 1}, {1, 2, 1, 2, 6, 2},
};

const int *dash_at(size_t position)
{
    return dashes[position % COUNT_OF(dashes)];
}

enum {
    /* Each shape, and each in a ring. */
    MARKS = 2 * SHAPES,
};

/* The schemes that each mark is kept for. Those that share a mark play different variants. A scheme
 * whose guarantee leaves instances out has a shape that can be hollow, while such shapes last. */
static const char *const *const owners[MARKS] = {
    (const char *const[]){"near-optimal", "01-near-optimal", NULL},
    (const char *const[]){"compact", "golden", NULL},
    (const char *const[]){"greedy", NULL},
    (const char *const[]){"one-bit", "01-one-bit", NULL},
    (const char *const[]){"first-item", "01-random-bit", NULL},
    (const char *const[]){"sparse", NULL},
    (const char *const[]){"best-item", "focus", NULL},
    (const char *const[]){"exact", "01-exact", NULL},
    (const char *const[]){"staircase", NULL},
    (const char *const[]){"two-random-bits", "01-coin", NULL},
    (const char *const[]){"biased-coin", NULL},
    (const char *const[]){"random-threshold", NULL},
    (const char *const[]){"best-threshold", NULL},
    (const char *const[]){"fair-bits", NULL},
};

/* The mark that is kept for this scheme, or MARKS. */
static size_t own_mark(const char *name)
{
    size_t mark = 0;
    while (mark < MARKS && !(owners[mark] && slice_is_any(slice_of(name), owners[mark])))
        mark++;
    return mark;
}

/* A mark that is not taken, searched for from a place that the name gives; else `otherwise`. */
static size_t free_mark(const char *name, const bool taken[MARKS], size_t otherwise)
{
    size_t start = 0;
    for (; *name; name++)
        start = 31 * start + (unsigned char)*name;
    for (size_t i = 0; i < MARKS; i++)
        if (!taken[(start + i) % MARKS])
            return (start + i) % MARKS;
    return otherwise;
}

static struct look look_of_mark(size_t mark)
{
    bool ringed = mark % MARKS >= SHAPES;
    return (struct look){.color = palette[mark % COUNT_OF(palette)],
                         .shape = (enum shape)(mark % SHAPES),
                         .ringed = ringed,
                         .radius = ringed ? 1.9 : 2.5,
                         .line_width = 0.8,
                         .dash = dash_at(0)};
}

/* The first position that has the name at this one. */
static size_t first_of(const char *const *names, size_t position)
{
    size_t first = 0;
    while (strcmp(names[first], names[position]) != 0)
        first++;
    return first;
}

struct look *looks_of_schemes_new(const char *const *names, size_t count)
{
    struct look *looks = memory_new(count + 1, sizeof *looks);
    bool taken[MARKS] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t mark = own_mark(names[i]);
        if (mark < MARKS && !taken[mark]) {
            looks[i] = look_of_mark(mark);
            taken[mark] = true;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (first_of(names, i) < i) {
            looks[i] = looks[first_of(names, i)];
        } else if (looks[i].radius == 0) {
            size_t mark = free_mark(names[i], taken, MARKS + i);
            looks[i] = look_of_mark(mark);
            taken[mark % MARKS] = true;
        }
    return looks;
}

static uint32_t halfway(uint32_t one, uint32_t other)
{
    const uint32_t even = 0xfefefe;
    return (one & even) / 2 + (other & even) / 2;
}

struct look look_faint(struct look look)
{
    look.color = (struct color){halfway(look.color.on_white, paper.on_white),
                                halfway(look.color.on_dark, paper.on_dark)};
    look.radius = 1;
    look.ringed = false;
    look.line_width = 0;
    return look;
}

struct look look_of_bound(struct look look)
{
    look.radius /= 2;
    look.line_width = 0.8;
    look.dash = dash_at(2);
    return look;
}

/* A cross has no inside to fill, and is bold instead. */
double look_outline(const struct look *look)
{
    return look->radius * (look->shape >= SHAPE_CROSS && !look->hollow ? 0.4 : 0.25);
}
