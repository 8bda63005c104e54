#include "common/plugin/shim/python.h"

#include "common/base/embed.h"

#include <errno.h>
#include <jansson.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define EMBED_MODULE(name) EMBED_TEXT(python##name, "common/python/advicekp/" #name ".py");
/* plugin.mk defines this list, from the files that are in advicekp/. */
PYTHON_MODULES(EMBED_MODULE)
EMBED_TEXT(python_fork_server, "common/python/fork_server.py");

/* Makes standard input a file in memory with the whole program. JSON's strings are Python's too. */
static bool supply_program(void)
{
    json_t *sources = json_object();
#define ADD_MODULE(name) json_object_set_new(sources, #name, json_string(python##name));
    PYTHON_MODULES(ADD_MODULE)
    char *text = json_dumps(sources, JSON_COMPACT);
    int file = memfd_create("input", MFD_CLOEXEC);
    bool ok = dprintf(file, "%smain(%s)\n", python_fork_server, text) > 0 &&
              lseek(file, 0, SEEK_SET) == 0 && dup2(file, STDIN_FILENO) >= 0;
    free(text);
    json_decref(sources);
    return ok;
}

void python_become_server(const char *path, struct error *error)
{
    char self[PATH_MAX];
    if (realpath("/proc/self/exe", self))
        setenv("ADVICE_BIN", dirname(self), 0); /* for a scheme that calls the library */
    /* A set of strings then keeps its order from one run to the next. */
    setenv("PYTHONHASHSEED", "0", 0);
    const char *chosen = getenv("ADVICE_PYTHON"), *python = chosen && *chosen ? chosen : "python3";
    /* With "-" in place of this command, -u would have the program read byte by byte. */
    const char *command = "exec(open(0, 'rb', closefd=False).read())";
    if (supply_program())
        execlp(python, python, "-B", "-u", "-c", command, path, NULL);
    if (errno == ENOENT && python != chosen)
        error_format(error, ERROR_INPUT, "a scheme in Python needs python3 on PATH");
    else
        error_format(error, ERROR_FAILED, "cannot start %s: %s", python, strerror(errno));
}
