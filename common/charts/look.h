/* How a series is drawn. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum shape {
    SHAPE_CIRCLE,
    SHAPE_SQUARE,
    SHAPE_TRIANGLE,
    SHAPE_DIAMOND,
    SHAPE_WEDGE, /* a triangle on its tip */
    SHAPE_CROSS,
    SHAPE_PLUS,
    SHAPE_STAR,
    SHAPES,
};

struct color {
    uint32_t on_white, on_dark; /* 0xRRGGBB */
};

/* Colour only repeats what the rest says, so that a chart can be read in grey. Lengths are in
 * points. */
struct look {
    struct color color;
    enum shape shape;
    bool hollow;       /* for instances that no guarantee covers */
    bool ringed;       /* a thin circle surrounds the shape */
    double radius;     /* of a mark; 0 for none */
    double line_width; /* 0 where no line joins the marks */
    const int *dash;   /* lengths of dashes and gaps in turn, up to a 0; none for solid */
};

/* The radius of a ring, in radii of its mark, and the width of its line. */
#define LOOK_RING_RADII 1.9
#define LOOK_RING_WIDTH 0.4

/* Marks joined by a solid line, for each of the schemes that share a chart. A name gets the same
 * look in every chart, unless another there has it; built-in schemes choose first. The caller frees
 * the array. */
struct look *looks_of_schemes_new(const char *const *names, size_t count);
/* Small and pale, and without a line. */
struct look look_faint(struct look look);
/* For what a scheme with this look claims: a thin, dashed line. */
struct look look_of_bound(struct look look);
/* The width of the strokes of its marks. */
double look_outline(const struct look *look);
/* One of a few patterns of dashes. That at position 0 is a solid line. */
const int *dash_at(size_t position);
