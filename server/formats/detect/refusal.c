#include "server/formats/detect/refusal.h"

#include "common/instance/number.h"
#include "server/formats/detect/unsupported.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_FLAGS_SHOWN = 4,
};

struct remedies {
    struct slice text;
    const struct read_request *request;
    const char *opening;
    struct buffer flags; /* those that work, as the message has them */
    size_t found;
    struct error obstacle; /* what stopped the first proposal that got past the refused line */
    size_t refused_line;
};

static void describe_first_item(struct buffer *text, const struct instance *instance)
{
    RATIONALS(size, value);
    instance_size(instance, 1, size);
    instance_value(instance, 1, value);
    buffer_printf(text, ", the first of size %s and value %s", number_excerpt(size).text,
                  number_excerpt(value).text);
}

static void add_flag(struct remedies *remedies, const struct proposal *proposal,
                     const struct attempt *trial)
{
    struct buffer *text = &remedies->flags;
    const struct instance *instance = trial->reading.instances[0];
    size_t count = instance_count(instance);
    buffer_printf(text, "%s --format %s", remedies->found++ ? " or" : remedies->opening,
                  proposal->format);
    if (trial->lacks_capacity)
        buffer_printf(text, " --capacity %s",
                      *trial->likely_capacity.text ? trial->likely_capacity.text : "C");
    if (trial->reading.held > 1 && !remedies->request->pick && !remedies->request->all)
        buffer_puts(text, " --pick K");
    if (proposal->condition)
        buffer_printf(text, " %s", proposal->condition);
    buffer_puts(text, " (");
    if (!trial->lacks_capacity)
        buffer_printf(text, "capacity %s, ", number_excerpt(instance_capacity(instance)).text);
    buffer_printf(text, "%zu item%s", count, count == 1 ? "" : "s");
    if (count > 0)
        describe_first_item(text, instance);
    buffer_putc(text, ')');
}

static void keep_decimal_mark(struct proposal *proposal, char mark)
{
    size_t length = strlen(proposal->format);
    if (mark && !strstr(proposal->format, "decimal-"))
        snprintf(proposal->format + length, sizeof proposal->format - length, "%s",
                 decimal_hint(proposal->format, mark == ','));
}

/* Whether the text can be read with the proposed --format. Clear the trial's reading whatever the
 * result. */
static bool reads_under(const struct remedies *remedies, struct proposal *proposal,
                        struct attempt *trial)
{
    struct read_request request = *remedies->request;
    keep_decimal_mark(proposal, request.hints.decimal_mark);
    request.format = proposal->format;
    request.trial = true;
    *trial = (struct attempt){0};
    return remedies->found < MOST_FLAGS_SHOWN &&
           hints_parse(&request.hints, proposal->format, &trial->error) &&
           attempt_read(trial, remedies->text, &request) && trial->reading.count > 0;
}

static void try_proposal(struct remedies *remedies, struct proposal proposal)
{
    struct attempt trial;
    if (reads_under(remedies, &proposal, &trial))
        add_flag(remedies, &proposal, &trial);
    reading_clear(&trial.reading);
    if (!*remedies->obstacle.message && trial.error_line > remedies->refused_line)
        error_format(&remedies->obstacle, ERROR_INPUT, "; read as %s, it fails on line %zu: %s",
                     proposal.format, trial.error_line, trial.error.message);
    /* The answer to one question may raise another, which more hints answer. */
    size_t length = strlen(proposal.format);
    for (size_t i = 0; i < trial.proposals.count; i++) {
        const struct proposal *next = &trial.proposals.at[i];
        if (strncmp(next->format, proposal.format, length) == 0 && next->format[length])
            try_proposal(remedies, *next);
    }
}

/* Tries a format that no reader has proposed. It counts only if it passes over no line, since that
 * line may be the trouble. */
static void try_format(struct remedies *remedies, const struct format *format)
{
    struct proposal proposal = {0};
    struct attempt trial;
    snprintf(proposal.format, sizeof proposal.format, "%s", format->name);
    if (reads_under(remedies, &proposal, &trial) && !trial.passed_over &&
        instance_count(trial.reading.instances[0]) > 0)
        add_flag(remedies, &proposal, &trial);
    reading_clear(&trial.reading);
}

static bool is_proposed(const struct proposals *proposals, const struct format *format)
{
    for (size_t i = 0; i < proposals->count; i++) {
        struct slice text = slice_of(proposals->at[i].format);
        if (slice_is(slice_take_until(&text, ':'), format->name))
            return true;
    }
    return false;
}

/* Other formats come first, since one that reads the file explains more of it than hints do. */
static void find_flags(struct remedies *remedies, const struct attempt *failed)
{
    for (const struct format *const *format = formats; *format; format++)
        if (*format != failed->format && !is_proposed(&failed->proposals, *format))
            try_format(remedies, *format);
    for (size_t i = 0; i < failed->proposals.count; i++)
        try_proposal(remedies, failed->proposals.at[i]);
}

/* Whether the message ends with advice, which follows a semicolon after all that is quoted from the
 * file. */
static bool gives_advice(const char *message)
{
    const char *semicolon = strrchr(message, ';');
    return semicolon && !strchr(semicolon, '\'');
}

void refusal_explain(struct error *error, const struct attempt *failed, struct slice text,
                     const struct read_request *request)
{
    struct remedies remedies = {.text = text,
                                .request = request,
                                .opening =
                                    gives_advice(failed->error.message) ? ", or pass" : "; pass",
                                .refused_line = failed->error_line};
    if (failed->error.kind == ERROR_INPUT && !failed->lacks_capacity) {
        if (unsupported_explain(text, error))
            return;
        find_flags(&remedies, failed);
    }
    error_format(error, failed->error.kind, "%s%s", failed->error.message,
                 remedies.found ? buffer_text(&remedies.flags) : remedies.obstacle.message);
    if (failed->error_line)
        error_prepend(error, "line %zu", failed->error_line);
    buffer_clear(&remedies.flags);
}
