/* A command line, checked against its command's tables. Options are asked for by name. */
#pragma once

#include "common/cli/command.h"

#include <gmp.h>

/* `words` are those after the command's name, and end with NULL. Gives NULL on error. */
struct arguments *arguments_new(const struct command *command, char *const *words,
                                struct error *error);
void arguments_free(struct arguments *arguments);

size_t operand_count(const struct arguments *arguments);
const char *operand(const struct arguments *arguments, size_t position);

/* Whether the option is on the command line. */
bool option_given(const struct arguments *arguments, const char *name);
/* The value given, else the environment's, else the default, else NULL or 0. */
const char *option_text(const struct arguments *arguments, const char *name);
uint64_t option_count(const struct arguments *arguments, const char *name);
double option_real(const struct arguments *arguments, const char *name);
/* All values of an OPTION_LIST, ending with NULL. */
const char *const *option_list(const struct arguments *arguments, const char *name);

/* Reads the value of an OPTION_COUNT, or such an entry of a list. */
bool entry_parse_whole(mpq_ptr number, const char *text, uint64_t least, uint64_t most,
                       struct error *error);
