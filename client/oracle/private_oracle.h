/* An oracle of our own, in a process of its own, on loopback and behind a token. */
#pragma once

#include "common/base/digest.h"
#include "common/base/error.h"

#include <sys/types.h>

#define ORACLE_PROGRAM "advice-oracle"

/* Zeroed, it stands for none. */
struct private_oracle {
    pid_t process;
    int input; /* its standard input; the oracle ends when that closes, so it cannot outlive us */
    struct secret token;
    char url[96];
};

/* `words` are its command line, with `serve --private`, and end with NULL. Stop it whatever the
 * result. */
bool private_oracle_start(struct private_oracle *oracle, const char *const *words,
                          struct error *error);
/* Gives the signal that had killed it, or 0. */
int private_oracle_stop(struct private_oracle *oracle);
