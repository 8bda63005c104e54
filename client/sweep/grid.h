/* The algorithms of a sweep: each scheme with every combination of the values listed for the
 * parameters that it has. A zeroed grid is empty. */
#pragma once

#include "common/plugin/build.h"
#include "common/plugin/registry.h"

struct setting {
    struct algorithm *algorithm;
    /* The rest is as the cells of its rows have it. */
    char version[sizeof "4294967295"];
    struct build build; /* a hash of both builds, if the oracle has another */
    char *epsilon;
    char *params; /* the others: "p=1/2 steps=3" */
};

struct grid {
    struct setting *settings; /* all different */
    size_t count, allocated;
    json_t *noises; /* each setting is played with each of these probabilities, which all differ */
};

/* `schemes` is "A,B", `variants` is such a list or NULL for each scheme's own, and `lists` is an
 * object from parameters' names to "V1,V2". Clear the grid whatever the result. */
bool grid_init(struct grid *grid, struct registry *registry, const char *schemes,
               const char *variants, const json_t *lists, struct error *error);
void grid_clear(struct grid *grid);
/* `list` is "P1,P2". */
bool grid_set_noises(struct grid *grid, const char *list, struct error *error);

bool grid_has_parameter(const struct grid *grid, const char *name);
/* The build that the setting's rows name, given the oracle's build, which is empty for none. */
struct build setting_build(const struct setting *setting, const char *oracles);
