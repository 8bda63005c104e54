#include "server/commands/commands.h"

#include "common/cli/output.h"
#include "common/cli/variant_option.h"
#include "common/system/paths.h"
#include "common/wire/wire.h"
#include "server/analysis/generate/folder.h"
#include "server/commands/options/generate_plan.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static const struct option_spec generate_options[] = {
    {.name = "n",
     .type = OPTION_TEXT,
     .placeholder = "N1,N2",
     .help = "the theorem's n (default 10; for 01-subsets 8), the length of a grid's longest "
             "sequences (default 3), "
             "or the number of items (default 1000; for few-large 10)"},
    {.name = "k",
     .type = OPTION_COUNT,
     .placeholder = "K",
     .help = "for doubling and 01-choose: the step of the staircase, which it takes "
             "(K + 1) log n bits to beat",
     .fallback = "1",
     .most = FAMILY_MAX_K},
    {.name = "epsilon",
     .type = OPTION_TEXT,
     .placeholder = "E",
     .help = "the theorem's epsilon (default: small enough for n)"},
    {.name = "seed",
     .type = OPTION_TEXT,
     .placeholder = "S1,S2",
     .help = "the seeds of random instances; 1..5 is a range (default: 1)"},
    {.name = "order",
     .type = OPTION_TEXT,
     .placeholder = "ORDER",
     .help = "random, rising or falling, by size",
     .fallback = "random"},
    {.name = "out",
     .type = OPTION_TEXT,
     .placeholder = "PATH",
     .help = "a file, or a folder for several instances (default: standard output)"},
    {.name = "format",
     .type = OPTION_TEXT,
     .placeholder = "FORMAT",
     .help = "json, csv or ukp (default: by the file's name, else json)"},
    VARIANT_OPTION("the family's own"),
    FEE_OPTION,
    {0},
};

struct output {
    const struct generate_plan *plan;
    const struct arguments *arguments;
    const char *path; /* NULL for standard output */
    const struct writer *writer;
    struct error *error;
};

static bool is_one_instance(const struct generate_plan *plan)
{
    return !plan->is_suite && !plan->batches[0].family;
}

/* Whether each batch gets a place of its own below the path, or the only one gets the path. */
static bool has_subfolders(const struct output *output)
{
    return output->plan->is_suite ||
           (is_one_instance(output->plan) && output->path[strlen(output->path) - 1] == '/');
}

static struct instance *instance_of(const struct output *output, const struct batch *batch,
                                    size_t member)
{
    return batch->family ? family_member_new(batch->family, member)
                         : sample_new(batch->distribution, batch->n, batch->seed,
                                      output->plan->order, output->error);
}

/* ---- To standard output ---- */

static bool print_instance(const struct output *output, const struct batch *batch, size_t member)
{
    struct instance *instance = instance_of(output, batch, member);
    bool ok = instance && instance_write(instance, output->writer, stdout, output->error);
    instance_free(instance);
    return ok;
}

static bool print_array(const struct output *output)
{
    bool ok = true;
    for (size_t i = 0; ok && i < output->plan->count; i++) {
        const struct batch *batch = &output->plan->batches[i];
        size_t members = batch->family ? batch->family->member_count : 1;
        for (size_t member = 0; ok && member < members; member++) {
            putchar(i == 0 && member == 0 ? '[' : ',');
            ok = print_instance(output, batch, member);
        }
    }
    puts("]");
    return ok;
}

static bool print_all(const struct output *output)
{
    const char *format = writer_name(output->writer);
    bool is_json = strcmp(format, "json") == 0;
    if (!is_one_instance(output->plan))
        return is_json ? print_array(output)
                       : error_set(output->error, ERROR_INPUT, "a family in %s needs --out FOLDER",
                                   format);
    if (!is_json && option_given(output->arguments, "json"))
        return error_set(output->error, ERROR_INPUT, "--json with --format %s needs --out FILE",
                         format);
    return print_instance(output, &output->plan->batches[0], 0);
}

/* ---- To files ---- */

/* FOLDER/saw, or for a lower-bound family FOLDER/thirds-n9, since the members for different n are
 * not one family. */
static void append_subfolder(struct buffer *place, const struct output *output,
                             const struct batch *batch)
{
    folder_append_path(place, output->path);
    buffer_puts(place, batch_name(batch));
    if (batch->family && batch->family->construction->takes_k)
        buffer_printf(place, "-k%zu", batch->family->k);
    if (batch->family && batch->family->construction->least_n > 0)
        buffer_printf(place, "-n%zu", batch->n);
}

/* The folder of a lower-bound family, or a file such as FOLDER/saw/saw-n100-seed1.json. */
static bool make_place(struct buffer *place, const struct output *output, const struct batch *batch)
{
    append_subfolder(place, output, batch);
    if (batch->family)
        return true;
    if (!path_make_folder(place->data, ACCESSPERMS, output->error))
        return false;
    buffer_printf(place, "/%s-n%zu-seed%" PRIu64, batch_name(batch), batch->n, batch->seed);
    if (output->plan->order != ORDER_RANDOM)
        buffer_printf(place, "-%s", option_text(output->arguments, "order"));
    buffer_printf(place, ".%s", writer_name(output->writer));
    return true;
}

static bool save_at(const char *path, const struct output *output, const struct batch *batch,
                    json_t *files)
{
    if (batch->family)
        return family_save(batch->family, output->writer, path, files, output->error);
    struct instance *instance = instance_of(output, batch, 0);
    bool ok = instance && instance_save(instance, output->writer, path, output->error);
    json_array_append_new(files, wire_text(path));
    instance_free(instance);
    return ok;
}

static json_t *describe(const struct batch *batch, json_t *files)
{
    const struct family *family = batch->family;
    json_t *parameter = !family                          ? wire_count(batch->seed)
                        : family->construction->too_wide ? wire_number(family->epsilon)
                                                         : NULL;
    json_t *k = family && family->construction->takes_k ? wire_count(family->k) : NULL;
    json_t *fee = family && family->construction->takes_fee ? wire_number(family->fee) : NULL;
    return json_pack("{s:s, s:s, s:o*, s:o, s:o*, s:o?, s:O}", "family", batch_name(batch),
                     "variant", variant_name(batch->variant), FEE, fee, "n", wire_count(batch->n),
                     "k", k, family ? "epsilon" : "seed", parameter, "files", files);
}

static bool save_batch(const struct output *output, const struct batch *batch, json_t *batches,
                       json_t *all_files)
{
    struct buffer place = {0};
    json_t *files = json_array();
    bool ok = has_subfolders(output) ? (make_place(&place, output, batch) &&
                                        save_at(place.data, output, batch, files)) ||
                                           error_at(output->error, "%s", batch_name(batch))
                                     : save_at(output->path, output, batch, files);
    json_array_append_new(batches, describe(batch, files));
    json_array_extend(all_files, files);
    json_decref(files);
    buffer_clear(&place);
    return ok;
}

/* If the format cannot hold every instance, each is made once here, just to check it. */
static bool check_batch(const struct output *output, const struct batch *batch)
{
    bool ok = true;
    size_t members = batch->family ? batch->family->member_count : 1;
    for (size_t member = 0; ok && !writer_holds_all(output->writer) && member < members; member++) {
        struct instance *instance = instance_of(output, batch, member);
        ok = instance && writer_holds(output->writer, instance, output->error);
        instance_free(instance);
    }
    if (ok && batch->family && has_subfolders(output)) {
        struct buffer folder = {0};
        append_subfolder(&folder, output, batch);
        ok = family_check_folder(batch->family, output->writer, folder.data, output->error);
        buffer_clear(&folder);
    }
    return ok || error_at(output->error, "%s", batch_name(batch));
}

/* Whether a path that does not exist yet ends in a format's extension. */
static bool is_named_as_a_file(const char *path)
{
    struct stat status;
    struct error none;
    const char *dot = strrchr(path, '.');
    return dot && writer_find(dot + 1, NULL, &none) && stat(path, &status) != 0;
}

/* All batches are checked first, so that nothing is written unless all can be. */
static bool check_folder(const struct output *output)
{
    if (is_named_as_a_file(output->path)) {
        if (output->plan->is_suite)
            return error_set(output->error, ERROR_INPUT,
                             "a list fills a folder, and %s is named as a file; give --out FOLDER, "
                             "with --format for the files in it",
                             output->path);
        output_note("%s will be a folder, with a file for each member", output->path);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < output->plan->count; i++)
        ok = check_batch(output, &output->plan->batches[i]);
    return ok;
}

static bool save_all(const struct output *output)
{
    json_t *batches = json_array(), *files = json_array();
    json_t *saved = json_pack("{s:o, s:o}", "batches", batches, "files", files);
    bool ok = is_one_instance(output->plan) || check_folder(output);
    for (size_t i = 0; ok && i < output->plan->count; i++)
        ok = save_batch(output, &output->plan->batches[i], batches, files);
    size_t count = json_array_size(files);
    if (ok && option_given(output->arguments, "json"))
        output_json(output->plan->is_suite ? saved : json_array_get(batches, 0));
    else if (ok)
        printf("wrote %zu instance%s to %s\n", count, count == 1 ? "" : "s", output->path);
    json_decref(saved);
    return ok;
}

static bool write_all(const struct generate_plan *plan, const struct arguments *arguments,
                      struct error *error)
{
    const char *path = option_text(arguments, "out");
    if (path && !*path)
        return error_set(error, ERROR_INPUT, "--out is empty");
    struct output output = {.plan = plan,
                            .arguments = arguments,
                            .path = path && strcmp(path, "-") != 0 ? path : NULL,
                            .error = error};
    output.writer = writer_find(option_text(arguments, "format"),
                                is_one_instance(plan) ? output.path : NULL, error);
    return output.writer && (output.path ? save_all(&output) : print_all(&output));
}

static enum exit_status run_generate(const struct arguments *arguments, struct error *error)
{
    struct generate_plan plan = {0};
    bool ok = generate_plan_read(&plan, arguments, error) && write_all(&plan, arguments, error);
    generate_plan_clear(&plan);
    return ok ? EXIT_DONE : exit_status_for(error);
}

const struct command generate_command = {
    .name = "generate",
    .operands = "FAMILY...",
    .least_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .summary = "Write families of instances for lower bounds, or random instances",
    .description =
        "The paper's lower-bound families, with --n and --epsilon:\n"
        "  half (Theorems 1 and 2), staircase (3), thirds (5), multiples (7),\n"
        "  growing-values (8 and 9)\n"
        "Those for the other variants:\n"
        "  01-tiny, 01-halves, 01-subsets (0-1), golden, removal-one-bit (0-1-removal),\n"
        "  removal-thirds (unbounded-removal), reservation (either game, with --fee)\n"
        "Those for the ratio with a multiple of log n bits, which also take --k:\n"
        "  doubling, 01-choose (0-1)\n"
        "All sequences of up to N items, with --sizes, --values, --capacity and --n:\n"
        "  grid\n"
        "Random instances, with --n, --seed and --order:\n"
        "  uniform-simple, uniform-general, few-large, uncorrelated, subset-sum,\n"
        "  strongly-correlated, inverse-strongly-correlated, weakly-correlated, saw,\n"
        "  postponed-periodicity, no-collective-dominance, breq, realistic-random\n"
        "With several families, values of --n or seeds, --out gets a folder for each family.",
    .example = "advice-oracle generate staircase --n 10 --out build/staircase\n"
               "  advice-oracle generate grid --sizes 1/3,2/5,3/5,1 --n 3\n"
               "  advice-oracle generate few-large,saw --n 10,100 --seed 1..3 --out build/suite",
    .options = {generate_options, grid_options, output_options},
    .run = run_generate,
};
