#include "server/service/run.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"

#include <math.h>
#include <string.h>

json_t *run_shorten_solution(json_t *solution)
{
    json_t *copy = json_copy(solution), *packing = json_object_get(solution, "packing"),
           *start = json_array();
    for (size_t i = 0; i < json_array_size(packing) && i < PLAN_ENTRIES; i++)
        json_array_append(start, json_array_get(packing, i));
    json_object_set_new(copy, "packing", start);
    return copy;
}

json_t *run_plan_new(const struct tape *tape, json_t *solution, struct claim claim)
{
    return json_pack("{s:s, s:o, s:O, s:o, s:b, s:o, s:s}", "tape", buffer_text(&tape->bits),
                     "fields", tape_fields_to_json(tape), "solution", solution, "guarantee",
                     claim.guarantee ? wire_number(claim.guarantee) : json_null(), "in_expectation",
                     claim.in_expectation, "bits_claimed",
                     claim.bounds_bits ? wire_count(claim.bits) : json_null(), "outside",
                     claim.outside);
}

bool run_is_untrusted(const json_t *terms)
{
    return wire_has(terms, "given_tape") || wire_has(terms, "flip") || wire_has(terms, "noise");
}

bool run_write_tape(struct tape *tape, const json_t *terms, const json_t *plan, struct error *error)
{
    if (!tape_write_text(tape, wire_text_at(plan, "tape"), error))
        return false;
    tape->untrusted = run_is_untrusted(terms);
    const json_t *flip = json_object_get(terms, "flip");
    for (size_t i = 0; i < json_array_size(flip); i++)
        tape_invert(tape, (size_t)json_integer_value(json_array_get(flip, i)));
    RATIONALS(noise);
    /* By the seed alone, the instances of a sweep would all have the same bits inverted. */
    char start[sizeof "0123456789abcdef"];
    snprintf(start, sizeof start, "%.16s", wire_text_at(terms, "instance"));
    if (number_parse_plain(noise, wire_text_at(terms, "noise")))
        tape_add_noise(tape, noise, wire_count_at(terms, "seed") ^ strtoull(start, NULL, 16));
    return true;
}

struct run *run_new(struct cache_entry *cached, json_t *terms, json_t *plan, struct secret ticket,
                    struct error *error)
{
    struct run *run = memory_new(1, sizeof *run);
    run->ticket = ticket;
    run->terms = json_incref(terms);
    run->plan = json_incref(plan);
    run->streamed = strcmp(wire_text_at(terms, "mode"), "stream") == 0;
    run->for_worker = strcmp(wire_text_at(terms, "player"), "worker") == 0;
    run->cached = cached;
    run->references = 1;
    run->deadline = INFINITY;
    pthread_mutex_init(&run->lock, NULL);
    bool known =
        rules_init(&run->rules, variant_named(wire_text_at(terms, "variant")), terms, error);
    referee_init(&run->referee, cache_entry_instance(cached), &run->rules, &run->tape);
    run->solution = known ? solution_from_json(json_object_get(plan, "solution"), error) : NULL;
    if (run->solution && run_write_tape(&run->tape, terms, plan, error) &&
        share_cover(&run->share,
                    sizeof *run + run->tape.bits.allocated + wire_bytes(terms) +
                        2 * wire_bytes(plan),
                    error))
        return run;
    run_release(run);
    return NULL;
}

struct run *run_retain(struct run *run)
{
    run->references++;
    return run;
}

void run_release(struct run *run)
{
    if (!run || --run->references > 0)
        return;
    referee_clear(&run->referee);
    rules_clear(&run->rules);
    pthread_mutex_destroy(&run->lock);
    tape_clear(&run->tape);
    solution_free(run->solution);
    cache_entry_release(run->cached);
    json_decref(run->plan);
    json_decref(run->terms);
    share_clear(&run->share);
    free(run);
}

json_t *run_briefing(const struct run *run)
{
    static const char *const told[] = {"scheme", "scheme_version", "params", "seed", "mode"};
    json_t *briefing = rules_add_to_json(
        json_pack("{s:o}", "capacity", wire_number(instance_capacity(run->referee.instance))),
        &run->rules);
    for (size_t i = 0; i < COUNT_OF(told); i++)
        json_object_set_new(briefing, told[i],
                            json_deep_copy(json_object_get(run->terms, told[i])));
    return briefing;
}

json_t *run_outcome(const struct run *run)
{
    RATIONALS(guarantee);
    struct claim claim = {
        .guarantee =
            number_parse_plain(guarantee, wire_text_at(run->plan, "guarantee")) ? guarantee : NULL,
        .in_expectation = json_is_true(json_object_get(run->plan, "in_expectation")),
        .bounds_bits = wire_has(run->plan, "bits_claimed"),
        .bits = wire_count_at(run->plan, "bits_claimed"),
    };
    snprintf(claim.outside, sizeof claim.outside, "%s", wire_text_at(run->plan, "outside"));
    json_t *outcome = json_object();
    report_add_outcome(outcome, &run->referee, run->solution, claim);
    json_object_set_new(outcome, "round_trips", wire_count(run->round_trips));
    return outcome;
}

json_t *run_seen(const struct run *run)
{
    json_t *spans = json_array();
    for (size_t i = 0; i < run->referee.span_count; i++)
        json_array_append_new(spans, json_pack("[o, o]", wire_count(run->referee.spans[i].first),
                                               wire_count(run->referee.spans[i].last)));
    return spans;
}
