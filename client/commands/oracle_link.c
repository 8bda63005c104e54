#include "client/commands/oracle_link.h"

#include "common/base/memory.h"
#include "common/cli/output.h"
#include "common/wire/token.h"

#include <string.h>

const struct option_spec oracle_options[] = {
    {"oracle", OPTION_TEXT, "URL", .help = "a running oracle to use",
     .environment = "ADVICE_ORACLE"},
    {"token-file", OPTION_TEXT, "FILE",
     .help = "read the oracle's token from this file, in place of $ADVICE_TOKEN"},
    {"ca-file", OPTION_TEXT, "FILE", .help = "the certificates to trust for an https oracle"},
    {"timeout", OPTION_COUNT, "SECONDS",
     .help = "repeat a request that gets no answer for this long", .fallback = "10", .least = 1,
     .most = 86400},
    {0},
};

static bool start_private(struct oracle_link *oracle, const struct arguments *arguments,
                          const struct registry *registry, struct error *error)
{
    const char *const start[] = {ORACLE_PROGRAM,
                                 "serve",
                                 "--private",
                                 "--load-once", /* as we have made that check */
                                 "--listen",
                                 "127.0.0.1:0",
                                 "--time-limit",
                                 option_text(arguments, "time-limit"),
                                 "--gap",
                                 option_text(arguments, "gap"),
                                 "--plugin-timeout",
                                 option_text(arguments, "plugin-timeout")};
    size_t plugin_count = 0, count = COUNT_OF(start);
    while (registry_plugin(registry, plugin_count))
        plugin_count++;
    const char **words = memory_new(count + 2 * plugin_count + 1, sizeof *words);
    memcpy(words, start, sizeof start);
    for (size_t i = 0; i < plugin_count; i++) {
        words[count++] = "--plugin";
        words[count++] = plugin_path(registry_plugin(registry, i));
    }
    bool ok = private_oracle_start(&oracle->private_oracle, words, error);
    free(words);
    oracle->endpoint.url = oracle->private_oracle.url;
    oracle->endpoint.token = oracle->private_oracle.token.text;
    return ok;
}

static bool find_token(struct oracle_link *oracle, const struct arguments *arguments,
                       struct error *error)
{
    const char *path = option_text(arguments, "token-file"), *inherited = getenv("ADVICE_TOKEN");
    if (path) {
        oracle->endpoint.token = oracle->token = token_load(path, error);
        return oracle->token != NULL;
    }
    if (!inherited || !*inherited)
        return true;
    oracle->endpoint.token = inherited;
    return token_check(inherited, error) || error_at(error, "$ADVICE_TOKEN");
}

static void describe_endpoint(struct oracle_link *oracle, const struct arguments *arguments)
{
    *oracle = (struct oracle_link){0};
    oracle->endpoint.url = option_text(arguments, "oracle");
    oracle->endpoint.ca_file = option_text(arguments, "ca-file");
    oracle->endpoint.timeout = (long)option_count(arguments, "timeout");
}

bool oracle_link_init_named(struct oracle_link *oracle, const struct arguments *arguments,
                            struct error *error)
{
    describe_endpoint(oracle, arguments);
    if (!oracle->endpoint.url)
        return error_set(error, ERROR_INPUT, "name the oracle with --oracle URL or $ADVICE_ORACLE");
    return find_token(oracle, arguments, error);
}

bool oracle_link_init(struct oracle_link *oracle, const struct arguments *arguments,
                      const struct registry *registry, struct error *error)
{
    describe_endpoint(oracle, arguments);
    if (!oracle->endpoint.url)
        return start_private(oracle, arguments, registry, error);
    if (option_given(arguments, "time-limit") || option_given(arguments, "gap"))
        output_note("--time-limit and --gap are for a private oracle, which the client starts "
                    "itself; %s has its own",
                    oracle->endpoint.url);
    return find_token(oracle, arguments, error);
}

void oracle_link_clear(struct oracle_link *oracle)
{
    int killer = private_oracle_stop(&oracle->private_oracle);
    if (killer)
        output_note("the private oracle died (%s): memory may have run out", strsignal(killer));
    free(oracle->token);
}

void note_other_build(const akp_scheme *scheme, const char *theirs)
{
    if (*theirs && (!scheme_build(scheme) || strcmp(scheme_build(scheme), theirs) != 0))
        output_note("the oracle has another build of %s, which writes the tape and states the "
                    "guarantee; if the scheme has changed, restart the oracle with it",
                    scheme->name);
}
