#include "server/analysis/bound/json.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"
#include "server/analysis/bound/numbers.h"

static json_t *member_name(const struct tree *tree, size_t node)
{
    return wire_text(tree->members[tree->nodes[node].member].name);
}

static json_t *member_json(const struct answer *answer, const struct member *member)
{
    const struct graph *graph = answer->graph;
    RATIONALS(optimum, gain);
    set_quotient(optimum, graph->stages[member->end].optimum, graph->value_scale);
    mpz_mul(mpq_denref(gain), graph->value_scale, answer->total_weight);
    set_quotient(gain, answer->gains[member->end], mpq_denref(gain));
    return json_pack("{s:o, s:o, s:o, s:o}", "name", wire_text(member->name), "optimum",
                     wire_number(optimum), answer->advice ? "gain" : "expected_gain",
                     wire_number(gain), "ratio", wire_ratio(optimum, gain));
}

static json_t *choice_json(const struct tree *tree, const struct choice *choice)
{
    const struct node *item = &tree->nodes[choice->node];
    json_t *object =
        json_pack("{s:o, s:o, s:o, s:o, s:o}", "instance", member_name(tree, choice->node), "index",
                  wire_count(item->index), "size", wire_number(item->size), "value",
                  wire_number(item->value), "count", wire_integer(choice->count));
    if (choice->others)
        decision_write(object, choice->others);
    return object;
}

/* The strategies of a mix have most of their choices in common, and so share the objects. */
static json_t *packing_json(const struct graph *graph, const struct strategy *strategy,
                            json_t **by_choice)
{
    json_t *packing = json_array();
    for (size_t step = 0; step < strategy->length; step++) {
        size_t choice = strategy->choices[step];
        by_choice[choice] = by_choice[choice] ? json_incref(by_choice[choice])
                                              : choice_json(graph->tree, &graph->choices[choice]);
        json_array_append_new(packing, by_choice[choice]);
    }
    return packing;
}

static json_t *probability_json(const struct answer *answer, const struct strategy *strategy)
{
    RATIONALS(probability);
    set_quotient(probability, strategy->weight, answer->total_weight);
    return wire_number(probability);
}

static json_t *strategies_json(const struct answer *answer)
{
    const struct tree *tree = answer->graph->tree;
    json_t *list = json_array();
    SCOPED_MEMORY json_t **by_choice = memory_new(answer->graph->choice_count, sizeof(json_t *));
    for (size_t i = 0; i < answer->strategy_count; i++) {
        const struct strategy *strategy = &answer->strategies[i];
        json_array_append_new(
            list, json_pack("{s:o, s:o}", answer->advice ? "instances" : "probability",
                            answer->advice ? json_array() : probability_json(answer, strategy),
                            "packing", packing_json(answer->graph, strategy, by_choice)));
    }
    for (size_t i = 0; answer->advice && i < tree->member_count; i++) {
        json_t *strategy = json_array_get(list, answer->advice[tree->members[i].end]);
        json_array_append_new(json_object_get(strategy, "instances"),
                              wire_text(tree->members[i].name));
    }
    return list;
}

static json_t *adversary_json(const struct answer *answer)
{
    const struct tree *tree = answer->graph->tree;
    json_t *list = json_array();
    for (size_t i = 0; i < tree->member_count; i++) {
        size_t end = tree->members[i].end;
        if (tree->nodes[end].member == i && mpq_sgn(answer->adversary[end]) > 0)
            json_array_append_new(list,
                                  json_pack("{s:o, s:o}", "instance", member_name(tree, end),
                                            "probability", wire_number(answer->adversary[end])));
    }
    return list;
}

json_t *ratio_of_share_json(mpq_srcptr share)
{
    RATIONALS(whole);
    mpq_set_ui(whole, 1, 1);
    return wire_ratio(whole, share);
}

json_t *answer_to_json(const struct answer *answer)
{
    const struct tree *tree = answer->graph->tree;
    json_t *instances = json_array();
    for (size_t i = 0; i < tree->member_count; i++)
        json_array_append_new(instances, member_json(answer, &tree->members[i]));

    RATIONALS(ratio);
    mpq_inv(ratio, answer->share);
    json_t *document = rules_add_to_json(json_object(), answer->graph->rules);
    json_object_update_new(
        document, json_pack("{s:o, s:o, s:o*, s:o, s:o, s:o, s:o*}", "ratio", wire_number(ratio),
                            "ratio_decimal", wire_decimal(ratio), "strategies",
                            answer->advice ? wire_count(answer->strategy_count) : NULL, "states",
                            wire_count(answer->graph->state_count), "instances", instances,
                            answer->advice ? "cover" : "mix", strategies_json(answer), "adversary",
                            answer->adversary ? adversary_json(answer) : NULL));
    return document;
}

/* Members with a common prefix share the objects of its items, which `items` has by node. */
static json_t *instance_json(const struct tree *tree, const struct member *member, json_t **items)
{
    const struct node *nodes = tree->nodes;
    json_t *list = json_array();
    size_t node = member->end;
    while (json_array_size(list) < nodes[node].index)
        json_array_append_new(list, json_null());
    for (; nodes[node].parent != ROOT; node = nodes[node].parent) {
        items[node] = items[node] ? json_incref(items[node])
                                  : json_pack("{s:o, s:o}", "size", wire_number(nodes[node].size),
                                              "value", wire_number(nodes[node].value));
        json_array_set_new(list, nodes[node].index - 1, items[node]);
    }
    return json_pack("{s:o, s:o, s:o}", "name", wire_text(member->name), "capacity",
                     wire_number(nodes[node].size), "items", list);
}

json_t *family_to_json(const struct tree *tree)
{
    json_t *family = json_array(), **items = memory_new(tree->node_count, sizeof(json_t *));
    for (size_t i = 0; i < tree->member_count; i++)
        json_array_append_new(family, instance_json(tree, &tree->members[i], items));
    free(items);
    return family;
}
