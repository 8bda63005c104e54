/* What a ticket can do. Steps are numbered, so that a lost answer can be asked for again. */
#pragma once

#include "server/service/run.h"
#include "server/service/service.h"

/* Call it before the body of a player's request is read. It limits the request's memory in a way
 * that tells nothing of the instance. True if a finish, whose body can be large, may still come:
 * the run is open, or finished and the answer perhaps lost. */
bool steps_admit(struct service *service, const char *ticket);

/* The open run with this ticket, locked, with the request counted. Otherwise NULL, and an error
 * that tells the player what became of it. */
struct run *steps_enter(struct service *service, const char *ticket, struct error *error);
void steps_leave(struct run *run);
/* Puts off the run's deadline, and counts no request. */
bool steps_keep_alive(struct service *service, const char *ticket, struct error *error);

/* Afterwards, referee_current gives the item to show. */
bool steps_next(struct run *run, uint64_t step, const struct move *move, struct error *error);
/* As referee_preview. It tells nothing new to the player, and so counts as no request. */
json_t *steps_preview(struct service *service, const char *ticket, const struct decision *decision,
                      struct error *error);
/* `at_item` matters in stream mode only. */
bool steps_advice(struct run *run, size_t at_item, size_t offset, size_t count, char *bits,
                  struct error *error);

struct finish {
    bool has_step, has_packing; /* lockstep mode needs a step; only stream mode has a packing */
    uint64_t step;
    struct decision decision;
    uint64_t coin_flips;
    const char *broken_rule; /* may be NULL */
};

/* These find the run themselves, since they can be repeated after it has closed. */
json_t *steps_finish(struct service *service, const char *ticket, const struct finish *finish,
                     struct error *error);
/* `code` is that of the player's error, or NULL. If it says that a worker lacks the scheme, the run
 * is queued again, and the object `lacking` gains the scheme's version under its name. */
bool steps_abort(struct service *service, const char *ticket, const char *reason, const char *code,
                 json_t *lacking, struct error *error);
