/* The parent of a fork server. It runs none of the plug-in's code, so it is always there to clean
 * up: when the orders end or the server dies, it kills every process below it. */
#pragma once

/* Returns in a child, which is to be the server. This process stays its guard, and ends as that
 * child does. */
void guard_start(void);
