#include "server/analysis/bound/certificate/certificate.h"

#include "common/wire/wire.h"
#include "server/analysis/bound/certificate/refutation.h"
#include "server/analysis/bound/game/play.h"
#include "server/analysis/bound/json.h"

enum {
    CERTIFICATE_VERSION = 1,
};

json_t *certificate_new(const struct graph *graph, struct error *error)
{
    json_t *family = family_to_json(graph->tree);
    bool ok = true;
    for (size_t i = 0; ok && i < graph->tree->member_count; i++) {
        struct packing witness = {0};
        ok = play_optimum(graph, graph->tree->members[i].end, &witness, error);
        json_object_set_new(json_array_get(family, i), "witness", wire_packing(&witness));
        packing_clear(&witness);
    }
    json_t *certificate = ok ? json_pack("{s:i, s:s, s:[], s:O}", "version", CERTIFICATE_VERSION,
                                         "variant", graph->rules->name, "claims", "family", family)
                             : NULL;
    json_decref(family);
    return certificate;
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

/* That no share passes s is that the ratio is at least 1/s, and that none reaches s is that the
 * ratio is above it. */
static json_t *advice_claim(const struct search_log *log)
{
    return json_pack("{s:s, s:o, s:o, s:b, s:[], s:[]}", "kind", "advice", "strategies",
                     wire_count(log->most), "ratio", ratio_of_share_json(log->share), "above",
                     !log->strictly, "conflicts", "order");
}

bool certificate_add_claim(json_t *certificate, const struct answer *answer,
                           const struct limits *limits, struct error *error)
{
    json_t *claim = answer->adversary ? randomized_claim(answer) : advice_claim(answer->log);
    json_array_append_new(json_object_get(certificate, "claims"), claim);
    return answer->adversary || search_log_is_trivial(answer->log) ||
           refutation_write(answer->graph, answer->log, json_object_get(claim, "conflicts"),
                            json_object_get(claim, "order"), limits, error);
}
