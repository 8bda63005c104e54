#include "common/cli/arguments.h"

#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/instance/number.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

/* As good as endless, and still safe to add, print and turn into a time. */
static const double largest_real = 1e15;

struct setting {
    const struct option_spec *spec;
    const char **given; /* ends with NULL */
    size_t given_count;
    const char *text;
    uint64_t count;
    double real;
};

struct arguments {
    struct setting *settings;
    size_t setting_count;
    const char **operands;
    size_t operand_count;
};

static struct setting *find(const struct arguments *arguments, const char *name, size_t length)
{
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const char *known = arguments->settings[i].spec->name;
        if (strlen(known) == length && memcmp(known, name, length) == 0)
            return &arguments->settings[i];
    }
    return NULL;
}

/* Takes --name, --name=value or --name value, and leaves `*word` on the last word used. */
static bool take_option(struct arguments *arguments, char *const **word, struct error *error)
{
    const char *option = **word;
    size_t length = strcspn(option, "=");
    struct setting *setting = option[1] == '-' ? find(arguments, option + 2, length - 2) : NULL;
    if (!setting)
        return error_set(error, ERROR_INPUT, "unknown option '%s'", excerpt(option, length).text);

    const struct option_spec *spec = setting->spec;
    const char *value = option[length] ? option + length + 1 : NULL;
    if (spec->type == OPTION_FLAG && value)
        return error_set(error, ERROR_INPUT, "--%s takes no value", spec->name);
    if (!value)
        value = spec->type == OPTION_FLAG ? "" : *++*word;
    if (!value)
        return error_set(error, ERROR_INPUT, "--%s needs a value (%s)", spec->name,
                         spec->placeholder);
    if (setting->given_count > 0 && spec->type != OPTION_LIST && spec->type != OPTION_FLAG)
        return error_set(error, ERROR_INPUT, "--%s is given twice", spec->name);
    setting->given[setting->given_count++] = value;
    return true;
}

static bool take_words(struct arguments *arguments, char *const *word, struct error *error)
{
    for (bool only_operands = false; *word; word++) {
        if (only_operands || (*word)[0] != '-' || (*word)[1] == '\0')
            arguments->operands[arguments->operand_count++] = *word;
        else if (strcmp(*word, "--") == 0)
            only_operands = true;
        else if (!take_option(arguments, &word, error))
            return false;
    }
    return true;
}

bool entry_parse_whole(mpq_ptr number, const char *text, uint64_t least, uint64_t most,
                       struct error *error)
{
    return number_parse(number, text, error) &&
           ((mpz_cmp_ui(mpq_denref(number), 1) == 0 && mpq_cmp_ui(number, least, 1) >= 0 &&
             mpq_cmp_ui(number, most, 1) <= 0) ||
            error_set(error, ERROR_INPUT, "%s is not a whole number from %" PRIu64 " to %" PRIu64,
                      SHOWN(slice_of(text)), least, most));
}

static bool settle(struct setting *setting, struct error *error)
{
    const struct option_spec *spec = setting->spec;
    const char *inherited = spec->environment ? getenv(spec->environment) : NULL;
    if (setting->given_count > 0)
        setting->text = setting->given[0];
    else
        setting->text = inherited && *inherited ? inherited : spec->fallback;
    if (!setting->text || (spec->type != OPTION_COUNT && spec->type != OPTION_REAL))
        return true;
    RATIONALS(number);
    uint64_t most = spec->most ? spec->most : INT64_MAX;
    bool ok = spec->type == OPTION_COUNT
                  ? entry_parse_whole(number, setting->text, spec->least, most, error)
                  : number_parse(number, setting->text, error);
    setting->count = mpz_get_ui(mpq_numref(number));
    setting->real = fmin(number_to_double(number), largest_real);
    return ok || error_at(error, "--%s", spec->name);
}

static bool check(struct arguments *arguments, const struct command *command, struct error *error)
{
    for (size_t i = 0; i < arguments->setting_count; i++)
        if (!settle(&arguments->settings[i], error))
            return false;
    if (arguments->operand_count < command->least_operands)
        return error_set(error, ERROR_INPUT, "%s needs %s", command->name, command->operands);
    if (arguments->operand_count > command->most_operands)
        return error_set(error, ERROR_INPUT, "'%s' is one argument too many",
                         arguments->operands[command->most_operands]);
    return true;
}

struct arguments *arguments_new(const struct command *command, char *const *words,
                                struct error *error)
{
    size_t slots = 1, allocated = 0;
    while (words[slots - 1])
        slots++;
    struct arguments *arguments = memory_new(1, sizeof *arguments);
    arguments->operands = memory_new(slots, sizeof(char *));
    for (size_t group = 0; group < COMMAND_MAX_GROUPS; group++)
        for (const struct option_spec *spec = command->options[group]; spec && spec->name; spec++)
            *APPEND(arguments->settings, arguments->setting_count, allocated) =
                (struct setting){.spec = spec, .given = memory_new(slots, sizeof(char *))};
    if (take_words(arguments, words, error) && check(arguments, command, error))
        return arguments;
    arguments_free(arguments);
    return NULL;
}

void arguments_free(struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->setting_count; i++)
        free(arguments->settings[i].given);
    free(arguments->settings);
    free(arguments->operands);
    free(arguments);
}

size_t operand_count(const struct arguments *arguments)
{
    return arguments->operand_count;
}

const char *operand(const struct arguments *arguments, size_t position)
{
    return position < arguments->operand_count ? arguments->operands[position] : NULL;
}

static const struct setting *declared(const struct arguments *arguments, const char *name)
{
    const struct setting *setting = find(arguments, name, strlen(name));
    assert(setting && "the command's tables lack this option");
    return setting;
}

bool option_given(const struct arguments *arguments, const char *name)
{
    return declared(arguments, name)->given_count > 0;
}

const char *option_text(const struct arguments *arguments, const char *name)
{
    return declared(arguments, name)->text;
}

uint64_t option_count(const struct arguments *arguments, const char *name)
{
    return declared(arguments, name)->count;
}

double option_real(const struct arguments *arguments, const char *name)
{
    return declared(arguments, name)->real;
}

const char *const *option_list(const struct arguments *arguments, const char *name)
{
    return declared(arguments, name)->given;
}
