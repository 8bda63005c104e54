#include "server/commands/options/instance_file.h"

#include "common/cli/output.h"
#include "common/cli/readable.h"
#include "common/game/free_items.h"
#include "common/instance/number.h"

char *reading_name_new(const struct reading *reading, const char *path, size_t position)
{
    return text_new(reading->count > 1 ? "%s#%zu" : "%s", path, position + 1);
}

static void note_oversized(const struct reading *reading, const char *path, size_t position)
{
    const struct instance *instance = reading->instances[position];
    SCOPED_MEMORY char *name = reading_name_new(reading, path, position);
    output_oversized(name, instance_count_oversized(instance), instance_count(instance),
                     number_excerpt(instance_capacity(instance)).text);
}

static bool load(struct reading *reading, const struct arguments *arguments,
                 struct read_options options, enum variant variant, struct error *error)
{
    options.format = option_text(arguments, "format");
    options.capacity = option_text(arguments, "capacity");
    if (!reading_load(reading, &options, error))
        return false;
    for (size_t i = 0; i < reading->count; i++)
        if (!free_items_allowed(reading->instances[i], variant, error)) {
            SCOPED_MEMORY char *name = reading_name_new(reading, options.name, i);
            reading_clear(reading);
            return error_at(error, "%s", name);
        }
    variant_add_note(reading->notes, reading->format, variant, arguments);
    output_file_notes(options.name, reading->notes);
    for (size_t i = 0; i < reading->count; i++)
        note_oversized(reading, options.name, i);
    return true;
}

bool reading_from_operand(struct reading *reading, const struct arguments *arguments,
                          enum variant variant, struct error *error)
{
    struct read_options options = {.name = operand(arguments, 0),
                                   .pick = option_text(arguments, "pick")};
    return load(reading, arguments, options, variant, error);
}

bool reading_from_path(struct reading *reading, const struct arguments *arguments, const char *path,
                       enum variant variant, struct error *error)
{
    return load(reading, arguments, (struct read_options){.name = path, .all = true}, variant,
                error);
}

void reading_print(const struct reading *reading, const struct arguments *arguments)
{
    if (reading->held > 1)
        output_field("format", "%s (instance %s of %zu)", reading->format,
                     option_text(arguments, "pick"), reading->held);
    else
        output_field("format", "%s", reading->format);
    output_field("items", "%zu", instance_count(reading->instances[0]));
    output_field("capacity", "%s", readable(instance_capacity(reading->instances[0])).text);
}
