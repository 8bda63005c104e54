/* The log of a service: one JSON object a line, with its time and event. */
#pragma once

#include <jansson.h>
#include <stdio.h>

/* Now, as RFC 3339 in UTC. */
struct timestamp {
    char text[sizeof "2000-01-01T00:00:00Z"];
};
struct timestamp timestamp_now(void);

/* Takes over the reference to `fields`. A NULL stream drops the line. Safe from any thread. */
void log_event(FILE *stream, const char *event, json_t *fields);
