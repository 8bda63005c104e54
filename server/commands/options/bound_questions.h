/* The four questions that `bound` answers, each asked by an option. */
#pragma once

#include "server/analysis/bound/answer.h"
#include "server/commands/options/number_list.h"

#include <jansson.h>

extern const struct option_spec question_options[];

struct question {
    const char *option;
    entry_parser *parse; /* of one of its values; NULL if it takes none, and `value` is then NULL */
    struct answer *(*ask)(const struct graph *graph, mpq_srcptr value, const struct limits *limits,
                          struct error *error);
    /* Adds the question's own fields to an answer's document. May be NULL. */
    void (*describe)(json_t *document, mpq_srcptr value, bool in_list);
    const char *uncertifiable; /* why its answers have no certificate, or NULL */
};

/* NULL unless just one is asked. */
const struct question *question_find(const struct arguments *arguments, struct error *error);
