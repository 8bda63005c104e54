#include "server/analysis/bound/certificate/certificate.h"

#include "common/base/memory.h"
#include "common/system/output_file.h"
#include "common/wire/wire.h"
#include "server/analysis/bound/certificate/refutation.h"
#include "server/analysis/bound/game/play.h"
#include "server/analysis/bound/json.h"

#include <stdio.h>

enum {
    CERTIFICATE_VERSION = 1,
    /* In placements times states. Past it, a refutation takes too long to make just for display. */
    MOST_WORK_FOR_DISPLAY = 10000000,
};

json_t *certificate_new(const struct graph *graph, struct error *error)
{
    json_auto_t *family = family_to_json(graph->tree);
    bool ok = true;
    for (size_t i = 0; ok && i < graph->tree->member_count; i++) {
        SCOPED(packing_clear) struct packing witness = {0};
        ok = play_optimum(graph, graph->tree->members[i].end, &witness, error);
        json_object_set_new(json_array_get(family, i), "witness", wire_packing(&witness));
    }
    return ok ? rules_add_to_json(json_pack("{s:i, s:s, s:[], s:O}", "version", CERTIFICATE_VERSION,
                                            "variant", graph->rules->name, "claims", "family",
                                            family),
                                  graph->rules)
              : NULL;
}

static json_t *randomized_claim(const struct answer *answer)
{
    const struct tree *tree = answer->graph->tree;
    json_t *adversary = json_array();
    for (size_t node = 0; node < tree->node_count; node++)
        if (mpq_sgn(answer->adversary[node]) > 0)
            json_array_append_new(adversary,
                                  json_pack("{s:o, s:o}", "member",
                                            wire_count(tree->nodes[node].member + 1), "probability",
                                            wire_number(answer->adversary[node])));
    return json_pack("{s:s, s:o, s:o}", "kind", "randomized", "ratio",
                     ratio_of_share_json(answer->share), "adversary", adversary);
}

/* If no share passes s, the ratio is at least 1/s. If none reaches s, it is above 1/s. */
static json_t *advice_claim(const struct search_log *log)
{
    return json_pack("{s:s, s:o, s:o, s:b, s:[], s:[]}", "kind", "advice", "strategies",
                     wire_count(log->most), "ratio", ratio_of_share_json(log->share), "above",
                     !log->strictly, "conflicts", "order");
}

bool certificate_add_claim(json_t *certificate, struct answer *answer, const struct limits *limits,
                           struct error *error)
{
    json_t *claim = answer->adversary ? randomized_claim(answer) : advice_claim(answer->log);
    json_array_append_new(json_object_get(certificate, "claims"), claim);
    if (answer->adversary || search_log_is_trivial(answer->log))
        return true;
    json_t *refutation = refutation_of(answer, limits, error);
    json_object_update(claim, refutation);
    return refutation != NULL;
}

/* ---- The members that a bound rests on ---- */

static bool mark_needed(bool *hard, struct answer *answer, const struct limits *limits)
{
    if (answer->log->length * answer->graph->state_count > MOST_WORK_FOR_DISPLAY)
        return false;
    const json_t *order =
        json_object_get(refutation_of(answer, limits, &(struct error){0}), "order");
    for (size_t i = 0; i < json_array_size(order); i++)
        hard[json_integer_value(json_array_get(order, i)) - 1] = true;
    return order != NULL;
}

static bool mark_searched(bool *hard, const struct answer *answer)
{
    const struct search_log *log = answer->log;
    for (size_t i = 0; i < log->length; i++)
        hard[answer->graph->tree->nodes[log->placements[i].end].member] = true;
    return log->length > 0 && log->length < SEARCH_LOG_MOST;
}

bool *hard_members_new(struct answer *answer, const struct limits *limits)
{
    const struct tree *tree = answer->graph->tree;
    bool *hard = memory_new(tree->member_count, sizeof *hard);
    for (size_t node = 0; answer->adversary && node < tree->node_count; node++)
        if (mpq_sgn(answer->adversary[node]) > 0)
            hard[tree->nodes[node].member] = true;
    if (answer->adversary || (answer->log && !search_log_is_trivial(answer->log) &&
                              (mark_needed(hard, answer, limits) || mark_searched(hard, answer))))
        return hard;
    free(hard);
    return NULL;
}

/* ---- The file ---- */

/* It goes by the fields with which certificate_new begins. */
static bool is_certificate(const char *path)
{
    FILE *file = file_has_content(path) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    char bracket = 0;
    bool matches = fscanf(file, " { \"version\": %*[0-9], \"variant\": \"%*[^\"]\", \"claims\": %c",
                          &bracket) == 1;
    fclose(file);
    return matches && bracket == '[';
}

bool certificate_check_path(const char *path, struct error *error)
{
    return file_check_writable(path, error) &&
           (!file_has_content(path) || is_certificate(path) ||
            error_set(error, ERROR_INPUT,
                      "%s exists and is not a certificate; remove it or choose another path",
                      path));
}

bool certificate_save(const json_t *certificate, const char *path, struct error *error)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    SCOPED_MEMORY char *json = json_dumps(certificate, 0);
    buffer_puts(&text, json);
    buffer_putc(&text, '\n');
    return file_replace(path, &text, error);
}

void certificate_set_aside(const char *path, struct error *error)
{
    if (!is_certificate(path))
        return;
    SCOPED_MEMORY char *aside = text_new("%s.old", path);
    if (certificate_check_path(aside, &(struct error){0}) && rename(path, aside) == 0)
        error_format(error, error->kind, "%s; the older certificate is now %s", error->message,
                     aside);
    else
        error_format(error, error->kind, "%s; %s is still an older certificate", error->message,
                     path);
}
