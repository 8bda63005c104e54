#include "server/commands/options/serve_options.h"

#include "common/base/least.h"
#include "common/system/machine.h"
#include "server/formats/read.h"

#include <math.h>

enum {
    MIB_SHIFT = 20,
    LEAST_BUDGET_MIB = 64,
    /* For the program itself and SQLite's caches. */
    FIXED_BYTES = 12 << MIB_SHIFT,
    /* Connections get at most one part in so many of the budget, and so do the allocator's gaps. */
    CONNECTIONS_SHARE = 8,
    GAPS_SHARE = 16,
    /* Far more than are played at once, so that a finished run is still there if its finish is
     * repeated. */
    PRIVATE_KEPT_RUNS = 1000,
};

const struct option_spec serve_options[] = {
    {"listen", OPTION_TEXT, "HOST:PORT", .help = "where to listen; port 0 picks one",
     .fallback = "127.0.0.1:8470"},
    {"db", OPTION_TEXT, "FILE",
     .help = "the database (default $XDG_DATA_HOME/advice-oracle/oracle.db)"},
    {"token-file", OPTION_TEXT, "FILE",
     .help = "the file with the token for managing instances and runs; required unless listening "
             "on loopback"},
    {"worker-token-file", OPTION_TEXT, "FILE", .help = "the file with the token for workers"},
    {"create-tokens", OPTION_FLAG, .help = "create those token files if they do not exist"},
    {"quiet", OPTION_FLAG, .help = "write no log"},
    {"private", OPTION_FLAG,
     .help = "serve one parent process: store nothing, read the token from stdin, and stop when "
             "stdin closes"},
    {0},
};

const struct option_spec serve_limit_options[] = {
    {"max-memory-mib", OPTION_COUNT, "N",
     .help = "the memory for all work (default: 3/4 of the machine's or cgroup's)",
     .least = LEAST_BUDGET_MIB, .most = 1 << 30},
    {"keep-runs", OPTION_COUNT, "N",
     .help = "keep only the N runs that ended last (default: keep all)", .least = 1},
    {"max-upload-mib", OPTION_COUNT, "N", .help = "the largest instance file to accept",
     .fallback = "1024", .least = 1, .most = READ_MAX_BYTES >> MIB_SHIFT},
    {"max-connections", OPTION_COUNT, "N",
     .help = "past this, close the connection that has been idle longest", .fallback = "4096",
     .least = 1, .most = 1000000},
    {"max-open-runs", OPTION_COUNT, "N", .help = "the most runs being played at a time",
     .fallback = "10000", .least = 1},
    {"max-queued-runs", OPTION_COUNT, "N", .help = "the most runs waiting for a worker",
     .fallback = "10000", .least = 1},
    {"max-attempts", OPTION_COUNT, "N",
     .help = "fail a run once so many workers have stopped answering on it", .fallback = "3",
     .least = 1},
    {"solvers", OPTION_COUNT, "N",
     .help = "the most hard instances being solved at a time (default: one for each core)",
     .least = 1, .most = 4096},
    {"max-queued-solves", OPTION_COUNT, "N", .help = "the most hard instances waiting to be solved",
     .fallback = "64", .most = 1000000},
    {"max-instances", OPTION_COUNT, "N", .help = "the most instances in memory", .fallback = "4096",
     .least = 1},
    {"cache-mib", OPTION_COUNT, "N",
     .help = "load no further instance once those in memory take this much", .fallback = "2048",
     .least = 1, .most = 1 << 30},
    {"idle-timeout", OPTION_REAL, "SECONDS",
     .help = "abandon a run whose player sends nothing for this long; 0 for never",
     .fallback = "900"},
    {"worker-timeout", OPTION_REAL, "SECONDS",
     .help = "queue a run again if its worker sends nothing for this long; 0 for never",
     .fallback = "15"},
    {"connection-timeout", OPTION_COUNT, "SECONDS",
     .help = "close a connection that is idle for this long", .fallback = "30", .least = 1,
     .most = 86400},
    {0},
};

static double timeout(const struct arguments *arguments, const char *name)
{
    return option_real(arguments, name) > 0 ? option_real(arguments, name) : INFINITY;
}

static size_t kept_runs(const struct arguments *arguments)
{
    if (option_given(arguments, "keep-runs"))
        return option_count(arguments, "keep-runs");
    return option_given(arguments, "private") ? PRIVATE_KEPT_RUNS : 0;
}

struct limits limits_from_arguments(const struct arguments *arguments)
{
    return (struct limits){
        .effort = {option_real(arguments, "time-limit"), option_real(arguments, "gap")},
        .solvers = option_given(arguments, "solvers") ? option_count(arguments, "solvers")
                                                      : machine_cores(),
        .queued_solves = option_count(arguments, "max-queued-solves"),
        .cached_instances = option_count(arguments, "max-instances"),
        .cache_bytes = option_count(arguments, "cache-mib") << MIB_SHIFT,
        .open_runs = option_count(arguments, "max-open-runs"),
        .queued_runs = option_count(arguments, "max-queued-runs"),
        .attempts = option_count(arguments, "max-attempts"),
        .kept_runs = kept_runs(arguments),
        .is_private = option_given(arguments, "private"),
        .idle_seconds = timeout(arguments, "idle-timeout"),
        .worker_seconds = timeout(arguments, "worker-timeout"),
    };
}

bool budget_from_arguments(struct budget_terms *terms, struct server_options *options,
                           const struct arguments *arguments, struct error *error)
{
    size_t addresses = machine_addresses();
    size_t bytes = option_given(arguments, "max-memory-mib")
                       ? option_count(arguments, "max-memory-mib") << MIB_SHIFT
                       : greatest(machine_memory() / 4 * 3, LEAST_BUDGET_MIB << MIB_SHIFT);
    bytes = least(bytes, addresses);
    if (bytes >> MIB_SHIFT < LEAST_BUDGET_MIB)
        return error_set(error, ERROR_FAILED,
                         "the limits of this process leave a budget of %zu MiB of memory, and the "
                         "oracle needs %d",
                         bytes >> MIB_SHIFT, LEAST_BUDGET_MIB);
    options->upload_bytes = option_count(arguments, "max-upload-mib") << MIB_SHIFT;
    options->connections = option_count(arguments, "max-connections");
    options->connection_seconds = (unsigned)option_count(arguments, "connection-timeout");
    terms->bytes = bytes;
    terms->set_aside = FIXED_BYTES + bytes / GAPS_SHARE +
                       server_fit(options, bytes / CONNECTIONS_SHARE, addresses != SIZE_MAX);
    return true;
}
