/* Tells the line at which a plug-in in C crashes, or is stopped for taking too long. It needs a
 * plug-in built with -g, and addr2line, which comes with the compiler. */
#pragma once

/* Loads the unwinder, which the handler could not do if the crash were inside malloc. */
void crash_site_prepare(void);

/* From now on, a deadly signal first sends {"at": "FILE:LINE"}, for the innermost frame in the
 * shared object that holds `address`. */
void crash_site_watch(const void *address, int socket);
