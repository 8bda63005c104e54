#include "server/commands/output/audit_text.h"

#include "common/base/memory.h"
#include "common/cli/report_lines.h"
#include "common/game/assumptions.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    /* An instance with more items is shown in brief. */
    MOST_LINES = 16,
};

/* The number of equal items from this one on. */
static size_t count_equal(const json_t *items, size_t first)
{
    size_t count = 1;
    while (json_equal(json_array_get(items, first), json_array_get(items, first + count)))
        count++;
    return count;
}

static void print_instance(const char *label, const json_t *instance)
{
    const json_t *items = json_object_get(instance, "items");
    size_t total = json_array_size(items), shown = 0;
    output_field(label, "capacity %s%s", wire_text_at(instance, "capacity"),
                 total ? "" : ", no items");
    for (size_t line = 0; shown < total && line < MOST_LINES; line++) {
        const json_t *item = json_array_get(items, shown);
        size_t count = total > MOST_LINES ? count_equal(items, shown) : 1;
        char times[32] = "";
        if (count > 1)
            snprintf(times, sizeof times, ", %zu times", count);
        output_field("", "size %s, value %s%s", readable_at(item, "size").text,
                     readable_at(item, "value").text, times);
        shown += count;
    }
    if (shown < total)
        output_field("", "and %zu more; --json lists all", total - shown);
}

/* As in 8,420. */
static void append_grouped(struct buffer *text, uint64_t number)
{
    uint64_t unit = 1;
    while (number / unit >= 1000)
        unit *= 1000;
    buffer_printf(text, "%" PRIu64, number / unit);
    while ((unit /= 1000) > 0)
        buffer_printf(text, ",%03" PRIu64, number / unit % 1000);
}

static void print_covered(const json_t *document)
{
    static const char *const parts[] = {[6] = "sixth", [10] = "tenth", [20] = "twentieth"};
    const json_t *covered;
    size_t i;
    json_array_foreach (json_object_get(document, "exhaustive"), i, covered) {
        uint64_t grid = wire_count_at(covered, "grid"), length = wire_count_at(covered, "length");
        const char *part = grid < COUNT_OF(parts) ? parts[grid] : NULL;
        SCOPED(buffer_clear) struct buffer text = {0};
        append_grouped(&text, wire_count_at(covered, "instances"));
        buffer_printf(&text, " instances of up to %" PRIu64 " %s%s", length,
                      part ? part : "multiple", length == 1 ? "" : "s");
        if (!part)
            buffer_printf(&text, " of 1/%" PRIu64, grid);
        output_field(i == 0 ? "exhaustive" : "", "no counterexample among all %s", text.data);
    }
}

static void print_assumptions(const json_t *document)
{
    SCOPED(assumptions_clear) struct assumptions assumptions;
    SCOPED(buffer_clear) struct buffer text = {0};
    assumptions_init(&assumptions);
    assumptions_from_json(&assumptions, json_object_get(document, "assumes"), &(struct error){0});
    assumptions_append(&text, &assumptions);
    if (text.length > 0)
        output_field("assumes", "%s", text.data);
}

static void print_worst(const json_t *document)
{
    bool differ = !json_equal(json_object_get(document, "highest_ratio"),
                              json_object_get(document, "worst_ratio"));
    if (differ) {
        output_field("highest ratio", "%s", readable_at(document, "highest_ratio").text);
        print_instance("on", json_object_get(document, "highest_instance"));
    }
    output_field(differ ? "simpler case" : "highest ratio", "%s",
                 readable_at(document, "worst_ratio").text);
    print_instance("on", json_object_get(document, "worst_instance"));
    output_worst_tape(document);
    output_field("optimum", "%s", readable_at(document, "optimum").text);
    output_field("gain", "%s", readable_at(document, "gain").text);
}

static void print_guarantee(const json_t *document)
{
    const char *scheme = wire_text_at(document, "scheme"), *verdict = "no violation found";
    bool varies = json_is_true(json_object_get(document, "guarantee_varies"));
    if (json_is_false(json_object_get(document, "within_guarantee")))
        verdict = "BROKEN";
    else if (wire_has(document, "fault"))
        verdict = "not judged: a fault ended the audit";
    else if (json_is_true(json_object_get(document, "violated")))
        verdict = "not judged: too many bits ended the audit";
    if (wire_has(document, "guarantee"))
        output_guarantee(document, verdict);
    else if (varies)
        output_field("guarantee", "none (%s) for %s", verdict, scheme);
    else
        output_field("guarantee", "none for %s%s", scheme,
                     wire_has(document, "errors") ? " where bits may be wrong" : "");
    if (varies)
        output_field("", "on the instance below; each was judged by its own claim");
}

static void print_bits(const json_t *document)
{
    output_field("advice bits", "at most %" PRIu64, wire_count_at(document, "most_advice_bits"));
    if (json_is_false(json_object_get(document, "within_bits")))
        output_field("bits claimed",
                     "at most %" PRIu64 " (BROKEN) on that instance, where %" PRIu64 " are read",
                     wire_count_at(document, "bits_claimed"),
                     wire_count_at(document, "advice_bits"));
    else if (wire_has(document, "bits_claimed"))
        output_field("bits claimed",
                     "at most %" PRIu64 " on that instance; each stayed within its own bound",
                     wire_count_at(document, "bits_claimed"));
}

void audit_print(const json_t *document)
{
    const json_t *fault = json_object_get(document, "fault");
    output_scheme(document);
    print_assumptions(document);
    print_covered(document);
    if (wire_count_at(document, "trials") > 0)
        output_field(
            "trials", "%" PRIu64 " %s instances, seed %" PRIu64, wire_count_at(document, "trials"),
            json_is_true(json_object_get(document, "simple")) ? "simple" : "simple and general",
            wire_count_at(document, "seed"));
    if (wire_count_at(document, "skipped") > 0)
        output_field("skipped", "%" PRIu64 " of them, which took too much work",
                     wire_count_at(document, "skipped"));
    print_guarantee(document);
    if (wire_has(document, "worst_ratio"))
        print_worst(document);
    print_bits(document);
    if (json_is_object(fault)) {
        output_field("FAULT", "%s", wire_text_at(fault, "message"));
        print_instance("on", json_object_get(fault, "instance"));
        if (!json_is_true(json_object_get(fault, "repeats")))
            output_field("", "not repeated in new processes: it may depend on earlier runs, which "
                             "--fresh rules out");
    }
    if (wire_has(document, "file"))
        output_field("written to", "%s", wire_text_at(document, "file"));
    if (wire_has(document, "highest_file"))
        output_field("", "%s, for the highest ratio", wire_text_at(document, "highest_file"));
}
