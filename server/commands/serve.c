#include "common/base/memory.h"
#include "common/cli/scheme_options.h"
#include "common/cli/shared_options.h"
#include "common/system/machine.h"
#include "common/system/paths.h"
#include "common/wire/log.h"
#include "common/wire/token.h"
#include "common/wire/wire.h"
#include "server/commands/commands.h"
#include "server/commands/options/serve_options.h"
#include "server/http/listener.h"
#include "server/service/end_run.h"
#include "server/service/retention.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    EXPIRY_MILLISECONDS = 250,
    GRACE_SECONDS = 3,
    SHORTEST_SECRET = 16,
};

/* How long a request waits for memory that others hold. It is below the client's time-out. */
static const double memory_wait_seconds = 5;

struct oracle {
    const struct arguments *arguments;
    bool is_private;
    char *operator_token, *worker_token;
    char *database; /* NULL if nothing is to outlast the process */
    struct server_options options;
    struct registry *registry;
    struct listener listener;
    struct service *service;
};

/* ---- Starting ---- */

static bool load_token(const struct oracle *oracle, const char *option, char **token,
                       struct error *error)
{
    const char *path = option_text(oracle->arguments, option);
    if (!path)
        return true;
    if (option_given(oracle->arguments, "create-tokens") && !token_create(path, error))
        return false;
    *token = token_load(path, error);
    return *token != NULL;
}

static bool load_tokens(struct oracle *oracle, struct error *error)
{
    if (oracle->is_private) {
        if (option_given(oracle->arguments, "token-file") || option_given(oracle->arguments, "db"))
            return error_set(error, ERROR_INPUT,
                             "--private cannot be used with --token-file or --db");
        oracle->operator_token = token_read(stdin, error);
        if (!oracle->operator_token)
            return error_at(error, "standard input");
    }
    if (!load_token(oracle, "token-file", &oracle->operator_token, error) ||
        !load_token(oracle, "worker-token-file", &oracle->worker_token, error))
        return false;
    if (oracle->operator_token && oracle->worker_token &&
        strcmp(oracle->operator_token, oracle->worker_token) == 0)
        return error_set(error, ERROR_INPUT,
                         "the two tokens must differ, or a worker could read solutions");
    return true;
}

/* advice-oracle/oracle.db under XDG's data folder, with the folders made. */
static bool choose_default_database(struct oracle *oracle, struct error *error)
{
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    bool has_data = data && *data == '/'; /* the XDG specification has relative paths ignored */
    if (!has_data && !(home && *home))
        return error_set(error, ERROR_INPUT,
                         "neither XDG_DATA_HOME nor HOME is set; name a database with --db");
    SCOPED_MEMORY char *folder = has_data ? text_new("%s/advice-oracle", data)
                                          : text_new("%s/.local/share/advice-oracle", home);
    oracle->database = text_new("%s/oracle.db", folder);
    return path_make_folder(folder, S_IRWXU, error) ||
           error_set(error, ERROR_FAILED, "%s; name a database with --db", error->message);
}

static bool open_service(struct oracle *oracle, struct error *error)
{
    const char *database = option_text(oracle->arguments, "db");
    if (database && strcmp(database, ":memory:") != 0)
        oracle->database = memory_copy_string(database);
    if (!database && !oracle->is_private && !choose_default_database(oracle, error))
        return false;
    struct limits limits = limits_from_arguments(oracle->arguments);
    FILE *log = oracle->is_private || option_given(oracle->arguments, "quiet") ? NULL : stderr;
    oracle->service = service_new(oracle->database, oracle->registry, &limits, log, error);
    return oracle->service != NULL;
}

static bool shrink_cache(void *cache)
{
    return cache_shrink(cache);
}

static bool set_budget(struct oracle *oracle, struct error *error)
{
    oracle->options.tokens = (struct tokens){oracle->operator_token, oracle->worker_token};
    struct budget_terms terms = {.wait_seconds = memory_wait_seconds,
                                 .reclaim = shrink_cache,
                                 .context = &oracle->service->cache};
    if (!budget_from_arguments(&terms, &oracle->options, oracle->arguments, error))
        return false;
    allocator_keep_lean(machine_addresses() != SIZE_MAX);
    budget_limit(&terms);
    return true;
}

static void warn(const struct oracle *oracle, const char *path, const char *trouble)
{
    log_event(oracle->service->log, "warning",
              json_pack("{s:o, s:s}", "file", wire_text(path), "detail", trouble));
}

static void warn_of_token(const struct oracle *oracle, const char *option, const char *token)
{
    const char *path = option_text(oracle->arguments, option);
    if (path && path_is_open_to_others(path))
        warn(oracle, path, "others can read this token; chmod 600 it");
    if (path && strlen(token) < SHORTEST_SECRET)
        warn(oracle, path,
             "this token is short enough to be guessed; remove the file, and let --create-tokens "
             "make one");
}

static void warn_of_database(const struct oracle *oracle)
{
    static const char *const suffixes[] = {"", "-wal", "-shm"};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        SCOPED_MEMORY char *path = text_new("%s%s", oracle->database, suffixes[i]);
        if (path_is_open_to_others(path))
            warn(oracle, path,
                 "others can read this file of the database, which holds tickets and solutions; "
                 "chmod 600 it");
    }
}

static void log_start(const struct oracle *oracle)
{
    const char *database = oracle->database;
    log_event(oracle->service->log, "started",
              json_pack("{s:s, s:s, s:o, s:b, s:o, s:o, s:o}", "version", ADVICE_VERSION, "address",
                        oracle->listener.address, "database",
                        database ? wire_text(database) : json_null(), "token",
                        oracle->operator_token != NULL, "memory_mib",
                        wire_count(budget_bytes() >> 20), "connections",
                        wire_count(oracle->options.connections), "solvers",
                        wire_count(oracle->service->limits.solvers)));
    int64_t old_schema = store_upgraded_from(oracle->service->store);
    if (old_schema > 0)
        log_event(oracle->service->log, "upgraded",
                  json_pack("{s:I}", "from_schema", (json_int_t)old_schema));
    if (database)
        warn_of_database(oracle);
    warn_of_token(oracle, "token-file", oracle->operator_token);
    warn_of_token(oracle, "worker-token-file", oracle->worker_token);
}

static bool prepare(struct oracle *oracle, struct error *error)
{
    oracle->registry = registry_from_arguments(oracle->arguments, error);
    return oracle->registry && load_tokens(oracle, error) &&
           listener_open(&oracle->listener, option_text(oracle->arguments, "listen"),
                         oracle->operator_token, error) &&
           open_service(oracle, error) && set_budget(oracle, error);
}

/* ---- Running and stopping ---- */

/* Called before any thread starts, so that all inherit the mask. */
static int catch_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a full quota is then an error of one write */
    return signalfd(-1, &signals, SFD_CLOEXEC);
}

/* However a private oracle's parent dies, the pipe to our standard input closes. */
static void expire_runs_until_stopped(struct oracle *oracle, int signals)
{
    struct pollfd watched[] = {{.fd = signals, .events = POLLIN},
                               {.fd = oracle->is_private ? STDIN_FILENO : -1, .events = POLLIN}};
    struct retention retention = {0};
    while (poll(watched, 2, EXPIRY_MILLISECONDS) <= 0) {
        end_overdue_runs(oracle->service);
        retention_enforce(&retention, oracle->service);
        budget_end_request();
    }
    json_decref(retention.chosen);
}

/* A slow plug-in could delay the stop by its whole time-out. Leaving at once loses nothing, since
 * all that was acknowledged is on disk. */
static void leave_anyway(int signal_number)
{
    (void)signal_number;
    _exit(EXIT_DONE);
}

static bool serve(struct oracle *oracle, int signals, struct error *error)
{
    log_start(oracle);
    struct server *server =
        server_start(oracle->service, oracle->listener.socket, &oracle->options, error);
    if (!server)
        return false;
    printf("listening on http://%s\n", oracle->listener.address);
    fflush(stdout);
    clearerr(stdout); /* it is no fault if stdout is closed */

    expire_runs_until_stopped(oracle, signals);
    signal(SIGALRM, leave_anyway);
    alarm(GRACE_SECONDS);
    service_stop(oracle->service);
    server_stop(server);
    alarm(0);
    log_event(oracle->service->log, "stopped", json_object());
    return true;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct oracle oracle = {.arguments = arguments,
                            .is_private = option_given(arguments, "private")};
    int signals = catch_signals();
    bool ok = (signals >= 0 ||
               error_set(error, ERROR_FAILED, "cannot watch for signals: %s", strerror(errno))) &&
              prepare(&oracle, error) && serve(&oracle, signals, error);
    service_free(oracle.service);
    registry_free(oracle.registry);
    free(oracle.database);
    free(oracle.operator_token);
    free(oracle.worker_token);
    return ok ? EXIT_DONE : exit_status_for(error);
}

const struct command serve_command = {
    .name = "serve",
    .summary = "Serve instances, runs and advice over HTTP",
    .description = "It prints its address once it is ready, and logs JSON lines on stderr.\n"
                   "SIGTERM or Ctrl-C stops it. With --db :memory: it keeps nothing.",
    .example = "advice-oracle serve --listen 127.0.0.1:8470 --db oracle.db",
    .options = {serve_options, plugin_options, solver_options, serve_limit_options},
    .run = run,
};
