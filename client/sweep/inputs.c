#include "client/sweep/inputs.h"

#include "client/report/csv.h"
#include "client/report/report_file.h"
#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/system/output_file.h"
#include "common/text/encoding.h"

#include <string.h>

static bool survives_decoding(const char *path)
{
    struct slice text = slice_of(path);
    SCOPED(buffer_clear) struct buffer storage = {0};
    return encoding_decode(&text, &storage, &(struct error){0}) && text.at == path;
}

/* The name under which a path appears in the CSV. What a reader would trip over, trim or recode
 * becomes \xNN, so different paths keep different names. */
static char *printable_name_new(const char *path)
{
    bool keep_wide = survives_decoding(path);
    struct buffer name = {0};
    for (const char *at = path; *at; at++)
        if (is_control(*at) || (*at & 0x80 && !keep_wide) || (*at == '\\' && at[1] == 'x') ||
            (*at == ' ' && (at == path || !at[1])))
            buffer_printf(&name, "\\x%02x", (unsigned char)*at);
        else
            buffer_putc(&name, *at);
    return buffer_release(&name);
}

bool shard_parse(struct shard *shard, const char *text, struct error *error)
{
    struct slice count = slice_of(text), number = slice_take_until(&count, '/');
    return (slice_to_count(number, &shard->number) && slice_to_count(count, &shard->count) &&
            shard->number >= 1 && shard->number <= shard->count) ||
           error_set(error, ERROR_INPUT, "--shard takes K/N with K from 1 to N, not '%s'", text);
}

static void input_clear(struct input *input)
{
    free(input->path);
    free(input->identity);
    free(input->name);
}

void inputs_clear(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++)
        input_clear(&inputs->at[i]);
    free(inputs->at);
}

/* The file's name in the CSV, which has no "./" and no doubled slashes. */
static char *name_new(const char *path)
{
    SCOPED(buffer_clear) struct buffer plain = {0};
    for (const char *at = path; *at; at++) {
        bool opens_part = at == path || at[-1] == '/';
        if (opens_part && at[0] == '.' && at[1] == '/')
            at++;
        else if (*at != '/' || !opens_part || at == path)
            buffer_putc(&plain, *at);
    }
    return printable_name_new(buffer_text(&plain));
}

static int by_identity(const void *a, const void *b)
{
    return strverscmp(((const struct input *)a)->identity, ((const struct input *)b)->identity);
}

static int by_identity_then_name(const void *a, const void *b)
{
    int order = by_identity(a, b);
    return order ? order : strcmp(((const struct input *)a)->name, ((const struct input *)b)->name);
}

bool inputs_init(struct inputs *inputs, const struct paths *paths, struct shard shard,
                 const char *out, struct error *error)
{
    struct input *all = memory_new(paths->count, sizeof *all);
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->names[i];
        all[i] = (struct input){memory_copy_string(path), file_identity_new(path), name_new(path)};
    }
    qsort(all, paths->count, sizeof *all, by_identity_then_name);

    SCOPED_MEMORY char *out_identity = file_identity_new(out);
    *inputs = (struct inputs){.at = all};
    size_t files = 0;
    bool is_repeat = false;
    for (struct input *input = all, *end = all + paths->count; input < end; input++) {
        bool counts = !is_repeat && strcmp(input->identity, out_identity) != 0 &&
                      !csv_is_ours(input->path) && !report_is_ours(input->path);
        is_repeat = input + 1 < end && by_identity(input, input + 1) == 0;
        if (counts && files++ % shard.count == shard.number - 1)
            inputs->at[inputs->count++] = *input;
        else
            input_clear(input);
    }
    return files > 0 ||
           error_set(error, ERROR_INPUT,
                     "these files are a sweep's output, not instances; 'report' reads its CSV");
}

char *input_name_new(const struct input *input, size_t place, bool of_several)
{
    return text_new(of_several ? "%s#%zu" : "%s", input->name, place + 1);
}

/* Gives the name to the input that it is a path of, and takes it over. False if there is no such
 * input. */
static bool adopt(struct inputs *inputs, char *name)
{
    struct input wanted = {.identity = file_identity_new(name)};
    struct input *input = bsearch(&wanted, inputs->at, inputs->count, sizeof wanted, by_identity);
    free(input ? input->name : name);
    if (input)
        input->name = name;
    free(wanted.identity);
    return input != NULL;
}

/* A name with escaped bytes is not the path of its file, though another file may have that path. */
static bool is_a_path(const char *name)
{
    SCOPED_MEMORY char *printed = printable_name_new(name);
    return strcmp(printed, name) == 0;
}

void inputs_adopt_names(struct inputs *inputs, const struct rows *rows)
{
    for (size_t i = 0; i < rows->count; i++) {
        const char *name = rows->at[i]->cells[FIELD_INSTANCE], *mark = strrchr(name, '#');
        if ((i > 0 && strcmp(name, rows->at[i - 1]->cells[FIELD_INSTANCE]) == 0) ||
            !is_a_path(name))
            continue;
        if (!adopt(inputs, memory_copy_string(name)) && mark && is_digit(mark[1]))
            adopt(inputs, slice_copy((struct slice){name, mark}));
    }
}
