#include "common/cli/shared_options.h"

#include "common/formats/format.h"

#define NAME_AFTER_OR(name, ...) " or " #name
#define FORMAT_OPTION                                                                            \
    {                                                                                            \
        .name = "format", .type = OPTION_TEXT, .placeholder = "FORMAT",                          \
        .help = FORMAT_NAMES(                                                                    \
            NAME_AFTER_OR) "; hints may "                                                        \
                           "follow, as in csv:size,value or csv:decimal-comma (default: detect)" \
    }
#define CAPACITY_OPTION                                              \
    {                                                                \
        .name = "capacity", .type = OPTION_TEXT, .placeholder = "C", \
        .help = "the capacity, in place of the file's"               \
    }

const struct option_spec file_options[] = {FORMAT_OPTION, CAPACITY_OPTION, {0}};

const struct option_spec instance_options[] = {
    FORMAT_OPTION,
    CAPACITY_OPTION,
    {.name = "pick",
     .type = OPTION_TEXT,
     .placeholder = "K",
     .help = "use the K-th of the file's instances, counted from 1"},
    {0},
};

const struct option_spec solver_options[] = {
    {.name = "time-limit",
     .type = OPTION_REAL,
     .placeholder = "SECONDS",
     .help = "stop the search for the optimum after this long; 0 for never",
     .fallback = "10"},
    {.name = "gap",
     .type = OPTION_REAL,
     .placeholder = "G",
     .help = "accept a packing within this fraction of the optimum if a proof would exceed the "
             "time limit (an hour with --time-limit 0); 0 for never",
     .fallback = "1e-9"},
    {0},
};
