#include "common/plugin/description.h"

#include "common/base/memory.h"
#include "common/game/parameter.h"
#include "common/wire/wire.h"

static json_t *optional_text(const char *text)
{
    return text ? wire_text(text) : json_null();
}

static json_t *parameters_to_json(const akp_scheme *scheme)
{
    json_t *list = json_array();
    for (size_t i = 0; i < parameter_count(scheme); i++) {
        const akp_parameter *parameter = &scheme->parameters[i];
        json_t *entry = json_object();
        json_object_set_new(entry, "name", wire_text(parameter->name));
        json_object_set_new(entry, "help", optional_text(parameter->help));
        json_object_set_new(entry, "default", optional_text(parameter->fallback));
        json_object_set_new(entry, "range", optional_text(parameter->range));
        json_object_set_new(entry, "integer", json_boolean(parameter->integer));
        json_array_append_new(list, entry);
    }
    return list;
}

json_t *scheme_to_json(const akp_scheme *scheme)
{
    const akp_guarantee *guarantee = &scheme->guarantee;
    json_t *entry = json_object();
    json_object_set_new(entry, "name", optional_text(scheme->name));
    json_object_set_new(entry, "version", wire_count(scheme->version));
    json_object_set_new(entry, "source", optional_text(scheme->source));
    json_object_set_new(entry, "summary", optional_text(scheme->summary));
    json_object_set_new(entry, "advice", json_boolean(scheme->encode && !scheme->claims_only));
    json_object_set_new(entry, "claims_only", json_boolean(scheme->encode && scheme->claims_only));
    json_object_set_new(entry, "parameters", parameters_to_json(scheme));
    json_object_set_new(entry, "guarantee", optional_text(guarantee->formula));
    json_object_set_new(entry, "simple_only", json_boolean(guarantee->simple_only));
    json_object_set_new(entry, "in_expectation", json_boolean(guarantee->in_expectation));
    json_object_set_new(entry, "assumes", scheme->assumes ? json_true() : json_null());
    json_object_set_new(entry, "variant", optional_text(scheme->variant));
    if (scheme->decoder)
        json_object_set_new(entry, "decoder", wire_text(scheme->decoder));
    if (scheme->guide)
        json_object_set_new(entry, "guide", wire_text(scheme->guide));
    return entry;
}

static const char *text_or_null(const json_t *entry, const char *key)
{
    return json_string_value(json_object_get(entry, key));
}

static bool flag(const json_t *entry, const char *key)
{
    return json_is_true(json_object_get(entry, key));
}

static akp_parameter *parameters_new(const json_t *list)
{
    akp_parameter *parameters = memory_new(json_array_size(list) + 1, sizeof *parameters);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        parameters[i] = (akp_parameter){.name = wire_text_at(entry, "name"),
                                        .help = text_or_null(entry, "help"),
                                        .fallback = text_or_null(entry, "default"),
                                        .range = text_or_null(entry, "range"),
                                        .integer = flag(entry, "integer")};
    }
    return parameters;
}

akp_scheme scheme_from_json(const json_t *entry)
{
    return (akp_scheme){
        .name = wire_text_at(entry, "name"),
        .version = (unsigned)wire_count_at(entry, "version"),
        .source = text_or_null(entry, "source"),
        .summary = text_or_null(entry, "summary"),
        .parameters = parameters_new(json_object_get(entry, "parameters")),
        .guarantee = {.formula = text_or_null(entry, "guarantee"),
                      .simple_only = flag(entry, "simple_only"),
                      .in_expectation = flag(entry, "in_expectation")},
        .decoder = text_or_null(entry, "decoder"),
        .variant = text_or_null(entry, "variant"),
        .guide = text_or_null(entry, "guide"),
        .claims_only = flag(entry, "claims_only"),
    };
}
