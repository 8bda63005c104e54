#include "server/formats/write.h"

#include "common/base/memory.h"
#include "common/wire/wire.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    CHUNK_BYTES = 1 << 16,
};

struct writer {
    const char *name;
    bool (*check)(const struct instance *instance, struct error *error); /* NULL: holds any */
    void (*begin)(const struct instance *instance, struct buffer *text);
    const char *before_size, *before_value, *after_value, *between_items, *end;
};

static void begin_json(const struct instance *instance, struct buffer *text)
{
    buffer_puts(text, "{\"capacity\": \"");
    number_append(text, instance_capacity(instance));
    buffer_puts(text, "\", \"items\": [");
}

static bool check_csv(const struct instance *instance, struct error *error)
{
    return mpq_cmp_ui(instance_capacity(instance), 1, 1) == 0 ||
           error_set(error, ERROR_INPUT, "csv has no place for the capacity, %s; use json or ukp",
                     number_excerpt(instance_capacity(instance)).text);
}

static void begin_csv(const struct instance *instance, struct buffer *text)
{
    (void)instance;
    buffer_puts(text, "size,value\n");
}

static bool check_ukp(const struct instance *instance, struct error *error)
{
    RATIONALS(size, value);
    bool whole = mpz_cmp_ui(mpq_denref(instance_capacity(instance)), 1) == 0;
    for (size_t index = 1; whole && index <= instance_count(instance); index++) {
        instance_size(instance, index, size);
        instance_value(instance, index, value);
        whole = mpz_cmp_ui(mpq_denref(size), 1) == 0 && mpz_cmp_ui(mpq_denref(value), 1) == 0;
    }
    return whole || error_set(error, ERROR_INPUT,
                              "ukp is for whole numbers, and here are fractions; use json or csv");
}

static void begin_ukp(const struct instance *instance, struct buffer *text)
{
    buffer_printf(text, "n: %zu\nc: ", instance_count(instance));
    number_append(text, instance_capacity(instance));
    buffer_puts(text, "\nbegin data\n");
}

static const struct writer writers[] = {
    {"json", NULL, begin_json, "\n  {\"size\": \"", "\", \"value\": \"", "\"}", ",", "\n]}\n"},
    {"csv", check_csv, begin_csv, "", ",", "\n", "", ""},
    {"ukp", check_ukp, begin_ukp, "", " ", "\n", "", "end data\n"},
};

const struct writer *writer_find(const char *format, const char *path, struct error *error)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    const char *name = format ? format : dot ? dot + 1 : "";
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        if (strcasecmp(name, writers[i].name) == 0)
            return &writers[i];
    if (!format)
        return &writers[0];
    error_format(error, ERROR_INPUT, "cannot write the format '%s'; choose json, csv or ukp",
                 excerpt(format, strlen(format)).text);
    return NULL;
}

const char *writer_name(const struct writer *writer)
{
    return writer->name;
}

bool writer_holds_all(const struct writer *writer)
{
    return !writer->check;
}

bool writer_holds(const struct writer *writer, const struct instance *instance, struct error *error)
{
    return !writer->check || writer->check(instance, error);
}

static bool drain(struct buffer *text, FILE *stream)
{
    bool ok = fwrite(buffer_text(text), 1, text->length, stream) == text->length;
    buffer_set_length(text, 0);
    return ok;
}

/* On failure errno tells why. */
static bool emit(const struct instance *instance, const struct writer *writer, FILE *stream)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    writer->begin(instance, &text);
    bool ok = true;
    for (size_t row = 0; ok && row < instance_count(instance); row++) {
        if (row > 0)
            buffer_puts(&text, writer->between_items);
        buffer_puts(&text, writer->before_size);
        column_print(instance_sizes(instance), row, &text);
        buffer_puts(&text, writer->before_value);
        column_print(instance_values(instance), row, &text);
        buffer_puts(&text, writer->after_value);
        ok = text.length < CHUNK_BYTES || drain(&text, stream);
    }
    buffer_puts(&text, writer->end);
    ok = ok && drain(&text, stream) && fflush(stream) == 0;
    return ok;
}

static bool cannot_write(const char *what, struct error *error)
{
    return error_set(error, errno == ENOSPC ? ERROR_NO_SPACE : ERROR_FAILED, "cannot write %s: %s",
                     what, strerror(errno));
}

bool instance_write(const struct instance *instance, const struct writer *writer, FILE *stream,
                    struct error *error)
{
    return writer_holds(writer, instance, error) &&
           (emit(instance, writer, stream) || cannot_write("the instance", error));
}

bool instance_save(const struct instance *instance, const struct writer *writer, const char *path,
                   struct error *error)
{
    if (!writer_holds(writer, instance, error))
        return false;
    FILE *file = fopen(path, "we");
    if (!file)
        return error_set(error, ERROR_INPUT, "cannot create %s: %s", path, strerror(errno));
    bool ok = emit(instance, writer, file) || cannot_write(path, error);
    if (fclose(file) != 0 && ok)
        ok = cannot_write(path, error);
    struct stat status;
    if (!ok && lstat(path, &status) == 0 && S_ISREG(status.st_mode))
        remove(path);
    return ok;
}

json_t *instance_to_json(const struct instance *instance)
{
    json_t *items = json_array();
    RATIONALS(size, value);
    for (size_t index = 1; index <= instance_count(instance); index++) {
        instance_size(instance, index, size);
        instance_value(instance, index, value);
        json_array_append_new(
            items, json_pack("{s:o, s:o}", "size", wire_number(size), "value", wire_number(value)));
    }
    return json_pack("{s:o, s:o}", "capacity", wire_number(instance_capacity(instance)), "items",
                     items);
}
