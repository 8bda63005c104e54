#include "server/formats/read.h"

#include "common/instance/number.h"
#include "common/text/encoding.h"
#include "server/formats/detect/refusal.h"

#include <string.h>

/* An empty field of a form or a query counts as absent. */
static const char *given(const char *option)
{
    return option && *option ? option : NULL;
}

static bool read_text(struct reading *reading, struct slice text,
                      const struct read_request *request, struct error *error)
{
    struct attempt attempt;
    bool ok = attempt_read(&attempt, text, request);
    *reading = attempt.reading;
    if (!ok)
        refusal_explain(error, &attempt, text, request);
    return ok;
}

static bool check_pick(const struct reading *reading, const struct read_request *request,
                       struct error *error)
{
    if (request->pick > reading->held)
        return error_set(error, ERROR_INPUT, "--pick %zu: the file holds only %zu instance%s",
                         request->pick, reading->held, reading->held == 1 ? "" : "s");
    return request->pick || request->all || reading->held == 1 ||
           error_set(error, ERROR_INPUT,
                     "the file holds %zu instances; choose one with --pick K, from 1 to %zu",
                     reading->held, reading->held);
}

static bool read_bytes(struct reading *reading, struct slice bytes,
                       const struct read_request *request, struct error *error)
{
    struct buffer storage = {0};
    bool ok = read_check_length(slice_length(bytes), error) &&
              encoding_decode(&bytes, &storage, error) &&
              read_text(reading, bytes, request, error) && check_pick(reading, request, error);
    buffer_clear(&storage);
    if (!ok && request->name)
        error_prepend(error, "%s", request->name);
    return ok;
}

static bool parse_pick(size_t *pick, const char *text, struct error *error)
{
    return !text ||
           (slice_to_count(slice_of(text), pick) && *pick > 0 && *pick <= READ_MAX_INSTANCES) ||
           error_set(error, ERROR_INPUT, "--pick takes a whole number from 1 to %d, not '%s'",
                     READ_MAX_INSTANCES, SHOWN(slice_of(text)));
}

bool reading_parse(struct reading *reading, const char *bytes, size_t length,
                   const struct read_options *options, struct error *error)
{
    RATIONALS(capacity);
    struct read_request request = {
        .name = given(options->name),
        .format = given(options->format),
        .capacity = given(options->capacity) ? capacity : NULL,
        .all = options->all,
    };
    struct slice text = length ? (struct slice){bytes, bytes + length} : slice_of("");
    *reading = (struct reading){0};
    bool ok = (!request.capacity || number_parse(capacity, options->capacity, error) ||
               error_at(error, "--capacity")) &&
              parse_pick(&request.pick, request.all ? NULL : given(options->pick), error) &&
              hints_parse(&request.hints, request.format, error) &&
              read_bytes(reading, text, &request, error);
    if (!ok)
        reading_clear(reading);
    return ok;
}

bool reading_load(struct reading *reading, const struct read_options *options, struct error *error)
{
    struct read_options named = *options;
    if (!options->name || strcmp(options->name, "-") == 0)
        named.name = "standard input";

    SCOPED(buffer_clear) struct buffer bytes = {0};
    *reading = (struct reading){0};
    return (read_whole_file(options->name, &bytes, error) || error_at(error, "%s", named.name)) &&
           reading_parse(reading, buffer_text(&bytes), bytes.length, &named, error);
}
