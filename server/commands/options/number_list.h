/* The value of an option that takes several numbers: "1/3, 0.4, 1", or with a range of whole
 * numbers "1..5, 10". A zeroed list is empty. */
#pragma once

#include "common/cli/arguments.h"

struct number_list {
    mpq_t *numbers;
    size_t count, allocated;
    bool has_range; /* even one of a single number */
};

/* Reads one entry, and refuses what the option cannot take. */
typedef bool entry_parser(mpq_ptr number, const char *text, struct error *error);

/* The list stays empty if the option is not given. No entry may be empty, or equal to another. */
bool number_list_read(struct number_list *list, const struct arguments *arguments, const char *name,
                      entry_parser *parse, struct error *error);
void number_list_clear(struct number_list *list);
