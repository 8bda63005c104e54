/* What a statement stands for, by its name and by whether it has one number or a list. */
#pragma once

#include "common/formats/roles.h"
#include "server/formats/arrays/statements.h"

struct meaning {
    enum role role;
    bool guessed;      /* from a name such as w */
    bool usable;       /* it has the form that its role needs */
    bool is_list;      /* whose first element is a number, or a list of its own */
    bool is_number;    /* just one */
    bool is_field;     /* the size or the value of one item: "size = 3" */
    struct slice name; /* the part that gave the role */
};

struct meaning meaning_of(const struct statement *statement);
