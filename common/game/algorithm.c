#include "common/game/algorithm.h"

#include "common/game/parameter.h"
#include "common/wire/wire.h"

const akp_scheme *algorithm_scheme(const struct algorithm *algorithm)
{
    return algorithm->scheme;
}

enum variant algorithm_variant(const struct algorithm *algorithm)
{
    return algorithm->variant;
}

const struct rules *algorithm_rules(const struct algorithm *algorithm)
{
    return &algorithm->rules;
}

mpq_srcptr algorithm_param(const struct algorithm *algorithm, const char *name)
{
    const akp_parameter *parameter = parameter_find(algorithm->scheme, name);
    if (!parameter && strcmp(name, FEE) == 0 && rules_allow(&algorithm->rules, ACTION_RESERVE))
        return algorithm->rules.fee;
    return parameter ? algorithm->values[parameter - algorithm->scheme->parameters] : NULL;
}

json_t *algorithm_params_to_json(const struct algorithm *algorithm)
{
    json_t *params = json_object();
    for (size_t i = 0; i < algorithm->value_count; i++)
        json_object_set_new(params, algorithm->scheme->parameters[i].name,
                            wire_number(algorithm->values[i]));
    if (rules_allow(&algorithm->rules, ACTION_RESERVE))
        json_object_set_new(params, FEE, wire_number(algorithm->rules.fee));
    return params;
}

json_t *algorithm_to_json(const struct algorithm *algorithm)
{
    return rules_add_to_json(json_pack("{s:s, s:o}", "scheme", algorithm->scheme->name, "params",
                                       algorithm_params_to_json(algorithm)),
                             &algorithm->rules);
}

mpq_srcptr algorithm_guarantee(const struct algorithm *algorithm, bool simple)
{
    bool applies = simple || !algorithm->scheme->guarantee.simple_only;
    return algorithm->guaranteed && applies ? algorithm->guarantee : NULL;
}

const struct assumptions *algorithm_assumptions(const struct algorithm *algorithm)
{
    return &algorithm->assumptions;
}
