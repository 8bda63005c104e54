/* The fork server, as launcher.h describes it, of a plug-in. For Python it hands over. */
#ifndef COMMON_PLUGIN_SHIM_FORK_SERVER_H
#define COMMON_PLUGIN_SHIM_FORK_SERVER_H

__attribute__((noreturn)) void fork_server_main(const char *path);

#endif
