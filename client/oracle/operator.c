#include "client/oracle/operator.h"

#include "common/system/whole_file.h"
#include "common/wire/wire.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

bool operator_greet(struct http *http, struct error *error)
{
    if (http_call(http, &(struct call){.path = "/healthz"}, error))
        return true;
    if (error->kind == ERROR_NOT_FOUND)
        error_format(
            error, ERROR_INPUT,
            "the path in '%s' leads nowhere; give the URL at which the oracle has /healthz",
            http_endpoint(http)->url);
    return false;
}

json_t *operator_builds(struct http *http, struct error *error)
{
    const struct buffer *answer =
        http_call(http, &(struct call){.path = "/v1/schemes", .with_token = true}, error);
    if (!answer)
        return NULL;
    json_auto_t *schemes = json_loads(buffer_text(answer), 0, NULL);
    json_t *builds = json_object(), *scheme;
    size_t i;
    json_array_foreach (schemes, i, scheme)
        json_object_set(builds, wire_text_at(scheme, "name"), json_object_get(scheme, "build"));
    return builds;
}

/* Copies a stream to a temporary file. It stops one block past the limit on a file's length, which
 * is enough for the oracle to refuse the file. */
static FILE *spool(FILE *source, struct error *error)
{
    FILE *copy = tmpfile();
    char block[1 << 16];
    for (size_t total = 0, length; copy && total <= READ_MAX_BYTES; total += length) {
        length = fread(block, 1, sizeof block, source);
        if (length == 0 || fwrite(block, 1, length, copy) != length)
            break;
    }
    if (copy && !ferror(source) && !ferror(copy) && fflush(copy) == 0)
        return copy;
    if (ferror(source))
        error_format(error, ERROR_INPUT, "%s", strerror(errno));
    else
        error_format(error, ERROR_FAILED, "cannot make a temporary copy: %s", strerror(errno));
    if (copy)
        fclose(copy);
    return NULL;
}

FILE *upload_open(const char *path, struct error *error)
{
    bool piped = strcmp(path, "-") == 0;
    FILE *source = piped ? stdin : fopen(path, "re");
    struct stat status;
    if (!source) {
        error_format(error, ERROR_INPUT, "%s: %s", path, strerror(errno));
        return NULL;
    }
    if (!piped && fstat(fileno(source), &status) == 0 && S_ISREG(status.st_mode))
        return source;
    FILE *copy = spool(source, error);
    if (!copy)
        error_prepend(error, "%s", piped ? "standard input" : path);
    if (!piped)
        fclose(source);
    return copy;
}

static void add_query(struct buffer *path, const char *name, const char *value)
{
    if (!value)
        return;
    char *escaped = curl_easy_escape(NULL, value, 0);
    buffer_printf(path, "%c%s=%s", strchr(path->data, '?') ? '&' : '?', name, escaped);
    curl_free(escaped);
}

json_t *operator_upload(struct http *http, FILE *file, const struct upload_options *options,
                        struct error *error)
{
    /* The oracle gets the file's name without its folders. */
    const char *name =
        options->name && strcmp(options->name, "-") != 0 ? basename(options->name) : NULL;
    SCOPED(buffer_clear) struct buffer path = {0};
    buffer_puts(&path, "/v1/instances");
    add_query(&path, "name", name);
    add_query(&path, "format", options->format);
    add_query(&path, "capacity", options->capacity);
    add_query(&path, "pick", options->pick);
    return http_json(
        http, &(struct call){.path = path.data, .file = file, .with_token = true, .slow = true},
        error);
}

void operator_delete(struct http *http, const char *instance)
{
    SCOPED_MEMORY char *path = text_new("/v1/instances/%s", instance);
    http_call(http, &(struct call){.path = path, .with_token = true, .deletes = true},
              &(struct error){0});
}

json_t *operator_order_new(const struct algorithm *algorithm, uint64_t seed, const char *mode)
{
    json_t *order = algorithm_to_json(algorithm);
    /* An oracle of the first release refuses the member `variant`, so it is left out where the
     * default is right. */
    enum variant own;
    variant_for_scheme(&own, algorithm_scheme(algorithm), NULL, &(struct error){0});
    if (own == VARIANT_UNBOUNDED && algorithm_variant(algorithm) == own)
        json_object_del(order, "variant");
    json_object_set_new(order, "seed", wire_count(seed));
    json_object_set_new(order, "mode", wire_text(mode));
    return order;
}

json_t *operator_open_run(struct http *http, const char *instance, json_t *order,
                          struct error *error)
{
    json_object_set_new(order, "instance", wire_text(instance));
    return http_post(http, (struct call){.path = "/v1/runs", .with_token = true, .slow = true},
                     order, error);
}
