/* Time in seconds, for durations and deadlines. */
#pragma once

#include <time.h>

/* Seconds from an arbitrary start. It does not jump when the system's time is set. */
double clock_now(void);
struct timespec clock_timespec(double seconds);
/* A signal may cut it short. */
void clock_sleep(double seconds);
