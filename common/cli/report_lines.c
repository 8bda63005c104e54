#include "common/cli/report_lines.h"

#include "common/game/variant.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

enum {
    ENTRIES_SHOWN = 8,
};

struct readable readable_at(const json_t *object, const char *key)
{
    return readable_text(wire_text_at(object, key));
}

void output_scheme(const json_t *report)
{
    struct buffer text = {0};
    const char *name;
    const json_t *value;
    json_object_foreach (json_object_get(report, "params"), name, value)
        buffer_printf(&text, ", %s = %s", name, json_string_value(value));
    output_field("scheme", "%s%s", wire_text_at(report, "scheme"), buffer_text(&text));
    output_field("variant", "%s", variant_name(variant_named(wire_text_at(report, "variant"))));
    buffer_clear(&text);
}

void output_ratio(const json_t *report)
{
    if (json_is_true(json_object_get(report, "optimal"))) {
        output_field("optimum", "%s", readable_at(report, "optimum").text);
        output_field("ratio", "%s", readable_at(report, "ratio").text);
        return;
    }
    output_field("optimum", "at least %s (not proven: a limit stopped the solver)",
                 readable_at(report, "optimum").text);
    output_field("upper bound", "%s", readable_at(report, "upper_bound").text);
    output_field("ratio", "at least %s", readable_at(report, "ratio").text);
}

void output_guarantee(const json_t *report, const char *verdict)
{
    const json_t *within = json_object_get(report, "within_guarantee");
    if (!verdict && json_is_boolean(within))
        verdict = json_is_true(within) ? "kept" : "BROKEN";
    const char *scheme = wire_text_at(report, "scheme");
    if (wire_has(report, "guarantee"))
        output_field("guarantee", "%s (%s) for %s", readable_at(report, "guarantee").text,
                     verdict ? verdict : "the solver's bounds cannot tell", scheme);
    else if (wire_has(report, "given_tape") || wire_has(report, "noise") ||
             json_array_size(json_object_get(report, "flip")) > 0)
        output_field("guarantee", "none for %s on a tape that is not its encoder's", scheme);
    else if (wire_count_at(report, "errors") > 0 || *wire_text_at(report, "errors"))
        output_field("guarantee", "none for %s where bits may be wrong", scheme);
    else if (wire_has(report, "outside_assumptions"))
        output_field("guarantee", "none on this instance for %s: %s", scheme,
                     wire_text_at(report, "outside_assumptions"));
    else
        output_field("guarantee", "none on this instance for %s", scheme);
    if (wire_has(report, "broken_rule"))
        output_field("stopped early", "%s", wire_text_at(report, "broken_rule"));
}

void output_bits_claimed(const json_t *report)
{
    const json_t *within = json_object_get(report, "within_bits");
    const char *verdict = json_is_true(within) ? " (kept)" : " (BROKEN)";
    if (wire_has(report, "bits_claimed"))
        output_field("bits claimed", "at most %" PRIu64 "%s", wire_count_at(report, "bits_claimed"),
                     json_is_boolean(within) ? verdict : "");
}

void output_worst_tape(const json_t *report)
{
    if (!wire_has(report, "errors"))
        return;
    const json_t *flip = json_object_get(report, "flip");
    struct buffer offsets = {0};
    for (size_t i = 0; i < json_array_size(flip); i++)
        buffer_printf(&offsets, "%s%lld", i ? "," : "",
                      json_integer_value(json_array_get(flip, i)));
    const char *tape = wire_text_at(report, "tape");
    output_field("worst tape", "%s (%s%s)",
                 *tape ? excerpt(tape, strlen(tape)).text : "none is read",
                 offsets.length ? "--flip " : "no wrong bit does harm", buffer_text(&offsets));
    buffer_clear(&offsets);
}

static void output_copies(const char *label, const json_t *entries)
{
    struct buffer text = {0};
    for (size_t i = 0; i < json_array_size(entries) && i < ENTRIES_SHOWN; i++) {
        const json_t *entry = json_array_get(entries, i);
        buffer_printf(&text, "%s%s of item %" PRIu64, i ? ", " : "",
                      readable_at(entry, "count").text, wire_count_at(entry, "index"));
    }
    if (json_array_size(entries) > ENTRIES_SHOWN)
        buffer_printf(&text, ", and %zu more items", json_array_size(entries) - ENTRIES_SHOWN);
    output_field(label, "%s", text.length ? text.data : "nothing");
    buffer_clear(&text);
}

static void output_labelled(const json_t *report, const struct report_field *field)
{
    const json_t *value = json_object_get(report, field->name);
    const char *text = wire_text_at(report, field->name);
    if (field->kind == HOLDS_COPIES)
        output_copies(field->label, value);
    else if (field->kind == HOLDS_COUNT)
        output_field(field->label, "%" PRIu64, wire_count_at(report, field->name));
    else if (field->kind == HOLDS_TRUTH)
        output_field(field->label, "%s", json_is_true(value) ? "yes" : "no");
    else if (field->kind == HOLDS_EXACT)
        output_field(field->label, "%s", readable_text(text).text);
    else if (*text)
        output_field(field->label, "%s", excerpt(text, strlen(text)).text);
}

void output_run_report(const json_t *report)
{
    bool expected = json_is_true(json_object_get(report, "guarantee_in_expectation"));
    /* A built-in scheme's bound is proven, and worth a line only if it fails. */
    bool bits_in_doubt =
        wire_has(report, "scheme_build") || json_is_false(json_object_get(report, "within_bits"));
    uint64_t flips = wire_count_at(report, "coin_flips");
    for (enum field_id field = 0; field < FIELDS; field++)
        if (report_fields[field].label && wire_has(report, field_name(field)))
            output_labelled(report, &report_fields[field]);
        else if (field == FIELD_SCHEME)
            output_scheme(report);
        else if (field == FIELD_RATIO)
            output_ratio(report);
        else if (field == FIELD_GUARANTEE)
            output_guarantee(report,
                             expected ? "in expectation, which one run cannot judge" : NULL);
        else if (field == FIELD_BITS_CLAIMED && bits_in_doubt)
            output_bits_claimed(report);
        else if (field == FIELD_COIN_FLIPS && flips > 0)
            output_field("coin flips", "%" PRIu64 " (seed %" PRIu64 ")", flips,
                         wire_count_at(report, "seed"));
        else if (field == FIELD_ROUND_TRIPS)
            output_field("round trips", "%" PRIu64 " (%s mode)",
                         wire_count_at(report, "round_trips"), wire_text_at(report, "mode"));
}
