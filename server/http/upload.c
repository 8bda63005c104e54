/* POST /v1/instances: reads the file in the body, and stores its instances. */
#include "common/base/budget.h"
#include "common/base/least.h"
#include "common/wire/log.h"
#include "common/wire/wire.h"
#include "common/wire/wire_bytes.h"
#include "server/formats/read.h"
#include "server/http/routes.h"
#include "server/service/catalog.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NAME = 1024,
    DESCRIPTION_BYTES = 2 << 10,
    /* An instance goes to the store as text, a chunk at a time, in a few copies. */
    TEXT_BYTES_PER_BYTE = 8,
    MOST_TEXT_BYTES = 8 << 20,
};

static void log_upload(FILE *log, const json_t *descriptions)
{
    const json_t *first = json_array_get(descriptions, 0);
    size_t count = json_array_size(descriptions);
    log_event(log, "instance",
              json_pack("{s:s, s:O, s:o*}", "id", wire_text_at(first, "id"), "items",
                        json_object_get(first, "items"), "instances",
                        count > 1 ? wire_count(count) : NULL));
}

static bool afford_storing(const struct reading *reading, const char *name, struct error *error)
{
    size_t described = 0, text = 0;
    for (size_t i = 0; i < reading->count; i++) {
        const struct instance *instance = reading->instances[i];
        described += DESCRIPTION_BYTES + 4 * (name ? strlen(name) : 0) +
                     wire_integer_bytes(mpq_numref(instance_capacity(instance))) +
                     wire_integer_bytes(mpq_denref(instance_capacity(instance)));
        text += TEXT_BYTES_PER_BYTE * instance_bytes(instance);
    }
    return budget_borrow(described + least(text, MOST_TEXT_BYTES), error);
}

static json_t *store_reading(struct service *service, struct reading *reading,
                             const struct read_options *options, bool *created, struct error *error)
{
    struct upload upload = {reading->instances, reading->count, options->name, 0};
    if (reading->held > 1)
        upload.first_number = options->pick && !options->all ? strtoul(options->pick, NULL, 10) : 1;
    json_auto_t *descriptions = catalog_add(service, &upload, created, error);
    if (!descriptions)
        return NULL;
    if (*created)
        log_upload(service->log, descriptions);
    json_t *answer = options->all ? json_pack("{s:O}", "instances", descriptions)
                                  : json_incref(json_array_get(descriptions, 0));
    reading_describe(reading, answer);
    json_object_set_new(answer, "instances_in_file", wire_count(reading->held));
    return answer;
}

bool post_instance(struct request *request, struct error *error)
{
    struct read_options options = {.name = request_query(request, "name"),
                                   .format = request_query(request, "format"),
                                   .capacity = request_query(request, "capacity"),
                                   .pick = request_query(request, "pick")};
    options.all = options.pick && strcmp(options.pick, "all") == 0;
    if (options.name && strlen(options.name) > LONGEST_NAME)
        return error_set(error, ERROR_INPUT, "a name has at most %d bytes", LONGEST_NAME);
    struct reading reading;
    bool created = false, parsed = reading_parse(&reading, buffer_text(&request->body),
                                                 request->body.length, &options, error);
    buffer_clear(&request->body);
    budget_repay_to(0);
    json_t *answer = parsed && afford_storing(&reading, options.name, error)
                         ? store_reading(request->service, &reading, &options, &created, error)
                         : NULL;
    reading_clear(&reading);
    return respond_json(request, created ? MHD_HTTP_CREATED : MHD_HTTP_OK, answer);
}
