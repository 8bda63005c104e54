/* The fork server, as launcher.h describes it, of a plug-in. For Python it hands over. */
#pragma once

__attribute__((noreturn)) void fork_server_main(const char *path);
