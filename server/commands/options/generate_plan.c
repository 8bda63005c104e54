#include "server/commands/options/generate_plan.h"

#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/cli/output.h"
#include "common/cli/variant_option.h"
#include "common/instance/number.h"
#include "server/analysis/bound/limits.h"
#include "server/commands/options/number_list.h"

#include <string.h>

enum {
    DEFAULT_LOWER_BOUND_N = 10,
    DEFAULT_SEED = 1,
    PLAN_MAX_BATCHES = 100000,
};

/* ---- The alphabet of a grid ---- */

const struct option_spec grid_options[] = {
    {.name = "sizes",
     .type = OPTION_TEXT,
     .placeholder = "S1,S2,...",
     .help = "the sizes of a grid's items"},
    {.name = "values",
     .type = OPTION_TEXT,
     .placeholder = "V1,V2,...",
     .help = "the values that each size may have (default: the size itself)"},
    {.name = "capacity",
     .type = OPTION_TEXT,
     .placeholder = "C",
     .help = "a grid's capacity",
     .fallback = "1"},
    {0},
};

static bool parse_positive(mpq_ptr number, const char *text, struct error *error)
{
    return number_parse(number, text, error) &&
           (mpq_sgn(number) > 0 ||
            error_set(error, ERROR_INPUT, "'%s' is not above 0", SHOWN(slice_of(text))));
}

static bool take_capacity(struct instance *alphabet, const char *text, struct error *error)
{
    mpq_t capacity;
    mpq_init(capacity);
    bool ok = parse_positive(capacity, text, error);
    if (ok)
        instance_set_capacity(alphabet, capacity);
    mpq_clear(capacity);
    return ok || error_at(error, "--capacity");
}

static bool add_size(struct instance *alphabet, mpq_srcptr size, const struct number_list *values,
                     struct error *error)
{
    if (mpq_cmp(size, instance_capacity(alphabet)) > 0)
        return error_set(error, ERROR_INPUT,
                         "--sizes: %s is larger than the capacity %s; --capacity sets another",
                         number_excerpt(size).text,
                         number_excerpt(instance_capacity(alphabet)).text);
    bool ok = values->count > 0 || instance_add_numbers(alphabet, size, size, error);
    for (size_t i = 0; ok && i < values->count; i++)
        ok = instance_add_numbers(alphabet, size, values->numbers[i], error);
    return ok;
}

/* The capacity, and each size with each value as an item. Gives NULL on error. */
static struct instance *alphabet_from_arguments(const struct arguments *arguments,
                                                struct error *error)
{
    struct instance *alphabet = instance_new();
    struct number_list sizes = {0}, values = {0};
    bool ok =
        (option_given(arguments, "sizes") ||
         error_set(error, ERROR_INPUT, "grid needs its sizes, as in --sizes 1/3,2/5,3/5,1")) &&
        number_list_read(&sizes, arguments, "sizes", parse_positive, error) &&
        number_list_read(&values, arguments, "values", number_parse, error) &&
        take_capacity(alphabet, option_text(arguments, "capacity"), error);
    for (size_t i = 0; ok && i < sizes.count; i++)
        ok = add_size(alphabet, sizes.numbers[i], &values, error);
    number_list_clear(&sizes);
    number_list_clear(&values);
    if (ok)
        return alphabet;
    instance_free(alphabet);
    return NULL;
}

/* ---- The batches ---- */

struct planner {
    struct generate_plan *plan;
    const struct arguments *arguments;
    struct error *error;
    struct number_list ns, seeds;
    mpq_t epsilon;
    enum variant variant;
    bool any_fixed, any_random, any_with_k, any_with_fee; /* among the families named */
};

static bool parse_n(mpq_ptr n, const char *text, struct error *error)
{
    return entry_parse_whole(n, text, 1, INSTANCE_MAX_ITEMS, error);
}

static bool parse_seed(mpq_ptr seed, const char *text, struct error *error)
{
    return entry_parse_whole(seed, text, 0, INT64_MAX, error);
}

/* A list that was not given has one entry, the fallback. */
static size_t length_of(const struct number_list *list)
{
    return list->count > 0 ? list->count : 1;
}

static uint64_t entry_of(const struct number_list *list, size_t position, uint64_t fallback)
{
    return list->count > 0 ? mpz_get_ui(mpq_numref(list->numbers[position])) : fallback;
}

static bool given(const struct planner *planner, const char *option)
{
    return option_given(planner->arguments, option);
}

static bool add_batch(struct planner *planner, struct batch batch)
{
    struct generate_plan *plan = planner->plan;
    plan->batches = memory_grow(plan->batches, &plan->allocated, plan->count + 1, sizeof batch);
    plan->batches[plan->count++] = batch;
    bool takes_n = !batch.family || batch.family->construction->least_n > 0;
    plan->is_suite = plan->count > 1 || (takes_n && planner->ns.has_range) ||
                     (!batch.family && planner->seeds.has_range);
    return plan->count <= PLAN_MAX_BATCHES ||
           error_set(planner->error, ERROR_TOO_LARGE,
                     "the lists have more than %d combinations, which is the limit",
                     PLAN_MAX_BATCHES);
}

static bool add_samples(struct planner *planner, const struct distribution *distribution)
{
    planner->any_random = true;
    bool ok = true;
    for (size_t i = 0; ok && i < length_of(&planner->ns); i++)
        for (size_t j = 0; ok && j < length_of(&planner->seeds); j++)
            ok = add_batch(planner,
                           (struct batch){.distribution = distribution,
                                          .n = entry_of(&planner->ns, i, distribution->default_n),
                                          .seed = entry_of(&planner->seeds, j, DEFAULT_SEED),
                                          .variant = planner->variant});
    return ok;
}

/* A file does not say for which variant it was made, so the user is reminded to give --variant. */
static void note_options(const struct planner *planner, const struct construction *construction)
{
    const char *name = construction->name, *own = variant_name(construction->variant);
    if (given(planner, "epsilon") && !construction->too_wide)
        output_note("%s does not depend on --epsilon", name);
    if (given(planner, "n") && construction->least_n == 0)
        output_note("%s does not depend on --n", name);
    if (construction == &grid_construction || planner->variant == construction->variant ||
        (construction->takes_fee && given(planner, "variant")))
        return;
    if (given(planner, "variant"))
        output_note("%s was made for the variant %s, and may prove less in %s", name, own,
                    variant_name(planner->variant));
    else
        output_note("%s was made for another variant; give --variant %s both to generate and to "
                    "the command that reads it",
                    name, own);
}

static struct family *family_at(const struct planner *planner,
                                const struct construction *construction, enum variant variant,
                                size_t position)
{
    SCOPED(rules_clear) struct rules rules = {0};
    if (construction->takes_fee &&
        !rules_from_arguments(&rules, variant, planner->arguments, planner->error))
        return NULL;
    size_t usual_n = construction->default_n > 0 ? construction->default_n : DEFAULT_LOWER_BOUND_N;
    struct family_parameters parameters = {
        .n = entry_of(&planner->ns, position, usual_n),
        .k = option_count(planner->arguments, "k"),
        .epsilon = given(planner, "epsilon") ? planner->epsilon : NULL,
        .alphabet = planner->plan->alphabet,
        .rules = &rules,
    };
    return family_new(construction, parameters, planner->error);
}

static bool add_families(struct planner *planner, const struct construction *construction)
{
    planner->any_fixed = true;
    planner->any_with_k |= construction->takes_k;
    planner->any_with_fee |= construction->takes_fee;
    enum variant variant = given(planner, "variant") ? planner->variant : construction->variant;
    for (size_t i = 0; i < (construction->least_n > 0 ? length_of(&planner->ns) : 1); i++) {
        struct family *family = family_at(planner, construction, variant, i);
        if (!family ||
            !add_batch(planner,
                       (struct batch){.family = family, .n = family->n, .variant = variant}))
            return false;
        if (family->member_count > BOUND_MAX_MEMBERS)
            output_note("these are %zu instances, and bound takes at most %d", family->member_count,
                        BOUND_MAX_MEMBERS);
    }
    note_options(planner, construction);
    return true;
}

static bool unknown_family(const char *name, struct error *error)
{
    SCOPED(buffer_clear) struct buffer names = {0};
    for (const struct construction *entry = constructions; entry->name; entry++)
        buffer_printf(&names, "%s, ", entry->name);
    buffer_printf(&names, "%s, ", grid_construction.name);
    for (const struct distribution *entry = distributions; entry->name; entry++)
        buffer_printf(&names, "%s%s", entry->name, entry[1].name ? ", " : "");
    error_format(error, ERROR_INPUT, "unknown family '%s'; choose one of %s", SHOWN(slice_of(name)),
                 buffer_text(&names));
    return false;
}

const char *batch_name(const struct batch *batch)
{
    return batch->family ? batch->family->construction->name : batch->distribution->name;
}

static bool add_named(struct planner *planner, const char *name)
{
    struct generate_plan *plan = planner->plan;
    for (size_t i = 0; i < plan->count; i++)
        if (strcmp(name, batch_name(&plan->batches[i])) == 0)
            return error_set(planner->error, ERROR_INPUT, "%s is in the list twice", name);
    if (strcmp(name, grid_construction.name) == 0) {
        plan->alphabet = alphabet_from_arguments(planner->arguments, planner->error);
        return plan->alphabet && add_families(planner, &grid_construction);
    }
    const struct construction *construction = construction_find(name);
    if (construction)
        return add_families(planner, construction);
    const struct distribution *distribution = distribution_find(name);
    return distribution ? add_samples(planner, distribution) : unknown_family(name, planner->error);
}

static bool add_operand(struct planner *planner, const char *names)
{
    SCOPED_MEMORY char *text = memory_copy_string(names);
    bool ok = true;
    for (char *rest = text; ok && rest;)
        ok = add_named(planner, strsep(&rest, ","));
    return ok;
}

/* An option applies to those of the families that take it, and at least one must. */
static bool check_options_used(const struct planner *planner)
{
    const char *name = batch_name(&planner->plan->batches[0]);
    if (given(planner, "order") && !planner->any_random)
        return error_set(planner->error, ERROR_INPUT,
                         "%s takes no --order: its members have a fixed order", name);
    if (given(planner, "epsilon") && !planner->any_fixed)
        return error_set(planner->error, ERROR_INPUT,
                         "%s takes no --epsilon: it is a random family", name);
    if (given(planner, "k") && !planner->any_with_k)
        return error_set(planner->error, ERROR_INPUT,
                         "%s takes no --k: only doubling and 01-choose do", name);
    if (given(planner, FEE) && !planner->any_with_fee)
        return error_set(planner->error, ERROR_INPUT, "%s takes no --fee: only reservation does",
                         name);
    for (const struct option_spec *spec = grid_options; spec->name; spec++)
        if (given(planner, spec->name) && !planner->plan->alphabet)
            return error_set(planner->error, ERROR_INPUT,
                             "%s takes no --%s: only grid does; --n gives the number of items",
                             name, spec->name);
    if (given(planner, "seed") && !planner->any_random)
        output_note("%s does not depend on --seed", name);
    return true;
}

bool generate_plan_read(struct generate_plan *plan, const struct arguments *arguments,
                        struct error *error)
{
    struct planner planner = {.plan = plan, .arguments = arguments, .error = error};
    mpq_init(planner.epsilon);
    const char *epsilon = option_text(arguments, "epsilon");
    bool ok =
        number_list_read(&planner.ns, arguments, "n", parse_n, error) &&
        number_list_read(&planner.seeds, arguments, "seed", parse_seed, error) &&
        order_parse(&plan->order, option_text(arguments, "order"), error) &&
        variant_parse(&planner.variant, option_text(arguments, "variant"), error) &&
        (!epsilon || number_parse(planner.epsilon, epsilon, error) || error_at(error, "--epsilon"));
    for (size_t i = 0; ok && i < operand_count(arguments); i++)
        ok = add_operand(&planner, operand(arguments, i));
    ok = ok && check_options_used(&planner);
    number_list_clear(&planner.ns);
    number_list_clear(&planner.seeds);
    mpq_clear(planner.epsilon);
    return ok;
}

void generate_plan_clear(struct generate_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        family_free(plan->batches[i].family);
    free(plan->batches);
    instance_free(plan->alphabet);
    *plan = (struct generate_plan){0};
}
