/* A transport that watches one run on its way to the referee: what it costs, and what it does. */
#pragma once

#include "server/game/local.h"

struct trace {
    struct transport transport;
    struct local_transport local;
    uint64_t work;        /* in steps: one is about the cost of showing an item of short numbers */
    uint64_t fingerprint; /* of all moves, reads and coins so far */
};

struct trace trace_start(struct referee *referee);
void trace_coin(struct trace *trace, mpq_srcptr probability);
