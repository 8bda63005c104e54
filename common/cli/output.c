#include "common/cli/output.h"

#include "common/wire/wire.h"

#include <stdio.h>
#include <string.h>

const struct option_spec output_options[] = {
    {"json", OPTION_FLAG, .help = "print one JSON document"},
    {0},
};

void output_json(const json_t *document)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    wire_append(&text, document);
    puts(buffer_text(&text));
}

void output_field(const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%-14s", label);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

void output_note(const char *format, ...)
{
    struct error note;
    va_list arguments;
    va_start(arguments, format);
    error_vformat(&note, ERROR_FAILED, format, arguments);
    va_end(arguments);
    fprintf(stderr, "note: %s\n", note.message);
}

static const char *file_label(const char *name)
{
    return strcmp(name, "-") == 0 ? "standard input" : name;
}

void output_file_notes(const char *name, const json_t *notes)
{
    for (size_t i = 0; i < json_array_size(notes); i++)
        if (json_is_string(json_array_get(notes, i)))
            output_note("%s: %s", file_label(name), json_string_value(json_array_get(notes, i)));
}

void output_oversized(const char *name, size_t count, size_t items, const char *capacity)
{
    if (count > 0)
        output_note("%s: %zu of %zu items %s larger than the capacity %s and cannot be packed",
                    file_label(name), count, items, count == 1 ? "is" : "are",
                    excerpt(capacity, strlen(capacity)).text);
}
