/* The open runs, by ticket. Its lock may be taken under a run's, never the other way round. */
#pragma once

#include "server/service/run.h"

struct open_runs;

struct open_runs *open_runs_new(size_t most_runs);
void open_runs_free(struct open_runs *open_runs);

bool open_runs_add(struct open_runs *open_runs, struct run *run, struct error *error);
/* The caller must hold a reference of its own. */
void open_runs_remove(struct open_runs *open_runs, struct run *run);
size_t open_runs_count(struct open_runs *open_runs);

/* A new reference, or NULL. */
struct run *open_runs_find(struct open_runs *open_runs, const char *ticket);
/* New references to the runs past their deadline, in a new list that ends with NULL. */
struct run **open_runs_overdue(struct open_runs *open_runs, double now);
