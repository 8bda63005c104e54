#include "client/commands/batch.h"

#include "common/base/memory.h"

#include <poll.h>
#include <stdio.h>
#include <unistd.h>

enum {
    PATIENCE_MILLISECONDS = 30000,
};

static void words_free(char **words)
{
    for (char **word = words; word && *word; word++)
        free(*word);
    free(words);
}

/* The list ends with NULL. Gives NULL if no whole command comes. */
static char **words_read(void)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    if (fflush(stdout) != 0 || poll(&input, 1, PATIENCE_MILLISECONDS) <= 0)
        return NULL;
    char **words = NULL;
    for (size_t count = 0, allocated = 0;; count++) {
        char *word = NULL;
        ssize_t length = getdelim(&word, &(size_t){0}, '\0', stdin);
        words = memory_grow(words, &allocated, count + 1, sizeof *words);
        words[count] = length > 1 ? word : NULL;
        if (length > 1)
            continue;
        free(word);
        if (length == 1)
            return words;
        words_free(words);
        return NULL;
    }
}

static bool renew_plugins(const struct registry *registry)
{
    const struct plugin *plugin;
    for (size_t i = 0; (plugin = registry_plugin(registry, i)); i++)
        if (!plugin_renew(plugin, &(struct error){0}))
            return false;
    return true;
}

enum exit_status batch_go_on(const struct batch *batch, enum exit_status status,
                             struct error *error)
{
    while (status == EXIT_DONE || status == EXIT_GUARANTEE_BROKEN) {
        char **words = words_read();
        if (!words || !renew_plugins(batch->registry)) {
            words_free(words);
            return EXIT_DONE;
        }
        *error = (struct error){0}; /* it may tell of a broken claim */
        struct arguments *arguments = arguments_new(batch->command, words, error);
        status = arguments ? batch->run(batch->context, arguments, error) : EXIT_USAGE;
        if (arguments)
            arguments_free(arguments);
        words_free(words);
    }
    return status;
}
