/* Time in seconds, for durations and deadlines. */
#ifndef COMMON_BASE_CLOCK_H
#define COMMON_BASE_CLOCK_H

#include <time.h>

/* Seconds from an arbitrary start. It does not jump when the system's time is set. */
double clock_now(void);
struct timespec clock_timespec(double seconds);
/* A signal may cut it short. */
void clock_sleep(double seconds);

#endif
