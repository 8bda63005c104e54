/* A transport that passes everything on, and writes it down as JSON Lines. */
#pragma once

#include "common/game/transport.h"

#include <stdio.h>

struct run_log {
    struct transport transport;
    struct transport *inner;
    FILE *file;
    size_t shown;
    bool undecided;
    size_t advice_bits;
};

/* Whoever closes the file checks it for errors. */
void run_log_init(struct run_log *log, struct transport *inner, FILE *file);
